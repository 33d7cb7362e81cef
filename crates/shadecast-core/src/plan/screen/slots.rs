//! Gives each light that reaches the screen a *slot*, its number in the screen pass. When the pool cannot hold them all, the
//! least important lose their softness, and then their shadows.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::camera::WorldCamera;
use crate::handle::LightId;
use crate::maps::{MappedLight, Maps};
use crate::report::Notice;
use crate::shared::TILE;

/// How many times more of the pool a soft shadow takes than a hard one, roughly. Reports correct the sum.
const SOFT_WEIGHT: f64 = 4.0;
/// The plans for which a light keeps a grade that has changed: over a second at 60 Hz.
const HELD_PLANS: u32 = 64;
/// A light's grade rises only within this share of the room, and counts this many times over once it has.
const RISE_WITHIN: f64 = 0.8;
const RANK_HYSTERESIS: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Grade {
    Unshadowed,
    Hard,
    Soft,
}

/// A light that reaches the screen.
struct Claim {
    light: LightId,
    /// About how many tiles it reaches.
    tiles: f64,
    /// Suns come first, and then the lights with the most tiles, times their priority.
    rank: Reverse<(bool, u64)>,
    wanted: Grade,
    /// Its last grade, and the plans for which it must still keep that.
    last: Option<(Grade, u32)>,
    grade: Grade,
}

impl Claim {
    fn weight(&self, grade: Grade) -> f64 {
        self.tiles * [0.0, 1.0, SOFT_WEIGHT][grade as usize]
    }

    fn held(&self) -> Option<Grade> {
        self.last.filter(|(_, plans)| *plans > 0).map(|(grade, _)| grade.min(self.wanted))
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
    grades: BTreeMap<LightId, (Grade, u32)>,
}

impl Slots {
    pub(super) fn update(&mut self, camera: &WorldCamera, maps: &Maps, allowance: Allowance<impl Fn(u32) -> f64>) {
        self.grades.values_mut().for_each(|(_, plans)| *plans = plans.saturating_sub(1));
        let claim = |(light, mapped): (LightId, &MappedLight)| {
            let (tiles, last) = (tiles_reached(mapped, camera)?, self.grades.get(&light).copied());
            let wanted = if allowance.softens && mapped.light.size > 0.0 { Grade::Soft } else { Grade::Hard };
            let steadiness = RANK_HYSTERESIS.powi(last.map_or(0, |(grade, _)| grade as i32));
            let worth = tiles * f64::from(mapped.light.priority) * steadiness;
            let rank = Reverse((!mapped.frame.perspective, worth.to_bits()));
            Some(Claim { light, tiles, rank, wanted, last, grade: Grade::Unshadowed })
        };
        let mut claims: Vec<_> = maps.shadowed_lights().filter_map(claim).collect();
        claims.sort_by_key(|claim| claim.rank);
        let most_weight = (allowance.weight)(allowance.slots.min(claims.len() as u32));
        self.weight = grade(&mut claims, allowance.slots as usize, most_weight);

        self.grades.retain(|_, (_, plans)| *plans > 0);
        self.notices.clear();
        claims.sort_by_key(|claim| (Reverse(claim.grade), claim.light));
        for &Claim { light, wanted, last, grade, .. } in &claims {
            let (before, plans) = last.unwrap_or((wanted, 0));
            self.grades.insert(light, (grade, if grade == before { plans } else { HELD_PLANS }));
            self.notices.extend((grade < wanted).then_some(match grade {
                Grade::Unshadowed => Notice::Unshadowed { light },
                _ => Notice::ShadowHardened { light },
            }));
        }
        self.lights = claims.iter().filter(|claim| claim.grade > Grade::Unshadowed).map(|claim| claim.light).collect();
        self.soft = claims.iter().filter(|claim| claim.grade == Grade::Soft).count() as u32;
    }
}

/// Grades claims that are in order of rank, and returns their weight. Every light gets its shadow before any its softness.
fn grade(claims: &mut [Claim], mut slots: usize, most_weight: f64) -> f64 {
    let mut weight = 0.0;
    for claim in claims.iter_mut() {
        if let Some(held @ (Grade::Hard | Grade::Soft)) = claim.held().filter(|_| slots > 0) {
            (claim.grade, slots, weight) = (held, slots - 1, weight + claim.weight(held));
        }
    }
    for [from, to] in [[Grade::Unshadowed, Grade::Hard], [Grade::Hard, Grade::Soft]] {
        let new_slots = usize::from(from == Grade::Unshadowed);
        for claim in claims.iter_mut().filter(|it| it.held().is_none() && it.grade == from && it.wanted >= to) {
            let rises = claim.last.is_none_or(|(last, _)| last < to);
            let with = weight + claim.weight(to) - claim.weight(from);
            // The least pool holds any one hard light.
            let fits = weight == 0.0 || with <= most_weight * if rises { RISE_WITHIN } else { 1.0 };
            if fits && slots >= new_slots {
                (claim.grade, slots, weight) = (to, slots - new_slots, with);
            }
        }
    }
    weight
}

/// About how many tiles a light's range covers, or `None` if it is surely off the screen.
fn tiles_reached(MappedLight { frame, .. }: &MappedLight, camera: &WorldCamera) -> Option<f64> {
    let (tiles, centre) = (camera.pixels / f64::from(TILE), (frame.position - camera.origin).extend(1.0));
    let clip = camera.clip_from_shader;
    // The view is widened by a tile on each side, which allows for jitter.
    let sides =
        [0, 1].map(|axis| [1.0, -1.0].map(|sign| clip.row(3) * (1.0 + 2.0 / tiles[axis]) + clip.row(axis) * sign));
    let is_outside = sides.as_flattened().iter().any(|side| side.dot(centre) < -frame.range * side.truncate().length());
    let distance = (frame.position.distance_squared(camera.eye) - frame.range.powi(2)).max(0.0).sqrt();
    let across = 2.0 * frame.range / camera.pixel_size(distance) / f64::from(TILE) + 1.0;
    (!is_outside).then(|| across.min(tiles.x.ceil()) * across.min(tiles.y.ceil()))
}
