//! Parsers for the values of options.

use glam::DVec3;
use shadecast_render::Frame;
pub use shadecast_render::Placed;

/// The frames to draw.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Frames {
    All,
    Range { first: u32, last: u32 },
}

fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let number = |part: &str| match part.trim().parse::<f64>() {
        Ok(value) if (value as f32).is_finite() => Ok(value),
        _ => Err(format!("{part:?} is not a finite number")),
    };
    let values = text.split(',').map(number).collect::<Result<Vec<_>, _>>()?;
    let expected = if N == 1 { "one number".to_owned() } else { format!("{N} numbers with commas between them") };
    values.try_into().map_err(|_| format!("expected {expected}"))
}

fn number(text: &str, accept: impl Fn(f64) -> bool, expected: &str) -> Result<f64, String> {
    let [value] = numbers(text)?;
    if accept(value) { Ok(value) } else { Err(format!("expected {expected}")) }
}

pub fn not_negative(text: &str) -> Result<f64, String> {
    number(text, |value| value >= 0.0, "0 or more")
}

pub fn positive(text: &str) -> Result<f64, String> {
    number(text, |value| value >= 1e-6, "a number above 0")
}

pub fn frames(text: &str) -> Result<Frames, String> {
    let number = |text: &str| text.trim().parse::<u32>().ok();
    let range = match text.split_once("..").or(text.split_once('-')) {
        _ if text.eq_ignore_ascii_case("all") => return Ok(Frames::All),
        Some((first, last)) => number(first).zip(number(last)),
        None => number(text).and_then(|count| Some((0, count.checked_sub(1)?))),
    };
    let range = range.filter(|(first, last)| first <= last).map(|(first, last)| Frames::Range { first, last });
    range.ok_or_else(|| "expected FIRST..LAST in rising order, a count above 0, or all".to_owned())
}

pub fn fraction(text: &str) -> Result<f64, String> {
    number(text, |value| (0.0..=1.0).contains(&value), "a fraction from 0 to 1")
}

pub fn field_of_view(text: &str) -> Result<f64, String> {
    number(text, |value| value > 0.0 && value < 180.0, "degrees above 0 and below 180")
}

pub fn position(text: &str) -> Result<DVec3, String> {
    numbers(text).map(DVec3::from)
}

pub fn size(text: &str) -> Result<[u32; 2], String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| (1..=Frame::MAX_SIDE).contains(side));
    let sides = text.split_once(['x', 'X']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or_else(|| format!("expected WIDTHxHEIGHT, each from 1 to {}", Frame::MAX_SIDE))
}

pub fn sun(text: &str) -> Result<Placed, String> {
    let [azimuth, elevation] = numbers(text)?;
    if elevation.abs() > 90.0 {
        return Err("the elevation is from -90 to 90 degrees".to_owned());
    }
    Ok(Placed::Sun { azimuth, elevation })
}

pub fn point(text: &str) -> Result<Placed, String> {
    position(text).map(Placed::Point)
}

pub fn spot(text: &str) -> Result<Placed, String> {
    let [x, y, z, target @ .., half_angle] = numbers::<7>(text)?;
    let (position, target) = (DVec3::new(x, y, z), DVec3::from(target));
    if position == target {
        Err("a spot cannot aim at its own position".to_owned())
    } else if !(0.0..=180.0).contains(&half_angle) {
        Err("the angle from the axis to the cone's edge is from 0 to 180 degrees".to_owned())
    } else {
        Ok(Placed::Spot { position, target, half_angle })
    }
}
