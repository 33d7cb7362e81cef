//! A view's near and far planes. They hug the casters, for precision, but a change redraws the whole view. So new
//! planes get slack, and old ones stay while they hold the casters and are not far too loose.

use super::cull::{Summary, Volume};
use crate::config::Config;
use crate::math::{Bounds, TINY_LENGTH};
use crate::scene::ByMobility;
use crate::scene::Mobility::{Dynamic, Static};

/// A sun's slack at each end, as a share of the longest side of the casters' box. It costs a fraction of a bit of
/// depth.
const SUN_SLACK: f64 = 0.1;
/// A sun's old plane is replaced when a caster comes within this share of the slack, so that rounding clips nothing.
const SUN_LEAST_GAP: f64 = 0.01;
/// A sun's old range is replaced when it exceeds the casters' by this many times the slack: twice their longest side.
const SUN_MOST_EXCESS: f64 = 20.0;

/// New perspective planes, as multiples of the casters' nearest and farthest depth. Precision is in proportion to
/// the near plane, so this costs 15% of it.
const NEAR_SLACK: f64 = 0.85;
const FAR_SLACK: f64 = 1.1;
/// Old perspective planes are kept within these multiples of the casters' depths, which lose at most about 2 bits.
const NEAR_KEPT: (f64, f64) = (0.3, 0.999);
const FAR_KEPT: (f64, f64) = (1.001, 3.0);
/// The near plane's limits, as shares of the far plane. The first is for a caster that touches the light, and the
/// second keeps the range from vanishing round a flat one.
const NEAR_LIMITS: (f64, f64) = (1e-9, 0.9);
/// Boxes that come nearer to the light than this share of the far plane may well surround it, as a room does. It is
/// then worth searching the triangles for the true distance.
const BOXES_TRUSTED_FROM: f64 = 0.25;

/// With relative depth, the near plane as a share of the casters' coordinates: about one step of single precision.
/// Nothing can be placed nearer to the light than that.
const RELATIVE_NEAR: f64 = 1e-7;
/// The least near plane, as a share of the view's scale, where no rays are cast. Rounding may put a wall that holds the
/// lamp in front of it, and this clips the wall wherever the light leaves it at over a tenth of a degree.
const UNTRACED_NEAR: f64 = 1e-4;
/// The least magnitude of the casters' coordinates, as a share of the view's depth, for a view with no static casters.
const LEAST_MAGNITUDE: f64 = 1e-6;

/// Returns the planes. `old` is this volume's last pair, and `clearance` the distance from the light to a caster.
pub(super) fn fit(
    config: &Config,
    volume: &Volume,
    casters: &ByMobility<Summary>,
    old: Option<(f64, f64)>,
    clearance: impl FnOnce() -> f64,
) -> (f64, f64) {
    let window = volume.window.bounds();
    let near = casters[Static].near.min(casters[Dynamic].near);
    let far = casters[Static].far.max(casters[Dynamic].far).min(window.max.z);
    let least_near = if config.traces() { 0.0 } else { UNTRACED_NEAR };
    if volume.fixed {
        (window.min.z, window.max.z)
    } else if !volume.perspective {
        orthographic(window, near, far, old)
    } else if config.depth_is_relative() {
        old.unwrap_or(relative(window, casters[Static].magnitude, least_near.max(RELATIVE_NEAR)))
    } else {
        perspective(window, (near, far), least_near.max(NEAR_LIMITS.0), old, clearance)
    }
}

fn orthographic(window: Bounds, near: f64, far: f64, old: Option<(f64, f64)>) -> (f64, f64) {
    let Bounds { min, max } =
        if near <= far { Bounds { min: window.min.with_z(near), max: window.max.with_z(far) } } else { window };
    let (near, far, slack) = (min.z, max.z, (max - min).max_element() * SUN_SLACK);
    let serves = |&(old_near, old_far): &(f64, f64)| {
        let holds = old_near < near - slack * SUN_LEAST_GAP && far + slack * SUN_LEAST_GAP < old_far;
        holds && old_far - old_near < far - near + SUN_MOST_EXCESS * slack
    };
    old.filter(serves).unwrap_or((near - slack, far + slack))
}

/// Reversed floating-point depth is as precise with any near plane, so take one that no caster is likely to cross.
fn relative(window: Bounds, magnitude: f64, share: f64) -> (f64, f64) {
    let scale = window.max.z.min(magnitude.max(window.max.z * LEAST_MAGNITUDE));
    (scale.max(TINY_LENGTH) * share, f64::INFINITY)
}

fn perspective(
    window: Bounds,
    (near, far): (f64, f64),
    least_share: f64,
    old: Option<(f64, f64)>,
    clearance: impl FnOnce() -> f64,
) -> (f64, f64) {
    let far = if far > 0.0 { far } else { window.max.z.max(TINY_LENGTH) };
    // Along the view's most oblique ray, distance is this many times depth.
    let distance_per_depth = window.magnitude().with_z(1.0).length();
    let near = if near < far * BOXES_TRUSTED_FROM { near.max(clearance() / distance_per_depth) } else { near };
    let near = near.clamp(far * least_share, far * NEAR_LIMITS.1);
    let is_within = |plane: f64, depth: f64, (least, most): (f64, f64)| (depth * least..depth * most).contains(&plane);
    let serves =
        |&(old_near, old_far): &(f64, f64)| is_within(old_near, near, NEAR_KEPT) && is_within(old_far, far, FAR_KEPT);
    old.filter(serves).unwrap_or((near * NEAR_SLACK, far * FAR_SLACK))
}
