//! Compares the GPU's shadows with ray-traced ones.

use std::cmp::Ordering;

use image::{Rgb, RgbImage};
use rayon::prelude::*;

use crate::answers::{Answer, Examiner, is_uniform};
use crate::cpu::Receiver;
use crate::view::View;
use crate::{Error, Frame, Pass, Picture, Renderer, Tracer};

/// A stain has no edge within this many pixels.
const STAIN_CLEARANCE: u32 = 4;

/// One light's errors, as counts of pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Score {
    /// Pixels with a clear answer. This leaves out the background, surfaces with N·L of 0.1 or less, the rim and
    /// outside of a spot's cone, all beyond the light's range, fades, the shadows of a smooth surface's own facets, and
    /// pixels that show more than one surface. With `antialias` at 0, it leaves out answers that change within 1/16 pixel.
    pub scored: u64,
    /// Over a fifth under the pixel's lit share, in some channel. With `antialias` at 0 or a soft filter, the centre's answer
    /// counts: it must be within a half, or under glass or in a penumbra within a tenth.
    pub too_dark: u64,
    /// Over a fifth above the pixel's lit share, with the limits of [`too_dark`](Self::too_dark).
    pub too_light: u64,
    /// Off by over a tenth, five pixels or more from any edge.
    pub stains: u64,
    /// Scored pixels in which the exact filter cast a ray.
    pub traced: u64,
}

impl Score {
    /// Too dark or too light.
    pub fn wrong(&self) -> u64 {
        self.too_dark + self.too_light
    }

    /// `count` for each 10,000 scored pixels, or 0 if there are none.
    pub fn per_10k(&self, count: u64) -> f64 {
        count as f64 * 1e4 / self.scored.max(1) as f64
    }
}

/// In rising order of what the picture of differences prefers to show.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Fault {
    #[default]
    None,
    Stain,
    TooLight,
    TooDark,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    scored: u32,
    /// The sum of the true levels.
    lit: u32,
    worst: Fault,
}

/// One view, drawn once by each back end, against which any number of lights can be scored.
pub struct Audit<'a> {
    renderer: &'a mut Renderer,
    tracer: &'a Tracer,
    frame: Frame,
    view: View,
    receivers: Vec<Option<Receiver>>,
    tallies: Vec<Tally>,
}

impl<'a> Audit<'a> {
    /// Draws the maps and traces the camera rays for the camera and size of `frame`.
    /// The renderer and the tracer must hold the same scene.
    ///
    /// # Errors
    ///
    /// If the frame cannot be drawn.
    pub fn new(renderer: &'a mut Renderer, tracer: &'a Tracer, frame: &Frame) -> Result<Self, Error> {
        let frame = Frame { pass: Pass::Visibility, smooth_shading: true, ..frame.clone() };
        renderer.draw_for_audit(&frame)?;
        let view = View::new(&frame);
        let pixels = (frame.size[0] * frame.size[1]) as usize;
        let receivers = (0..pixels).into_par_iter().map(|index| tracer.receiver(&view, frame.centre(index))).collect();
        Ok(Self { renderer, tracer, frame, view, receivers, tallies: vec![Tally::default(); pixels] })
    }

    /// Scores the light with this index in the scene.
    ///
    /// # Errors
    ///
    /// If there is no such light, or the device fails.
    pub fn score(&mut self, light: usize) -> Result<Score, Error> {
        self.frame.light = light;
        self.frame.check(self.tracer.scene().lights.len())?;
        let drawn = self.renderer.read_light(&self.frame, light)?;
        let truth = self.truth(&drawn);

        let mut score = Score::default();
        for (index, (&answer, &(color, traced))) in truth.iter().zip(&drawn).enumerate() {
            let Some(answer) = answer else { continue };
            let stained =
                !answer.resembles(Answer(color)) && is_uniform(&truth, self.frame.size, index, STAIN_CLEARANCE);
            let fault = match answer.judge(Answer(color), self.tracer.antialiases()) {
                Ordering::Less => Fault::TooDark,
                Ordering::Greater => Fault::TooLight,
                Ordering::Equal if stained => Fault::Stain,
                Ordering::Equal => Fault::None,
            };
            score.scored += 1;
            score.too_dark += u64::from(fault == Fault::TooDark);
            score.too_light += u64::from(fault == Fault::TooLight);
            score.stains += u64::from(stained);
            score.traced += u64::from(traced);
            let tally = &mut self.tallies[index];
            let lit = tally.lit + u32::from(answer.level());
            *tally = Tally { scored: tally.scored + 1, lit, worst: tally.worst.max(fault) };
        }
        Ok(score)
    }

    /// The lights scored so far: red where one is too dark, blue where too light, and yellow for other stains.
    /// The rest is the true shadows in grey, and black where nothing is scored.
    pub fn differences(&self) -> Picture {
        let [width, height] = self.frame.size;
        let color = |x: u32, y: u32| match self.tallies[(y * width + x) as usize] {
            Tally { worst: Fault::TooDark, .. } => Rgb([255, 0, 0]),
            Tally { worst: Fault::TooLight, .. } => Rgb([0, 96, 255]),
            Tally { worst: Fault::Stain, .. } => Rgb([255, 208, 0]),
            Tally { scored: 0, .. } => Rgb([0; 3]),
            Tally { scored, lit, .. } => Rgb([(72 + 128 * lit / (255 * scored)) as u8; 3]),
        };
        RgbImage::from_fn(width, height, color).into()
    }

    /// `None` for a pixel that is not scored.
    fn truth(&self, drawn: &[([u8; 3], bool)]) -> Vec<Option<Answer>> {
        let (examiner, view, frame) = (Examiner::new(self.tracer, &self.frame), &self.view, &self.frame);
        let answer = |receiver: &Option<Receiver>| examiner.answer(*receiver);
        let central: Vec<_> = self.receivers.par_iter().with_max_len(4096).map(answer).collect();

        // A closer look costs more rays, so it is taken only at edges and where the pictures differ.
        let confirm = |index: usize| {
            let lit = central[index]?;
            if drawn[index].0 == lit.0 && is_uniform(&central, frame.size, index, 1) {
                return Some(lit);
            }
            examiner.examine(view, frame.centre(index), lit)
        };
        (0..central.len()).into_par_iter().with_max_len(4096).map(confirm).collect()
    }
}
