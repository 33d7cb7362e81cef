//! The frames of an animation or a turntable. Each depends on its number alone, so a range can be split.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use glam::{DMat4, DVec3};

use crate::args;
use crate::console::Failure;
use crate::stage::Motion;
use crate::values::Frames;

/// More than this from `--frames all` is a broken key time, not a wish.
const MAX_FRAMES: f64 = 1e6;

pub fn motion(options: &args::Render) -> Result<Motion, Failure> {
    match (options.turntable, options.frames) {
        (Some(steps), Some(Frames::Range { last, .. })) if last >= steps => {
            Err(Failure::Usage(format!("--frames goes up to {last}, but --turntable {steps} ends at {}", steps - 1)))
        }
        (Some(_), _) => Ok(Motion::Turntable),
        (None, Some(_)) => Ok(Motion::Animation),
        (None, None) => Ok(Motion::Still),
    }
}

/// `seconds` is what is left of the animation from frame 0.
pub fn numbers(options: &args::Render, seconds: f64) -> Result<RangeInclusive<u32>, Failure> {
    // The end of an animation is an f32, which may be just short of its last frame.
    let last = (seconds * options.fps + 1e-3).floor();
    match (options.frames, options.turntable) {
        (Some(Frames::Range { first, last }), _) => Ok(first..=last),
        (_, Some(steps)) => Ok(0..=steps - 1),
        _ if last < MAX_FRAMES => Ok(0..=last as u32),
        _ => Err(Failure::Failed(format!("the animation has over {MAX_FRAMES} frames: give --frames a range"))),
    }
}

/// Takes the camera of frame 0 to that of frame `number`, anticlockwise as seen from above.
pub fn turn(pivot: DVec3, number: u32, steps: u32) -> DMat4 {
    let angle = TAU * f64::from(number) / f64::from(steps);
    DMat4::from_translation(pivot) * DMat4::from_rotation_y(angle) * DMat4::from_translation(-pivot)
}
