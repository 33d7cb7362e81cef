//! Decides what a device's ray queries trace: an acceleration structure for each mesh, and one of the casters.
//!
//! The structures are built from one buffer, *the triangles*, which the shaders read too, to judge each hit as the library's own
//! rays do. Its unit is a triple of words, since the device finds a vertex by its number.
//!
//! | Block | What it holds |
//! |---|---|
//! | A mesh's shape | Three vertex numbers for each triangle, and then any attributes of each vertex |
//! | A mesh's pose | Each vertex's position |
//! | The casters | For each by its slot, its record in the library's own TLAS, with the first two addresses in place of its BLAS, and the pose's in its last word |

use std::collections::BTreeMap;
use std::ops::Range;

use glam::{DAffine3, DVec3, Mat4};

use super::deform::{Deformer, Words};
use super::heap::{Full, Heap};
use super::mesh::StoredMesh;
use super::steps::{BufferId, Bytes, Step};
use super::tlas;
use crate::camera::WorldCamera;
use crate::config::QueryLimits;
use crate::handle::{Handle, MeshId};
use crate::scene::{Caster, Mesh, Mobility, Scene};
use crate::shape::Motion;
use crate::shared::{RECORD_WORDS, VOLUME_TEXEL};
use crate::texel::Texel;

const TRIPLE_BYTES: u64 = 12;
/// The casters are placed anew round the camera once it is this many of its smallest pixels from their origin, which is
/// 160 m for a near plane of 10 cm at 1440p. A shadow's edge is then off by an eighth of a pixel at that plane.
const FARTHEST_PIXELS: f64 = 2e6;
/// The triangles of new meshes that one plan builds, unless a single mesh has more. Fewer would keep meshes waiting for
/// longer, and more would lengthen a frame and take more scratch memory.
const NEW_TRIANGLES: usize = 1 << 20;
/// The most triangles of meshes that have moved, which cannot wait. Past this a scene goes to the library's BVH, which is
/// refitted and not built.
const MOVED_TRIANGLES: usize = 1 << 22;
/// A mesh counts as at least this many triangles, since each structure is an allocation.
const LEAST_TRIANGLES: usize = 512;
/// The most words of neighbouring records in one job.
const JOB_WORDS: usize = 512;
/// The revision of an instance that must be written, whatever its caster's is.
const STALE: u64 = u64::MAX;

/// What the device's acceleration structures need, in the order of the fields.
#[derive(Clone, Debug, Default)]
pub struct QueryBuild {
    /// The meshes whose structures are freed.
    pub freed: Vec<MeshId>,
    /// The meshes whose structures are built, from [`BufferId::Triangles`].
    pub meshes: Vec<MeshBuild>,
    /// The number of slots for casters. When it changes, all are empty.
    pub slots: u32,
    /// The slots that change, and what each then holds. A slot's number is its custom data.
    pub casters: Vec<(u32, Option<Placed>)>,
}

/// A caster's mesh, and the first three rows of its matrix.
type Placed = (MeshId, [f32; 12]);

/// One mesh's acceleration structure.
#[derive(Clone, Debug)]
pub struct MeshBuild {
    /// The mesh.
    pub mesh: MeshId,
    /// Its vertices, counted in threes of floats from the buffer's start.
    pub vertices: Range<u32>,
    /// Its indices, counted in words.
    pub indices: Range<u32>,
    /// Whether it deforms, and so will be built again soon.
    pub deforms: bool,
}

/// A block, with the stamp of the shape or the revision of the pose that it holds.
#[derive(Default)]
struct Block {
    triples: Range<u32>,
    holds: u64,
}

/// What the device has in a caster's slot.
#[derive(Clone, Copy, Default)]
struct Instance {
    /// The caster's revision, or 0 with no caster.
    revision: u64,
    /// Its mesh and `world_from_mesh`, if rays can hit it.
    placed: Option<(MeshId, DAffine3)>,
}

