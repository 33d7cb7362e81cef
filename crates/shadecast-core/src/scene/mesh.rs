//! A mesh in its present pose.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use glam::DVec3;

use crate::error::Error;
use crate::handle::{MaskId, MeshId, fresh_stamp};
use crate::math::{Aabb, Bounds};
use crate::mesh_source::{MeshSource, PackedMesh};
use crate::shape::{Motion, PARTS_IN_A_WHOLE, Part, Pose, Positions, Records, Shape, Topology, corners};

/// A refitted BVH is built anew once it costs rays this many times what it did when it was built. A build takes about
/// as long as five refits, so less would spend more on builds, and more on rays.
const REBUILD_AT: f64 = 2.0;

/// A mesh that is checked and has its BVH and edges built, which is nearly all the work of adding one.
///
/// It needs no device and no `Shadows`, so a loading thread can make it. Give it to `Shadows::add_prepared_mesh`.
/// Clones share their data.
#[derive(Clone)]
pub struct PreparedMesh(pub(super) Mesh);

impl PreparedMesh {
    /// Copies and prepares a mesh.
    pub fn new(source: MeshSource<'_>) -> Result<Self, Error> {
        let mesh = Mesh::new(&source.pack()?)?;
        mesh.records(true);
        if let Some(topology) = mesh.topology() {
            topology.recipe(&mesh.shape);
        }
        Ok(Self(mesh))
    }
}

impl std::fmt::Debug for PreparedMesh {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("PreparedMesh").field("triangles", &self.0.shape.triangle_count()).finish_non_exhaustive()
    }
}

const _: fn(&PreparedMesh) -> &(dyn Send + Sync) = |mesh| mesh;

/// Where a mesh's present vertices are.
#[derive(Clone, Debug, Default)]
pub(crate) enum Vertices {
    /// In [`Mesh::positions`].
    #[default]
    Held,
    /// They follow from a pose. The mesh is one caster's own, and shares all else with the one that the host added.
    Posed { template: MeshId, pose: Pose },
    /// In a buffer of the host's. Both numbers are in bytes.
    InBuffer { offset: u64, stride: u64 },
    /// In the host's shaders. It has no triangles here, and the host draws it.
    Hosted,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh {
    pub shape: Arc<Shape>,
    pub vertices: Vertices,
    /// In the mesh's space. Unless they are [`Vertices::Held`], they are the rest pose.
    pub positions: Arc<Positions>,
    pub mask: Option<MaskId>,
    /// Changes whenever the vertices do.
    pub revision: u64,
    pub part_bounds: Vec<Aabb>,
    /// Boxes round runs of neighbouring parts, each with about as many triangles as a whole mesh may have.
    pub coarse_bounds: Vec<Aabb>,
    pub bounds: Aabb,
    /// The size of the terms that go into each coordinate of a vertex. Rounding grows with it.
    pub magnitude: DVec3,
    /// The slots of its casters, and of the posed meshes that it is the template of.
    pub users: BTreeSet<u32>,
    pub posed: BTreeSet<u32>,
    /// Whether its upload is being spread over frames. It casts nothing meanwhile.
    pub is_arriving: bool,
    /// What has been worked out from `positions`: without the BVH, and with it.
    built: [OnceLock<Built>; 2],
    /// The topology of the positions before these, which may only need a refit.
    last_topology: Option<(Arc<Topology>, f64)>,
}

#[derive(Clone, Debug)]
struct Built {
    records: Records,
    /// The topology of a shape that moves, with the cost of its BVH when that was built.
    topology: Option<(Arc<Topology>, f64)>,
}

impl Mesh {
    pub fn new(source: &PackedMesh<'_>) -> Result<Self, Error> {
        source.check()?;
        let (shape, positions) = Shape::new(source);
        let mask = source.cutout.as_ref().map(|(_, mask)| *mask);
        let mut mesh = Self { shape: Arc::new(shape), positions: Arc::new(positions), mask, ..Self::default() };
        mesh.measure();
        Ok(mesh)
    }

    /// A mesh that the host draws. It has one part, and no bounds yet.
    pub fn hosted() -> Self {
        let (mut shape, _) = Shape::new(&PackedMesh::default());
        shape.parts.push(Part { triangles: 0..0, first_vertex: 0 });
        Self { vertices: Vertices::Hosted, shape: Arc::new(shape), ..Self::default() }
    }

    /// A mesh that shares this one's data. It has no bounds yet.
    pub fn sharing(&self) -> Self {
        let (shape, positions) = (self.shape.clone(), self.positions.clone());
        Self { shape, positions, mask: self.mask, is_arriving: self.is_arriving, ..Self::default() }
    }

    pub fn is_hosted(&self) -> bool {
        matches!(self.vertices, Vertices::Hosted)
    }

    /// The positions, if the CPU knows them.
    pub fn held_positions(&self) -> Option<&[[f32; 3]]> {
        matches!(self.vertices, Vertices::Held).then_some(&self.positions)
    }

    pub fn template(&self) -> Option<MeshId> {
        if let Vertices::Posed { template, .. } = self.vertices { Some(template) } else { None }
    }

