//! Decides what a device's ray queries trace: an acceleration structure for each mesh, and one of the casters.
//!
//! The structures are built from one buffer, *the triangles*, which the shaders read too, to judge each hit as the library's own
//! rays do. Its unit is a triple of words, since the device finds a vertex by its number.
//!
//! | Block | What it holds |
//! |---|---|
//! | A mesh's shape | Three vertex numbers for each triangle, and then any attributes of each vertex |
//! | A mesh's pose | Each vertex's position |
//! | The casters | For each, its record in the library's own TLAS, with the first two addresses in place of its BLAS, and the pose's in its last word |

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use glam::{DVec3, Mat4};

use super::heap::{Full, Heap};
use super::steps::{BufferId, Bytes, Step};
use super::tlas;
use crate::camera::WorldCamera;
use crate::config::QueryLimits;
use crate::handle::{Handle, MeshId};
use crate::scene::{Mesh, Mobility, Scene};
use crate::shape::Motion;
use crate::shared::{RECORD_WORDS, VOLUME_TEXEL};
use crate::texel::Texel;

const TRIPLE_BYTES: u64 = 12;
/// The casters are placed anew round the camera once it is this many of its smallest pixels from their origin. Single
/// precision is then off by a hundredth of one.
const FARTHEST_PIXELS: f64 = 1e5;

/// What the device's acceleration structures need, in the order of the fields.
#[derive(Clone, Debug, Default)]
pub struct QueryBuild {
    /// The meshes whose structures are freed.
    pub freed: Vec<MeshId>,
    /// The meshes whose structures are built, from [`BufferId::Triangles`].
    pub meshes: Vec<MeshBuild>,
    /// All casters, each with the first three rows of its matrix. A caster's number is its custom data.
    pub casters: Vec<(MeshId, [f32; 12])>,
}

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

pub(super) struct Queries {
    limits: QueryLimits,
    heap: Heap,
    /// The triples that the device has.
    length: u32,
    shapes: BTreeMap<MeshId, Block>,
    poses: BTreeMap<MeshId, Block>,
    casters: Range<u32>,
    /// The revisions of the casters' sets, as they were last built.
    revisions: Option<[u64; 2]>,
    /// The world position that the casters are measured from.
    pub origin: DVec3,
}

impl Queries {
    /// No structures yet. The buffer of triangles may take `most_bytes`.
    pub fn new(limits: QueryLimits, most_bytes: u64) -> Self {
        let heap = Heap::new((most_bytes / TRIPLE_BYTES) as u32);
        let (length, shapes, poses, casters, revisions, origin) = Default::default();
        Self { limits, heap, length, shapes, poses, casters, revisions, origin }
    }

    /// The word at which the casters' records start.
    pub fn first_record(&self) -> u32 {
        3 * self.casters.start
    }

    /// Has the next update write the casters' records again.
    pub fn forget_casters(&mut self) {
        self.revisions = None;
    }

