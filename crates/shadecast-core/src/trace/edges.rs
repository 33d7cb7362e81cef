//! The edges of a mesh that can be silhouettes.
//!
//! An edge takes two texels. Each holds one end, and the direction in which one of its two triangles
//! leaves the edge. It is a silhouette when a light sees both leave to the same side.

use glam::Vec3;

use crate::scene::Mesh;
use crate::texel::{Texel, with_word};

/// Under this, the directions of an edge's two triangles cancel, and it is flat. It is well below what `pack` keeps.
const FLAT: f32 = 1e-4;

struct Edge {
    /// The first of its triangles.
    triangle: u32,
    ends: [u32; 2],
    /// The third corner of each of its two triangles. An open edge, or one with three triangles or more, has the same
    /// one twice, and so is always a silhouette.
    wings: [u32; 2],
}

/// Which triangles meet at each edge. It is found once, and serves every pose that keeps the mesh's weld.
pub(super) struct Adjacency {
    /// In the order of their triangles.
    edges: Vec<Edge>,
    weld: u64,
}

impl Adjacency {
    pub fn new(mesh: &Mesh) -> Self {
        let weld = mesh.weld();
        let position = |vertex: u32| Vec3::from(mesh.positions[vertex as usize]).as_dvec3();
        let mut sides = Vec::with_capacity(3 * mesh.triangles.len());
        for (triangle, corners) in (0_u32..).zip(&mesh.triangles) {
            let [a, b, c] = corners.map(|vertex| weld.first[vertex as usize]);
            let can_have_area = match mesh.deforms {
                true => a != b && b != c && c != a,
                false => (position(b) - position(a)).cross(position(c) - position(a)).length_squared() > 0.0,
            };
            if can_have_area {
                let side = |(from, to, third): (u32, u32, u32)| ([from.min(to), from.max(to)], triangle, third);
                sides.extend([(a, b, c), (b, c, a), (c, a, b)].map(side));
            }
        }
        sides.sort_unstable();

        let edge = |shared: &[([u32; 2], u32, u32)]| {
            let (ends, triangle, left) = shared[0];
            Edge { triangle, ends, wings: [left, shared[usize::from(shared.len() == 2)].2] }
        };
        let mut edges: Vec<_> = sides.chunk_by(|a, b| a.0 == b.0).map(edge).collect();
        edges.sort_unstable_by_key(|edge| edge.triangle);
        Self { edges, weld: weld.revision }
    }

    pub fn suits(&self, mesh: &Mesh) -> bool {
        self.weld == mesh.weld().revision
    }

    pub fn most_texels(&self) -> usize {
        2 * self.edges.len()
    }

    /// The edges that are not flat in this pose, part by part, and the texel at which each part's begin, with the end
    /// of the last.
    pub fn texels(&self, mesh: &Mesh) -> (Vec<Texel>, Vec<u32>) {
        let position = |vertex: u32| Vec3::from(mesh.positions[vertex as usize]).as_dvec3();
        let (mut texels, mut starts) = (Vec::with_capacity(self.most_texels()), vec![0]);
        let mut edges = self.edges.iter().peekable();
        for part in &mesh.parts {
            while let Some(edge) = edges.next_if(|edge| edge.triangle < part.triangles.end) {
                let [from, to] = edge.ends.map(position);
                let leaving = |wing| (position(wing) - from).reject_from(to - from).normalize_or_zero().as_vec3();
                let [left, right] = edge.wings.map(leaving);
                if (left + right).length_squared() > FLAT * FLAT {
                    texels.extend([with_word(from.as_vec3(), pack(left)), with_word(to.as_vec3(), pack(right))]);
                }
            }
            starts.push(texels.len() as u32);
        }
        (texels, starts)
    }
}

/// Ten bits for each coordinate of a unit vector.
fn pack(direction: Vec3) -> u32 {
    let [x, y, z] = direction.to_array().map(|value| (value * 511.0 + 511.5) as u32);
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
            let (texels, starts) = Adjacency::new(&mesh).texels(&mesh);
            assert_eq!((texels.len() as u32, starts), (2 * expected, vec![0, 2 * expected]));
        }
    }

    #[test]
    fn a_flat_seam_becomes_one_edge_when_it_folds_and_two_when_it_tears() {
        let mut quad = [[0, 0], [1, 0], [1, 1], [0, 0], [1, 1], [0, 1]].map(|[x, y]| [x as f32, y as f32, 0.0]);
        let mut mesh = Mesh::new(&quad, &[0, 1, 2, 3, 4, 5], None).unwrap();
        mesh.set_positions(&quad);
        let adjacency = Adjacency::new(&mesh);
        let count = |adjacency: &Adjacency, mesh: &Mesh| adjacency.texels(mesh).0.len() / 2;
        assert_eq!(count(&adjacency, &mesh), 4);

        quad[5][2] = 1.0;
        mesh.set_positions(&quad);
        assert!(adjacency.suits(&mesh));
        assert_eq!(count(&adjacency, &mesh), 5);

        quad[4][2] = 1.0;
        mesh.set_positions(&quad);
        assert!(!adjacency.suits(&mesh));
        assert_eq!(count(&Adjacency::new(&mesh), &mesh), 6);
    }
}
