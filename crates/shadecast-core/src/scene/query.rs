//! Questions about where the casters are, for fitting views.

use glam::{DAffine3, DMat3, DVec3};

use super::{Caster, Scene};
use crate::camera::SightLine;
use crate::handle::Handle;
use crate::layer_bits::LayerBits;
use crate::math::{Aabb, Bounds, Visit, distance_to_triangle};
use crate::shape::corners;

impl Scene {
    /// Visits the casters in the boxes that `admits` lets through. Both share `state`, so a search narrows as it goes.
    fn search<S>(&self, state: &mut S, admits: impl Fn(&S, Bounds) -> bool, visit: impl Fn(&mut S, &Caster)) {
        let judge = |state: &S, bounds: &Aabb| if admits(state, bounds.widen()) { Visit::Descend } else { Visit::Skip };
        for set in self.casters.sets.iter() {
            set.bvh.walk(state, judge, |state, item| visit(state, self.casters.slots.at(set.member(item).slot)));
        }
    }

    /// The distance from a point to the nearest surface of the casters on these layers.
    pub(crate) fn clearance(&self, point: DVec3, layers: LayerBits) -> f64 {
        let mut nearest = f64::INFINITY;
        let admits = |nearest: &f64, bounds: Bounds| bounds.distance_to(point) < *nearest;
        self.search(&mut nearest, admits, |nearest, caster| {
            if !layers.admit(caster.layers) {
                return;
            }
            let (mesh, transform) = (self.meshes.at(caster.mesh.slot()), &caster.world_from_mesh);
            let Some(positions) = mesh.held_positions() else {
                // Its surface could be anywhere in its box, but a near plane at the light would waste all depth.
                let bounds = caster.bounds.widen();
                *nearest = nearest.min(bounds.distance_to(point).max(1e-3 * bounds.size().length()));
                return;
            };
            for (part, bounds) in mesh.shape.parts.iter().zip(&mesh.part_bounds) {
                if bounds.widen().transformed(transform).distance_to(point) < *nearest {
                    for corners in mesh.shape.triangles_of(part).map(|triangle| corners(positions, triangle)) {
                        let corners = corners.map(|corner| transform.transform_point3(corner.as_dvec3()) - point);
                        *nearest = nearest.min(distance_to_triangle(corners));
                    }
                }
            }
        });
        nearest
    }

    /// The least z, in a sun's frame, of any caster within the x and y of `column`.
    pub(crate) fn highest_over(&self, light_from_world: &DAffine3, column: &Bounds) -> f64 {
        let mut highest = column.max.z;
        let admits = |highest: &f64, bounds: Bounds| {
            let above = Bounds { min: column.min.with_z(f64::NEG_INFINITY), max: column.max.with_z(*highest) };
            !bounds.transformed(light_from_world).intersection(above).is_empty()
        };
        self.search(&mut highest, admits, |highest, caster| {
            let bounds = self.meshes.at(caster.mesh.slot()).bounds.widen();
            *highest = highest.min(bounds.depths_within(&(*light_from_world * caster.world_from_mesh), Some(column)).0);
        });
        highest
    }

    /// Where a line of sight probably meets a surface: its depths inside the box that it is first to leave. A box
    /// around the camera thus yields to the things within it. The boxes are coarse, because a line often leaves a
    /// small one without meeting what it holds.
    pub(crate) fn guess_surface(&self, line: SightLine, near: f64, far: f64) -> Option<(f64, f64)> {
        let mut found = None;
        let limit = |found: &Option<(f64, f64)>| found.map_or(far, |(_, leave)| leave);
        let admits =
            |found: &_, bounds: Bounds| bounds.crossing(line.start, line.per_depth, (near, limit(found))).is_some();
        self.search(&mut found, admits, |found, caster| {
            let Some(mesh_from_world) = caster.mesh_from_world() else { return };
            let start = mesh_from_world.transform_point3(line.start);
            let step = mesh_from_world.transform_vector3(line.per_depth);
            for bounds in &self.meshes.at(caster.mesh.slot()).coarse_bounds {
                let crossing = bounds.widen().crossing(start, step, (near, far));
                *found = crossing.filter(|(_, leave)| *leave <= limit(found)).or(*found);
            }
        });
        found
    }
}

impl Caster {
    /// The inverse transform. A caster pressed flat still casts, so it is given a sliver of thickness.
    /// One pressed to a line or a point has none.
    pub fn mesh_from_world(&self) -> Option<DAffine3> {
        let mut transform = self.world_from_mesh;
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = transform.matrix3;
        if transform.matrix3.determinant().abs() <= 1e-7 * x.length() * y.length() * z.length() {
            let cofactors = [y.cross(z), z.cross(x), x.cross(y)];
            let area = cofactors.iter().map(|column| column.length_squared()).sum::<f64>().sqrt();
            if area == 0.0 {
                return None;
            }
            let thickness = 1e-6_f64.copysign(transform.matrix3.determinant()) / area.sqrt();
            transform.matrix3 += DMat3::from_cols(cofactors[0], cofactors[1], cofactors[2]) * thickness;
        }
        Some(transform.inverse()).filter(DAffine3::is_finite)
    }
}

#[cfg(test)]
mod tests {
    use glam::{Mat4, dvec3};

    use super::*;
    use crate::mesh_source::PackedMesh;
    use crate::scene::Mesh;

    #[test]
    fn a_guess_from_within_a_finely_cut_corridor_reaches_the_wall() {
        let wall = |x: f32, slice: u16| {
            let [from, to] = [slice, slice + 1].map(|end| f32::from(end) / 32.0);
            [[x, -1.0, from], [x, 1.0, from], [x, 1.0, to], [x, -1.0, from], [x, 1.0, to], [x, -1.0, to]]
        };
        let positions: Vec<_> = (0..512).flat_map(|slice| [wall(-1.0, slice), wall(1.0, slice)]).flatten().collect();
        let indices: Vec<_> = (0..positions.len() as u32).collect();
        let mut scene = Scene::default();
        let mesh = scene.meshes.insert(Mesh::new(&PackedMesh::new(&positions, &indices)).unwrap());
        scene.add_caster(mesh, Mat4::IDENTITY).unwrap();
        scene.advance();

        for depth in [1.5, 4.5, 7.5] {
            let line = SightLine { start: DVec3::ZERO, per_depth: dvec3(1.0 / depth, 0.0, 1.0) };
            let (enter, leave) = scene.guess_surface(line, 0.1, 100.0).unwrap();
            assert!((enter..leave + 1e-6).contains(&depth), "{depth} is outside {enter} to {leave}");
        }
    }
}
