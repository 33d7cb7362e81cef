//! What is worked out once for a mesh, on any thread and for any device: its parts, its skin, its edges and its BVH.
//!
//! A *source vertex* is one of the host's. A *vertex* is one that is drawn: source vertices are welded, those that no
//! triangle uses are left out, and the rest are put in the order of the parts.

mod adjacency;
mod attributes;
mod backed;
mod blas;
mod edges;
mod grid;
mod limbs;
mod parts;
mod rig;
mod solid;
mod topology;
mod volume;
mod weld;

use std::sync::Arc;

use glam::{DAffine3, Vec3};

use attributes::Attributes;
pub(crate) use grid::{Grid, link_of, link_to_nodes};
pub(crate) use parts::{PARTS_IN_A_WHOLE, Part};
pub(crate) use rig::{Pose, Rig};
pub(crate) use topology::{Recipe, Records, Topology};
pub(crate) use volume::Volume;

use crate::handle::fresh_stamp;
use crate::mask::Tint;
use crate::mesh_source::{BackFaces, PackedMesh};

/// The cap on a tolerance, in world units. Shaders multiply it, and cannot be trusted with infinity.
const LARGEST_TOLERANCE: f64 = 1e18;

/// What moves a mesh's vertices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Motion {
    #[default]
    Still,
    /// The host gives new positions.
    Positions,
    /// A skin or morph targets.
    Rig,
    /// The host's own work on the GPU.
    Buffer,
}

/// The data of a mesh that stays the same from pose to pose.
#[derive(Debug, Default)]
pub(crate) struct Shape {
    /// Tells one shape from another.
    pub stamp: u64,
    pub motion: Motion,
    pub parts: Vec<Part>,
    /// Each triangle's vertices, counted from its part's first. It is padded to whole 32-bit words.
    pub indices: Arc<Vec<[u16; 3]>>,
    /// The source of each vertex.
    pub sources: Arc<Vec<u32>>,
    /// The texture coordinates and colours of a cut-out or glass.
    pub attributes: Option<Attributes>,
    /// What the vertex colours mean, if there are any.
    pub tint: Option<Tint>,
    pub volume: Option<Volume>,
    pub rig: Option<Rig>,
    /// Whether the back faces are all hidden from outside.
    pub is_solid: bool,
    pub backs: BackFaces,
    /// How far the surface that the host draws may be from this mesh, in the mesh's units.
    pub tolerance: f32,
    /// The triangles, as source vertices. With `source_attributes` they are kept to build it anew when a seam opens.
    source_triangles: Vec<[u32; 3]>,
    source_attributes: Option<Attributes>,
    /// For each source vertex, the first that is always at the same position.
    weld: Vec<u32>,
}

/// The position of each vertex.
pub(crate) type Positions = Vec<[f32; 3]>;

impl Shape {
    /// `mesh` must already have passed [`PackedMesh::check`].
    pub fn new(mesh: &PackedMesh<'_>) -> (Self, Positions) {
        let motion = if mesh.is_rigged() { Motion::Rig } else { Motion::Still };
        let weld = weld::weld(&mesh.positions, |a, b| mesh.moves_alike(a, b));
        let (uvs, colors) =
            (mesh.cutout.as_ref().map(|(uvs, _)| &uvs[..]), mesh.tint.as_ref().map(|(_, all)| &all[..]));
        let (triangles, attributes) = (mesh.indices.as_chunks().0, Attributes::new(uvs, colors));
        let tint = mesh.tint.as_ref().map(|(tint, _)| *tint);
        let fill = |triangles| mesh.volume.map(|medium| Volume::new(medium).filling(&mesh.positions, triangles));
        let closed = fill(triangles).filter(|volume| volume.is_closed);
        // A ray needs every face of a closed volume, and meets only one side of a one-sided mesh anyway.
        let may_tint_twice = tint == Some(Tint::Glass) && closed.is_none() && !mesh.backs.cast_nothing;
        let kept = may_tint_twice.then(|| backed::without_backs(&mesh.positions, triangles, &weld));
        let triangles = kept.as_deref().unwrap_or(triangles);
        let (mut shape, positions) = Self::build(&mesh.positions, triangles, attributes, weld, motion);
        (shape.tint, shape.volume) = (tint, closed.or_else(|| fill(triangles)));
        (shape.backs, shape.tolerance) = (mesh.backs, mesh.tolerance);
        shape.rig = mesh.is_rigged().then(|| Rig::new(mesh, &shape.sources));
        (shape, positions)
    }

