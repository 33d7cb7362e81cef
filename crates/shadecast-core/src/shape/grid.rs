//! Nodes of a BVH in one texel each: a box in three words, and a link.
//!
//! Each word of the box is for one axis. Its top 22 bits are the centre, in steps of a grid. The other 10 are the half
//! size, as a float with 5 bits of exponent. So a node needs nothing of its parent.
//!
//! A link holds flags, and the distance in texels from the node to its first child or to a leaf's record, modulo 2²⁸. An
//! inner node's also holds the number of its children, less one.
//!
//! `passes/refit.wgsl` writes these nodes on the GPU, and `rays/ray.wgsl` reads them.

use glam::{IVec3, Vec3};

use crate::math::{Aabb, WideNode};
use crate::shared::{LEAF, RUN_SHIFT, UNBOUNDED};
use crate::texel::Texel;

/// A link to `count` nodes that lie side by side.
pub(crate) fn link_to_nodes(distance: u32, count: u32) -> u32 {
    ((count - 1) << RUN_SHIFT) | (distance % UNBOUNDED)
}

/// A node's link to its children or to its record. Only a leaf gets the `flags`.
pub(crate) fn link_of(node: &WideNode, flags: u32) -> u32 {
    match (node.target - node.texel, node.children.len() as u32) {
        (distance, 0) => LEAF | flags | distance,
        (distance, count) => link_to_nodes(distance, count),
    }
}

const FARTHEST_CENTRE: f32 = ((1 << 21) - 1) as f32;
const SIZE_BITS: u32 = 10;
/// The bits of an `f32`'s fraction that a half size lacks.
const DROPPED_BITS: u32 = 18;
/// The origin is a whole number of this many steps on each axis, which fits a byte.
const ORIGIN_UNIT: f32 = (1 << 20) as f32;
/// What a grid surely covers to each side of the point that it is made for, in steps.
const REACH: f32 = FARTHEST_CENTRE - ORIGIN_UNIT / 2.0;
/// The least step of a grid, in which any coordinate (under 10¹⁸) is still a finite number of steps.
const LEAST_STEP: f32 = 1e-18;
/// Packing widens a box by about this many steps.
const WIDENING: f32 = 3.0;
/// How many boxes are sampled to find their median size and centre.
const SAMPLES: usize = 63;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Grid {
    /// The grid's origin, in units of [`ORIGIN_UNIT`] steps.
    origin: IVec3,
    /// A power of two, so that scaling by it does not round.
    steps_per_unit: f32,
}

impl Grid {
    /// The finest grid that covers a cube.
    fn covering(centre: Vec3, half_size: f32) -> Self {
        let step = (half_size / REACH).max(centre.abs().max_element() / (127.0 * ORIGIN_UNIT)).max(LEAST_STEP);
        let steps_per_unit = f32::from_bits(step.recip().to_bits() >> 23 << 23);
        Self { origin: (centre * steps_per_unit / ORIGIN_UNIT).round().as_ivec3(), steps_per_unit }
    }

    pub fn around(bounds: &Aabb) -> Self {
        Self::covering(bounds.centre(), (bounds.max * 0.5 - bounds.min * 0.5).max_element())
    }

    /// A grid for these boxes, with `slack` times the room that they need. It leaves out far boxes if that costs less
    /// than coarse steps: every ray may meet a box that is left out, and meets the others by their widened area.
    pub fn fitted(boxes: &[Aabb], slack: f32) -> Self {
        let median = |value: &dyn Fn(&Aabb) -> f32| {
            let mut values: Vec<_> = boxes.iter().step_by(boxes.len().div_ceil(SAMPLES).max(1)).map(value).collect();
            values.sort_unstable_by(f32::total_cmp);
            values.get(values.len() / 2).copied().unwrap_or(0.0)
        };
        let (middle, size) =
            ([0, 1, 2].map(|axis| median(&|it| it.centre()[axis])), median(&|it| it.size().max_element()));
        // A histogram of the boxes, by the exponent of their distance from the middle.
        let mut counts = [0; 256];
        for bounds in boxes {
            let distance = (bounds.max - Vec3::from(middle)).max(Vec3::from(middle) - bounds.min).max_element().abs();
            counts[distance.to_bits() as usize >> 23] += 1;
        }
        let mut left_out = boxes.len();
        let candidates = (0..254).filter(|exponent| counts[*exponent as usize] > 0).map(|exponent: u32| {
            left_out -= counts[exponent as usize];
            let grid = Self::covering(middle.into(), (f32::from_bits((exponent + 1) << 23) * slack).min(f32::MAX));
            let widened = 1.0 + f64::from(WIDENING / grid.steps_per_unit) / f64::from(size.max(LEAST_STEP));
            (left_out as f64 + widened * widened, grid)
        });
        candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(Self::covering(Vec3::ZERO, f32::MAX), |(_, grid)| grid)
    }

