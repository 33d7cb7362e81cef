//! Gives each light that reaches the screen a *slot*, its number in the screen pass. When the pool cannot hold them all, the
//! least important lose their softness, and then their shadows.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use crate::camera::WorldCamera;
use crate::handle::{LightId, fresh_stamp};
use crate::maps::{Holds, MappedLight, Maps};
use crate::report::Notice;
use crate::shared::TILE;

/// How many times more of the pool a soft shadow takes than a hard one, at least. Reports correct the sum. More would expect too
/// much of hardening a light, which would then have to give way again.
const SOFT_WEIGHT: f64 = 2.0;
/// A light's grade rises only within this share of the room, and counts this many times over once it has.
const RISE_WITHIN: f64 = 0.8;
const RANK_HYSTERESIS: f64 = 2.0;
/// Lights whose grades are held would take at most this share of the room if each grew so many times, up to the whole screen.
/// Others can then give way if the need grows.
const HELD_GROWTH: f64 = 8.0;
const HELD_WITHIN: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Grade {
    Unshadowed,
    Hard,
    Soft,
}

impl Grade {
    /// The weight of one tile.
    fn weight(self) -> f64 {
        [0.0, 1.0, SOFT_WEIGHT][self as usize]
    }
}

/// A light that reaches the screen.
struct Claim {
    light: LightId,
    /// About how many tiles it reaches.
    tiles: f64,
    /// Suns come first, and then the lights with the most tiles, times their priority.
    rank: Reverse<(bool, u64)>,
    wanted: Grade,
    last: Option<Grade>,
    /// The grade that it must keep for now.
    held: Option<Grade>,
    grade: Grade,
}

impl Claim {
    fn weight(&self, grade: Grade) -> f64 {
        self.tiles * grade.weight()
    }
}

/// What the lights may take between them.
pub(super) struct Allowance<F> {
    pub slots: u32,
    /// Whether the technique makes lights with a size soft.
    pub softens: bool,
    /// The most weight, for a number of slots.
    pub weight: F,
}

/// One camera's slots.
#[derive(Clone, Debug, Default)]
pub(in crate::plan) struct Slots {
    /// The light in each slot. The soft ones come first.
    pub lights: Vec<LightId>,
    pub soft: u32,
    /// The sum of the lights' weights, to which the pool's need is about in proportion.
    pub(super) weight: f64,
    /// A notice for each light that has given way.
    pub notices: Vec<Notice>,
    /// Changes whenever the slots may have.
    pub revision: u64,
    /// The grade that each light wanted, and the one that it got.
    grades: Holds<[Grade; 2]>,
    rest: Option<Rest>,
}

/// The terms of an update that changed no grade. Another on the same terms would change nothing either.
#[derive(Clone, Debug)]
struct Rest {
    /// The revision of the maps' lights, and the allowance's slots and whether it softens.
    inputs: (u64, u32, bool),
    /// The slots that the allowance was asked about, and the answers that would give the same grades.
    slots: u32,
    most_weights: RangeInclusive<f64>,
}

