//! Which pixels have a clear answer to whether a light reaches them.

use glam::{DVec2, dvec2};

use crate::cpu::Receiver;
use crate::lamp::Lamp;
use crate::view::View;
use crate::{Frame, Tracer};

/// Surfaces that a light meets at this cosine or less are not scored.
const GRAZING: f64 = 0.1;
/// The outer share of a spot's half-angle is not scored.
const RIM: f64 = 0.02;
/// An answer that changes within this many pixels is not scored.
const DOUBT: f64 = 1.0 / 16.0;

/// Answers for the light of one frame.
pub(crate) struct Examiner<'a> {
    tracer: &'a Tracer,
    light: usize,
    lamp: Lamp,
    cos_rim: f64,
}

impl<'a> Examiner<'a> {
    pub fn new(tracer: &'a Tracer, frame: &Frame) -> Self {
        let lamp = Lamp::new(&tracer.scene().lights[frame.light], frame.shading, 1.0);
        let cos_rim = if lamp.cos_outer > -1.0 { (lamp.cos_outer.acos() * (1.0 - RIM)).cos() } else { lamp.cos_outer };
        Self { tracer, light: frame.light, lamp, cos_rim }
    }

    /// Whether the point is lit, or `None` if it is not scored.
    pub fn answer(&self, receiver: Option<Receiver>) -> Option<bool> {
        let (receiver, lamp) = (&receiver?, &self.lamp);
        let (to_light, distance) = lamp.seen_from(receiver.position);
        let is_outside = distance > lamp.range || -to_light.dot(lamp.direction) <= self.cos_rim;
        if to_light.dot(receiver.normal) <= GRAZING || is_outside {
            return None;
        }
        let visibility = self.tracer.visibility(self.light, lamp, receiver);
        (visibility == 0.0 || visibility == 1.0).then_some(visibility == 1.0)
    }

    /// What lies just off a pixel's centre. The pixel is scored only if all of it has the centre's answer.
    pub fn surroundings(&self, view: &View, centre: DVec2) -> [Option<Receiver>; 4] {
        let offsets = [dvec2(-1.0, -1.0), dvec2(1.0, -1.0), dvec2(-1.0, 1.0), dvec2(1.0, 1.0)];
        offsets.map(|offset| self.tracer.receiver(view, centre + offset * DOUBT))
    }
}

/// Whether every pixel within `radius` has the same answer as this one.
pub(crate) fn is_uniform(answers: &[Option<bool>], [width, height]: [u32; 2], index: usize, radius: u32) -> bool {
    let span = |at: u32, side: u32| at.saturating_sub(radius) as usize..(at + radius + 1).min(side) as usize;
    let columns = span(index as u32 % width, width);
    span(index as u32 / width, height)
        .all(|row| answers[row * width as usize..][columns.clone()].iter().all(|answer| *answer == answers[index]))
}
