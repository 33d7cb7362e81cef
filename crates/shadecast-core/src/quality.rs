//! Presets, and a governor that moves between them to hold a frame time.

use std::time::Duration;

use crate::{Depth, Filter, Preset, Settings};

impl Settings {
    /// These settings, made no costlier than a preset allows. [`Preset::High`] changes nothing.
    #[must_use]
    pub fn limited_to(&self, preset: Preset) -> Self {
        let mut limited = self.clone();
        let (size, cascades, budget) = match preset {
            Preset::High => return limited,
            Preset::Medium => (1024, 3, 64),
            Preset::Low => (512, 2, 16),
        };
        limited.map_size = self.map_size.map(|wanted| wanted.min(size));
        (limited.cascades, limited.budget) = (self.cascades.min(cascades), self.budget.min(budget));
        limited.filter = match (self.filter, preset) {
            (Filter::Point, _) => Filter::Point,
            (Filter::Area, Preset::Medium) => Filter::Area,
            (Filter::Soft | Filter::Pcf, Preset::Medium) => Filter::Pcf,
            // `auto` is `point` at 9_1, and a step down must not cost more.
            (Filter::Auto, _) if self.profile == crate::Profile::Level9_1 => Filter::Point,
            _ => Filter::Linear,
        };
        limited.antialias = if self.antialias == 0 { 0 } else { Self::AUTO_ANTIALIAS };
        limited.area_rays = 1;
        if preset == Preset::Low {
            (limited.depth, limited.blur) = (Depth::Bits16, 0.0);
        }
        limited
    }
}

const STEPS: [Preset; 3] = [Preset::High, Preset::Medium, Preset::Low];
/// The frames whose median is one measurement. A hitch, as from a change of settings, does not move a median.
const WINDOW: usize = 31;
/// The share of the target that a step up is expected to stay within.
const HEADROOM: f64 = 0.9;
/// How many measurements in a row must predict room before a step up. The delay doubles after each failed step up.
const CLIMB_DELAY: u32 = 4;
/// The largest cost ratio believed between two presets until a step up measures it. More may have been a passing load.
const FIRST_RATIO: f64 = 2.0;

/// Steps between the presets to hold a frame time.
///
/// It steps down when the median of 31 frames is over the target. It steps up only when the cost that it has
/// measured for that step would leave a tenth of the target free, so a steady load settles on one preset.
///
/// ```
/// # use shadecast_core::{Governor, Settings};
/// # use std::time::Duration;
/// # let (best, frame_time) = (Settings::default(), Duration::from_millis(20));
/// let mut governor = Governor::new(Duration::from_micros(16_667));
/// // In each frame:
/// if let Some(preset) = governor.observe(frame_time) {
///     let settings = best.limited_to(preset);
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Governor {
    target: f64,
    step: usize,
    frames: Vec<Duration>,
    /// For each preset: its cost over the next cheaper one's, the cap on that ratio, and the measurements to wait
    /// before stepping up to it.
    ratios: [f64; STEPS.len()],
    ceilings: [f64; STEPS.len()],
    climb_delays: [u32; STEPS.len()],
    calm: u32,
    last_move: Move,
}

/// The governor's last change of preset, with the frame time before it, in seconds.
#[derive(Clone, Copy, Debug)]
enum Move {
    Settled,
    Down(f64),
    Up(f64),
}

impl Governor {
    /// Starts at [`Preset::High`].
    pub fn new(target: Duration) -> Self {
        Self {
            target: target.as_secs_f64(),
            step: 0,
            frames: Vec::with_capacity(WINDOW),
            ratios: [FIRST_RATIO; STEPS.len()],
            ceilings: [FIRST_RATIO; STEPS.len()],
            climb_delays: [CLIMB_DELAY; STEPS.len()],
            calm: 0,
            last_move: Move::Settled,
        }
    }

    /// The preset to draw with.
    pub fn preset(&self) -> Preset {
        STEPS[self.step]
    }

