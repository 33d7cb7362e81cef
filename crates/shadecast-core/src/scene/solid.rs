//! Finds the meshes whose back faces are always behind their front faces.

use glam::Vec3;

use super::Mesh;

/// Larger meshes are not examined, since that would slow their loading.
const MOST_TRIANGLES: usize = 1 << 16;

/// Whether a mesh is opaque, and made only of closed shells that face outwards.
pub(super) fn is_solid(mesh: &Mesh) -> bool {
    if mesh.cutout.is_some() || !(1..=MOST_TRIANGLES).contains(&mesh.triangles.len()) {
        return false;
    }
    let mut triangles = mesh.drawn_triangles();
    // Such as those at the poles of a sphere.
    triangles.retain(|[a, b, c]| a != b && b != c && c != a);
    let Some(shells) = shells(&triangles) else { return false };

    let position = |vertex: u32| Vec3::from(mesh.positions[vertex as usize]).as_dvec3();
    let mut volumes = vec![0.0; triangles.len()];
    for (corners, &shell) in triangles.iter().zip(&shells) {
        let [a, b, c] = corners.map(|vertex| position(vertex) - position(triangles[shell][0]));
        volumes[shell] += a.cross(b).dot(c);
    }
    shells.iter().all(|shell| volumes[*shell] > 0.0)
}

/// For each triangle, the first of its shell. There is no answer unless every edge joins two that are wound alike.
fn shells(triangles: &[[u32; 3]]) -> Option<Vec<usize>> {
    let mut sides = Vec::with_capacity(3 * triangles.len());
    for (triangle, &[a, b, c]) in triangles.iter().enumerate() {
        sides.extend([(a, b), (b, c), (c, a)].map(|(from, to)| ([from.min(to), from.max(to)], from, triangle)));
    }
    sides.sort_unstable();

    // Each triangle points to an earlier one of its shell, or to itself.
    let mut earlier: Vec<_> = (0..triangles.len()).collect();
    for shared in sides.chunk_by(|a, b| a.0 == b.0) {
        let &[(_, one_start, one), (_, other_start, other)] = shared else { return None };
        if one_start == other_start {
            return None;
        }
        let [one, other] = [one, other].map(|triangle| first(&mut earlier, triangle));
        earlier[one.max(other)] = one.min(other);
    }
    Some((0..triangles.len()).map(|triangle| first(&mut earlier, triangle)).collect())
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
    use super::*;

    type Triangles = Vec<[[f32; 3]; 3]>;

    /// Faces outwards for a positive size, and inwards for a negative one.
    fn tetrahedron(corner: Vec3, size: f32) -> Triangles {
        let [o, x, y, z] = [Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::Z].map(|axis| (corner + axis * size).to_array());
        vec![[o, y, x], [o, x, z], [o, z, y], [x, y, z]]
    }

    fn mesh(triangles: &Triangles) -> Mesh {
        let positions = triangles.as_flattened();
        Mesh::new(positions, &(0..positions.len() as u32).collect::<Vec<_>>(), None).unwrap()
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
            assert_eq!(mesh(&triangles).solid, solid, "{case}");
        }
    }

    #[test]
    fn a_mesh_that_deforms_may_open() {
        let mut mesh = mesh(&tetrahedron(Vec3::ZERO, 1.0));
        let mut torn = mesh.positions.clone();
        torn[0][0] -= 0.5;
        mesh.set_positions(&torn);
        assert!(!mesh.solid);
    }
}