    /// Packs the grid: a byte for each coordinate of the origin, and one for the exponent of `steps_per_unit`.
    pub fn word(&self) -> u32 {
        let [x, y, z] = self.origin.to_array().map(|units| units as u8);
        u32::from_le_bytes([x, y, z, (self.steps_per_unit.to_bits() >> 23) as u8])
    }

    fn steps(&self, point: Vec3) -> Vec3 {
        point * self.steps_per_unit - self.origin.as_vec3() * ORIGIN_UNIT
    }

    pub fn covers(&self, bounds: &Aabb) -> bool {
        self.steps(bounds.centre()).abs().max_element() <= FARTHEST_CENTRE
    }

    /// A node with a box that holds `bounds`.
    pub fn node(&self, bounds: &Aabb, link: u32) -> Texel {
        let [low, high] = [bounds.min, bounds.max].map(|corner| self.steps(corner));
        let centre = (0.5 * (low + high)).clamp(Vec3::splat(-FARTHEST_CENTRE), Vec3::splat(FARTHEST_CENTRE)).as_ivec3();
        // The margins allow for rounding, both here and where the ray is put on the grid.
        let half_size = (high - centre.as_vec3()).max(centre.as_vec3() - low) * (1.0 + 1e-5) + 1.0;
        let sizes = half_size.to_array().map(|size| size.to_bits().wrapping_sub(1.0_f32.to_bits()));
        let sizes = sizes.map(|size| size.div_ceil(1 << DROPPED_BITS));
        if sizes.iter().any(|size| size >> SIZE_BITS != 0) {
            return [0, 0, 0, link | UNBOUNDED];
        }
        let [x, y, z] = [0, 1, 2].map(|axis| centre[axis].cast_unsigned() << SIZE_BITS | sizes[axis]);
        [x, y, z, link]
    }

    /// The box in a node, in the mesh's space.
    #[cfg(test)]
    pub(super) fn read(&self, [x, y, z, link]: Texel) -> crate::math::Bounds {
        use glam::DVec3;
        let centre = DVec3::from([x, y, z].map(|word| f64::from(word.cast_signed() >> 10)));
        let size = |word: u32| f64::from(1_u32 << (word >> 5 & 31)) * (1.0 + f64::from(word & 31) / 32.0);
        let half = if link & UNBOUNDED == 0 { DVec3::from([x, y, z].map(size)) } else { DVec3::INFINITY };
        let [x, y, z, exponent] = self.word().to_le_bytes();
        let origin = DVec3::from([x, y, z].map(|units| f64::from(units.cast_signed()) * 1_048_576.0));
        let in_mesh = |steps: DVec3| (origin + steps) / 2.0_f64.powi(i32::from(exponent) - 127);
        crate::math::Bounds { min: in_mesh(centre - half), max: in_mesh(centre + half) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_crowds_far_apart_are_both_covered() {
        let crowd = |x: f32| (0..500_u16).map(move |y| Aabb::around([0.0, 1.0].map(|z| Vec3::new(x, y.into(), z))));
        let boxes: Vec<_> = crowd(0.0).chain(crowd(3e6)).collect();
        let grid = Grid::fitted(&boxes, 1.0);
        assert!(boxes.iter().all(|bounds| grid.covers(bounds)));
    }

    #[test]
    fn a_node_holds_its_box_and_little_more_whatever_lies_far_away() {
        let mut rng = fastrand::Rng::with_seed(9);
        for (scale, outlier) in [(1.0, 0.0), (1e-6, 0.0), (1e9, 0.0), (1.0, 2e7), (0.01, -1e17), (1.0, 3e38)] {
            let mut point = || Vec3::new(rng.f32(), rng.f32(), rng.f32()) * scale;
            let small = |_| point() * 50.0;
            let corners: Vec<_> = (0..200).map(small).collect();
            let boxes: Vec<_> = corners.iter().map(|min| Aabb { min: *min, max: min + point() }).collect();
            let far = Aabb::around([Vec3::ZERO, Vec3::splat(outlier)]);
            let grid = Grid::fitted(&[&boxes[..], &[far]].concat(), 1.0);
            for bounds in boxes.iter().chain([&far, &Aabb::around([Vec3::splat(outlier)])]) {
                let read = grid.read(grid.node(bounds, 0));
                assert_eq!(read.union(bounds.widen()), read, "{scale}, {outlier}");
            }
            for bounds in &boxes {
                let excess = grid.read(grid.node(bounds, 0)).size() - bounds.widen().size() * 1.04;
                assert!(excess.max_element() < 1e-3 * f64::from(scale), "{scale}, {outlier}: {excess}");
            }
        }
    }
}
