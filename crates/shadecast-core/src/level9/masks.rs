//! Masks within the limits of Direct3D's level 9.

use crate::Wrap;
use crate::mask::{MaskData, MaskLevel};

impl MaskData {
    /// A copy of this mask with another alpha, and no colour.
    pub fn with_alpha_alone(&self, alpha: MaskLevel) -> Self {
        Self { alpha, colors: Vec::new(), ..*self }
    }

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
