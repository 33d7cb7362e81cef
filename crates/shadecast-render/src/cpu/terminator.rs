//! Takes the facets out of the shadows that a smooth-shaded mesh throws on itself. The shadow library's
//! `rays/terminator.wgsl` explains the rule, and has the same constants.

use glam::DVec3;

use super::shadow::Receiver;
use super::world::{Hit, World};
use crate::view::Ray;

/// The shadow comes back over these cosines to the light, and over these distances in lengths of the facet that is hit.
const GRAZING: [f64; 2] = [0.35, 0.5];
const FACETS_EXCUSED: [f64; 2] = [1.5, 3.0];
/// The least cosines of a facet to the smooth normal, and of the one that the ray leaves by to the receiver's.
const NEIGHBOURING_FACET: f64 = 0.35;
const SHARPEST_BEND: f64 = 0.2;
/// The least cosine between a smooth normal and a triangle that it turns to the light, as in `rays/self_hit.wgsl`.
const OWN_TRIANGLE: f64 = 0.7;

/// The hits of one ray that a curved surface may not have had.
#[derive(Default)]
pub(super) struct Doubt {
    /// The share of their shadow that stays if they are excused. It is `None` while there are none.
    strength: Option<f64>,
    has_entered: bool,
    has_left: bool,
    is_at_corner: bool,
}

impl Doubt {
    /// Returns whether the hit is of that kind.
    pub fn takes(&mut self, world: &World, receiver: &Receiver, ray: &Ray, hit: &Hit) -> bool {
        let Some(smooth) = receiver.smooth_normal.filter(|_| hit.instance == receiver.instance) else { return false };
        // The vertex normal says which way the surface faces, so its own triangle is not in the way.
        if hit.triangle == receiver.triangle && smooth.dot(receiver.normal) > OWN_TRIANGLE {
            self.has_entered = true;
            return true;
        }
        let (corners @ [a, b, c], direction) = (world.corners(hit), ray.direction.normalize());
        let either = (b - a).cross(c - a).normalize_or_zero();
        let outwards = either * either.dot(smooth).signum();
        let facets = hit.t * ray.direction.length() / length_along(corners, outwards, direction);
        let strength = smoothstep(FACETS_EXCUSED, facets).max(smoothstep(GRAZING, smooth.dot(direction).abs()));
        let is_doubted = outwards.dot(smooth) > NEIGHBOURING_FACET && strength < 1.0;
        if is_doubted {
            let enters = outwards.dot(direction) < 0.0;
            self.strength = Some(self.strength.map_or(strength, |other| other.max(strength)));
            self.has_entered |= enters;
            self.has_left |= !enters;
            self.is_at_corner |= !enters && outwards.dot(receiver.normal) <= SHARPEST_BEND;
        }
        is_doubted
    }

    /// What those hits leave of the light. A ray that comes out with no way in has passed through a separate sheet.
    pub fn share(&self) -> f32 {
        let is_excused = self.has_entered && self.has_left && !self.is_at_corner;
        self.strength.map_or(1.0, |strength| if is_excused { 1.0 - strength as f32 } else { 0.0 })
    }
}

/// The longest line in a triangle that runs along the ray: twice its area over its width, both seen from the side.
fn length_along([a, b, c]: [DVec3; 3], normal: DVec3, direction: DVec3) -> f64 {
    let level = normal.cross(direction).normalize_or_zero();
    let across = DVec3::from([a, b, c].map(|corner| (corner - a).dot(level)));
    let area = (b - a).cross(c - a).dot(level.cross(direction)).abs();
    (area / (across.max_element() - across.min_element())).max(f64::MIN_POSITIVE)
}

fn smoothstep([start, end]: [f64; 2], value: f64) -> f64 {
    let along = ((value - start) / (end - start)).clamp(0.0, 1.0);
    along * along * (3.0 - 2.0 * along)
}
