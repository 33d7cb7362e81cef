//! Decides what the device holds of the scene, and lists the steps that get it there.
//!
//! Each mesh has buffers to draw from. The filters that follow silhouettes also need *the geometry*: one array of texels
//! with each mesh's edges and, for rays, its BVH, the masks, and a BVH of the casters. The CPU keeps each mesh's
//! texels, and not the array.

mod deform;
mod device_masks;
mod heap;
mod masks;
mod mesh;
mod pool;
mod queries;
mod steps;
mod tlas;
mod triage;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

pub use device_masks::DeviceMasks;
pub use queries::{MeshBuild, QueryBuild};
pub use steps::{BufferId, Bytes, Kernel, Place, Step};

use crate::camera::WorldCamera;
use crate::config::Config;
use crate::handle::{Handle, MaskId, MeshId};
use crate::report::Notice;
use crate::scene::{Caster, Mesh, Scene, Vertices};
use crate::settings::Rays;
use crate::shape::link_to_nodes;
use crate::texel::Texel;
use deform::Deformer;
pub(crate) use deform::Job;
pub(crate) use heap::Full;
use heap::Heap;
use mesh::{Due, Pools, StoredMesh};
use pool::Pool;
use queries::Queries;
use tlas::{Entry, Tlas};

/// What one plan uploads of prepared meshes: about a millisecond of copying. Less would delay their shadows.
const STREAMED_BYTES: usize = 2 << 20;
/// The geometry grows by at least one part in this many, so that a stream of meshes does not copy it for each.
const GROWTH_ONE_IN: u32 = 16;
/// While some meshes have no rays, they are ranked again after this many plans, since casters come and go.
const TRIAGE_PLANS: u32 = 64;

/// What is tried, in this order, to fit the scene into the geometry.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    AsItIs,
    /// The least important meshes make room.
    Triage,
    /// The meshes that remain are also stored anew, with no gaps.
    Repack,
}

#[derive(Default)]
pub(crate) struct Store {
    heap: Heap,
    /// The rows of geometry that the device has.
    rows: u32,
    tlas: Tlas,
    queries: Option<Queries>,
    meshes: BTreeMap<u32, StoredMesh>,
    pools: Pools,
    /// The meshes for whose edges and BVH the geometry has no room.
    rayless: BTreeSet<MeshId>,
    /// With no BVH to stand in: the meshes that wait for the device's own structures, and those that have just got them.
    unbuilt: BTreeSet<MeshId>,
    newly_built: Vec<MeshId>,
    masks: HashMap<MaskId, Range<u32>>,
    masks_revision: u64,
    /// The slots of the meshes that may be behind the scene.
    stale: BTreeSet<u32>,
    /// The slots of the meshes whose upload is spread over plans, by their stamps, so oldest first.
    arriving: BTreeMap<u64, u32>,
    /// What the GPU is to do in this plan, by the slots of the meshes.
    deforming: BTreeMap<u32, Due>,
    plans_since_triage: u32,
    is_started: bool,
    steps: Vec<Step>,
    buffer_sizes: HashMap<BufferId, u64>,
    buffer_bytes: u64,
}

impl Store {
    /// An empty store, whose first steps free whatever the device had.
    pub fn new(config: &Config) -> Self {
        let [rigs, poses] = [config.device.max_storage_bytes; 2].map(Pool::new);
        Self {
            heap: Heap::new(config.geometry_rows * config.lookup.geometry_width),
            pools: Pools { rigs, poses },
            ..Self::default()
        }
    }

    /// The part of a config that a store is built for. A change in it calls for a new store.
    pub fn form(config: &Config) -> impl PartialEq + use<> {
        let room = (config.lookup.geometry_width, config.geometry_rows, config.device.max_storage_bytes);
        (room, config.has_geometry(), config.traces(), config.has_bvh, config.rays == Rays::Hardware)
    }

    /// Whether any mesh that the library draws is [untraced](Self::is_untraced).
    pub fn has_untraced_meshes(&self) -> bool {
        !(self.rayless.is_empty() && self.unbuilt.is_empty())
    }

