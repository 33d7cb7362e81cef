//! The edges of a mesh that can be silhouettes.
//!
//! An edge takes two texels. Each holds one end, and the direction in which one of its two triangles
//! leaves the edge. It is a silhouette when a light sees both leave to the same side.

use glam::Vec3;

use crate::scene::Mesh;
use crate::texel::{Texel, with_word};

/// The edges, part by part, and the texel at which each part's begin, with the end of the last.
pub(super) fn edges(mesh: &Mesh) -> (Vec<Texel>, Vec<u32>) {
    let welded = mesh.welded();
    let position = |vertex: u32| Vec3::from(mesh.positions[vertex as usize]).as_dvec3();

    let mut sides = Vec::with_capacity(3 * mesh.triangles.len());
    for (triangle, corners) in (0_u32..).zip(&mesh.triangles) {
        let [a, b, c] = corners.map(|vertex| welded[vertex as usize]);
        if (position(b) - position(a)).cross(position(c) - position(a)).length_squared() > 0.0 {
            let side = |(from, to, third): (u32, u32, u32)| ([from.min(to), from.max(to)], triangle, third);
            sides.extend([(a, b, c), (b, c, a), (c, a, b)].map(side));
        }
    }
    sides.sort_unstable();

    let mut found = Vec::new();
    for shared in sides.chunk_by(|a, b| a.0 == b.0) {
        let [from, to] = shared[0].0.map(position);
        let leaving = |third| (position(third) - from).reject_from(to - from).normalize_or_zero().as_vec3();
        // An open edge, or one with three triangles or more, is always a silhouette.
        let [left, right] = [0, usize::from(shared.len() == 2)].map(|index| leaving(shared[index].2));
        if (left + right).length() > 1e-4 {
            found.push((shared[0].1, [with_word(from.as_vec3(), pack(left)), with_word(to.as_vec3(), pack(right))]));
        }
    }
    found.sort_unstable_by_key(|(triangle, _)| *triangle);

    let before = |triangle: u32| 2 * found.partition_point(|(owner, _)| *owner < triangle) as u32;
    let starts = mesh.parts.iter().map(|part| before(part.triangles.start)).chain([before(u32::MAX)]).collect();
    (found.into_iter().flat_map(|(_, texels)| texels).collect(), starts)
}

/// Ten bits for each coordinate of a unit vector.
fn pack(direction: Vec3) -> u32 {
    let [x, y, z] = direction.to_array().map(|value| (value * 511.0 + 511.0).round() as u32);
    x | y << 10 | z << 20
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cube_with_split_vertices_has_twelve_edges_and_a_quad_four() {
        let corner = |index: u32| [index & 1, index >> 1 & 1, index >> 2].map(|bit| bit as f32);
        let faces = [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]];
        let positions: Vec<_> = faces.iter().flat_map(|[a, b, c, d]| [*a, *b, *c, *a, *c, *d]).map(corner).collect();
        for (vertices, expected) in [(36, 12), (6, 4)] {
            let mesh = Mesh::new(&positions, &(0..vertices).collect::<Vec<_>>(), None).unwrap();
            let (texels, starts) = edges(&mesh);
            assert_eq!((texels.len() as u32, starts), (2 * expected, vec![0, 2 * expected]));
        }
    }
}
