//! What the device holds of one mesh, and the steps that bring it up to date.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::deform::{self, Deformer, Task};
use super::steps::{BufferId, Bytes, Step};
use crate::config::Config;
use crate::handle::MeshId;
use crate::scene::{Mesh, Vertices};
use crate::shape::{Grid, Recipe, Records, Topology};
use crate::texel::Texel;

pub(super) struct StoredMesh {
    pub id: MeshId,
    /// Its texels in the geometry. It is empty if the filter needs none, or there is no room.
    pub block: Range<u32>,
    /// Within the block: where each part's edges start, and where the BVH does.
    pub part_edges: Arc<[u32]>,
    pub grid: Grid,
    /// The number of nodes at the start of its BVH.
    pub top_nodes: u32,
    /// Steps that the device has yet to get.
    pub queue: VecDeque<Step>,
    /// The stamp of the shape that its buffers were made for.
    shape: u64,
    /// The mesh's revision in its buffer of positions, and in its block.
    positions_revision: u64,
    block_revision: u64,
    /// Whether the GPU has deformed it since its edges were fitted. That waits until it is drawn.
    pub has_stale_edges: bool,
    has_rig: bool,
    /// The topology whose refit tables were last uploaded.
    topology: Option<Arc<Topology>>,
}

/// Whether compute shaders deform a mesh, or would deform the posed ones that share it.
pub(super) fn uses_compute(config: &Config, mesh: &Mesh) -> bool {
    let fits = |rig| deform::rig_work_bytes(mesh, rig) <= config.device.max_storage_bytes;
    matches!(mesh.vertices, Vertices::InBuffer { .. }) || mesh.shape.rig.as_ref().is_some_and(fits)
}

/// How many of a mesh's texels the technique needs.
pub(super) fn texel_count(config: &Config, records: &Records) -> usize {
    if config.has_bvh { records.texels.len() } else { records.blas_start() as usize }
}

impl StoredMesh {
    pub fn new(id: MeshId) -> Self {
        Self {
            id,
            block: 0..0,
            part_edges: Arc::default(),
            grid: Grid::default(),
            top_nodes: 0,
            queue: VecDeque::new(),
            shape: 0,
            positions_revision: 0,
            block_revision: 0,
            has_stale_edges: false,
            has_rig: false,
            topology: None,
        }
    }

    /// The address of its BVH, if it has one.
    pub fn blas(&self) -> Option<u32> {
        Some(self.block.start + self.part_edges.last()?).filter(|start| *start < self.block.end)
    }

    /// Takes note that its block is another, or is gone.
    pub fn block_moved(&mut self) {
        self.block_revision = 0;
        self.queue.retain(|step| !matches!(step, Step::WriteGeometry { .. }));
    }

    /// Queues what holds from pose to pose, where that is missing.
    pub fn queue_shape(&mut self, config: &Config, mesh: &Mesh) {
        let (id, shape) = (self.id, &mesh.shape);
        let is_shared = mesh.template().is_some();
        if std::mem::replace(&mut self.shape, shape.stamp) != shape.stamp {
            let size = size_of_val(&mesh.positions[..]) as u64;
            (self.queue, self.has_rig) = ([Step::Create { buffer: BufferId::Positions(id), size }].into(), false);
            if !is_shared {
                self.queue.extend(Step::filled(BufferId::Indices(id), vec![Bytes::of(&shape.indices)]));
                let attributes = shape.attributes.iter().map(|attributes| vec![Bytes::of(&attributes.values)]);
                self.queue.extend(attributes.flat_map(|pieces| Step::filled(BufferId::Attributes(id), pieces)));
            }
        }
        if is_shared || !uses_compute(config, mesh) {
            return;
        }
        if !std::mem::replace(&mut self.has_rig, true) {
            self.queue.extend(Step::filled(BufferId::Rig(id), deform::rig_pieces(mesh)));
        }
        let is_new = |topology: &&Arc<_>| self.topology.as_ref().is_none_or(|known| !Arc::ptr_eq(known, topology));
        if let Some(topology) = mesh.topology().filter(|_| config.has_geometry()).filter(is_new) {
            self.queue.extend(Step::filled(BufferId::Recipe(id), vec![Bytes::of(&topology.recipe(shape).words)]));
            self.topology = Some(topology.clone());
        }
    }

    /// Which of its positions and its block are behind the mesh. They then count as up to date.
    fn take_stale(&mut self, mesh: &Mesh) -> (bool, bool) {
        let catch_up = |revision: &mut u64| std::mem::replace(revision, mesh.revision) != mesh.revision;
        (catch_up(&mut self.positions_revision), catch_up(&mut self.block_revision) && !self.block.is_empty())
    }

    /// Queues the present pose as the CPU works it out. `template` is the mesh that it shares, or itself.
    pub fn queue_pose(&mut self, config: &Config, mesh: &Mesh, template: &Mesh) {
        let (needs_positions, needs_block) = self.take_stale(mesh);
        if !(needs_positions || needs_block) {
            return;
        }
        let posed = match (&mesh.vertices, &mesh.shape.rig) {
            (Vertices::Posed { pose, .. }, Some(rig)) => Some(Arc::new(rig.posed(&mesh.positions, pose))),
            _ => None,
        };
        if needs_positions {
            let bytes = Bytes::of(posed.as_ref().unwrap_or(&mesh.positions));
            self.queue.push_back(Step::Write { to: (BufferId::Positions(self.id), 0), bytes });
        }
        let refitted = || Some(template.topology()?.records(&mesh.shape, posed.as_ref()?, config.has_bvh));
        if needs_block {
            let records = refitted().unwrap_or_else(|| template.records(config.has_bvh).clone());
            let bytes = Bytes::of(&records.texels).take_front(self.block.len() * size_of::<Texel>());
            self.queue.push_back(Step::WriteGeometry { address: self.block.start, bytes });
            (self.grid, self.has_stale_edges) = (records.grid, false);
        }
    }

    /// Takes note that the GPU will work out the present pose, and returns whether it has to.
    pub fn await_deformation(&mut self, mesh: &Mesh) -> bool {
        self.grid = Grid::around(&mesh.bounds);
        let is_stale = self.take_stale(mesh) != (false, false);
        self.has_stale_edges |= is_stale;
        is_stale
    }

    /// The refit tables, if it has a block. `template` is the mesh that it shares, or itself.
    fn recipe<'a>(&self, mesh: &Mesh, template: &'a Self) -> Option<&'a Recipe> {
        template.topology.as_ref().filter(|_| !self.block.is_empty()).map(|it| it.recipe(&mesh.shape))
    }

    pub fn deform(&self, mesh: &Mesh, template: &Self, deformer: &mut Deformer) {
        let blas = self.recipe(mesh, template).zip(self.blas()).map(|(recipe, address)| (recipe, address, self.grid));
        deformer.add(self.id, mesh, Task::Pose(blas));
    }

    pub fn fit_edges(&self, mesh: &Mesh, template: &Self, deformer: &mut Deformer) {
        if let Some(recipe) = self.recipe(mesh, template) {
            deformer.add(self.id, mesh, Task::FitEdges(recipe, self.block.start));
        }
    }
}
