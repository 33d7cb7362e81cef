//! Which pixels have a clear answer to how much of a light reaches them.

use std::cmp::Ordering;

use glam::{DVec2, UVec3, Vec3, dvec2};

use crate::cpu::{MANY_POINTS, Receiver};
use crate::lamp::Lamp;
use crate::view::View;
use crate::{Frame, Tracer, look};

/// Surfaces that a light meets at this cosine or less are not scored.
const GRAZING: f64 = 0.1;
/// The outer share of a spot's half-angle is not scored.
const RIM: f64 = 0.02;
/// An answer that changes within this many pixels is not scored.
const DOUBT: f64 = 1.0 / 16.0;

/// The red, green and blue of a light at a point, of which 255 is all.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Answer(pub [u8; 3]);

impl Answer {
    /// The mean of the three.
    pub fn level(self) -> u8 {
        ((self.0.into_iter().map(u16::from).sum::<u16>() + 1) / 3) as u8
    }

    /// By how much `other` is over it, in the channel in which they differ most.
    fn excess(self, other: Self) -> i16 {
        let differences = (0..3).map(|channel| i16::from(other.0[channel]) - i16::from(self.0[channel]));
        differences.max_by_key(|difference| difference.abs()).unwrap_or(0)
    }

    /// Whether they are within a tenth of each other.
    pub fn resembles(self, other: Self) -> bool {
        self.excess(other).abs() <= 25
    }

    /// Whether what was drawn is too dark, right or too light. For a `whole` pixel it is wrong if it is off by a fifth. At a
    /// point it is wrong if it is off by a half, or under glass or in a penumbra by a tenth.
    pub fn judge(self, drawn: Self, whole: bool) -> Ordering {
        let is_tinted = self.0 != [0; 3] && self.0 != [255; 3];
        let allowed = match () {
            () if whole => 51,
            () if is_tinted => 25,
            () => 127,
        };
        if self.excess(drawn).abs() > allowed { self.excess(drawn).cmp(&0) } else { Ordering::Equal }
    }
}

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

    /// `None` if the point is not scored.
    pub fn answer(&self, receiver: Option<Receiver>) -> Option<Answer> {
        let (receiver, lamp) = (&receiver?, &self.lamp);
        let (to_light, distance) = lamp.seen_from(receiver.position);
        let is_outside = distance > lamp.range || -to_light.dot(lamp.direction) <= self.cos_rim;
        if to_light.dot(receiver.normal).min(to_light.dot(receiver.shading_normal())) <= GRAZING || is_outside {
            return None;
        }
        let light = self.tracer.transmittance(self.light, lamp, &receiver.flat());
        // What a smooth surface's own facets cast has no true answer. Every other shadow on it has.
        let is_faceted = light != Vec3::ONE && receiver.smooth_normal.is_some();
        if is_faceted && self.tracer.transmittance(self.light, lamp, receiver) != light {
            return None;
        }
        let is_clear = light == Vec3::ZERO || light == Vec3::ONE || !self.tracer.fades(receiver);
        is_clear.then(|| Answer(light.to_array().map(look::byte)))
    }

    /// The answer for a pixel that may be at an edge, given that at its centre. It is the mean over the pixel, which must show
    /// one surface. Without antialiasing it is the centre's, which must also hold just off the centre.
    pub fn examine(&self, view: &View, pixel: DVec2, central: Answer) -> Option<Answer> {
        if self.tracer.antialiases() {
            let receivers = self.tracer.across_pixel(view, pixel, self.tracer.receiver(view, pixel)?, MANY_POINTS);
            let sum: UVec3 =
                receivers.map(|it| Some(UVec3::from(self.answer(it)?.0.map(u32::from)))).sum::<Option<_>>()?;
            return Some(Answer(((sum + MANY_POINTS / 2) / MANY_POINTS).to_array().map(|level| level as u8)));
        }
        let offsets = [dvec2(-1.0, -1.0), dvec2(1.0, -1.0), dvec2(-1.0, 1.0), dvec2(1.0, 1.0)];
        let nearby = |offset: DVec2| self.answer(self.tracer.receiver(view, pixel + offset * DOUBT));
        offsets
            .into_iter()
            .all(|offset| nearby(offset).is_some_and(|other| other.resembles(central)))
            .then_some(central)
    }
}

/// Whether every pixel within `radius` has about the same answer as this one.
pub(crate) fn is_uniform(answers: &[Option<Answer>], [width, height]: [u32; 2], index: usize, radius: u32) -> bool {
    let span = |at: u32, side: u32| at.saturating_sub(radius) as usize..(at + radius + 1).min(side) as usize;
    let columns = span(index as u32 % width, width);
    let is_alike = |other: &Option<Answer>| other.zip(answers[index]).is_some_and(|(other, own)| other.resembles(own));
    span(index as u32 / width, height).all(|row| answers[row * width as usize..][columns.clone()].iter().all(is_alike))
}