impl Slots {
    pub(super) fn update(&mut self, camera: &WorldCamera, maps: &Maps, allowance: Allowance<impl Fn(u32) -> f64>) {
        let (is_released, inputs) = (self.grades.advance(), (maps.lights_revision, allowance.slots, allowance.softens));
        let holds = |rest: &Rest| rest.inputs == inputs && rest.most_weights.contains(&(allowance.weight)(rest.slots));
        if !is_released && self.rest.as_ref().is_some_and(holds) {
            return;
        }
        let claim = |(light, mapped): (LightId, &MappedLight)| {
            let tiles = tiles_reached(mapped, camera);
            let wanted = if allowance.softens && mapped.light.size > 0.0 { Grade::Soft } else { Grade::Hard };
            // Only what the budget has changed is held, not what the host has.
            if self.grades.last(light).is_some_and(|[before, _]| before != wanted) {
                self.grades.forget(light);
            }
            let [last, held] = [self.grades.last(light), self.grades.held(light)].map(|it| it.map(|[_, grade]| grade));
            let steadiness = RANK_HYSTERESIS.powi(last.map_or(0, |grade| grade as i32));
            let worth = tiles * f64::from(mapped.light.priority) * steadiness;
            let rank = Reverse((!mapped.frame.perspective, worth.to_bits()));
            Claim { light, tiles, rank, wanted, last, held, grade: Grade::Unshadowed }
        };
        let mut claims: Vec<_> = maps.shadowed_lights().filter(|(_, light)| light.reaches_view).map(claim).collect();
        claims.sort_by_key(|claim| claim.rank);
        let slots = allowance.slots.min(claims.len() as u32);
        let (weight, most_weights) = grade(
            &mut claims,
            slots as usize,
            (allowance.weight)(slots),
            (camera.pixels / f64::from(TILE)).element_product(),
        );
        let is_at_rest = claims.iter().all(|claim| claim.last == Some(claim.grade));
        self.rest = is_at_rest.then_some(Rest { inputs, slots, most_weights });
        (self.weight, self.revision) = (weight, fresh_stamp());

        self.notices.clear();
        claims.sort_by_key(|claim| (Reverse(claim.grade), claim.light));
        for &Claim { light, wanted, grade, .. } in &claims {
            self.grades.record(light, [wanted; 2], [wanted, grade]);
            self.notices.extend((grade < wanted).then_some(match grade {
                Grade::Unshadowed => Notice::Unshadowed { light },
                _ => Notice::ShadowHardened { light },
            }));
        }
        self.lights = claims.iter().filter(|claim| claim.grade > Grade::Unshadowed).map(|claim| claim.light).collect();
        self.soft = claims.iter().filter(|claim| claim.grade == Grade::Soft).count() as u32;
    }
}

/// Grades claims that are in order of rank. Every light gets its shadow before any its softness. Returns their weight, and
/// the values of `most_weight` that give the same grades. `screen` is the count of its tiles.
fn grade(claims: &mut [Claim], mut slots: usize, most_weight: f64, screen: f64) -> (f64, RangeInclusive<f64>) {
    let (mut weight, mut greatest_granted, mut least_refused) = (0.0, 0.0_f64, f64::INFINITY);
    for claim in claims.iter_mut() {
        if let Some(held @ (Grade::Hard | Grade::Soft)) = claim.held.filter(|_| slots > 0) {
            let with = weight + claim.weight(held);
            // The least pool holds any one hard light.
            let needed = if weight == 0.0 && held == Grade::Hard { 0.0 } else { with };
            if needed <= most_weight {
                (claim.grade, slots, weight, greatest_granted) = (held, slots - 1, with, needed);
            } else {
                // A pool that overflows would flicker more than the light does.
                claim.held = None;
            }
        }
    }
    let grown = |claim: &Claim, grade: Grade| (HELD_GROWTH * claim.tiles).min(screen) * grade.weight();
    let mut held: f64 = claims.iter().map(|claim| grown(claim, claim.grade)).sum();
    for [from, to] in [[Grade::Unshadowed, Grade::Hard], [Grade::Hard, Grade::Soft]] {
        let new_slots = usize::from(from == Grade::Unshadowed);
        for claim in claims.iter_mut().filter(|it| it.held.is_none() && it.grade == from && it.wanted >= to) {
            let with = weight + claim.weight(to) - claim.weight(from);
            let held_with = if claim.last.is_some_and(|last| last < to) { held + grown(claim, to) } else { 0.0 };
            let needed = match claim.last {
                _ if weight == 0.0 => 0.0,
                Some(last) if last >= to => with,
                _ if held == 0.0 => with / RISE_WITHIN,
                _ => (with / RISE_WITHIN).max(held_with / HELD_WITHIN),
            };
            if slots < new_slots {
                break;
            } else if needed <= most_weight {
                (claim.grade, slots, weight) = (to, slots - new_slots, with);
                (greatest_granted, held) = (greatest_granted.max(needed), held.max(held_with));
            } else {
                least_refused = least_refused.min(needed.next_down());
            }
        }
    }
    (weight, greatest_granted..=least_refused)
}

/// About how many tiles a light's range covers.
fn tiles_reached(MappedLight { frame, .. }: &MappedLight, camera: &WorldCamera) -> f64 {
    let tiles = camera.pixels / f64::from(TILE);
    let distance = (frame.position.distance_squared(camera.eye) - frame.range.powi(2)).max(0.0).sqrt();
    let across = 2.0 * frame.range / camera.pixel_size(distance) / f64::from(TILE) + 1.0;
    across.min(tiles.x.ceil()) * across.min(tiles.y.ceil())
}
