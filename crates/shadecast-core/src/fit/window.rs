//! Lays a view's texel grid over its receivers, and keeps it still for as long as it can.
//!
//! Texel sizes come from a fixed series and the grid snaps to whole texels of a fixed origin, so a
//! window that slides draws every shadow just where it was.

use glam::DVec2;

use super::{KDop, PENUMBRAS_ACROSS, Request};
use crate::math::Bounds;
use crate::shared::BLEND;

/// Texel sizes in each doubling. Rounding up to the next wastes 9% of the width on average; more steps would waste
/// less, and change the grid more often.
const STEPS_PER_OCTAVE: f64 = 4.0;
/// A grid is kept until it is this much coarser than it could be. A new one makes every edge jump.
const LOOSEST: f64 = 1.8;
/// A view's first grid is this much wider than it need be, for room to move in.
const FIRST_SLACK: f64 = 1.04;
/// Replaces [`FIRST_SLACK`] for later grids, since a view that has outgrown one is likely to outgrow the next.
const LATER_SLACK: f64 = 1.2;
/// A penumbra's margin is rounded up to one of this many steps of the side, so that it seldom changes.
const MARGIN_STEPS: f64 = 64.0;
/// The widest margin, as a share of the side. Penumbras need under a quarter, and the rest is for the kernel.
const WIDEST_MARGIN: f64 = 9.0 / 32.0;
/// The widest padding, as a share of the texels inside the margins. It leaves 30% of them to the receivers.
const WIDEST_PAD: f64 = 0.35;
/// The slack of the k-DOP, as a share of the view's span. More would redraw less often, and cull less.
const KDOP_SLACK: f64 = 0.02;
/// The slack at each end of a view's depths, as a share of their range. More would redraw less often, and cull less.
const DEPTH_SLACK: f64 = 0.1;
/// Old depths are kept until their range exceeds the receivers' by this many times the slack.
const MOST_DEPTH_SLACKS: f64 = 8.0;
/// Texel sizes that differ by less than this share are the same but for rounding.
const ROUNDING: f64 = 1e-9;

/// The part of a light's space that one view's texels cover.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Window {
    /// The tile's corner and the size of a texel, in the view's units.
    pub corner: DVec2,
    pub texel: DVec2,
    pub size: u32,
    /// Texels along each side that only filters read.
    pub margin: u32,
    /// The distances along the view between which receivers may use it.
    pub near: f64,
    pub far: f64,
    /// Casters outside this k-DOP are culled.
    pub kdop: Option<KDop>,
}

impl Window {
    /// `kernel_radius` is in texels. `blends` leaves room to blend cascades.
    pub fn fit(request: &Request, size: u32, kernel_radius: u32, blends: bool, old: Option<&Self>) -> Self {
        let (span, texels) = (request.span(), f64::from(size));
        let spread = request.penumbra / (span.min_element() + PENUMBRAS_ACROSS * request.penumbra);
        let margin = (kernel_radius + ((spread * MARGIN_STEPS).ceil() / MARGIN_STEPS * texels) as u32)
            .min((texels * WIDEST_MARGIN) as u32);
        let old = old.filter(|old| old.size == size && (margin..=2 * margin).contains(&old.margin));
        let margin = old.map_or(margin, |old| old.margin);

        let inner = texels - 2.0 * f64::from(margin);
        // Filtered shadows reach past the casters, which may be what bounds the receivers.
        let pad = (f64::from(margin) + if blends { texels * BLEND } else { 0.0 }).min(inner * WIDEST_PAD);
        let [(x, width), (y, height)] = [0, 1].map(|axis| {
            let fit = Axis {
                needed: (request.needed.min[axis], request.needed.max[axis]),
                limit: request.limit.map(|limit| (limit.min[axis], limit.max[axis])),
                // Snapping to the grid costs one texel.
                finest: span[axis] / (inner - 2.0 * pad - 1.0).max(1.0),
                inner,
                pad,
            };
            fit.place(old.map(|old| (old.corner[axis] + old.texel[axis] * f64::from(margin), old.texel[axis])))
        });
        let texel = DVec2::new(width, height);
        let (near, far) = depths(request, texel.max_element() * texels, old);
        let (margin_width, slack) = (texel.length() * f64::from(margin), span.max_element() * KDOP_SLACK);
        let kdop = request.kdop.map(|kdop| kdop.steadied(margin_width, slack, old.and_then(|old| old.kdop)));
        Self { corner: DVec2::new(x, y) - texel * f64::from(margin), texel, size, margin, near, far, kdop }
    }