    /// Takes a position for each source vertex, and returns whether any has changed.
    pub fn set_positions(&mut self, source_positions: &[[f32; 3]]) -> bool {
        let (positions, is_torn) =
            (self.shape.positions_from(source_positions), self.shape.is_torn_by(source_positions));
        if !is_torn && self.held_positions() == Some(&positions) {
            return false;
        }
        if is_torn || self.shape.motion != Motion::Positions {
            self.rebuild(source_positions, Motion::Positions);
        } else {
            self.last_topology = self.known_topology().cloned();
            (self.positions, self.built) = (Arc::new(positions), Default::default());
        }
        self.hold_vertices();
        true
    }

    /// Makes [`Self::positions`] its present vertices.
    pub fn hold_vertices(&mut self) {
        self.vertices = Vertices::Held;
        self.measure();
    }

    /// Puts its vertices where the CPU knows only a box round them.
    pub fn set_unseen(&mut self, vertices: Vertices, bounds: Bounds, magnitude: DVec3) {
        if matches!(vertices, Vertices::InBuffer { .. }) && self.shape.motion != Motion::Buffer {
            self.rebuild(&self.shape.source_positions(&self.positions), Motion::Buffer);
        }
        (self.vertices, self.magnitude, self.revision) = (vertices, magnitude, fresh_stamp());
        self.bounds = Aabb { min: bounds.min.as_vec3(), max: bounds.max.as_vec3() };
        self.part_bounds = vec![self.bounds; self.shape.parts.len()];
        self.coarse_bounds = Vec::from_iter(self.part_bounds.first().copied());
    }

    fn rebuild(&mut self, source_positions: &[[f32; 3]], motion: Motion) {
        let (shape, positions) = self.shape.rebuilt(source_positions, motion);
        (self.shape, self.positions) = (Arc::new(shape), Arc::new(positions));
        (self.built, self.last_topology) = Default::default();
    }

    fn measure(&mut self) {
        let triangles = |part| self.shape.triangles_of(part).flat_map(|triangle| corners(&self.positions, triangle));
        self.part_bounds = self.shape.parts.iter().map(|part| Aabb::around(triangles(part))).collect();
        self.coarse_bounds = self.part_bounds.chunks(PARTS_IN_A_WHOLE).map(Aabb::union_of).collect();
        self.bounds = Aabb::union_of(&self.coarse_bounds);
        self.magnitude = if self.bounds.is_empty() { DVec3::ZERO } else { self.bounds.widen().magnitude() };
        if let Some(rig) = &self.shape.rig {
            // The host skins even a rest pose.
            self.magnitude = rig.bounds(&rig.rest_pose()).1;
        }
        self.revision = fresh_stamp();
    }

    /// The edges and, `with_blas`, the BVH for [`Self::positions`]. They are refitted or built if they are not at hand.
    pub fn records(&self, with_blas: bool) -> &Records {
        let Self { shape, positions, built, .. } = self;
        let refit = || {
            let (topology, cost) = self.last_topology.clone().filter(|(it, _)| it.has_blas() || !with_blas)?;
            let records = topology.records(shape, positions, with_blas);
            (records.cost <= REBUILD_AT * cost).then_some(Built { records, topology: Some((topology, cost)) })
        };
        let build = || {
            let topology = Topology::new(shape, positions, with_blas);
            let records = topology.records(shape, positions, with_blas);
            Built { topology: (shape.motion != Motion::Still).then(|| (Arc::new(topology), records.cost)), records }
        };
        &built[1]
            .get()
            .unwrap_or_else(|| built[usize::from(with_blas)].get_or_init(|| refit().unwrap_or_else(build)))
            .records
    }

    fn known_topology(&self) -> Option<&(Arc<Topology>, f64)> {
        let built = self.built.iter().rev().find_map(OnceLock::get);
        built.map_or(&self.last_topology, |built| &built.topology).as_ref()
    }

    /// The topology of the latest [`Self::records`], for a shape that moves.
    pub fn topology(&self) -> Option<&Arc<Topology>> {
        self.known_topology().map(|(topology, _)| topology)
    }
}

#[cfg(test)]
mod tests {
    use glam::{Quat, Vec3};

    use super::*;

    #[test]
    fn a_bend_is_refitted_and_a_shuffle_is_rebuilt() {
        let triangle = |at: u16| [Vec3::X, Vec3::Y, Vec3::Z].map(|corner| corner + Vec3::X * 1.5 * f32::from(at));
        let mut row: Vec<_> = (0..200).map(triangle).collect();
        let flat = |row: &[[Vec3; 3]]| row.as_flattened().iter().map(Vec3::to_array).collect::<Vec<_>>();
        let mut mesh = Mesh::new(&PackedMesh::new(&flat(&row), &(0..600).collect::<Vec<_>>())).unwrap();
        let mut topology_for = |row: &[[Vec3; 3]]| {
            assert!(mesh.set_positions(&flat(row)));
            mesh.records(true);
            mesh.topology().unwrap().clone()
        };
        row[0][0].y += 0.1;
        let first = topology_for(&row);

        row.as_flattened_mut().iter_mut().for_each(|at| *at = Quat::from_rotation_z(at.x * 2e-5) * *at * 3.0);
        assert!(Arc::ptr_eq(&first, &topology_for(&row)));

        fastrand::Rng::with_seed(7).shuffle(&mut row);
        assert!(!Arc::ptr_eq(&first, &topology_for(&row)));
    }
}
