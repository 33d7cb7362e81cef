//! Estimates how many of the screen's pixels read each part of a view.

use glam::{DVec2, DVec3};

use super::ShadowView;
use crate::fit::Receivers;

/// The bins along a view's side. More would be noisier, since there are few samples.
const BINS: usize = 16;

pub(super) struct Census {
    pixels: [[f64; BINS]; BINS],
    texels_in_a_bin: f64,
}

impl Census {
    /// Counts the pixels that read `view`, less those that the light's `earlier` views take first.
    pub fn new(receivers: &Receivers, earlier: &[ShadowView], view: &ShadowView) -> Self {
        let texel_in = |ShadowView { volume, .. }: &ShadowView, point: DVec3| {
            let (point, window) = (volume.view_from_world.transform_point3(point), &volume.window);
            let texel = (window.near..=window.far).contains(&point.z).then(|| volume.texel_of(point))?;
            (texel.min_element() >= 0.0 && texel.max_element() < window.size.into()).then_some(texel)
        };
        let texels_in_a_bin = f64::from(view.volume.window.size) / BINS as f64;
        let mut census = Self { pixels: [[0.0; BINS]; BINS], texels_in_a_bin };
        for (point, pixels) in receivers.samples() {
            let is_taken = |other: &ShadowView| other.face == view.face && texel_in(other, point).is_some();
            if let Some(texel) = texel_in(view, point).filter(|_| !earlier.iter().any(is_taken)) {
                let [x, y] = census.bin(texel);
                census.pixels[y][x] += pixels;
            }
        }
        census
    }

    fn bin(&self, texel: DVec2) -> [usize; 2] {
        (texel / self.texels_in_a_bin).to_array().map(|at| (at as usize).min(BINS - 1))
    }

    /// The pixels under a rectangle: its area × the mean density of its bins. Corners are in texels, and in order.
    pub fn pixels_under(&self, [a, b, c, d]: [DVec2; 4]) -> f64 {
        let ([left, top], [right, bottom]) = (self.bin(a.min(b).min(c.min(d))), self.bin(a.max(b).max(c.max(d))));
        let pixels: f64 = self.pixels[top..=bottom].iter().flat_map(|row| &row[left..=right]).sum();
        let texels = ((right - left + 1) * (bottom - top + 1)) as f64 * self.texels_in_a_bin.powi(2);
        pixels * ((b - a).perp_dot(d - a).abs() / texels).min(1.0)
    }
}
