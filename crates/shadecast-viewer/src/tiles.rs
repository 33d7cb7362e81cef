//! Lays maps out on the picture.

use shadecast::MapInfo;

/// A map, and the left, top and side of its square in pixels.
pub(crate) type Tile = (MapInfo, [u32; 3]);

/// The share of the picture that stays clear on each side, for captions.
const MARGIN: f32 = 0.07;

/// `count` squares, as large as they can be, in rows.
pub(crate) fn grid(count: usize, picture: [u32; 2]) -> Vec<[u32; 3]> {
    let shape = |columns: usize| [columns as f32, count.div_ceil(columns) as f32];
    let fits = (1..=count).map(|columns| (columns, fit(shape(columns), picture)));
    let Some((columns, ([left, top], cell))) = fits.max_by(|(_, (_, a)), (_, (_, b))| a.total_cmp(b)) else {
        return Vec::new();
    };
    let corner = |index: usize| [left + (index % columns) as f32 * cell, top + (index / columns) as f32 * cell];
    (0..count).map(corner).map(|[x, y]| [x + cell * 0.015, y + cell * 0.015, cell * 0.97].map(|at| at as u32)).collect()
}

/// The tiles of the `maps` that are in the atlas, at their places in it.
pub(crate) fn atlas(maps: &[MapInfo], picture: [u32; 2]) -> Vec<Tile> {
    let place = |map: &MapInfo| {
        let ([left, top], scale) = fit(map.atlas_size.map(|side| side as f32), picture);
        let [x, y] = map.atlas_corner?.map(|texel| texel as f32 * scale);
        Some((*map, [left + x, top + y, map.size as f32 * scale].map(|at| at as u32)))
    };
    maps.iter().filter_map(place).collect()
}

/// The top left corner and the scale at which a rectangle of this shape fills the middle of the picture.
pub(crate) fn fit(shape: [f32; 2], picture: [u32; 2]) -> ([f32; 2], f32) {
    let [across, down] = [0, 1].map(|axis| picture[axis] as f32 * (1.0 - 2.0 * MARGIN) / shape[axis]);
    let scale = across.min(down);
    ([0, 1].map(|axis| (picture[axis] as f32 - shape[axis] * scale) / 2.0), scale)
}

#[test]
fn a_grid_fits_the_picture_without_overlap_and_follows_its_shape() {
    for (count, picture) in (0..=12).flat_map(|count| [(count, [900, 300]), (count, [300, 900])]) {
        let squares = grid(count, picture);
        assert_eq!(squares.len(), count);
        for (index, &[x, y, side]) in squares.iter().enumerate() {
            assert!(side > 100 && x + side <= picture[0] && y + side <= picture[1], "{count} in {picture:?}");
            assert!(squares[..index].iter().all(|other| other[0].abs_diff(x) >= side || other[1].abs_diff(y) >= side));
        }
    }
}