    /// Whether no ray can hit a mesh, although the technique may cast some.
    pub fn is_untraced(&self, scene: &Scene, mesh: MeshId) -> bool {
        scene.meshes.at(mesh.slot()).is_hosted() || self.rayless.contains(&mesh) || self.unbuilt.contains(&mesh)
    }

    /// The casters that throw a shadow, and whose meshes are [untraced](Self::is_untraced).
    pub fn untraced_casters<'a>(&'a self, scene: &'a Scene) -> impl Iterator<Item = &'a Caster> {
        let slots = scene.hosted.iter().copied().chain(self.rayless.union(&self.unbuilt).map(|mesh| mesh.slot()));
        slots.flat_map(|slot| scene.casters_of(slot))
    }

    /// One notice for each of the host's meshes that throws a shadow and has no rays.
    pub fn notices(&self, scene: &Scene) -> impl Iterator<Item = Notice> {
        let casting = self.rayless.iter().filter(|mesh| scene.casters_of(mesh.slot()).next().is_some());
        let named: BTreeSet<_> = casting.map(|id| scene.meshes.at(id.slot()).template().unwrap_or(*id)).collect();
        named.into_iter().map(|mesh| Notice::Untraced { mesh })
    }

    /// The link, from address 0, with which a ray's walk starts, and the grid of the boxes there.
    pub fn root(&self) -> [u32; 2] {
        self.tlas.root()
    }

    /// The addresses of the edges of a run of parts.
    pub fn edges(&self, mesh: MeshId, parts: Range<u32>) -> Range<u32> {
        let Some(stored) = self.meshes.get(&mesh.slot()).filter(|stored| !stored.block.is_empty()) else { return 0..0 };
        let [start, end] = [parts.start, parts.end].map(|part| stored.block.start + stored.part_edges[part as usize]);
        // The last point ends a path.
        start..start.max(end - 1)
    }

    /// Where the vertices of a mesh that has any are.
    pub fn positions(&self, mesh: MeshId) -> Place {
        self.meshes[&mesh.slot()].positions()
    }

    /// The bytes on the device.
    pub fn bytes(&self, config: &Config) -> u64 {
        self.buffer_bytes + u64::from(self.rows * config.lookup.geometry_width) * size_of::<Texel>() as u64
    }

    /// The bytes that later plans will upload.
    pub fn pending_bytes(&self) -> u64 {
        let queued = self.arriving.values().flat_map(|slot| &self.meshes[slot].queue).map(|step| step.uploads() as u64);
        queued.chain(self.queries.iter().flat_map(|queries| queries.waiting.values().copied())).sum()
    }

    /// The efforts to try in this plan, in order.
    pub fn efforts(&self) -> impl Iterator<Item = Effort> + use<> {
        let is_due = !self.rayless.is_empty() && self.plans_since_triage >= TRIAGE_PLANS;
        [Effort::AsItIs, Effort::Triage, Effort::Repack].into_iter().skip(is_due.into())
    }

    /// Returns all of the plan's steps so far. Those of [`Self::deform`] must follow them.
    pub fn finish(&mut self, config: &Config) -> Vec<Step> {
        self.plans_since_triage += 1;
        let mut steps = Vec::from_iter((!std::mem::replace(&mut self.is_started, true)).then_some(Step::FreeAll));
        steps.extend(self.resize_geometry(config));
        let Pools { rigs, poses } = &mut self.pools;
        steps.extend(rigs.make_pages(BufferId::Rigs).into_iter().chain(poses.make_pages(BufferId::Poses)));
        steps.append(&mut self.steps);
        steps.extend(rigs.free_pages(BufferId::Rigs).chain(poses.free_pages(BufferId::Poses)));
        self.count_buffers(&steps);
        steps
    }

