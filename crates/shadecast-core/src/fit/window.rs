//! Lays a view's texel grid over its receivers, and keeps it still for as long as it can.
//!
//! Texel sizes come from a fixed series and the grid snaps to whole texels of a fixed origin, so a
//! window that slides draws every shadow just where it was.

use glam::DVec2;

use super::{Fence, Request};
use crate::math::Bounds;

/// Texel sizes in each doubling.
const STEPS_PER_OCTAVE: f64 = 4.0;
/// A grid is kept until it is this much coarser than it could be.
const LOOSEST: f64 = 1.8;
/// Room to move in: a little at first, and more once a view has proved to be restless.
const SLACK: [f64; 2] = [1.04, 1.2];
/// The share of a cascade's side, at each end, over which it blends into the next. `view.wgsl` agrees.
const BLEND: f64 = 1.0 / 48.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Window {
    /// The tile's corner and the size of a texel, in the view's units.
    pub corner: DVec2,
    pub texel: DVec2,
    pub size: u32,
    /// Texels along each side that only filters read.
    pub margin: u32,
    /// The distances along the view between which it serves receivers.
    pub near: f64,
    pub far: f64,
    /// Casters beyond this are left out.
    pub fence: Option<Fence>,
}

impl Window {
    /// `reach` is how many texels the filter reads to each side. `blends` leaves room to blend cascades.
    pub fn fit(request: &Request, size: u32, reach: u32, blends: bool, old: Option<&Self>) -> Self {
        let (span, texels) = (request.span(), f64::from(size));
        let spread = request.penumbra / (span.min_element() + 4.0 * request.penumbra);
        let margin = (reach + ((spread * 64.0).ceil() / 64.0 * texels) as u32).min(size * 9 / 32);
        let old = old.filter(|old| old.size == size && (margin..=2 * margin).contains(&old.margin));
        let margin = old.map_or(margin, |old| old.margin);

        let inner = texels - 2.0 * f64::from(margin);
        // Filtered shadows reach past the casters, which may be what bounds the receivers.
        let pad = (f64::from(margin) + if blends { texels * BLEND } else { 0.0 }).min(inner * 0.35);
        let [(x, width), (y, height)] = [0, 1].map(|axis| {
            let fit = Axis {
                needed: (request.needed.min[axis], request.needed.max[axis]),
                limit: request.limit.map(|limit| (limit.min[axis], limit.max[axis])),
                finest: span[axis] / (inner - 2.0 * pad - 1.0).max(1.0),
                inner,
                pad,
            };
            fit.place(old.map(|old| (old.corner[axis] + old.texel[axis] * f64::from(margin), old.texel[axis])))
        });
        let texel = DVec2::new(width, height);
        let (near, far) = depths(request, texel.max_element() * texels, old);
        let (reach, slack) = (texel.length() * f64::from(margin), span.max_element() * 0.02);
        let fence = request.fence.map(|fence| fence.steadied(reach, slack, old.and_then(|old| old.fence)));
        Self { corner: DVec2::new(x, y) - texel * f64::from(margin), texel, size, margin, near, far, fence }
    }

    /// The whole tile, margins included.
    pub fn bounds(&self) -> Bounds {
        let end = self.corner + self.texel * f64::from(self.size);
        Bounds { min: self.corner.extend(self.near), max: end.extend(self.far) }
    }
}

struct Axis {
    needed: (f64, f64),
    limit: Option<(f64, f64)>,
    finest: f64,
    inner: f64,
    pad: f64,
}

impl Axis {
    /// Where the texels inside the margin start, and their size.
    fn place(&self, old: Option<(f64, f64)>) -> (f64, f64) {
        let whole = self.limit.map(|(low, high)| (low, (high - low) / self.inner));
        let finest = whole.map_or(self.finest, |(_, texel)| texel.min(self.finest));
        let kept = old.filter(|(_, texel)| (finest * (1.0 - 1e-9)..=finest * LOOSEST).contains(texel));
        let texel = kept.map_or_else(
            || {
                (((self.finest * SLACK[usize::from(old.is_some())]).log2() * STEPS_PER_OCTAVE).ceil()
                    / STEPS_PER_OCTAVE)
                    .exp2()
            },
            |(_, texel)| texel,
        );
        if let Some(whole) = whole.filter(|whole| texel >= whole.1 * (1.0 - 1e-9)) {
            return whole;
        }
        let (low, high) = (self.needed.0 - self.pad * texel, self.needed.1 + self.pad * texel);
        match kept {
            Some((start, _)) if start <= low && high <= start + self.inner * texel => (start, texel),
            _ => (((low + high) / texel * 0.5 - self.inner * 0.5).round() * texel, texel),
        }
    }
}

fn depths(request: &Request, width: f64, old: Option<&Window>) -> (f64, f64) {
    let (near, far) = (request.needed.min.z, request.needed.max.z);
    // Views with a limit start at the light, and their width is not a length.
    let slack = if request.limit.is_some() { far - near } else { (far - near).max(width) } * 0.1;
    match (old, request.limit) {
        (Some(old), _) if old.near <= near && far <= old.far && old.far - old.near <= far - near + 8.0 * slack => {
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