    /// The whole tile, margins included.
    pub fn bounds(&self) -> Bounds {
        let end = self.corner + self.texel * f64::from(self.size);
        Bounds { min: self.corner.extend(self.near), max: end.extend(self.far) }
    }
}

/// The fit of a window along x or y.
struct Axis {
    needed: (f64, f64),
    limit: Option<(f64, f64)>,
    /// The smallest texel that would hold what is needed.
    finest: f64,
    /// The texels inside the margins.
    inner: f64,
    /// How many of the inner texels to leave beyond the receivers, at each end.
    pad: f64,
}

impl Axis {
    /// Where the texels inside the margin start, and their size.
    fn place(&self, old: Option<(f64, f64)>) -> (f64, f64) {
        let whole = self.limit.map(|(low, high)| (low, (high - low) / self.inner));
        let finest = whole.map_or(self.finest, |(_, texel)| texel.min(self.finest));
        let kept = old.filter(|(_, texel)| (finest * (1.0 - ROUNDING)..=finest * LOOSEST).contains(texel));
        let slack = if old.is_some() { LATER_SLACK } else { FIRST_SLACK };
        let from_series = || (((self.finest * slack).log2() * STEPS_PER_OCTAVE).ceil() / STEPS_PER_OCTAVE).exp2();
        let texel = kept.map_or_else(from_series, |(_, texel)| texel);
        if let Some(whole) = whole.filter(|whole| texel >= whole.1 * (1.0 - ROUNDING)) {
            return whole;
        }
        let (low, high) = (self.needed.0 - self.pad * texel, self.needed.1 + self.pad * texel);
        match kept {
            Some((start, _)) if start <= low && high <= start + self.inner * texel => (start, texel),
            _ => (((low + high) / texel * 0.5 - self.inner * 0.5).round() * texel, texel),
        }
    }
}

/// The distances between which a view serves receivers.
fn depths(request: &Request, width: f64, old: Option<&Window>) -> (f64, f64) {
    let (near, far) = (request.needed.min.z, request.needed.max.z);
    // Views with a limit start at the light, and their width is not a length.
    let slack = if request.limit.is_some() { far - near } else { (far - near).max(width) } * DEPTH_SLACK;
    match (old, request.limit) {
        (Some(old), _)
            if old.near <= near && far <= old.far && old.far - old.near <= far - near + MOST_DEPTH_SLACKS * slack =>
        {
            (old.near, old.far)
        }
        (_, Some(limit)) => (near, (far + slack).min(limit.max.z)),
        (_, None) => (near - slack, far + slack),
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::fit::Demand;

    #[test]
    fn a_drifting_window_holds_its_receivers_on_one_grid() {
        let mut rng = fastrand::Rng::with_seed(5);
        for scale in [1e-3, 1.0, 1e4] {
            let (mut centre, mut windows) = (DVec3::splat(1e3), Vec::<Window>::new());
            for _ in 0..300 {
                centre += DVec3::new(rng.f64(), rng.f64(), rng.f64()) * 0.01 * scale;
                let needed = Bounds::around([centre]).grown(DVec3::new(1.0, 2.0, 3.0) * scale);
                let request = Request::new(0, None, needed, Demand::default());
                let window = Window::fit(&request, 256, 3, true, windows.last());
                let served = window.bounds().grown(-window.texel.extend(0.0) * 3.0);
                assert_eq!(served.union(needed), served);
                assert!(served.size().cmplt(needed.size() * 1.5).all());
                windows.push(window);
            }
            for window in &windows {
                let shift = (window.corner - windows[0].corner) / windows[0].texel;
                assert!(window.texel == windows[0].texel && shift.abs_diff_eq(shift.round(), 1e-5));
            }
            windows.dedup();
            assert!((2..100).contains(&windows.len()), "{} windows", windows.len());
        }
    }
}
