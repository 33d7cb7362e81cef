//! Cuts a mesh into parts that can be culled one by one, and numbers their vertices in 16 bits.

use std::ops::Range;

use glam::Vec3;

use super::{Motion, corners};
use crate::math::Aabb;

/// The most triangles in a mesh that is kept whole, and so always takes one draw.
const WHOLE_TRIANGLES: usize = 1024;
/// The most triangles in a part of a larger mesh. Fewer would cull more closely, and take more draw calls.
const PART_TRIANGLES: usize = 256;
pub(crate) const PARTS_IN_A_WHOLE: usize = WHOLE_TRIANGLES / PART_TRIANGLES;
/// The most vertices, and the most triangles, in one draw: the limits of Direct3D's level 9_1.
const MOST_IN_A_DRAW: usize = 65535;

#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub triangles: Range<u32>,
    /// The base vertex of the part's indices. Neighbouring parts with the same base can share a draw.
    pub first_vertex: u32,
}

/// The triangles, reordered so that each part's are together, and the parts.
pub(super) fn divide(positions: &[[f32; 3]], triangles: &[[u32; 3]], motion: Motion) -> (Vec<[u32; 3]>, Vec<Part>) {
    let most = match motion {
        // The CPU has only one box for such a mesh, so smaller parts would be culled no better.
        Motion::Rig | Motion::Buffer => MOST_IN_A_DRAW / 3,
        _ if triangles.len() > WHOLE_TRIANGLES => PART_TRIANGLES,
        _ => WHOLE_TRIANGLES,
    };
    let centres = triangles.iter().map(|triangle| Aabb::around(corners(positions, *triangle)).centre());
    let (mut order, mut parts): (Vec<_>, _) = ((0..).zip(centres).collect(), Vec::new());
    halve(&mut order, 0, most, &mut parts);
    (order.iter().map(|(triangle, _)| triangles[*triangle as usize]).collect(), parts)
}

/// Halves the triangles along their longest axis until each group has at most `most`, and makes each group a part.
fn halve(triangles: &mut [(u32, Vec3)], first: u32, most: usize, parts: &mut Vec<Part>) {
    if triangles.len() > most {
        let axis = Aabb::around(triangles.iter().map(|(_, centre)| *centre)).size().max_position();
        let middle = triangles.len() / 2;
        triangles.select_nth_unstable_by(middle, |a, b| a.1[axis].total_cmp(&b.1[axis]));
        let (low, high) = triangles.split_at_mut(middle);
        halve(low, first, most, parts);
        halve(high, first + middle as u32, most, parts);
    } else if !triangles.is_empty() {
        // The host's order is likely to suit the vertex cache.
        triangles.sort_unstable_by_key(|(triangle, _)| *triangle);
        parts.push(Part { triangles: first..first + triangles.len() as u32, first_vertex: 0 });
    }
}

/// Returns the source of each vertex, and the indices. Each run of parts that one draw can take gets vertices of its own.
pub(super) fn number_vertices(
    triangles: &[[u32; 3]],
    parts: &mut [Part],
    source_count: usize,
    drawn_as: impl Fn(u32) -> u32,
) -> (Vec<u32>, Vec<[u16; 3]>) {
    let (mut sources, mut indices) = (Vec::new(), Vec::with_capacity(triangles.len() + 1));
    // One more than the last vertex that was made from each source.
    let mut latest = vec![0; source_count];
    let (mut first_vertex, mut first_triangle) = (0, 0);
    for part in parts {
        let own = &triangles[part.triangles.start as usize..part.triangles.end as usize];
        let most_vertices = sources.len() - first_vertex as usize + 3 * own.len();
        if most_vertices.max(indices.len() - first_triangle + own.len()) > MOST_IN_A_DRAW {
            (first_vertex, first_triangle) = (sources.len() as u32, indices.len());
        }
        part.first_vertex = first_vertex;
        let mut index = |source: u32| {
            let latest = &mut latest[source as usize];
            if *latest <= first_vertex {
                sources.push(source);
                *latest = sources.len() as u32;
            }
            (*latest - 1 - first_vertex) as u16
        };
        indices.extend(own.iter().map(|triangle| triangle.map(|source| index(drawn_as(source)))));
    }
    indices.resize(triangles.len().next_multiple_of(2), [0; 3]);
    sources.shrink_to_fit();
    (sources, indices)
}

#[cfg(test)]
mod tests {
    use super::super::Shape;
    use crate::mesh_source::PackedMesh;

    #[test]
    fn parts_keep_to_16_bits_and_hold_the_same_triangles() {
        let mut rng = fastrand::Rng::with_seed(13);
        // Many vertices fill the indices first, and few fill the count of triangles.
        for vertices in [200_000, 100] {
            let positions: Vec<_> = (0..vertices).map(|_| [rng.f32(), rng.f32(), rng.f32()]).collect();
            let mut triangles: Vec<_> = (0..70_001).map(|_| [(); 3].map(|()| rng.u32(..vertices))).collect();
            let (shape, _) = Shape::new(&PackedMesh::new(&positions, triangles.as_flattened()));
            for run in shape.parts.chunk_by(|a, b| a.first_vertex == b.first_vertex) {
                assert!(run.iter().map(|part| part.triangles.len()).sum::<usize>() <= 65535);
            }
            assert!(!shape.indices.as_flattened().contains(&u16::MAX) && shape.indices.len().is_multiple_of(2));
            let mut drawn: Vec<_> = shape.triangles().map(|it| it.map(|at| shape.sources[at as usize])).collect();
            drawn.sort_unstable();
            triangles.sort_unstable();
            assert_eq!(drawn, triangles);
        }
    }
}