    /// Follows all other steps, which bring the meshes' positions. `mask` gives the header of a mesh's mask.
    pub fn update(
        &mut self,
        scene: &Scene,
        camera: &WorldCamera,
        rayless: &BTreeSet<MeshId>,
        mask: impl Fn(&Mesh) -> Texel,
        steps: &mut Vec<Step>,
    ) -> Result<(), Full> {
        let mut build = QueryBuild { freed: self.free_removed(scene), ..QueryBuild::default() };
        if camera.eye.distance(self.origin) > FARTHEST_PIXELS * camera.pixel_size(camera.near.max(0.0)) {
            (self.origin, self.revisions) = (camera.eye, None);
        }
        let revisions = Some(Mobility::BOTH.map(|mobility| scene.casters.sets[mobility].revision));
        if std::mem::replace(&mut self.revisions, revisions) == revisions && build.freed.is_empty() {
            return Ok(());
        }

        let is_traced =
            |mesh: MeshId| !rayless.contains(&mesh) && scene.meshes.at(mesh.slot()).shape.triangle_count() > 0;
        let casters = scene.casters.slots.iter().map(|(_, it)| it).filter(|it| it.casts() && is_traced(it.mesh));
        let casters: Vec<_> = casters.filter_map(|caster| Some((caster, caster.mesh_from_world()?))).collect();
        let meshes: BTreeMap<_, _> = casters.iter().map(|(it, _)| (it.mesh, scene.meshes.at(it.mesh.slot()))).collect();
        if casters.len() > self.limits.instances as usize {
            return Err(Full);
        }
        meshes.iter().try_for_each(|(id, mesh)| self.allocate(*id, mesh))?;
        self.heap.resize(&mut self.casters, RECORD_WORDS as usize / 3 * casters.len())?;
        self.resize_buffer(steps);
        build.meshes = meshes.iter().filter_map(|(id, mesh)| self.write(*id, mesh, steps)).collect();

        let mut records: Vec<u32> = Vec::with_capacity(RECORD_WORDS as usize * casters.len());
        for (caster, mesh_from_world) in casters {
            let mesh = meshes[&caster.mesh];
            let shape = 3 * self.shapes[&mesh.template().unwrap_or(caster.mesh)].triples.start;
            let attributes =
                if mesh.shape.attributes.is_some() { shape + 3 * mesh.shape.triangle_count() as u32 } else { 0 };
            let mut body = tlas::body(caster, &mesh_from_world, [shape, attributes], mask(mesh), &mesh.shape);
            body[VOLUME_TEXEL as usize][3] = 3 * self.poses[&caster.mesh].triples.start;
            records.extend(body.as_flattened());
            // A flat caster has been given a little thickness, since the device must invert its matrix too.
            let mut placed = mesh_from_world.inverse();
            placed.translation = caster.world_from_mesh.translation - self.origin;
            let [rows @ .., _] = Mat4::from(placed.as_affine3a()).transpose().to_cols_array_2d();
            build.casters.push((caster.mesh, bytemuck::cast(rows)));
        }
        steps.extend((!records.is_empty()).then(|| write(self.casters.start, records.into())));
        steps.push(Step::BuildQueries(build));
        Ok(())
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

    /// A new buffer starts out empty, so it grows by half, and shrinks only to a quarter.
    fn resize_buffer(&mut self, steps: &mut Vec<Step>) {
        let needed = self.heap.take_peak().max(1);
        if needed > self.length || needed < self.length / 4 {
            self.length = needed
                .max(if needed > self.length { self.length + self.length / 2 } else { 0 })
                .min(self.heap.capacity);
            steps.push(Step::Create { buffer: BufferId::Triangles, size: u64::from(self.length) * TRIPLE_BYTES });
            self.shapes.values_mut().chain(self.poses.values_mut()).for_each(|block| block.holds = 0);
        }
    }

    /// Fills the blocks that are behind a mesh. Returns a build, if its pose was.
    fn write(&mut self, id: MeshId, mesh: &Mesh, steps: &mut Vec<Step>) -> Option<MeshBuild> {
        let (shape, pose) = (self.shapes.get_mut(&mesh.template().unwrap_or(id))?, self.poses.get_mut(&id)?);
        let indices = shape.triples.start..shape.triples.start + mesh.shape.triangle_count() as u32;
        if std::mem::replace(&mut shape.holds, mesh.shape.stamp) != mesh.shape.stamp {
            steps.push(write(indices.start, Vec::from_iter(mesh.shape.triangles()).into()));
            steps.extend(mesh.shape.attributes.iter().map(|it| write(indices.end, Bytes::of(&it.values))));
        }
        (std::mem::replace(&mut pose.holds, mesh.revision) != mesh.revision).then(|| {
            let [start, size] = [pose.triples.start, pose.triples.len() as u32].map(|it| u64::from(it) * TRIPLE_BYTES);
            steps.push(Step::Copy { from: (BufferId::Positions(id), 0), to: (BufferId::Triangles, start), size });
            let deforms = mesh.shape.motion != Motion::Still;
            MeshBuild { mesh: id, vertices: pose.triples.clone(), indices: 3 * indices.start..3 * indices.end, deforms }
        })
    }
}

fn write(triple: u32, bytes: Bytes) -> Step {
    Step::Write { to: (BufferId::Triangles, u64::from(triple) * TRIPLE_BYTES), bytes }
}
