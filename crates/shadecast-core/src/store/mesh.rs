//! What the device holds of one mesh, and the steps that bring it up to date.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::deform::{self, Deformer, Task};
use super::pool::{Block, Pool};
use super::steps::{BufferId, Bytes, Place, Step};
use crate::config::Config;
use crate::handle::MeshId;
use crate::scene::{Mesh, Vertices};
use crate::shape::{Grid, Records, Topology};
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
    /// Whether it has a [`BufferId::Positions`].
    has_buffer: bool,
    /// Its rig and refit tables, and its vertices as the GPU has deformed them. Each is empty if it has none.
    rig: Block,
    posed: Block,
    /// The topology whose refit tables were last uploaded.
    topology: Option<Arc<Topology>>,
}

/// The buffers that the meshes which the GPU deforms share.
#[derive(Default)]
pub(super) struct Pools {
    pub rigs: Pool,
    pub poses: Pool,
}

/// What the GPU has to do for a mesh in one plan.
#[derive(Clone, Copy, Default)]
pub(super) struct Due {
    pub pose: bool,
    pub blas: bool,
    pub edges: bool,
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
            has_buffer: false,
            rig: Block::default(),
            posed: Block::default(),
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

    /// Its vertices, if the GPU deforms it.
    pub fn posed(&self) -> Option<&Block> {
        Some(&self.posed).filter(|block| !block.words.is_empty())
    }

    /// Where its vertices are drawn from.
    pub fn positions(&self) -> Place {
        let own = (BufferId::Positions(self.id), 0);
        self.posed().map_or(own, |block| (BufferId::Poses(block.page), 4 * u64::from(block.words.start)))
    }

    pub fn leave_pools(&mut self, pools: &mut Pools) {
        pools.rigs.resize(&mut self.rig, 0);
        pools.poses.resize(&mut self.posed, 0);
    }

    fn free_buffer(&mut self) {
        self.queue.extend(std::mem::take(&mut self.has_buffer).then_some(Step::Free(BufferId::Positions(self.id))));
    }

    /// Queues what holds from pose to pose, where that is missing.
    pub fn queue_shape(&mut self, config: &Config, mesh: &Mesh, pools: &mut Pools) {
        let (id, shape) = (self.id, &mesh.shape);
        let is_shared = mesh.template().is_some();
        if std::mem::replace(&mut self.shape, shape.stamp) != shape.stamp {
            self.queue.clear();
            self.free_buffer();
            self.leave_pools(pools);
            if !is_shared {
                self.queue.extend(Step::filled(BufferId::Indices(id), Bytes::of(&shape.indices)));
                let attributes = shape.attributes.iter().map(|attributes| Bytes::of(&attributes.values));
                self.queue.extend(attributes.flat_map(|bytes| Step::filled(BufferId::Attributes(id), bytes)));
            }
        }
        if !uses_compute(config, mesh) {
            self.leave_pools(pools);
        } else if !is_shared {
            self.queue_rig(config, mesh, &mut pools.rigs);
        }
    }

    fn queue_rig(&mut self, config: &Config, mesh: &Mesh, rigs: &mut Pool) {
        let topology = mesh.topology().filter(|_| config.has_geometry());
        if !self.rig.words.is_empty() && topology.map(Arc::as_ptr) == self.topology.as_ref().map(Arc::as_ptr) {
            return;
        }
        let mut pieces = deform::rig_pieces(mesh);
        pieces.extend(topology.map(|topology| Bytes::of(&topology.recipe(&mesh.shape).words)));
        rigs.resize(&mut self.rig, pieces.iter().map(|bytes| (bytes.len() / 4) as u32).sum());
        // Another mesh may get the block that earlier writes were meant for.
        self.queue.retain(|step| !matches!(step, Step::Write { to: (BufferId::Rigs(_), _), .. }));
        let mut offset = 4 * u64::from(self.rig.words.start);
        for bytes in pieces.into_iter().filter(|bytes| !bytes.is_empty()) {
            let to = (BufferId::Rigs(self.rig.page), offset);
            offset += bytes.len() as u64;
            self.queue.push_back(Step::Write { to, bytes });
        }
        self.topology = topology.cloned();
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
            let (buffer, size) = (BufferId::Positions(self.id), bytes.len() as u64);
            self.queue
                .extend((!std::mem::replace(&mut self.has_buffer, true)).then_some(Step::Create { buffer, size }));
            self.queue.push_back(Step::Write { to: (buffer, 0), bytes });
        }
        let refitted = || Some(template.topology()?.records(&mesh.shape, posed.as_ref()?, config.has_bvh));
        if needs_block {
            let records = refitted().unwrap_or_else(|| template.records(config.has_bvh).clone());
            let bytes = Bytes::of(&records.texels).take_front(self.block.len() * size_of::<Texel>());
            self.queue.push_back(Step::WriteGeometry { address: self.block.start, bytes });
            (self.grid, self.has_stale_edges) = (records.grid, false);
        }
    }

    /// Finds room for the GPU to work out the present pose, and returns whether it has to. `template` is the mesh that
    /// it shares, or itself.
    pub fn await_deformation(&mut self, mesh: &Mesh, template: &Mesh, poses: &mut Pool) -> bool {
        self.free_buffer();
        self.grid = Grid::around(&mesh.bounds);
        let recipe = self.blas().and(template.topology()).map(|topology| topology.recipe(&mesh.shape));
        let has_moved = poses.resize(&mut self.posed, deform::posed_words(mesh, recipe));
        let is_stale = self.take_stale(mesh) != (false, false) || has_moved;
        self.has_stale_edges |= is_stale;
        is_stale
    }

    /// `template` is the mesh that it shares, or itself.
    pub fn deform(&self, mesh: &Mesh, template: &Self, due: Due, deformer: &mut Deformer) {
        let recipe = template.topology.as_ref().filter(|_| !self.block.is_empty()).map(|it| it.recipe(&mesh.shape));
        let task = Task {
            rig: &template.rig,
            posed: &self.posed,
            poses: due.pose,
            blas: recipe.zip(self.blas()).filter(|_| due.blas).map(|(recipe, address)| (recipe, address, self.grid)),
            edges: recipe.filter(|_| due.edges).map(|recipe| (recipe, self.block.start)),
        };
        deformer.add(self.id, mesh, &task);
    }
}
