//! The edges of a mesh that can be silhouettes, joined into paths so that each takes about one texel.
//!
//! A texel holds a point of a path, and describes the edge from there to the next texel's point: the directions in
//! which its two triangles leave it. It is a silhouette when a light sees both leave to the same side.
//! `passes/refit.wgsl` writes these texels on the GPU, and `passes/silhouettes.wgsl` reads them.

use glam::{DVec2, DVec3, Vec3, dvec3};

use super::adjacency::Adjacency;
use super::{Motion, Shape, corners};
use crate::shared::{AXES_AVOID_Z, DIRECTION_STEPS, FLAT, IS_EDGE};
use crate::texel::{Texel, with_word};

const NONE: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct Paths {
    /// Each point is a vertex and the two *wings* of the edge that starts there: its triangles' third corners, or
    /// [`NONE`]. An edge without exactly two triangles repeats one wing, and so is always a silhouette.
    pub points: Vec<[u32; 3]>,
    /// The point at which each part's paths begin, and the end of the last.
    pub part_starts: Vec<u32>,
}

impl Paths {
    pub fn new(shape: &Shape, adjacency: &Adjacency, positions: &[[f32; 3]]) -> Self {
        let mut paths = Self { points: Vec::new(), part_starts: vec![0] };
        let mut graph = Graph::new(shape.source_count());
        for part in &shape.parts {
            let sides = 3 * part.triangles.start..3 * part.triangles.end;
            for side in sides.filter(|side| adjacency.stands_for_edge(*side)) {
                let [from, to, left] = adjacency.vertices(side);
                let right = adjacency.twin(side).map_or(left, |twin| adjacency.vertices(twin)[2]);
                // An edge that is flat now may bend in a later pose.
                if shape.motion != Motion::Still || describe(corners(positions, [from, to, left, right])) != 0 {
                    graph.add([from, to].map(|vertex| (shape.welded(vertex), vertex)), [left, right]);
                }
            }
            graph.take_paths(&mut paths.points);
            paths.part_starts.push(paths.points.len() as u32);
        }
        paths
    }

    pub fn texels(&self, positions: &[[f32; 3]]) -> impl Iterator<Item = Texel> {
        self.points.iter().enumerate().map(|(index, &[from, left, right])| {
            let edge = || describe(corners(positions, [from, self.points[index + 1][0], left, right]));
            with_word(positions[from as usize].into(), if left == NONE { 0 } else { edge() })
        })
    }
}

/// A texel's fourth word: two flags, and 15 bits for each direction.
fn describe([from, to, left, right]: [Vec3; 4]) -> u32 {
    let span = to.as_dvec3() - from.as_dvec3();
    let along = span / span.abs().max_element();
    let avoids_z = along.x.abs() > along.z.abs();
    let first = if avoids_z { dvec3(-along.y, along.x, 0.0) } else { dvec3(0.0, -along.z, along.y) };
    let second = along.cross(first);
    // The direction to a wing, in the two axes, with |x| + |y| = 1. A triangle with no area has none.
    let leaving = |wing: Vec3| {
        let share = |axis: DVec3| (wing.as_dvec3() - from.as_dvec3()).dot(axis) / axis.length_squared();
        let shares = DVec2::new(share(first), share(second));
        Some(shares / shares.abs().element_sum()).filter(|direction| direction.is_finite())
    };
    let (left, right) = (leaving(left), leaving(right));
    let pack = |it: DVec2| (it.x * DIRECTION_STEPS + DIRECTION_STEPS + 0.5) as u32 | u32::from(it.y < 0.0) << 14;
    match left.or(right).zip(right.or(left)) {
        Some((left, right)) if (left + right).length_squared() > FLAT * FLAT => {
            IS_EDGE | if avoids_z { AXES_AVOID_Z } else { 0 } | pack(left) | pack(right) << 15
        }
        _ => 0,
    }
}

/// One end of an edge. Edge e has the ends 2e and 2e + 1.
struct End {
    node: u32,
    vertex: u32,
    /// The next end at the same node.
    next: u32,
    wing: u32,
    is_walked: bool,
}

/// Edges between welded vertices, and one more node, the hub, that stands for a break between paths.
struct Graph {
    ends: Vec<End>,
    /// For each node, the first end of its list, and whether the list has an odd length.
    nodes: Vec<(u32, bool)>,
}

impl Graph {
    fn new(vertices: usize) -> Self {
        Self { ends: Vec::new(), nodes: vec![(NONE, false); vertices + 1] }
    }

    /// Adds an edge. Each end is a node, and a vertex at that node.
    fn add(&mut self, ends: [(u32, u32); 2], wings: [u32; 2]) {
        for ((node, vertex), wing) in ends.into_iter().zip(wings) {
            let (first, is_odd) = &mut self.nodes[node as usize];
            let next = std::mem::replace(first, self.ends.len() as u32);
            *is_odd = !*is_odd;
            self.ends.push(End { node, vertex, next, wing, is_walked: false });
        }
    }