    /// Adds the steps for ray queries to those of [`Self::finish`]. After an error the store is of no more use.
    pub fn update_queries(
        &mut self,
        scene: &Scene,
        config: &Config,
        camera: &WorldCamera,
        steps: &mut Vec<Step>,
    ) -> Result<(), Full> {
        let (limits, first) = (config.device.ray_queries.ok_or(Full)?, steps.len());
        let queries = self.queries.get_or_insert_with(|| Queries::new(limits, config.device.max_storage_bytes));
        let stored = |mesh: MeshId| self.meshes.get(&mesh.slot()).filter(|_| !self.rayless.contains(&mesh));
        queries.update(scene, camera, stored, |mesh| mask_header(&self.masks, scene, mesh), steps)?;
        if !config.has_bvh {
            let before = std::mem::replace(&mut self.unbuilt, queries.waiting.keys().copied().collect());
            self.newly_built.extend(before.difference(&self.unbuilt));
        }
        self.count_buffers(&steps[first..]);
        Ok(())
    }

    /// A plan's last steps. They deform meshes, fit the edges of those that are `outlined`, and build what ray queries
    /// trace, all from one upload.
    pub fn deform(&mut self, scene: &Scene, config: &Config, outlined: impl Iterator<Item = MeshId>) -> Vec<Step> {
        for slot in outlined.map(Handle::slot) {
            if self.meshes.get_mut(&slot).is_some_and(|stored| std::mem::take(&mut stored.has_stale_edges)) {
                self.deforming.entry(slot).or_default().edges = true;
            }
        }
        let limit = config.device.max_storage_bytes;
        let mut deformer = Deformer::new(limit);
        for (slot, due) in std::mem::take(&mut self.deforming) {
            let mesh = scene.meshes.at(slot);
            let template = &self.meshes[&mesh.template().map_or(slot, Handle::slot)];
            self.meshes[&slot].deform(mesh, template, due, &mut deformer);
        }
        let build = self.queries.as_mut().and_then(|queries| queries.finish(&mut deformer));
        let (work, needed) = deformer.finish();
        let grows = needed > self.buffer_sizes.get(&BufferId::Work).copied().unwrap_or(0);
        let size = (needed + needed / 2).min(limit).max(needed) / 4 * 4;
        let create = grows.then_some(Step::Create { buffer: BufferId::Work, size });
        let steps: Vec<_> = create.into_iter().chain(work).chain(build).collect();
        self.count_buffers(&steps);
        steps
    }

    /// If ray queries are to be used: the world position that they measure from, and the word of their first caster's
    /// record. While any mesh waits for its structure, the library's BVH stands in, if there is one.
    pub fn queries(&self) -> Option<(glam::DVec3, u32)> {
        let serves = |queries: &&Queries| queries.waiting.is_empty() || !self.unbuilt.is_empty();
        self.queries.as_ref().filter(serves).map(|queries| (queries.origin, queries.first_record()))
    }

    fn count_buffers(&mut self, steps: &[Step]) {
        for step in steps {
            let (added, removed) = match *step {
                Step::Create { buffer, size } | Step::Resize { buffer, size } => {
                    (size, self.buffer_sizes.insert(buffer, size))
                }
                Step::Free(buffer) => (0, self.buffer_sizes.remove(&buffer)),
                _ => continue,
            };
            self.buffer_bytes = self.buffer_bytes + added - removed.unwrap_or(0);
        }
    }

    /// The slots of the meshes that the last plan gave rays to, and whose casters have yet to be told.
    pub fn take_newly_built(&mut self, scene: &Scene) -> Vec<u32> {
        self.newly_built.drain(..).filter(|mesh| scene.meshes.get(*mesh).is_ok()).map(Handle::slot).collect()
    }

    /// Returns the slots of the meshes that have lost their rays for it, or have got them back.
    pub fn make_room(&mut self, scene: &Scene, config: &Config, effort: Effort) -> Vec<u32> {
        match effort {
            Effort::AsItIs => {}
            Effort::Triage => return self.triage(scene, config),
            Effort::Repack => self.empty_geometry(),
        }
        Vec::new()
    }

    /// Brings the TLAS up to date, once the meshes are.
    pub fn update_casters(&mut self, scene: &Scene, config: &Config) -> Result<(), Full> {
        if !config.has_bvh {
            return Ok(());
        }
        let entry = |caster: &Caster| {
            let stored = self.meshes.get(&caster.mesh.slot())?;
            let blas = link_to_nodes(stored.blas()?, stored.top_nodes);
            let mesh = scene.meshes.at(caster.mesh.slot());
            let mask = mask_header(&self.masks, scene, mesh);
            Some(Entry { blas, grid: stored.grid, mask, shape: &mesh.shape })
        };
        self.tlas.update(&mut self.heap, config, &scene.casters, entry, &mut self.steps)
    }

