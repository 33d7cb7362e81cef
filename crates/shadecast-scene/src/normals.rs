//! Mends the normals that a file gets wrong.

use glam::{DVec3, Vec3};

use crate::{Mesh, Scene};

/// A normal whose cosine to its face is under this belongs to the other side. Foliage leans its normals by about a right angle.
const REVERSED: f64 = -0.5;

/// Twice the triangle's area, along its normal. In f64, so that tiny and huge triangles keep a direction.
pub(crate) fn area_vector(positions: &[[f32; 3]], triangle: &[u32; 3]) -> DVec3 {
    let [a, b, c] = triangle.map(|index| Vec3::from(positions[index as usize]).as_dvec3());
    (b - a).cross(c - a)
}

fn unit(vector: DVec3) -> [f32; 3] {
    vector.normalize_or(DVec3::Y).as_vec3().into()
}

/// Makes every normal a unit vector. One that is zero or not finite takes the mean of its triangles.
pub(crate) fn repair(mesh: &mut Mesh) {
    let mut means = None;
    for (vertex, normal) in mesh.normals.iter_mut().enumerate() {
        *normal = match Vec3::from(*normal).try_normalize() {
            Some(normal) => normal.into(),
            None => unit(means.get_or_insert_with(|| area_sums(&mesh.positions, &mesh.indices))[vertex]),
        };
    }
}

fn area_sums(positions: &[[f32; 3]], indices: &[u32]) -> Vec<DVec3> {
    let mut sums = vec![DVec3::ZERO; positions.len()];
    for triangle in indices.as_chunks().0 {
        let area = area_vector(positions, triangle);
        for &index in triangle {
            sums[index as usize] += area;
        }
    }
    sums
}

/// Turns over the two-sided triangles whose normals are on their backs. It is for the formats that do not say which side
/// is the front, since a renderer reverses the normals where it sees a back.
pub(crate) fn wind_by_normals(Scene { meshes, materials, .. }: &mut Scene) {
    for mesh in meshes.iter_mut().filter(|mesh| materials[mesh.material].double_sided && !mesh.normals.is_empty()) {
        for triangle in mesh.indices.as_chunks_mut().0 {
            let front = area_vector(&mesh.positions, triangle).normalize_or_zero();
            let cosines = triangle.map(|vertex| front.dot(Vec3::from(mesh.normals[vertex as usize]).into()));
            if cosines.iter().sum::<f64>() < 3.0 * REVERSED {
                triangle.swap(1, 2);
            }
        }
    }
}