pub(super) struct Queries {
    limits: QueryLimits,
    heap: Heap,
    /// The triples that the device has.
    length: u32,
    shapes: BTreeMap<MeshId, Block>,
    poses: BTreeMap<MeshId, Block>,
    casters: Range<u32>,
    instances: Vec<Instance>,
    /// The revisions of the casters' sets, as they were last built.
    revisions: Option<[u64; 2]>,
    /// The world position that the casters are measured from.
    pub origin: DVec3,
    /// The meshes that later plans will build, each with the bytes of its triangles and vertices.
    pub waiting: BTreeMap<MeshId, u64>,
    /// What `finish` has to do: the words to copy, each to its word of the triangles, and then the build.
    copies: Vec<(Words, u32)>,
    build: Option<QueryBuild>,
}

impl Queries {
    /// No structures yet. The buffer of triangles may take `most_bytes`.
    pub fn new(limits: QueryLimits, most_bytes: u64) -> Self {
        let heap = Heap::new((most_bytes / TRIPLE_BYTES) as u32);
        let (length, shapes, poses, casters, instances, revisions, origin, waiting, copies, build) = Default::default();
        Self { limits, heap, length, shapes, poses, casters, instances, revisions, origin, waiting, copies, build }
    }

    /// The word at which the casters' records start.
    pub fn first_record(&self) -> u32 {
        3 * self.casters.start
    }

    /// Has the next update write the casters' records again.
    pub fn forget_casters(&mut self) {
        self.revisions = None;
        self.instances.iter_mut().for_each(|instance| instance.revision = STALE);
    }

