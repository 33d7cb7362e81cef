//! The ray-traced picture and the count of wrong pixels, worked out a little in each frame.

use std::sync::Arc;
use std::time::Duration;

use eframe::egui::{self, ColorImage, TextureHandle, TextureOptions};
use image::RgbaImage;
use shadecast::{Filter, Settings};
use shadecast_render::{Comparison, Error, Frame, Readback, Tracer, Verdict};
use web_time::Instant;

use crate::pane::{Pane, Shot};

/// The work done in one frame, and the pixels between looks at the clock.
const SLICE: Duration = Duration::from_millis(40);
const STEP: usize = 2048;

/// For one pose of the scene.
#[derive(Default)]
pub(crate) struct Truth {
    tracer: Option<(Settings, Arc<Tracer>)>,
    pub view: Option<TracedView>,
}

/// For one camera and light. A change of settings keeps what has been traced.
pub(crate) struct TracedView {
    pub picture: Option<TextureHandle>,
    /// With its marks.
    pub verdict: Option<(Verdict, TextureHandle)>,
    frame: Frame,
    comparison: Comparison,
    /// The revision of the pane that is being scored.
    scored: Option<u64>,
    readback: Option<Readback>,
}

impl Truth {
    /// Drops what no longer matches the pane and, if it is `at_rest`, works on. Returns whether work is left.
    pub fn update(&mut self, egui: &egui::Context, pane: &mut Pane, shot: &Shot, at_rest: bool) -> Result<bool, Error> {
        let settings = traced_settings(&shot.settings, pane.renderer.shadows().filter());
        self.tracer.take_if(|(used, _)| *used != settings);
        self.view.take_if(|view| view.frame != shot.frame || self.tracer.is_none());
        if let Some(view) = self.view.as_mut().filter(|view| view.scored != Some(pane.revision)) {
            (view.scored, view.verdict) = (None, None);
        }
        if !at_rest {
            return Ok(true);
        }

        let build = || (settings.clone(), Arc::new(Tracer::new(Arc::clone(pane.renderer.scene()), settings)));
        let (_, tracer) = self.tracer.get_or_insert_with(build);
        let view = match &mut self.view {
            Some(view) => view,
            empty => empty.insert(TracedView::new(Arc::clone(tracer), &shot.frame)?),
        };
        if view.scored.is_none() {
            (view.scored, view.readback) = (Some(pane.revision), Some(pane.read_visibility(shot)?));
        }
        view.work(egui)?;
        Ok(view.verdict.is_none())
    }
}

impl TracedView {
    fn new(tracer: Arc<Tracer>, frame: &Frame) -> Result<Self, Error> {
        let comparison = Comparison::new(tracer, frame)?;
        Ok(Self { picture: None, verdict: None, frame: frame.clone(), comparison, scored: None, readback: None })
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f32 {
        self.comparison.progress()
    }

    fn work(&mut self, egui: &egui::Context) -> Result<(), Error> {
        if let Some(rgba) = self.readback.as_ref().and_then(Readback::poll) {
            self.readback = None;
            self.comparison.submit(rgba?.into_iter().step_by(4).collect())?;
        }
        let start = Instant::now();
        while self.comparison.advance(STEP) && start.elapsed() < SLICE {}

        if self.picture.is_none() {
            self.picture = self.comparison.truth().map(|picture| upload(egui, &picture.into_rgba8()));
        }
        if self.verdict.is_none()
            && self.readback.is_none()
            && let Some(verdict) = self.comparison.verdict()
        {
            let marks = upload(egui, &verdict.marks);
            self.verdict = Some((verdict, marks));
        }
        Ok(())
    }
}

/// Only what the tracer honours, so that other changes do not restart it.
fn traced_settings(settings: &Settings, filter: Filter) -> Settings {
    let mut traced = Settings::default();
    (traced.shadow_distance, traced.outside) = (settings.shadow_distance, settings.outside);
    if settings.antialias == 0 {
        traced.antialias = 0;
    }
    if matches!(filter, Filter::Soft | Filter::Area) {
        traced.filter = filter;
    }
    traced
}

fn upload(egui: &egui::Context, picture: &RgbaImage) -> TextureHandle {
    let size = [picture.width(), picture.height()].map(|side| side as usize);
    egui.load_texture("truth", ColorImage::from_rgba_unmultiplied(size, picture), TextureOptions::NEAREST)
}
