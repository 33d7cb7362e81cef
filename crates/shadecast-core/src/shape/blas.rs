//! A mesh's BVH (BLAS). Its leaves are pairs of triangles that share an edge, and so have four corners.
//!
//! | Record | Texels |
//! |---|---|
//! | node | One: a [box and a link](super::grid) |
//! | leaf | (a, d.x), (b, d.y), (c, d.z), for the triangles a b c and a d c |
//! | leaf of a cut-out | A leaf's three texels, then (uv a, uv b), (uv c, uv d) |
//! | leaf with a tint | A cut-out's five texels, then the colours of a, b, c and d |
//!
//! The triangle a b c is wound as the mesh has it. Where back faces differ from front ones, a d c is then wound the
//! other way. Links are relative, so a BLAS can be stored at any address.

use super::adjacency::Adjacency;
use super::{Grid, Shape, corners, link_of};
use crate::math::{Aabb, Bvh, WideBvh, WideNode};
use crate::shared::{CUTOUT, PAIR};
use crate::texel::{Texel, with_word};

/// A mesh's tree and the vertices of its leaves. It has no boxes, so it holds in any pose.
#[derive(Debug, Default)]
pub(super) struct Blas {
    pub tree: WideBvh,
    /// For each node, its vertices if it is a leaf. A leaf with a single triangle repeats its third vertex.
    vertices: Vec<[u32; 4]>,
}

impl Blas {
    pub fn new(shape: &Shape, adjacency: &Adjacency, positions: &[[f32; 3]]) -> Self {
        let pairs = pairs(shape, adjacency, positions);
        let binary = Bvh::new((0..).zip(pairs.iter().map(|pair| Aabb::around(corners(positions, *pair)))).collect());
        let tree = WideBvh::new(&binary, 3 + shape.attribute_texels());
        let pair = |node: &WideNode| binary.nodes[node.source as usize].item.map_or([0; 4], |it| pairs[it as usize]);
        Self { vertices: tree.nodes.iter().map(pair).collect(), tree }
    }

    /// A leaf's vertices, or `None` for an inner node.
    pub fn vertices(&self, node: usize) -> Option<[u32; 4]> {
        self.tree.nodes[node].children.is_empty().then_some(self.vertices[node])
    }

    pub fn link(&self, shape: &Shape, node: usize) -> u32 {
        let flag = |is_set: bool, flag: u32| if is_set { flag } else { 0 };
        let [.., c, d] = self.vertices[node];
        link_of(&self.tree.nodes[node], flag(shape.attributes.is_some(), CUTOUT) | flag(c != d, PAIR))
    }

    /// Fits the boxes to these positions, and writes all records. Returns their grid, and what they cost a ray: the
    /// inner boxes that it meets for each leaf's box, Σ area(inner) / Σ area(leaf), which does not change with scale.
    pub fn write(&self, shape: &Shape, positions: &[[f32; 3]], texels: &mut [Texel]) -> (Grid, f64) {
        let nodes = &self.tree.nodes;
        let leaves = (0..nodes.len()).filter_map(|node| self.vertices(node));
        let mut leaf_boxes: Vec<_> = leaves.map(|vertices| Aabb::around(corners(positions, vertices))).collect();
        let grid = Grid::fitted(&leaf_boxes, 1.0);

        let (mut boxes, mut areas) = (vec![Aabb::EMPTY; nodes.len()], [0.0; 2]);
        // Nodes are fitted backwards, so that children come before their parent.
        for (index, node) in nodes.iter().enumerate().rev() {
            let (vertices, children) = (self.vertices(index), node.children.start as usize..node.children.end as usize);
            boxes[index] = vertices.and_then(|_| leaf_boxes.pop()).unwrap_or_else(|| Aabb::union_of(&boxes[children]));
            areas[usize::from(vertices.is_some())] += boxes[index].half_area();
            texels[node.texel as usize] = grid.node(&boxes[index], self.link(shape, index));
            if let Some(vertices) = vertices {
                let (record, [a, b, c, d]) = (&mut texels[node.target as usize..], corners(positions, vertices));
                record[..3].copy_from_slice(&[(a, d.x), (b, d.y), (c, d.z)].map(|(at, w)| with_word(at, w.to_bits())));
                let attributes = shape.attributes.iter().flat_map(|all| all.texels(vertices));
                record[3..].iter_mut().zip(attributes).for_each(|(texel, value)| *texel = value);
            }
        }
        let [inner, leaves] = areas;
        // Leaves with no area would make every later cost look acceptable.
        (
            grid,
            if leaves > 0.0 {
                (Aabb::union_of(&boxes[..self.tree.top as usize]).half_area() + inner) / leaves
            } else {
                0.0
            },
        )
    }
}