    /// Rebuilds the shape for another kind of motion, or after a seam has opened.
    pub fn rebuilt(&self, source_positions: &[[f32; 3]], motion: Motion) -> (Self, Positions) {
        // Vertices that have parted once may do so again. The CPU cannot see a GPU buffer, so nothing there is welded.
        let weld = weld::weld(source_positions, |a, b| motion != Motion::Buffer && self.weld[a] == self.weld[b]);
        let attributes = self.source_attributes.clone();
        let (shape, positions) = Self::build(source_positions, &self.source_triangles, attributes, weld, motion);
        let volume = self.volume.map(|volume| volume.filling(source_positions, &self.source_triangles));
        (Self { tint: self.tint, volume, backs: self.backs, tolerance: self.tolerance, ..shape }, positions)
    }

    fn build(
        source_positions: &[[f32; 3]],
        triangles: &[[u32; 3]],
        source_attributes: Option<Attributes>,
        weld: Vec<u32>,
        motion: Motion,
    ) -> (Self, Positions) {
        let (source_triangles, mut parts) = parts::divide(source_positions, triangles, motion);
        // Exporters split vertices for normals and seams, which depth does not need.
        let drawn_as = |source: u32| {
            let first = weld[source as usize];
            let is_seam = source_attributes.as_ref().is_some_and(|all| all.of(first) != all.of(source));
            if is_seam { source } else { first }
        };
        let (sources, indices) = parts::number_vertices(&source_triangles, &mut parts, weld.len(), drawn_as);
        let mut shape = Self {
            stamp: fresh_stamp(),
            motion,
            parts,
            indices: Arc::new(indices),
            attributes: source_attributes.as_ref().map(|all| all.gather(&sources)),
            sources: Arc::new(sources),
            source_triangles,
            source_attributes,
            weld,
            ..Self::default()
        };
        let positions = shape.positions_from(source_positions);
        shape.is_solid = solid::is_solid(&shape, &positions);
        (shape, positions)
    }

    /// The tolerance in world units, along the axis that a caster stretches most.
    pub fn tolerance_in(&self, world_from_mesh: &DAffine3) -> f64 {
        if self.tolerance == 0.0 {
            return 0.0;
        }
        let stretch = [0, 1, 2].map(|axis| world_from_mesh.matrix3.col(axis).length()).into_iter().fold(0.0, f64::max);
        (f64::from(self.tolerance) * stretch).min(LARGEST_TOLERANCE)
    }

    pub fn source_count(&self) -> usize {
        self.weld.len()
    }

    /// The texels of attributes in each leaf of the BVH.
    pub fn attribute_texels(&self) -> u32 {
        self.attributes.as_ref().map_or(0, |attributes| attributes.width as u32)
    }

    pub fn triangle_count(&self) -> usize {
        self.source_triangles.len()
    }

    pub fn positions_from(&self, source_positions: &[[f32; 3]]) -> Positions {
        gather(source_positions, &self.sources)
    }

    /// The inverse of [`Self::positions_from`], for the source vertices that triangles use.
    pub fn source_positions(&self, positions: &[[f32; 3]]) -> Vec<[f32; 3]> {
        let mut welded = vec![[0.0; 3]; self.source_count()];
        (0..).zip(positions).for_each(|(vertex, position)| welded[self.welded(vertex) as usize] = *position);
        gather(&welded, &self.weld)
    }

    /// Whether two source vertices that are drawn as one have parted.
    pub fn is_torn_by(&self, source_positions: &[[f32; 3]]) -> bool {
        self.weld.iter().zip(source_positions).any(|(first, at)| source_positions[*first as usize] != *at)
    }

    /// The vertices of each of a part's triangles.
    pub fn triangles_of(&self, part: &Part) -> impl Iterator<Item = [u32; 3]> {
        let indices = &self.indices[part.triangles.start as usize..part.triangles.end as usize];
        indices.iter().map(|corners| corners.map(|index| part.first_vertex + u32::from(index)))
    }

    pub fn triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        self.parts.iter().flat_map(|part| self.triangles_of(part))
    }

    /// A number that vertices share if they are always in one place. It is below [`Self::source_count`].
    fn welded(&self, vertex: u32) -> u32 {
        self.weld[self.sources[vertex as usize] as usize]
    }
}

fn gather<T: Copy>(values: &[T], indices: &[u32]) -> Vec<T> {
    indices.iter().map(|index| values[*index as usize]).collect()
}

pub(crate) fn corners<const N: usize>(positions: &[[f32; 3]], vertices: [u32; N]) -> [Vec3; N] {
    vertices.map(|vertex| positions[vertex as usize].into())
}

#[cfg(test)]
impl Shape {
    /// Each three positions are a triangle.
    fn of_triangles(corners: &[[f32; 3]]) -> (Self, Positions) {
        Self::new(&PackedMesh::new(corners, &(0..corners.len() as u32).collect::<Vec<_>>()))
    }
}