    /// Covers the edges with the fewest paths, and leaves the graph empty. Once each node with an odd number of edges is
    /// joined to the hub, every connected piece is one round trip (Hierholzer, 1873).
    fn take_paths(&mut self, points: &mut Vec<[u32; 3]>) {
        let hub = self.nodes.len() as u32 - 1;
        for index in 0..self.ends.len() {
            let End { node, vertex, .. } = self.ends[index];
            if self.nodes[node as usize].1 {
                self.add([(node, vertex), (hub, NONE)], [NONE; 2]);
            }
        }
        // Each step is the end at which an edge arrived, and that edge's wings.
        let mut trip = Vec::new();
        // The hub's ends come last, and so are tried first.
        for start in (0..self.ends.len()).rev() {
            trip.extend((!self.ends[start].is_walked).then_some((start, [NONE; 2])));
            while let Some(&(at, [left, right])) = trip.last() {
                if let Some(end) = self.leave(self.ends[at].node) {
                    trip.push((end ^ 1, [end, end ^ 1].map(|end| self.ends[end].wing)));
                } else {
                    // The trip comes out backwards, so the edge that arrived here leads to the next point.
                    trip.pop();
                    points.extend((self.ends[at].node != hub).then_some([self.ends[at].vertex, left, right]));
                }
            }
        }
        self.ends.clear();
    }

    /// Walks an edge from a node, and returns its end there.
    fn leave(&mut self, node: u32) -> Option<usize> {
        let (first, _) = &mut self.nodes[node as usize];
        while *first != NONE {
            let end = *first as usize;
            *first = self.ends[end].next;
            if !self.ends[end].is_walked {
                (self.ends[end].is_walked, self.ends[end ^ 1].is_walked) = (true, true);
                return Some(end);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The number of texels, and the ends of each edge in them.
    fn edges(shape: &Shape, positions: &[[f32; 3]]) -> (usize, Vec<[[u32; 3]; 2]>) {
        let paths = Paths::new(shape, &Adjacency::new(shape, positions), positions);
        let texels: Vec<_> = paths.texels(positions).collect();
        let ends = |pair: &[Texel]| [0, 1].map(|end| [0, 1, 2].map(|axis| pair[end][axis]));
        let mut edges: Vec<_> = texels.windows(2).filter(|pair| pair[0][3] & IS_EDGE != 0).map(ends).collect();
        edges.iter_mut().for_each(|ends| ends.sort_unstable());
        edges.sort_unstable();
        (texels.len(), edges)
    }

    #[test]
    fn a_cube_with_split_vertices_is_four_paths_of_twelve_edges_and_a_quad_one_of_four() {
        let corner = |index: u32| [index & 1, index >> 1 & 1, index >> 2].map(|bit| bit as f32);
        let faces = [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]];
        let source: Vec<_> = faces.iter().flat_map(|[a, b, c, d]| [*a, *b, *c, *a, *c, *d]).map(corner).collect();
        for (vertices, paths, count) in [(36, 4, 12), (6, 1, 4)] {
            let (shape, positions) = Shape::of_triangles(&source[..vertices]);
            let (texels, mut edges) = edges(&shape, &positions);
            edges.dedup();
            assert_eq!((texels, edges.len()), (paths + count, count));
            assert!(edges.iter().all(|[from, to]| (0..3).filter(|axis| from[*axis] != to[*axis]).count() == 1));
        }
    }

    #[test]
    fn the_paths_of_a_tangle_hold_each_edge_once() {
        let mut rng = fastrand::Rng::with_seed(11);
        let points: Vec<_> = (0..900).map(|_| [rng.f32(), rng.f32(), rng.f32()]).collect();
        let mut triangle =
            |first: usize| [first, first + rng.usize(1..4), first + rng.usize(4..7)].map(|at| points[at]);
        let triangles: Vec<_> = (0..1500).map(|index| triangle(index % 890)).collect();
        let (still, _) = Shape::of_triangles(triangles.as_flattened());
        let (shape, positions) = still.rebuilt(triangles.as_flattened(), Motion::Positions);

        let bits = |position: [f32; 3]| position.map(f32::to_bits);
        let sides = triangles.iter().flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]].map(|it| it.map(|end| bits(*end))));
        let mut expected: Vec<_> = sides.map(|[from, to]| [from.min(to), from.max(to)]).collect();
        expected.sort_unstable();
        expected.dedup();
        assert!(shape.parts.len() > 1);
        assert_eq!(edges(&shape, &positions).1, expected);
    }

    #[test]
    fn a_flat_seam_becomes_one_edge_when_it_folds_and_two_when_it_tears() {
        let mut quad = [[0, 0], [1, 0], [1, 1], [0, 0], [1, 1], [0, 1]].map(|[x, y]| [x as f32, y as f32, 0.0]);
        let (shape, _) = Shape::of_triangles(&quad).0.rebuilt(&quad, Motion::Positions);
        let count = |shape: &Shape, quad: &[[f32; 3]]| edges(shape, &shape.positions_from(quad)).1.len();
        assert_eq!(count(&shape, &quad), 4);

        quad[5][2] = 1.0;
        assert_eq!((shape.is_torn_by(&quad), count(&shape, &quad)), (false, 5));

        quad[4][2] = 1.0;
        assert!(shape.is_torn_by(&quad));
        assert_eq!(count(&shape.rebuilt(&quad, Motion::Positions).0, &quad), 6);
    }
}
