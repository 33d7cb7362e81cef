//! Glass that absorbs along the light's path through it, by the Beer–Lambert law: a path of length d lets through e^(−σ d).

use std::collections::HashMap;

use glam::{DAffine3, DVec3, Vec3};

use super::{corners, weld};
use crate::mesh_source::Medium;

/// The cap on σ, per world unit. Shaders multiply it by distances, and cannot be trusted with infinity.
const MOST_ABSORPTION: f32 = 1e12;
/// A channel of the colour counts as at least this, so that its logarithm is finite.
const DARKEST: f32 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Volume {
    /// σ for red, green and blue, per world unit.
    absorption: Vec3,
    /// The length of the light's path where it cannot be measured, in the mesh's units.
    thickness: f32,
    /// Whether the mesh has no border and faces outwards, so that a ray leaves it as often as it enters.
    pub is_closed: bool,
    /// The share of the thickness that each face takes: 1 for a sheet, and a half for a shell, which light crosses twice.
    share: f32,
}

impl Volume {
    pub fn new(Medium { color, distance, thickness }: Medium) -> Self {
        let absorption = Vec3::from(color).map(|it| (-it.clamp(DARKEST, 1.0).ln() / distance).min(MOST_ABSORPTION));
        Self { absorption, thickness, is_closed: false, share: 1.0 }
    }

    /// Measures whether these triangles enclose the glass, and what share of the thickness each takes.
    pub fn filling(self, positions: &[[f32; 3]], triangles: &[[u32; 3]]) -> Self {
        let welded = weld::weld(positions, |_, _| true);
        let apex = positions.first().map_or(DVec3::ZERO, |first| Vec3::from(*first).as_dvec3());
        // A closed surface walks each edge as often in one direction as in the other.
        let mut balances: HashMap<(u32, u32), i32> = HashMap::new();
        let (mut facing, mut area, mut content) = (DVec3::ZERO, 0.0, 0.0);
        for &triangle in triangles {
            let [a, b, c] = triangle.map(|vertex| welded[vertex as usize]);
            for (from, to) in [(a, b), (b, c), (c, a)] {
                *balances.entry((from.min(to), from.max(to))).or_default() += from.cmp(&to) as i32;
            }
            let [a, b, c] = corners(positions, triangle).map(|corner| corner.as_dvec3() - apex);
            let normal = (b - a).cross(c - a);
            (facing, area, content) = (facing + normal, area + normal.length(), content + normal.dot(a));
        }
        // A sheet that is saved once for each side has no border either, and holds only what rounding gives it.
        let is_closed = content > 1e-7 * area.powf(1.5) && balances.values().all(|balance| *balance == 0);
        Self { is_closed, share: (0.5 + 0.5 * facing.length() / area.max(f64::MIN_POSITIVE)) as f32, ..self }
    }

    /// The optical depth σ d of one face. Light meets only one face of a shell that `is_one_sided`.
    pub fn depth_of_a_face(&self, world_from_mesh: &DAffine3, is_one_sided: bool) -> Vec3 {
        let stretch = [0, 1, 2].map(|axis| world_from_mesh.matrix3.col(axis).length()).iter().sum::<f64>() / 3.0;
        let path = f64::from(self.thickness * if is_one_sided { 1.0 } else { self.share }) * stretch;
        (self.absorption.as_dvec3() * path).min(DVec3::splat(MOST_ABSORPTION.into())).as_vec3()
    }

    /// What `rays/volume.wgsl` reads: σ if rays can measure their path, and else minus the depth of a face.
    pub fn for_rays(&self, world_from_mesh: &DAffine3, is_one_sided: bool) -> Vec3 {
        if self.is_closed { self.absorption } else { -self.depth_of_a_face(world_from_mesh, is_one_sided) }
    }
}
