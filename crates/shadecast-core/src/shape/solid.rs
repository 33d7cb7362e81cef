//! Finds the meshes whose back faces are always behind their front faces.

use super::adjacency::Adjacency;
use super::{Motion, Shape, corners};

/// Larger meshes are not examined, since that would slow their loading.
const MOST_TRIANGLES: usize = 1 << 16;

/// Whether a mesh is opaque and still, and made only of closed shells that face outwards.
pub(super) fn is_solid(shape: &Shape, positions: &[[f32; 3]]) -> bool {
    let is_plain = shape.attributes.is_none() && shape.motion == Motion::Still;
    if !is_plain || !(1..=MOST_TRIANGLES).contains(&shape.triangle_count()) {
        return false;
    }
    let adjacency = Adjacency::among(shape, |_| true);
    let Some(shells) = shells(shape, &adjacency) else { return false };

    let corners = |triangle: usize| corners(positions, adjacency.triangles[triangle]).map(|corner| corner.as_dvec3());
    let mut volumes = vec![0.0; shells.len()];
    for (triangle, &shell) in shells.iter().enumerate() {
        let apex = corners(shell)[0];
        let [a, b, c] = corners(triangle).map(|corner| corner - apex);
        volumes[shell] += a.cross(b).dot(c);
    }
    shells.iter().zip(&adjacency.has_area).all(|(shell, has_area)| !has_area || volumes[*shell] > 0.0)
}

/// For each triangle, the first triangle of its shell. `None` unless every edge joins two that are wound alike.
fn shells(shape: &Shape, adjacency: &Adjacency) -> Option<Vec<usize>> {
    let count = adjacency.triangles.len();
    // Each triangle points to an earlier one of its shell, or to itself.
    let mut earlier: Vec<_> = (0..count).collect();
    for side in (0..3 * count as u32).filter(|side| adjacency.stands_for_edge(*side)) {
        let sides = [side, adjacency.twin(side)?];
        let [one_start, other_start] = sides.map(|side| shape.welded(adjacency.vertices(side)[0]));
        if one_start == other_start {
            return None;
        }
        let [one, other] = sides.map(|side| first(&mut earlier, side as usize / 3));
        earlier[one.max(other)] = one.min(other);
    }
    Some((0..count).map(|triangle| first(&mut earlier, triangle)).collect())
}

fn first(earlier: &mut [usize], mut triangle: usize) -> usize {
    while earlier[triangle] != triangle {
        earlier[triangle] = earlier[earlier[triangle]];
        triangle = earlier[triangle];
    }
    triangle
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    type Triangles = Vec<[[f32; 3]; 3]>;

    /// Faces outwards for a positive size, and inwards for a negative one.
    fn tetrahedron(corner: Vec3, size: f32) -> Triangles {
        let [o, x, y, z] = [Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::Z].map(|axis| (corner + axis * size).to_array());
        vec![[o, y, x], [o, x, z], [o, z, y], [x, y, z]]
    }

    #[test]
    fn only_closed_shells_that_all_face_outwards_are_solid() {
        let whole = tetrahedron(Vec3::ZERO, 2.0);
        let with = |more: Triangles| [whole.clone(), more].concat();
        let mut one_face_flipped = whole.clone();
        one_face_flipped[0].reverse();
        let cases = [
            ("whole", whole.clone(), true),
            ("far away", tetrahedron(Vec3::splat(-1e6), 0.125), true),
            ("two that overlap", with(tetrahedron(Vec3::splat(0.1), 3.0)), true),
            ("with a collapsed triangle", with(vec![[whole[0][0], whole[0][0], whole[0][1]]]), true),
            ("open", whole[1..].to_vec(), false),
            ("inside out", tetrahedron(Vec3::ZERO, -1.0), false),
            ("one face flipped", one_face_flipped, false),
            ("touching a smaller one that is inside out", with(tetrahedron(Vec3::ZERO, -1.0)), false),
            ("with a fin", with(vec![[whole[0][0], whole[0][1], [-1.0; 3]]]), false),
        ];
        for (case, triangles, solid) in cases {
            assert_eq!(Shape::of_triangles(triangles.as_flattened()).0.is_solid, solid, "{case}");
        }
    }

    #[test]
    fn a_mesh_that_deforms_may_open() {
        let corners = tetrahedron(Vec3::ZERO, 1.0).into_flattened();
        assert!(!Shape::of_triangles(&corners).0.rebuilt(&corners, Motion::Positions).0.is_solid);
    }
}
