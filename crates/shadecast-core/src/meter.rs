//! What back ends measure for [`Stats`](crate::Stats): counts of their calls, and the times of their passes.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use crate::plan::ScreenKernel;
use crate::report::PassTimes;

/// A kind of call that a back end counts as it makes it.
#[derive(Clone, Copy, Debug)]
pub enum Counted {
    /// A compute dispatch.
    Dispatch,
    /// An upload, a copy or a read-back.
    Copy,
    /// The creation of a buffer or a texture.
    Resource,
    /// The creation of a pipeline or a shader.
    Pipeline,
}

/// The calls since the last `prepare` began.
#[derive(Debug, Default)]
pub struct Counters([AtomicU32; 4]);

impl Counters {
    /// Counts one call.
    pub fn add(&self, call: Counted) {
        self.0[call as usize].fetch_add(1, Relaxed);
    }

    pub(crate) fn get(&self, call: Counted) -> u32 {
        self.0[call as usize].load(Relaxed)
    }

    pub(crate) fn reset(&self) {
        self.0.iter().for_each(|count| count.store(0, Relaxed));
    }
}

/// The field of [`PassTimes`] that a stretch of work adds to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is the field of that name")]
pub enum Timed {
    Deform,
    Maps,
    Blur,
    Summary,
    ScreenTiles,
    ScreenClassify,
    ScreenRays,
    ScreenRest,
}

impl From<ScreenKernel> for Timed {
    fn from(kernel: ScreenKernel) -> Self {
        use ScreenKernel::*;
        match kernel {
            Resolve | Tiles | AreaTiles | Size => Self::ScreenTiles,
            Classify => Self::ScreenClassify,
            Report => Self::Summary,
            _ if kernel.casts_rays() => Self::ScreenRays,
            _ => Self::ScreenRest,
        }
    }
}

/// The stretches of work that were timed in one camera's frame. Each has a timestamp at its start, and the next at its end.
#[derive(Clone, Debug, Default)]
pub struct Spans {
    /// The camera's id.
    pub camera: u32,
    timed: Vec<Timed>,
}

/// A camera's id, and the times of one of its frames unless the timestamps told nothing.
pub type FrameTimes = (u32, Option<PassTimes>);

impl Spans {
    /// Enough for a frame with four screen passes. Any later work goes untimed.
    pub const MOST_TIMESTAMPS: u32 = 64;

    /// No stretches yet, for the camera with this id.
    pub fn of(camera: u32) -> Self {
        Self { camera, timed: Vec::new() }
    }

    /// The timestamps in use.
    pub fn timestamps(&self) -> u32 {
        2 * self.timed.len() as u32
    }

    /// Adds a stretch if there is room, and returns the number of its first timestamp.
    pub fn add(&mut self, timed: Timed) -> Option<u32> {
        Some(self.timestamps()).filter(|first| *first < Self::MOST_TIMESTAMPS).inspect(|_| self.timed.push(timed))
    }

    /// Adds up the stretches from their timestamps.
    pub fn read(&self, timestamps: &[u64], nanoseconds_per_tick: f64) -> FrameTimes {
        (self.camera, self.times(timestamps, nanoseconds_per_tick))
    }

    /// A query that was not written reads 0, a counter may be reset between two, and a browser's clock may be too coarse to
    /// tell any apart.
    fn times(&self, timestamps: &[u64], nanoseconds_per_tick: f64) -> Option<PassTimes> {
        let mut times = PassTimes::default();
        for (timed, &[start, end]) in self.timed.iter().zip(timestamps.as_chunks().0) {
            let ticks = end.checked_sub(start).filter(|_| start > 0)?;
            *match timed {
                Timed::Deform => &mut times.deform,
                Timed::Maps => &mut times.maps,
                Timed::Blur => &mut times.blur,
                Timed::Summary => &mut times.summary,
                Timed::ScreenTiles => &mut times.screen_tiles,
                Timed::ScreenClassify => &mut times.screen_classify,
                Timed::ScreenRays => &mut times.screen_rays,
                Timed::ScreenRest => &mut times.screen_rest,
            } += Duration::from_nanos((ticks as f64 * nanoseconds_per_tick) as u64);
        }
        (self.timed.is_empty() || !times.total().is_zero()).then_some(times)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zero_or_unordered_timestamps_give_no_time() {
        let spans = Spans { camera: 0, timed: vec![Timed::Maps] };
        assert_eq!(spans.times(&[1000, 3000], 2.5).unwrap().maps, Duration::from_micros(5));
        for stamps in [[0, 0], [0, 3000], [1000, 0], [3000, 1000], [1000, 1000]] {
            assert_eq!(spans.times(&stamps, 2.5), None, "{stamps:?}");
        }
        assert_eq!(spans.times(&[1000, 3000], 0.0), None);
    }

    #[test]
    fn stretches_add_up_by_pass_without_the_gaps_between_them() {
        let mut spans = Spans::default();
        let firsts = [Timed::Deform, Timed::ScreenRays, Timed::Blur, Timed::Deform].map(|timed| spans.add(timed));
        assert_eq!(firsts, [0, 2, 4, 6].map(Some));
        let [deform, screen_rays] = [4, 20].map(Duration::from_nanos);
        let expected = PassTimes { deform, screen_rays, ..PassTimes::default() };
        assert_eq!(spans.times(&[1, 2, 10, 30, 40, 40, 50, 53], 1.0), Some(expected));
        assert_eq!((0..100).filter_map(|_| spans.add(Timed::Maps)).last(), Some(Spans::MOST_TIMESTAMPS - 2));
    }
}
