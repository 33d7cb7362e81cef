//! Where one cascade ends and the next begins.
//!
//! The pixels that a map gets wrong are in proportion to the size of its texels on screen. Dynamic
//! programming over thin bins of depth finds the splits that make that least.

use super::Demand;
use crate::math::Bounds;

/// Old splits stay until they are this much worse than the best. New ones redraw every cascade, and shift its texels.
const HYSTERESIS: f64 = 1.35;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bin {
    /// A box round the bin's receivers, in the sun's frame.
    pub bounds: Bounds,
    pub demand: Demand,
}

impl Bin {
    pub fn join(mut self, other: &Self) -> Self {
        self.bounds = self.bounds.union(other.bounds);
        self.demand += other.demand;
        self
    }

    pub fn of(bins: &[Self]) -> Self {
        bins.iter().fold(Self::default(), Self::join)
    }

    /// The error of a map fitted to this bin alone: in proportion to Σ over its pixels of a texel's size on screen.
    fn error(&self) -> f64 {
        if self.bounds.is_empty() { 0.0 } else { self.demand.density * self.bounds.size().truncate().element_sum() }
    }
}

fn area(bounds: &Bounds) -> f64 {
    if bounds.is_empty() { 0.0 } else { bounds.size().truncate().element_product() }
}

/// The limits and costs under which a sun's splits are chosen.
pub(super) struct Options {
    pub cascades: usize,
    /// The fallback cascade's bounds, if there is one. Where it serves the farthest bins, it counts as a cascade.
    pub fallback: Option<Bounds>,
    /// Whether the tight cascades may take every bin, and leave the fallback on standby.
    pub may_stand_by: bool,
    /// The share by which a cascade as large as the fallback must cut the error, since it draws every caster again.
    pub area_cost: f64,
    /// One more cascade must cut the error to this share, to be worth drawing.
    pub required_gain: f64,
}

impl Options {
    /// The error when the tight cascades end at these bins, or infinity if that is not allowed.
    fn error(&self, bins: &[Bin], ends: &[usize]) -> f64 {
        let starts = std::iter::once(&0).chain(ends);
        let cascades = starts.zip(ends).map(|(start, end)| Bin::of(&bins[*start..*end]));
        let (tight, drawn) =
            cascades.fold((0.0, 0.0), |sums, cascade| (sums.0 + cascade.error(), sums.1 + area(&cascade.bounds)));
        let expense =
            1.0 + self.fallback.map_or(0.0, |fallback| self.area_cost * drawn / area(&fallback).max(f64::MIN_POSITIVE));
        let rest = Bin::of(&bins[ends.last().map_or(0, |end| *end)..]);
        let (views, error) = match self.fallback {
            _ if self.may_stand_by && rest.bounds.is_empty() => (ends.len(), tight),
            Some(bounds) => (ends.len() + 1, tight + Bin { bounds, ..rest }.error()),
            None => return f64::INFINITY,
        };
        if views <= self.cascades {
            error * expense / self.required_gain.powi(ends.len() as i32)
        } else {
            f64::INFINITY
        }
    }
}

/// The bin at which each tight cascade ends. `old` is the last frame's answer, in this frame's bins.
pub(super) fn choose(bins: &[Bin], options: &Options, old: &[usize]) -> Vec<usize> {
    // After round n, `best[end]` has the least error of n cascades over `bins[..end]`, and their ends.
    let mut best = vec![(f64::INFINITY, Vec::new()); bins.len() + 1];
    best[0].0 = 0.0;
    let mut winner = (options.error(bins, &[]), Vec::new());
    for _ in 0..options.cascades {
        for end in (1..=bins.len()).rev() {
            let (mut group, mut least) = (Bin::default(), (f64::INFINITY, 0));
            for start in (0..end).rev() {
                group = group.join(&bins[start]);
                let error = best[start].0 + group.error();
                if error < least.0 {
                    least = (error, start);
                }
            }
            best[end] = (least.0, [&best[least.1].1[..], &[end]].concat());
        }
        best[0].0 = f64::INFINITY;
        for (_, ends) in best.iter().filter(|(error, _)| error.is_finite()) {
            let error = options.error(bins, ends);
            if error < winner.0 {
                winner = (error, ends.clone());
            }
        }
    }
    if !old.is_empty() && options.error(bins, old) <= winner.0 * HYSTERESIS { old.to_vec() } else { winner.1 }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;

    #[test]
    fn splits_match_an_exhaustive_search() {
        let mut rng = fastrand::Rng::with_seed(4);
        for round in 0..40 {
            let bin = |index: i32| {
                let depth = 1.5_f64.powi(index);
                let bounds = Bounds { min: DVec3::new(-depth, depth, 0.0), max: DVec3::new(depth, 1.5 * depth, 1.0) };
                Bin { bounds, demand: Demand::new(rng.f64().powi(3), 1.0 / depth) }
            };
            let bins: Vec<_> = (0..9).map(bin).collect();
            let fallback = (round % 2 == 0).then(|| Bin::of(&bins).bounds.grown(DVec3::ONE));
            let options = Options {
                cascades: 1 + round % 4,
                fallback,
                may_stand_by: round % 4 != 0,
                area_cost: 0.0,
                required_gain: 0.88,
            };
            let subset = |bits: u32| (1..=9).filter(|end| bits >> (end - 1) & 1 == 1).collect::<Vec<_>>();
            let least = (0..512).map(|bits| options.error(&bins, &subset(bits))).fold(f64::INFINITY, f64::min);
            assert!(least.is_finite() && options.error(&bins, &choose(&bins, &options, &[])) <= least * (1.0 + 1e-12));
        }
    }
}
