//! Meshes and masks within the limits of Direct3D's level 9.

use std::collections::HashMap;
use std::ops::Range;

use crate::Wrap;
use crate::mask::{MaskData, MaskLevel};
use crate::scene::Mesh;

/// The most triangles in a draw at level 9_1, and one more than its highest index.
const MOST: usize = 65535;

/// A mesh in pieces, each of which one draw with 16-bit indices can take.
#[derive(Clone, Debug, Default)]
pub struct Pieces {
    /// The mesh's vertex for each of the pieces' vertices.
    pub vertices: Vec<u32>,
    /// The mesh's indices in their order, each counted from its piece's first vertex.
    pub indices: Vec<u16>,
    /// Each piece's first index and first vertex.
    starts: Vec<[u32; 2]>,
}

impl Pieces {
    /// Cuts a mesh up.
    pub fn new(mesh: &Mesh) -> Self {
        let (mut pieces, mut local) = (Self::default(), HashMap::new());
        for triangle in &mesh.drawn_triangles() {
            let is_full = |[first, _]: &[u32; 2]| pieces.indices.len() - *first as usize == 3 * MOST;
            if local.len() + 3 > MOST || pieces.starts.last().is_none_or(is_full) {
                pieces.starts.push([pieces.indices.len() as u32, pieces.vertices.len() as u32]);
                local.clear();
            }
            for vertex in triangle {
                let next = local.len() as u16;
                pieces.indices.push(*local.entry(*vertex).or_insert_with(|| {
                    pieces.vertices.push(*vertex);
                    next
                }));
            }
        }
        pieces
    }

    /// The draws for a stretch of the mesh's indices: the indices and the first vertex of each.
    pub fn draws(&self, indices: Range<u32>) -> impl Iterator<Item = (Range<u32>, u32)> {
        let ends = self.starts.iter().skip(1).map(|[index, _]| *index).chain([u32::MAX]);
        let draw =
            move |([start, vertex], end): (&[u32; 2], u32)| (indices.start.max(*start)..indices.end.min(end), *vertex);
        self.starts.iter().zip(ends).map(draw).filter(|(indices, _)| !indices.is_empty())
    }
}

impl MaskData {
    /// The alpha, resampled if a side is over `max_size`, or if `wraps_any_size` is false and the mask repeats
    /// with a side that is not a power of two. `None` if it is usable as it is.
    pub fn resampled(&self, max_size: u32, wraps_any_size: bool) -> Option<MaskLevel> {
        let any_size = wraps_any_size || self.wrap == [Wrap::Clamp; 2];
        let old = self.alpha.size;
        let size = old.map(|side| if any_size { side } else { side.next_power_of_two() }.min(max_size));
        let neighbours = |axis: usize, at: u32| {
            let centre = (f64::from(at) + 0.5) * f64::from(old[axis]) / f64::from(size[axis]) - 0.5;
            let centre = if self.nearest { centre.round() } else { centre };
            let (first, side) = (centre.floor(), i64::from(old[axis]));
            let inside =
                |at: i64| if self.wrap[axis] == Wrap::Repeat { at.rem_euclid(side) } else { at.clamp(0, side - 1) };
            [(inside(first as i64), 1.0 + first - centre), (inside(first as i64 + 1), centre - first)]
        };
        let texel = |x, y| {
            let row = |(y, weight): (i64, f64)| {
                let row = &self.alpha.texels[y as usize * old[0] as usize..];
                weight * neighbours(0, x).iter().map(|(x, weight)| weight * f64::from(row[*x as usize])).sum::<f64>()
            };
            neighbours(1, y).map(row).iter().sum::<f64>().round() as u8
        };
        let texels = || (0..size[1]).flat_map(|y| (0..size[0]).map(move |x| (x, y))).map(|(x, y)| texel(x, y));
        (size != old).then(|| MaskLevel { size, texels: texels().collect() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Mask;

    #[test]
    fn pieces_keep_to_16_bits_and_draw_the_same_triangles() {
        let mut rng = fastrand::Rng::with_seed(13);
        // Many vertices fill the indices first, and few fill the count of triangles.
        for vertices in [200_000, 100] {
            let positions: Vec<_> = (0..vertices).map(|_| [rng.f32(), rng.f32(), rng.f32()]).collect();
            let indices: Vec<_> = (0..3 * 70_000).map(|_| rng.u32(..vertices)).collect();
            let mesh = Mesh::new(&positions, &indices, None).unwrap();
            let pieces = Pieces::new(&mesh);
            let mut drawn = Vec::new();
            for (stretch, first) in pieces.draws(300..209_700) {
                assert!(stretch.len() % 3 == 0 && stretch.len() <= 3 * 65535);
                let local = &pieces.indices[stretch.start as usize..stretch.end as usize];
                assert!(!local.contains(&u16::MAX));
                drawn.extend(local.iter().map(|index| pieces.vertices[first as usize + usize::from(*index)]));
            }
            assert_eq!(drawn, mesh.triangles.as_flattened()[300..209_700]);
        }
    }

    #[test]
    fn a_mask_is_resampled_only_when_it_must_be() {
        let mask = Mask::new(3, 1, &[0, 120, 240], 0.5);
        let repeating = MaskData::new(mask, 64).unwrap();
        assert!(repeating.resampled(64, true).is_none());
        assert_eq!(repeating.resampled(64, false).unwrap().texels, [30, 75, 165, 210]);
        let clamped = MaskData::new(mask.with_wrap([Wrap::Clamp; 2]), 64).unwrap();
        assert!(clamped.resampled(64, false).is_none());
        assert_eq!(clamped.resampled(2, false).unwrap().texels, [30, 210]);
    }
}
