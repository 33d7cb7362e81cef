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
use mesh::StoredMesh;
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
    /// The meshes for whose edges and BVH the geometry has no room.
    rayless: BTreeSet<MeshId>,
    masks: HashMap<MaskId, Range<u32>>,
    masks_revision: u64,
    have_masks_moved: bool,
    /// The slots of the meshes that may be behind the scene.
    stale: BTreeSet<u32>,
    /// The slots of the meshes whose upload is spread over plans, by their stamps, so oldest first.
    arriving: BTreeMap<u64, u32>,
    /// The slots of the meshes that the GPU is to deform.
    deforming: BTreeSet<u32>,
    plans_since_triage: u32,
    is_started: bool,
    steps: Vec<Step>,
    buffer_sizes: HashMap<BufferId, u64>,
    buffer_bytes: u64,
}

impl Store {
    /// An empty store, whose first steps free whatever the device had.
    pub fn new(config: &Config) -> Self {
        Self { heap: Heap::new(config.geometry_rows * config.lookup.geometry_width), ..Self::default() }
    }

    /// The part of a config that a store is built for. A change in it calls for a new store.
    pub fn form(config: &Config) -> impl PartialEq + use<> {
        let room = (config.lookup.geometry_width, config.geometry_rows, config.device.max_storage_bytes);
        (room, config.has_geometry(), config.traces(), config.has_bvh, config.rays == Rays::Hardware)
    }

    /// Whether the geometry has had to leave any mesh out.
    pub fn is_short_of_room(&self) -> bool {
        !self.rayless.is_empty()
    }

    /// Whether a mesh has no BVH and no edges on the device, although the technique may want them.
    pub fn is_untraced(&self, scene: &Scene, mesh: MeshId) -> bool {
        scene.meshes.at(mesh.slot()).is_hosted() || self.rayless.contains(&mesh)
    }

    /// The casters that throw a shadow, and whose meshes are [untraced](Self::is_untraced).
    pub fn untraced_casters<'a>(&'a self, scene: &'a Scene) -> impl Iterator<Item = &'a Caster> {
        let slots = scene.hosted.iter().copied().chain(self.rayless.iter().map(|mesh| mesh.slot()));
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

    /// The bytes on the device.
    pub fn bytes(&self, config: &Config) -> u64 {
        self.buffer_bytes + u64::from(self.rows * config.lookup.geometry_width) * size_of::<Texel>() as u64
    }

    /// The bytes that later plans will upload.
    pub fn pending_bytes(&self) -> u64 {
        self.arriving.values().flat_map(|slot| &self.meshes[slot].queue).map(|step| step.uploads() as u64).sum()
    }

    /// The efforts to try in this plan, in order.
    pub fn efforts(&self) -> impl Iterator<Item = Effort> + use<> {
        let is_due = self.is_short_of_room() && self.plans_since_triage >= TRIAGE_PLANS;
        [Effort::AsItIs, Effort::Triage, Effort::Repack].into_iter().skip(is_due.into())
    }

    /// Deforms the meshes that need it, and returns all of the plan's steps so far.
    pub fn finish(&mut self, scene: &Scene, config: &Config) -> Vec<Step> {
        let deforming = std::mem::take(&mut self.deforming);
        self.deform(scene, config, deforming, StoredMesh::deform);
        self.plans_since_triage += 1;
        let starts = !std::mem::replace(&mut self.is_started, true);
        let first = starts.then_some(Step::FreeAll).into_iter().chain(self.resize_geometry(config));
        let steps: Vec<_> = first.chain(self.steps.drain(..)).collect();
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
        // Masks move when the geometry is packed anew.
        if std::mem::take(&mut self.have_masks_moved) {
            queries.forget_casters();
        }
        queries.update(scene, camera, &self.rayless, |mesh| mask_header(&self.masks, scene, mesh), steps)?;
        self.count_buffers(&steps[first..]);
        Ok(())
    }

    /// The steps that bring the edges of these meshes up to date, after those of [`Self::finish`].
    pub fn fit_edges(&mut self, scene: &Scene, config: &Config, meshes: impl Iterator<Item = MeshId>) -> Vec<Step> {
        let is_stale = |slot: &u32| self.meshes.get_mut(slot).is_some_and(|it| std::mem::take(&mut it.has_stale_edges));
        let slots = meshes.map(Handle::slot).filter(is_stale).collect();
        self.deform(scene, config, slots, StoredMesh::fit_edges);
        let steps = std::mem::take(&mut self.steps);
        self.count_buffers(&steps);
        steps
    }

    /// If ray queries can be used: the world position that they measure from, and the word of their first caster's record.
    pub fn queries(&self) -> Option<(glam::DVec3, u32)> {
        self.queries.as_ref().map(|queries| (queries.origin, queries.first_record()))
    }

    fn count_buffers(&mut self, steps: &[Step]) {
        for step in steps {
            let (added, removed) = match *step {
                Step::Create { buffer, size } => (size, self.buffer_sizes.insert(buffer, size)),
                Step::Free(buffer) => (0, self.buffer_sizes.remove(&buffer)),
                _ => continue,
            };
            self.buffer_bytes = self.buffer_bytes + added - removed.unwrap_or(0);
        }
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
                && let Some(StoredMesh { id, mut block, .. }) = self.meshes.remove(&slot)
            {
                self.heap.release(&mut block);
                self.arriving.remove(&id.stamp());
                let buffers =
                    [BufferId::Positions, BufferId::Attributes, BufferId::Indices, BufferId::Rig, BufferId::Recipe];
                self.steps.extend(buffers.map(|buffer| Step::Free(buffer(id))));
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
        stored.queue_shape(config, mesh);
        if matches!(mesh.vertices, Vertices::Held) || !mesh::uses_compute(config, mesh) {
            stored.queue_pose(config, mesh, shared);
        } else if stored.await_deformation(mesh) {
            self.deforming.insert(slot);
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
            self.have_masks_moved = true;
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

    fn deform(
        &mut self,
        scene: &Scene,
        config: &Config,
        slots: BTreeSet<u32>,
        add: fn(&StoredMesh, &Mesh, &StoredMesh, &mut Deformer),
    ) {
        let mut deformer = Deformer::new(config.hardware.max_storage_bytes);
        for slot in slots {
            let mesh = scene.meshes.at(slot);
            let template = &self.meshes[&mesh.template().map_or(slot, Handle::slot)];
            add(&self.meshes[&slot], mesh, template, &mut deformer);
        }
        let (steps, needed) = deformer.finish();
        if needed > self.buffer_sizes.get(&BufferId::Work).copied().unwrap_or(0) {
            let size = (needed + needed / 8).next_multiple_of(4).min(config.hardware.max_storage_bytes).max(needed);
            self.steps.push(Step::Create { buffer: BufferId::Work, size });
        }
        self.steps.extend(steps);
    }

    fn resize_geometry(&mut self, config: &Config) -> Option<Step> {
        let (width, held) = (config.lookup.geometry_width, self.rows);
        let needed = self.heap.take_peak().div_ceil(width);
        if needed > held {
            self.rows = needed.max(held + held / GROWTH_ONE_IN).min(self.heap.capacity / width);
        } else if 2 * needed < held {
            self.rows = needed;
        }
        (self.rows != held).then_some(Step::ResizeGeometry(self.rows))
    }
}

fn mask_header(placed: &HashMap<MaskId, Range<u32>>, scene: &Scene, mesh: &Mesh) -> Texel {
    mesh.mask.map_or([0; 4], |id| masks::header(scene.masks.at(id.slot()), placed[&id].start, mesh.shape.tint))
}
