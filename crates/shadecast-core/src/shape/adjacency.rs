//! Which triangles meet at each edge.
//!
//! Side 3t + k of a mesh runs from corner k of triangle t to its next corner.

use super::{Motion, Shape, corners};

/// The twin of a side whose edge has one triangle, or more than two.
const OPEN: u32 = u32::MAX;
/// The twin of a side to be skipped: its triangle has no area, or another side stands for its open edge.
const SPARE: u32 = u32::MAX - 1;

pub(super) struct Adjacency {
    /// Each triangle's vertices.
    pub triangles: Vec<[u32; 3]>,
    /// Whether each triangle can have any area.
    pub has_area: Vec<bool>,
    /// For each side, the other side along its edge, or [`OPEN`] or [`SPARE`].
    twins: Vec<u32>,
}

impl Adjacency {
    /// Finds the adjacency of the triangles that can block a ray.
    pub fn new(shape: &Shape, positions: &[[f32; 3]]) -> Self {
        Self::among(shape, |triangle| {
            let [a, b, c] = corners(positions, triangle).map(|corner| corner.as_dvec3());
            shape.motion != Motion::Still || (b - a).cross(c - a).length_squared() > 0.0
        })
    }

    /// Finds the adjacency of the triangles that have three distinct corners and that `counts` accepts.
    pub fn among(shape: &Shape, counts: impl Fn([u32; 3]) -> bool) -> Self {
        let triangles: Vec<_> = shape.triangles().collect();
        let welded = |triangle: &[u32; 3]| triangle.map(|vertex| shape.welded(vertex));
        let is_proper = |[a, b, c]: [u32; 3]| a != b && b != c && c != a;
        let has_area: Vec<_> = triangles.iter().map(|it| is_proper(welded(it)) && counts(*it)).collect();
        let each_side = |visit: &mut dyn FnMut(u32, usize, u32)| {
            for (index, triangle) in (0..).zip(&triangles).filter(|(index, _)| has_area[*index as usize]) {
                let [a, b, c] = welded(triangle);
                for (side, (from, to)) in (3 * index..).zip([(a, b), (b, c), (c, a)]) {
                    visit(side, from.min(to) as usize, from.max(to));
                }
            }
        };

        // A counting sort by the lower end leaves only a few sides to compare at each vertex.
        let mut starts = vec![0_u32; shape.source_count() + 1];
        each_side(&mut |_, lower, _| starts[lower] += 1);
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut sides = vec![(0, 0); starts[shape.source_count()] as usize];
        each_side(&mut |side, lower, higher| {
            starts[lower] -= 1;
            sides[starts[lower] as usize] = (higher, side);
        });

        let mut twins = vec![SPARE; 3 * triangles.len()];
        for span in starts.windows(2) {
            let at_vertex = &mut sides[span[0] as usize..span[1] as usize];
            at_vertex.sort_unstable();
            for shared in at_vertex.chunk_by(|a, b| a.0 == b.0) {
                match *shared {
                    [(_, one), (_, other)] => (twins[one as usize], twins[other as usize]) = (other, one),
                    _ => twins[shared[0].1 as usize] = OPEN,
                }
            }
        }
        Self { triangles, has_area, twins }
    }

    /// The vertex at which a side starts, the one at which it ends, and its triangle's third.
    pub fn vertices(&self, side: u32) -> [u32; 3] {
        [0, 1, 2].map(|step| self.triangles[side as usize / 3][(side as usize + step) % 3])
    }

    /// The other side along an edge that joins just two triangles.
    pub fn twin(&self, side: u32) -> Option<u32> {
        Some(self.twins[side as usize]).filter(|twin| *twin < SPARE)
    }

    /// True for one of the sides along each edge.
    pub fn stands_for_edge(&self, side: u32) -> bool {
        let twin = self.twins[side as usize];
        twin != SPARE && side < twin
    }
}