    /// Takes note of the slots of the meshes that have `changed`. It frees what was removed, which makes room first.
    pub fn take_changes(&mut self, changed: BTreeSet<u32>, scene: &Scene) {
        if !self.is_started {
            self.stale.extend(scene.meshes.iter().map(|(id, _)| id.slot()));
        }
        self.rayless.retain(|mesh| scene.meshes.get(*mesh).is_ok());
        for slot in changed {
            self.stale.insert(slot);
            if self.meshes.get(&slot).is_some_and(|stored| scene.meshes.get(stored.id).is_err())
                && let Some(mut stored) = self.meshes.remove(&slot)
            {
                self.heap.release(&mut stored.block);
                stored.leave_pools(&mut self.pools);
                self.arriving.remove(&stored.id.stamp());
                let buffers = [BufferId::Positions, BufferId::Attributes, BufferId::Indices];
                self.steps.extend(buffers.map(|buffer| Step::Free(buffer(stored.id))));
                self.plans_since_triage = TRIAGE_PLANS;
            }
        }
        if std::mem::replace(&mut self.masks_revision, scene.masks_revision) != self.masks_revision {
            self.release_masks(|id| scene.masks.get(id).is_err());
        }
    }

    fn release_masks(&mut self, is_unused: impl Fn(MaskId) -> bool) {
        // In a fixed order, so that the same edits give the same addresses.
        let unused: BTreeMap<_, _> = self.masks.extract_if(|id, _| is_unused(*id)).collect();
        unused.into_values().for_each(|mut block| self.heap.release(&mut block));
    }

    fn triage(&mut self, scene: &Scene, config: &Config) -> Vec<u32> {
        let rayless = triage::rayless(scene, config, self.heap.capacity, &self.rayless);
        let changed: Vec<_> = rayless.symmetric_difference(&self.rayless).map(|mesh| mesh.slot()).collect();
        for &slot in &changed {
            if let Some(stored) = self.meshes.get_mut(&slot) {
                self.heap.release(&mut stored.block);
                stored.block_moved();
            }
            self.stale.insert(slot);
        }
        let traced = scene.meshes.iter().filter(|(id, _)| !rayless.contains(id));
        let used: BTreeSet<_> = traced.filter_map(|(_, mesh)| mesh.mask).collect();
        self.release_masks(|id| !used.contains(&id));
        (self.rayless, self.plans_since_triage) = (rayless, 0);
        changed
    }

    fn empty_geometry(&mut self) {
        (self.heap, self.tlas) = (Heap::new(self.heap.capacity), Tlas::default());
        self.masks.clear();
        // The casters' records have the masks' addresses.
        self.queries.iter_mut().for_each(Queries::forget_casters);
        self.steps.retain(|step| !matches!(step, Step::WriteGeometry { .. }));
        for (slot, stored) in &mut self.meshes {
            stored.block = 0..0;
            stored.block_moved();
            self.stale.insert(*slot);
        }
    }

    pub fn update_meshes(&mut self, scene: &Scene, config: &Config) -> Result<(), Full> {
        let mut waiting = BTreeSet::new();
        for &slot in &self.stale.clone() {
            let Some((id, mesh)) = scene.meshes.find(slot).filter(|(_, mesh)| !mesh.positions.is_empty()) else {
                continue;
            };
            // A pose that nothing shows is left until something does.
            if mesh.template().is_some() && scene.casters_of(slot).next().is_none() {
                waiting.insert(slot);
            } else {
                self.update_mesh(scene, config, id)?;
            }
        }
        self.stale = waiting;
        Ok(())
    }