    /// Takes the time that a frame's work took, without any wait for the display. Returns a preset to change to.
    pub fn observe(&mut self, frame_time: Duration) -> Option<Preset> {
        self.frames.push(frame_time);
        if self.frames.len() < WINDOW {
            return None;
        }
        let median = self.frames.select_nth_unstable(WINDOW / 2).1.as_secs_f64().max(1e-9);
        self.frames.clear();
        let before = self.step;
        self.judge(median);
        (self.step != before).then(|| self.preset())
    }

    fn judge(&mut self, time: f64) {
        let last_move = std::mem::replace(&mut self.last_move, Move::Settled);
        match last_move {
            Move::Down(before) => self.ratios[self.step - 1] = (before / time).clamp(1.0, self.ceilings[self.step - 1]),
            Move::Up(before) => {
                self.ratios[self.step] = (time / before).max(1.0);
                self.ceilings[self.step] = self.ratios[self.step].max(FIRST_RATIO);
            }
            Move::Settled => {}
        }
        if time > self.target && self.step + 1 < STEPS.len() {
            if let Move::Up(_) = last_move {
                self.climb_delays[self.step] = self.climb_delays[self.step].saturating_mul(2);
            } else {
                self.last_move = Move::Down(time);
            }
            (self.step, self.calm) = (self.step + 1, 0);
        } else if let Some(above) = self.step.checked_sub(1) {
            self.calm = if time * self.ratios[above] < self.target * HEADROOM { self.calm + 1 } else { 0 };
            if self.calm >= self.climb_delays[above] {
                (self.step, self.calm, self.last_move) = (above, 0, Move::Up(time));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TARGET: f64 = 0.016;

    /// The changes over some frames, each of which takes its preset's cost with 10% of noise and rare hitches.
    fn run(governor: &mut Governor, costs: [f64; 3], frames: usize, rng: &mut fastrand::Rng) -> Vec<Preset> {
        let frame = |_| {
            let noise = if rng.u32(..50) == 0 { 10.0 } else { 0.9 + 0.2 * rng.f64() };
            governor.observe(Duration::from_secs_f64(costs[governor.step] * noise))
        };
        (0..frames).filter_map(frame).collect()
    }

    #[test]
    fn any_steady_load_settles_within_the_target_and_stays() {
        let mut rng = fastrand::Rng::with_seed(11);
        for _ in 0..500 {
            let high = TARGET * (0.5 + 6.0 * rng.f64());
            let medium = high / (1.0 + 4.0 * rng.f64());
            let costs = [high, medium, medium / (1.0 + 4.0 * rng.f64())];
            let mut governor = Governor::new(Duration::from_secs_f64(TARGET));
            let changes = run(&mut governor, costs, 20_000, &mut rng);
            // Two steps down, and one climb that is tried and given up.
            assert!(changes.len() <= 4, "{costs:?}: {changes:?}");
            assert!(costs[governor.step] < TARGET * 1.05 || governor.preset() == Preset::Low, "{costs:?}");
            assert!(governor.step == 0 || costs[governor.step - 1] > TARGET * 0.85, "{costs:?}");
        }
    }

    #[test]
    fn quality_returns_when_the_load_lifts() {
        let (mut governor, mut rng) = (Governor::new(Duration::from_secs_f64(TARGET)), fastrand::Rng::with_seed(12));
        assert_eq!(run(&mut governor, [0.04, 0.025, 0.014], 1000, &mut rng), [Preset::Medium, Preset::Low]);
        assert_eq!(run(&mut governor, [0.012, 0.008, 0.005], 1000, &mut rng), [Preset::Medium, Preset::High]);
    }

    #[test]
    fn a_preset_only_ever_lowers() {
        let best = Settings { map_size: Some(4096), filter: Filter::Soft, blur: 2.0, ..Settings::default() };
        let [high, medium, low] = STEPS.map(|preset| best.limited_to(preset));
        assert_eq!(high, best);
        assert_eq!((medium.map_size, medium.filter, medium.budget), (Some(1024), Filter::Pcf, 64));
        assert_eq!((low.map_size, low.filter, low.depth, low.blur), (Some(512), Filter::Linear, Depth::Bits16, 0.0));
        assert_eq!(low.limited_to(Preset::Medium), low);
    }
}