    /// Follows the steps that bring the meshes' positions. `stored` gives nothing for a mesh that has no rays, and `mask`
    /// gives the header of a mesh's mask.
    pub fn update<'a>(
        &mut self,
        scene: &Scene,
        camera: &WorldCamera,
        stored: impl Fn(MeshId) -> Option<&'a StoredMesh>,
        mask: impl Fn(&Mesh) -> Texel,
        steps: &mut Vec<Step>,
    ) -> Result<(), Full> {
        let (freed, is_recentred) = (self.free_removed(scene), self.follow(camera));
        let revisions = Some(Mobility::BOTH.map(|mobility| scene.casters.sets[mobility].revision));
        let is_same = std::mem::replace(&mut self.revisions, revisions) == revisions;
        if is_same && freed.is_empty() && !is_recentred && self.waiting.is_empty() {
            return Ok(());
        }
        self.make_slots(scene.casters.slots.span())?;

        let caster_at = |slot| scene.casters.slots.find(slot).map(|(_, caster)| caster);
        let mesh_of = |caster: &Caster| scene.meshes.at(caster.mesh.slot());
        let is_traced =
            |it: &&Caster| it.casts() && stored(it.mesh).is_some() && mesh_of(it).shape.triangle_count() > 0;
        let has_changed = |slot, instance: &Instance| instance.revision != caster_at(slot).map_or(0, |it| it.revision);
        let changed = (0..).zip(&self.instances).filter(|(slot, instance)| has_changed(*slot, instance));
        let changed: Vec<_> = changed.map(|(slot, _)| slot).collect();
        let traced = changed.iter().filter_map(|slot| caster_at(*slot).filter(is_traced));
        let due = self.choose_builds(traced.map(|caster| (caster.mesh, mesh_of(caster))).collect())?;
        self.resize_buffer(steps);
        let meshes = due.into_iter().filter_map(|(id, mesh)| self.write(stored(id)?, mesh, steps)).collect();

        let mut patched = Vec::new();
        for slot in changed {
            let (caster, mut instance) = (caster_at(slot), Instance::default());
            instance.revision = caster.map_or(0, |caster| caster.revision);
            match caster.filter(is_traced) {
                Some(caster) if self.waiting.contains_key(&caster.mesh) => instance.revision = STALE,
                Some(caster) => instance.placed = self.write_record(slot, caster, mesh_of(caster), &mask),
                None => {}
            }
            let before = std::mem::replace(&mut self.instances[slot as usize], instance);
            patched.extend(before.placed.or(instance.placed).map(|_| slot));
        }
        let slots = self.instances.len() as u32;
        let patched = if is_recentred { (0..slots).collect() } else { patched };
        let casters = patched.into_iter().map(|slot| (slot, self.placed(slot))).collect();
        self.build = Some(QueryBuild { freed, meshes, slots, casters });
        Ok(())
    }

    /// Adds what shaders must copy to the triangles, and returns the step that follows theirs.
    pub fn finish(&mut self, deformer: &mut Deformer) -> Option<Step> {
        self.copies.drain(..).for_each(|(words, address)| deformer.copy(words, BufferId::Triangles, address));
        self.build.take().map(Step::BuildQueries)
    }

    /// Moves the origin to a camera that is too far from it, and returns whether it did. That gains nothing where the
    /// host measures its own positions from as far away.
    fn follow(&mut self, camera: &WorldCamera) -> bool {
        let reach = FARTHEST_PIXELS * camera.pixel_size(camera.near.max(0.0));
        let is_far = camera.eye.distance(self.origin) > reach.max(camera.eye.distance(camera.origin));
        if is_far {
            self.origin = camera.eye;
        }
        is_far
    }

    /// New slots have every caster written again, so they grow by half.
    fn make_slots(&mut self, needed: usize) -> Result<(), Full> {
        let (held, most) = (self.instances.len(), self.limits.instances as usize);
        if needed.max(1) > held {
            let slots =
                Some(needed.max(held + held / 2).clamp(1, most)).filter(|slots| *slots >= needed).ok_or(Full)?;
            self.heap.resize(&mut self.casters, RECORD_WORDS as usize / 3 * slots)?;
            self.instances = vec![Instance::default(); slots];
        }
        Ok(())
    }

    /// Finds room for those of the meshes that this plan builds, and has the other new ones wait.
    fn choose_builds<'m>(&mut self, meshes: BTreeMap<MeshId, &'m Mesh>) -> Result<Vec<(MeshId, &'m Mesh)>, Full> {
        let (mut due, mut new, mut moved) = (Vec::new(), 0, 0);
        self.waiting.clear();
        for (id, mesh) in meshes {
            let has_shape =
                self.shapes.get(&mesh.template().unwrap_or(id)).is_some_and(|it| it.holds == mesh.shape.stamp);
            let triangles = mesh.shape.triangle_count();
            let cost = triangles.max(LEAST_TRIANGLES);
            match self.poses.get(&id).filter(|_| has_shape) {
                Some(pose) if pose.holds == mesh.revision => continue,
                Some(_) => moved += triangles,
                None if new == 0 || new + cost <= NEW_TRIANGLES => new += cost,
                None => {
                    self.waiting.insert(id, TRIPLE_BYTES * (triangles + mesh.positions.len()) as u64);
                    continue;
                }
            }
            self.allocate(id, mesh)?;
            due.push((id, mesh));
        }
        if moved > MOVED_TRIANGLES { Err(Full) } else { Ok(due) }
    }

    /// Returns how the caster is placed, unless no ray can enter it.
    fn write_record(
        &mut self,
        slot: u32,
        caster: &Caster,
        mesh: &Mesh,
        mask: impl Fn(&Mesh) -> Texel,
    ) -> Option<(MeshId, DAffine3)> {
        let mesh_from_world = caster.mesh_from_world()?;
        let shape = 3 * self.shapes[&mesh.template().unwrap_or(caster.mesh)].triples.start;
        let attributes = mesh.shape.attributes.as_ref().map_or(0, |_| shape + 3 * mesh.shape.triangle_count() as u32);
        let mut body = tlas::body(caster, &mesh_from_world, [shape, attributes], mask(mesh), &mesh.shape);
        body[VOLUME_TEXEL as usize][3] = 3 * self.poses[&caster.mesh].triples.start;
        let address = self.first_record() + RECORD_WORDS * slot;
        match self.copies.last_mut() {
            Some((Words::Given(words), start)) if *start + words.len() as u32 == address && words.len() < JOB_WORDS => {
                words.extend(body.as_flattened());
            }
            _ => self.copies.push((Words::Given(body.as_flattened().to_vec()), address)),
        }
        // A flat caster has been given a little thickness, since the device must invert its matrix too.
        Some((caster.mesh, DAffine3 { translation: caster.world_from_mesh.translation, ..mesh_from_world.inverse() }))
    }

    /// What a slot holds, measured from the origin.
    fn placed(&self, slot: u32) -> Option<Placed> {
        let (mesh, mut placed) = self.instances[slot as usize].placed?;
        placed.translation -= self.origin;
        let [rows @ .., _] = Mat4::from(placed.as_affine3a()).transpose().to_cols_array_2d();
        Some((mesh, bytemuck::cast(rows)))
    }

    fn free_removed(&mut self, scene: &Scene) -> Vec<MeshId> {
        let mut freed = Vec::new();
        for blocks in [&mut self.shapes, &mut self.poses] {
            for (id, mut block) in blocks.extract_if(.., |id, _| scene.meshes.get(*id).is_err()) {
                self.heap.release(&mut block.triples);
                freed.push(id);
            }
        }
        freed
    }

    fn allocate(&mut self, id: MeshId, mesh: &Mesh) -> Result<(), Full> {
        let triangles = mesh.shape.triangle_count();
        if triangles > self.limits.triangles as usize {
            return Err(Full);
        }
        let attributes = mesh.shape.attributes.as_ref().map_or(0, |attributes| attributes.values.len().div_ceil(3));
        let shape = (self.shapes.entry(mesh.template().unwrap_or(id)).or_default(), triangles + attributes);
        for (block, triples) in [shape, (self.poses.entry(id).or_default(), mesh.positions.len())] {
            if self.heap.resize(&mut block.triples, triples)? {
                block.holds = 0;
            }
        }
        Ok(())
    }

    /// Each new size copies the buffer, so it grows by half, and shrinks only to a quarter.
    fn resize_buffer(&mut self, steps: &mut Vec<Step>) {
        let needed = self.heap.take_peak().max(1);
        if needed > self.length || needed < self.length / 4 {
            self.length = needed
                .max(if needed > self.length { self.length + self.length / 2 } else { 0 })
                .min(self.heap.capacity);
            steps.push(Step::Resize { buffer: BufferId::Triangles, size: u64::from(self.length) * TRIPLE_BYTES });
        }
    }

    /// Fills the blocks of a mesh whose pose is behind, and returns its build.
    fn write(&mut self, stored: &StoredMesh, mesh: &Mesh, steps: &mut Vec<Step>) -> Option<MeshBuild> {
        let id = stored.id;
        let (shape, pose) = (self.shapes.get_mut(&mesh.template().unwrap_or(id))?, self.poses.get_mut(&id)?);
        let indices = shape.triples.start..shape.triples.start + mesh.shape.triangle_count() as u32;
        if std::mem::replace(&mut shape.holds, mesh.shape.stamp) != mesh.shape.stamp {
            steps.push(write(indices.start, Vec::from_iter(mesh.shape.triangles()).into()));
            steps.extend(mesh.shape.attributes.iter().map(|it| write(indices.end, Bytes::of(&it.values))));
        }
        pose.holds = mesh.revision;
        if let Some(mut posed) = stored.posed().cloned() {
            posed.words.end = posed.words.start + 3 * pose.triples.len() as u32;
            self.copies.push((Words::Posed(posed), 3 * pose.triples.start));
        } else {
            let [start, size] = [pose.triples.start, pose.triples.len() as u32].map(|it| u64::from(it) * TRIPLE_BYTES);
            steps.push(Step::Copy { from: stored.positions(), to: (BufferId::Triangles, start), size });
        }
        let deforms = mesh.shape.motion != Motion::Still;
        Some(MeshBuild {
            mesh: id,
            vertices: pose.triples.clone(),
            indices: 3 * indices.start..3 * indices.end,
            deforms,
        })
    }
}

fn write(triple: u32, bytes: Bytes) -> Step {
    Step::Write { to: (BufferId::Triangles, u64::from(triple) * TRIPLE_BYTES), bytes }
}
