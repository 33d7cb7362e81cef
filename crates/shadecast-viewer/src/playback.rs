//! The animation's clock.

/// Times are in seconds.
#[derive(Debug)]
pub(crate) struct Playback {
    pub time: f64,
    pub speed: f64,
    pub playing: bool,
}

impl Playback {
    /// It plays at once, unless a moment was asked for.
    pub fn new(moment: Option<f64>) -> Self {
        Self { time: moment.unwrap_or(0.0), speed: 1.0, playing: moment.is_none() }
    }

    /// Loops at `duration`, or stops there if it is paused. It returns whether time runs.
    pub fn advance(&mut self, elapsed: f64, duration: f64) -> bool {
        let runs = self.playing && duration > 0.0;
        self.time = self.time.min(duration);
        if runs {
            self.time = (self.time + elapsed * self.speed).rem_euclid(duration);
        }
        runs
    }
}

#[test]
fn time_loops_at_its_speed_and_stands_when_paused_or_there_is_no_animation() {
    let mut playback = Playback { speed: 2.0, ..Playback::new(None) };
    assert!(!playback.advance(1.0, 0.0));
    assert!(playback.advance(1.75, 3.0));
    assert_eq!(playback.time, 0.5);

    let mut held = Playback::new(Some(7.0));
    assert!(!held.advance(1.0, 3.0));
    assert_eq!(held.time, 3.0);
}