    fn update_mesh(&mut self, scene: &Scene, config: &Config, id: MeshId) -> Result<(), Full> {
        let (slot, template) = (id.slot(), scene.meshes.at(id.slot()).template().unwrap_or(id));
        self.meshes.entry(slot).or_insert_with(|| StoredMesh::new(id));
        if config.has_geometry() && !self.rayless.contains(&id) {
            self.place(scene, config, slot, template.slot())?;
        }
        if template != id {
            // The template holds the recipe, even if it has no rays itself.
            self.update_mesh(scene, config, template)?;
        }
        let (mesh, shared) = (scene.meshes.at(slot), scene.meshes.at(template.slot()));
        let Some(stored) = self.meshes.get_mut(&slot) else { return Ok(()) };
        stored.queue_shape(config, mesh, &mut self.pools);
        if matches!(mesh.vertices, Vertices::Held) || !mesh::uses_compute(config, mesh) {
            stored.queue_pose(config, mesh, shared);
        } else if stored.await_deformation(mesh, shared, &mut self.pools.poses) {
            self.deforming.insert(slot, Due { pose: true, blas: true, edges: false });
        }
        if !mesh.is_arriving {
            self.steps.extend(std::mem::take(&mut stored.queue));
        } else {
            self.arriving.insert(id.stamp(), slot);
        }
        Ok(())
    }

    /// Finds room in the geometry for a mesh and its mask.
    fn place(&mut self, scene: &Scene, config: &Config, slot: u32, template: u32) -> Result<(), Full> {
        let mesh = scene.meshes.at(template);
        if !triage::could_fit(config, mesh, self.heap.capacity as usize) {
            return Err(Full);
        }
        if let Some(id) = mesh.mask.filter(|id| config.traces() && !self.masks.contains_key(id)) {
            let mask = scene.masks.at(id.slot());
            let block = self.heap.allocate(masks::texel_count(mask))?;
            self.steps.push(Step::WriteGeometry { address: block.start, bytes: masks::texels(mask).into() });
            self.masks.insert(id, block);
        }
        let records = mesh.records(config.has_bvh);
        if let Some(stored) = self.meshes.get_mut(&slot) {
            (stored.part_edges, stored.top_nodes) = (records.part_edges.clone(), records.top_nodes);
            let resized = self.heap.resize(&mut stored.block, mesh::texel_count(config, records));
            if !matches!(resized, Ok(false)) {
                stored.block_moved();
            }
            resized?;
        }
        Ok(())
    }

    /// Uploads some more of the prepared meshes, and returns the slots of those that have become whole.
    pub fn stream(&mut self, scene: &Scene) -> Vec<u32> {
        let (mut budget, mut arrived) = (STREAMED_BYTES, Vec::new());
        self.arriving.retain(|_, slot| {
            let Some(StoredMesh { queue, .. }) = self.meshes.get_mut(slot) else { return false };
            while budget >= size_of::<Texel>()
                && let Some(step) = queue.front_mut().and_then(|step| step.split(budget)).or_else(|| queue.pop_front())
            {
                budget -= step.uploads();
                self.steps.push(step);
            }
            arrived.extend((queue.is_empty() && scene.meshes.at(*slot).is_arriving).then_some(*slot));
            !queue.is_empty()
        });
        arrived
    }

    fn resize_geometry(&mut self, config: &Config) -> Option<Step> {
        let (width, held) = (config.lookup.geometry_width, self.rows);
        let needed = self.heap.take_peak().div_ceil(width);
        if needed > held {
            self.rows = needed.max(held + held / GROWTH_ONE_IN).min(self.heap.capacity / width);
        } else if 2 * needed < held {
            self.rows = needed;
        }
        if self.rows == held {
            return None;
        }
        // wgpu's OpenGL copies the rows behind the wrong barrier, so shaders write again all that they had written.
        for (slot, stored) in self.meshes.iter_mut().filter(|(_, stored)| stored.posed().is_some()) {
            (self.deforming.entry(*slot).or_default().blas, stored.has_stale_edges) = (true, true);
        }
        Some(Step::ResizeGeometry(self.rows))
    }
}

fn mask_header(placed: &HashMap<MaskId, Range<u32>>, scene: &Scene, mesh: &Mesh) -> Texel {
    mesh.mask.map_or([0; 4], |id| masks::header(scene.masks.at(id.slot()), placed[&id].start, mesh.shape.tint))
}