/// Joins each triangle with the free neighbour that makes the smallest box.
fn pairs(shape: &Shape, adjacency: &Adjacency, positions: &[[f32; 3]]) -> Vec<[u32; 4]> {
    let (mut is_free, mut pairs) = (adjacency.has_area.clone(), Vec::new());
    // Across a cut-out's seam, the two ends of an edge have other attributes.
    let ends = |[from, to, _]: [u32; 3]| {
        let [from, to] = [from, to].map(|vertex| shape.sources[vertex as usize]);
        (from.min(to), from.max(to))
    };
    for (triangle, &[a, b, c]) in (0_u32..).zip(&adjacency.triangles) {
        if !std::mem::take(&mut is_free[triangle as usize]) {
            continue;
        }
        let candidate = |side: u32| {
            let twin = adjacency.twin(side).filter(|twin| is_free[*twin as usize / 3])?;
            let (own @ [c, a, b], other) = (adjacency.vertices(side), adjacency.vertices(twin));
            let pair = [a, b, c, other[2]];
            let keeps_sides = !shape.backs.differ() || shape.welded(a) == shape.welded(other[0]);
            (keeps_sides && ends(own) == ends(other))
                .then(|| (Aabb::around(corners(positions, pair)).half_area(), twin, pair))
        };
        let best = (3 * triangle..3 * triangle + 3).filter_map(candidate).min_by(|a, b| a.0.total_cmp(&b.0));
        best.inspect(|(_, twin, _)| is_free[*twin as usize / 3] = false);
        pairs.push(best.map_or([a, b, c, c], |(.., pair)| pair));
    }
    pairs
}

#[cfg(test)]
mod tests {
    use glam::{DVec3, Vec3};

    use super::super::link_to_nodes;
    use super::*;
    use crate::shared::LEAF;

    #[test]
    fn a_walk_finds_once_each_triangle_that_a_scan_finds() {
        let mut rng = fastrand::Rng::with_seed(4);
        let mut point = || Vec3::new(rng.f32(), rng.f32(), rng.f32());
        // Strips of three triangles, so that there are pairs and single ones.
        let strip = |start: Vec3| {
            let corners = [(); 5].map(|()| (start + 0.2 * point()).to_array());
            [0, 1, 2, 2, 1, 3, 2, 3, 4].map(|corner| corners[corner])
        };
        let starts = (0..125_u8).map(|at| Vec3::from([at % 5, at / 5 % 5, at / 25].map(f32::from)) * 0.1);
        let source: Vec<_> = starts.flat_map(strip).collect();
        let (shape, positions) = Shape::of_triangles(&source);
        let blas = Blas::new(&shape, &Adjacency::new(&shape, &positions), &positions);
        let mut texels = vec![[0; 4]; blas.tree.texels as usize];
        let (grid, _) = blas.write(&shape, &positions, &mut texels);
        assert!((1000..1200).contains(&texels.len()), "250 leaves, and fewer inner nodes: {}", texels.len());

        let sorted = |triangles: &[[[u32; 3]; 3]], probe: DVec3| {
            let place = |corner: [u32; 3]| Vec3::from(corner.map(f32::from_bits));
            let mut near = triangles.to_vec();
            near.retain(|corners| Aabb::around(corners.map(place)).widen().distance_to(probe) == 0.0);
            near.iter_mut().for_each(|corners| corners.sort_unstable());
            near.sort_unstable();
            near
        };
        let mut hits = 0;
        for probe in (0..100).map(|_| point().as_dvec3() * 0.6) {
            let (mut links, mut found) = (vec![(0, link_to_nodes(0, blas.tree.top))], Vec::new());
            while let Some((node, link)) = links.pop() {
                let first = node + (link as usize & 0x0FFF_FFFF);
                if link & LEAF == 0 {
                    let children = first..=first + (link >> 29) as usize;
                    let met = children.filter(|child| grid.read(texels[*child]).distance_to(probe) == 0.0);
                    links.extend(met.map(|child| (child, texels[child][3])));
                } else {
                    let [a, b, c] = [0, 1, 2].map(|row| [0, 1, 2].map(|axis| texels[first + row][axis]));
                    found.push([a, b, c]);
                    found.extend((link & PAIR != 0).then_some([a, c, [0, 1, 2].map(|row| texels[first + row][3])]));
                }
            }
            assert_eq!(sorted(&found, probe), sorted(bytemuck::cast_slice(&source), probe));
            hits += sorted(&found, probe).len();
        }
        assert!(hits > 50, "{hits}");
    }
}
