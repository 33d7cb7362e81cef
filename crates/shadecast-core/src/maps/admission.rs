//! Chooses the lights that get maps, when the atlas cannot hold all their views even at the least size.

use std::cmp::Reverse;

use super::Holds;
use super::layout::FittedLight;
use crate::light::Kind;

/// A light that already has maps counts this many times over, so that two of about the same worth do not alternate.
const HYSTERESIS: f64 = 2.0;
/// Lights that have just got their maps back take at most one part in this many of a full atlas. They must keep them
/// for a while, and may need more views by then.
const HELD_ONE_IN: u64 = 2;

/// Where a light's shadow comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Admission {
    Unshadowed,
    RaysAlone,
    Mapped,
}

/// Returns the indices of the `lights` that get their views in an atlas that holds `capacity`, and records every
/// light's admission. Suns come first, then lights that rays cannot serve, then those that are held, and then the rest by
/// the pixels that read their views, times their priority.
///
/// With `was_relieved` the host has removed a light, so if all now fit, none waits for its hold to end.
pub(super) fn admit(
    lights: &[FittedLight<'_>],
    holds: &mut Holds<Admission>,
    capacity: u64,
    was_relieved: bool,
) -> Vec<usize> {
    let views = |index: &usize| lights[*index].fit.requests.len() as u64;
    let refusal =
        |light: &FittedLight<'_>| if light.fit.rays_serve { Admission::RaysAlone } else { Admission::Unshadowed };
    let asking = || (0..lights.len()).filter(|index| lights[*index].cube.is_none() && views(index) > 0);
    let is_held = |index: &usize| holds.held(lights[*index].id) == Some(Admission::Mapped);
    let all_fit = asking().map(|index| views(&index)).sum::<u64>() <= capacity;

    let must_wait = |light: &FittedLight<'_>| holds.held(light.id) == Some(refusal(light));
    let mut admitted: Vec<_> =
        asking().filter(|index| (all_fit && was_relieved) || !must_wait(&lights[*index])).collect();
    if !all_fit {
        admitted.sort_by_cached_key(|index| {
            let FittedLight { light, fit, old_views, .. } = &lights[*index];
            let pixels: f64 = fit.requests.iter().map(|request| request.demand.pixels).sum();
            let worth =
                (pixels + 1.0) * f64::from(light.priority) * if old_views.is_empty() { 1.0 } else { HYSTERESIS };
            Reverse((light.kind == Kind::Sun, !fit.rays_serve, is_held(index), worth.to_bits()))
        });
        let (mut used, mut held) = (0, admitted.iter().filter(|index| is_held(index)).map(views).sum::<u64>());
        admitted.retain(|index| {
            let (light, views) = (&lights[*index], views(index));
            let returns = light.light.kind != Kind::Sun && holds.last(light.id) == Some(refusal(light));
            let fits = used + views <= capacity && (!returns || held == 0 || held + views <= capacity / HELD_ONE_IN);
            if fits {
                (used, held) = (used + views, held + if returns { views } else { 0 });
            }
            fits
        });
        admitted.sort_unstable();
    }
    for index in asking() {
        let admission =
            if admitted.binary_search(&index).is_ok() { Admission::Mapped } else { refusal(&lights[index]) };
        holds.record(lights[index].id, Admission::Mapped, admission);
    }
    admitted
}
