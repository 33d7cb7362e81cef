//! An audit of one light that never waits: it takes pixels that are already drawn, and traces a few at a time.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use glam::Vec4;
use image::{Rgba, RgbaImage};

use crate::answers::{Answer, Examiner, is_uniform};
use crate::cpu::{each_pixel, grey_picture};
use crate::view::View;
use crate::{Error, Frame, Pass, Picture, Tracer, film, key_illuminance};

/// Traces a frame and scores pictures of it, in steps that can be spread over a window's frames.
pub struct Comparison {
    tracer: Arc<Tracer>,
    frame: Frame,
    /// The true picture so far: one of the two, by the frame's pass.
    radiance: Vec<Vec4>,
    levels: Vec<u8>,
    /// At each pixel's centre, so far.
    answers: Vec<Option<Answer>>,
    /// Each pixel's answer after a closer look, once a picture has needed it.
    examined: Vec<OnceLock<Option<Answer>>>,
    drawn: Vec<u8>,
    /// What each pixel of `drawn` is scored against, so far.
    scored: Vec<Option<Answer>>,
}

/// The errors in a picture, counted as in a [`Score`](crate::Score).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Verdict {
    /// Red where the drawn shadow is too dark, blue where it is too light, and clear elsewhere.
    pub marks: RgbaImage,
    /// Pixels with a clear answer.
    pub scored: u64,
    /// Drawn too dark.
    pub too_dark: u64,
    /// Drawn too light.
    pub too_light: u64,
}

impl Comparison {
    /// Traces nothing yet. The true picture is in colour if the frame is, and else the visibility pass.
    ///
    /// # Errors
    ///
    /// If the frame cannot be drawn as asked.
    pub fn new(tracer: Arc<Tracer>, frame: &Frame) -> Result<Self, Error> {
        Frame { pass: Pass::Visibility, ..frame.clone() }.check(tracer.scene().lights.len())?;
        let key = frame.key_illuminance.unwrap_or_else(|| key_illuminance(tracer.scene()));
        let frame = Frame { key_illuminance: Some(key), transparent: false, ..frame.clone() };
        let examined = frame.pixels().map(|_| OnceLock::new()).collect();
        let (radiance, levels, answers, drawn, scored) = Default::default();
        Ok(Self { tracer, frame, radiance, levels, answers, examined, drawn, scored })
    }

    /// Takes a picture to score in place of the last: the visibility pass for the frame's light, with
    /// [smooth shading](Frame::smooth_shading). It has a byte for each
    /// pixel in rows from the top. What has been traced is kept.
    ///
    /// # Errors
    ///
    /// If it has another size.
    pub fn submit(&mut self, visibility: Vec<u8>) -> Result<(), Error> {
        if visibility.len() != self.frame.pixels().len() {
            return Err(Error::Invalid("the drawn picture is not of the frame's size".to_owned()));
        }
        (self.drawn, self.scored) = (visibility, Vec::new());
        Ok(())
    }

    /// How much is done, from 0 to 1.
    pub fn progress(&self) -> f32 {
        (3 * self.answers.len() + self.scored.len()) as f32 / (4 * self.frame.pixels().len()) as f32
    }

    /// Works on up to this many more pixels. It returns false if there were none.
    pub fn advance(&mut self, pixels: usize) -> bool {
        let next = |done: usize, all: usize| done..all.min(done.saturating_add(pixels));
        let (tracer, frame) = (&*self.tracer, &self.frame);
        let (examiner, view) = (Examiner::new(tracer, frame), View::new(frame));

        let untraced = next(self.answers.len(), frame.pixels().len());
        if !untraced.is_empty() {
            match frame.pass {
                Pass::Color => self.radiance.extend(tracer.radiance(frame, untraced.clone())),
                _ => self.levels.extend(tracer.levels(frame, untraced.clone())),
            }
            let answer = |index| examiner.answer(tracer.receiver(&view, frame.centre(index)));
            self.answers.extend(each_pixel(untraced, answer));
            return true;
        }

        let truth = |index: usize| {
            let lit = self.answers[index]?;
            let examine = || examiner.examine(&view, frame.centre(index), lit);
            let is_plain = self.drawn[index] == lit.level() && is_uniform(&self.answers, frame.size, index, 1);
            if is_plain { Some(lit) } else { *self.examined[index].get_or_init(examine) }
        };
        let more = each_pixel(next(self.scored.len(), self.drawn.len()), truth);
        self.scored.extend(&more);
        !more.is_empty()
    }

    /// The ray-traced picture, once it is whole.
    pub fn truth(&self) -> Option<Picture> {
        match self.frame.pass {
            _ if self.answers.len() < self.frame.pixels().len() => None,
            Pass::Color => film::develop(&self.frame, |_| Ok(self.radiance.clone())).ok(),
            _ => Some(grey_picture(&self.frame, &self.levels)),
        }
    }

    /// The errors in the picture last [submitted](Self::submit), once all of it is scored.
    pub fn verdict(&self) -> Option<Verdict> {
        if self.scored.len() < self.frame.pixels().len() {
            return None;
        }
        let [width, height] = self.frame.size;
        let (mut verdict, mut marks) = (Verdict::default(), RgbaImage::new(width, height));
        for (index, mark) in marks.pixels_mut().enumerate() {
            let Some(answer) = self.scored[index] else { continue };
            verdict.scored += 1;
            match Answer([answer.level(); 3]).judge(Answer([self.drawn[index]; 3]), self.tracer.antialiases()) {
                Ordering::Less => (verdict.too_dark, *mark) = (verdict.too_dark + 1, Rgba([255, 0, 0, 255])),
                Ordering::Greater => (verdict.too_light, *mark) = (verdict.too_light + 1, Rgba([0, 96, 255, 255])),
                Ordering::Equal => {}
            }
        }
        Some(Verdict { marks, ..verdict })
    }
}
