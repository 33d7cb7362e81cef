//! What the user has chosen, which outlasts a change of scene.

use shadecast::{Filter, Preset, Settings};

use crate::pilot::Steering;
use crate::syntax::Syntax;
use crate::{Compare, Options, Show};

/// The settings on one side of the divider.
#[derive(Clone, Debug)]
pub(crate) struct Side {
    pub settings: Settings,
    pub preset: Preset,
    /// What the smoothing switch goes back to.
    smooth_filter: Filter,
}

impl Side {
    pub fn new(settings: Settings, preset: Preset) -> Self {
        Self { settings, preset, smooth_filter: Filter::Linear }
    }

    /// What is drawn with.
    pub fn capped(&self) -> Settings {
        self.settings.limited_to(self.preset)
    }

    /// Off is the `point` filter. On is the filter before that, or `linear`.
    pub fn set_smoothing(&mut self, on: bool) {
        let before = std::mem::replace(&mut self.smooth_filter, Filter::Linear);
        if on {
            self.settings.filter = before;
        } else {
            self.smooth_filter = std::mem::replace(&mut self.settings.filter, Filter::Point);
        }
    }

    /// Goes round the filters by this many places.
    pub fn step_filter(&mut self, places: isize) {
        let fields = Settings::FIELDS.iter().filter(|field| field.name == "filter");
        let filters: Vec<_> = fields.flat_map(|field| Syntax::of(field).words).flat_map(str::parse).collect();
        self.settings.filter = step(&filters, self.settings.filter, places);
    }
}

pub(crate) struct Controls {
    pub show: Show,
    pub compare: Compare,
    /// Left and right.
    pub sides: [Side; 2],
    pub edits_right: bool,
    /// From 0 at the canvas's left to 1 at its right.
    pub divider: f32,
    pub light: usize,
    pub steering: Steering,
    pub marks_wrong: bool,
    pub shows_handles: bool,
    pub anti_aliases: bool,
    /// Whether frames are drawn though nothing changes.
    pub never_rests: bool,
    /// The side of a pixel of the picture, in pixels of the screen.
    pub pixel_size: u32,
}

impl Controls {
    pub fn new(options: &Options) -> Self {
        let left = Side::new(options.settings.clone(), options.preset);
        // Plain shadow mapping, as most renderers have it.
        let mut plain = Settings::default();
        (plain.filter, plain.map_size) = (Filter::Linear, Some(512));
        Self {
            show: options.show,
            compare: options.compare,
            sides: [left, Side::new(plain, Preset::High)],
            edits_right: false,
            divider: 0.5,
            light: options.light,
            steering: Steering::Orbit,
            marks_wrong: true,
            shows_handles: true,
            anti_aliases: true,
            never_rests: false,
            pixel_size: 1,
        }
    }

    /// What is compared, given that the debug views have no truth.
    pub fn comparing(&self) -> Compare {
        if self.compare == Compare::Truth && !self.show.has_truth() { Compare::Nothing } else { self.compare }
    }

    /// The index of the side that the panel, the keys and settings files apply to, and that the truth scores.
    pub fn edited(&self) -> usize {
        usize::from(self.edits_right && self.compare != Compare::Nothing)
    }

    /// What the pane with this index draws with. Beside the truth there is one pane, which shows the chosen side.
    pub fn drawn_with(&self, pane: usize) -> Settings {
        self.sides[if self.compare == Compare::Settings { pane } else { self.edited() }].capped()
    }

    pub fn side(&mut self) -> &mut Side {
        &mut self.sides[self.edited()]
    }
}

/// The item that is `places` after `from`, going round.
pub(crate) fn step<T: Copy + PartialEq>(all: &[T], from: T, places: isize) -> T {
    let index = all.iter().position(|item| *item == from).unwrap_or(0);
    all[(index as isize + places).rem_euclid(all.len() as isize) as usize]
}

#[test]
fn smoothing_goes_between_point_and_the_filter_before_it_or_linear() {
    let mut side = Side::new(Settings::default(), Preset::High);
    let mut switch = |on| {
        side.set_smoothing(on);
        side.settings.filter
    };
    assert_eq!([switch(false), switch(true)], [Filter::Point, Filter::Auto]);
    side.step_filter(-1);
    assert_eq!(side.settings.filter, Filter::Point);
    side.set_smoothing(true);
    assert_eq!(side.settings.filter, Filter::Linear);
}
