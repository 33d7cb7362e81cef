//! What recent frames cost.

use std::collections::VecDeque;
use std::time::Duration;

use shadecast::Stats;
use web_time::Instant;

#[derive(Clone, Copy)]
pub(crate) struct Sample {
    /// From the start of drawing until the device was done or the next frame began.
    pub time: Duration,
    /// The CPU time of the library's planning.
    pub prepare: Duration,
    pub stats: Stats,
}

#[derive(Default)]
pub(crate) struct History {
    /// Oldest first.
    pub samples: VecDeque<Sample>,
    unfinished: Option<(Instant, Duration, Stats)>,
}

impl History {
    pub const LENGTH: usize = 120;

    pub fn begin(&mut self, start: Instant, prepare: Duration, stats: Stats) {
        self.finish(start);
        self.unfinished = Some((start, prepare, stats));
    }

    pub fn finish(&mut self, now: Instant) {
        let Some((start, prepare, stats)) = self.unfinished.take() else { return };
        if self.samples.len() == Self::LENGTH {
            self.samples.pop_front();
        }
        self.samples.push_back(Sample { time: now - start, prepare, stats });
    }
}

#[test]
fn a_rest_between_frames_is_not_counted_and_old_frames_go() {
    let (mut history, zero) = (History::default(), Instant::now());
    let at = |milliseconds| zero + Duration::from_millis(milliseconds);
    history.begin(at(0), Duration::ZERO, Stats::default());
    history.begin(at(10), Duration::ZERO, Stats::default());
    history.finish(at(30));
    history.finish(at(500));
    history.begin(at(1000), Duration::ZERO, Stats::default());
    history.finish(at(1005));
    assert!(history.samples.iter().map(|sample| sample.time.as_millis()).eq([10, 20, 5]));

    (2000..2500).for_each(|start| history.begin(at(start), Duration::ZERO, Stats::default()));
    assert!(history.samples.iter().map(|sample| sample.time.as_millis()).eq([1; History::LENGTH]));
}
