//! Vertex and face colours, whose scale files leave unsaid or declare wrongly.

use crate::images::linear_from_srgb;

/// The value of a channel at its brightest: 1, 255 or 65535. `declared` is what the channels' type suggests.
///
/// Most colours must be twice past a scale to overrule it, so that highlights and overshoot do not darken the rest.
pub(crate) fn full_scale(colors: impl Iterator<Item = [f32; 3]>, declared: f32) -> f32 {
    let (mut count, mut past_unit, mut past_byte, mut brightest, mut are_whole) = (0u64, 0, 0, 0f32, true);
    for color in colors.filter(|color| color.iter().all(|channel| channel.is_finite())) {
        let peak = color.into_iter().fold(0.0, f32::max);
        count += u64::from(peak > 0.0);
        past_unit += u64::from(peak >= 2.0);
        past_byte += u64::from(peak >= 512.0);
        brightest = brightest.max(peak);
        are_whole &= color.iter().all(|channel| channel.fract() == 0.0);
    }
    if past_byte * 2 > count || declared > 255.0 && brightest > 255.0 {
        65535.0
    } else if past_unit * 2 > count || are_whole && (past_unit > 0 || declared > 1.0) {
        255.0
    } else {
        1.0
    }
}

/// A linear colour from sRGB channels that run from 0 to `full`.
pub(crate) fn linear(channels: [f32; 3], full: f32) -> [f32; 4] {
    let fraction = |channel: f32| if channel.is_nan() { 1.0 } else { (channel / full).clamp(0.0, 1.0) };
    let [red, green, blue] = channels.map(|channel| linear_from_srgb(fraction(channel)));
    [red, green, blue, 1.0]
}

pub(crate) fn rgb(&[red, green, blue, _]: &[f32; 4]) -> [f32; 3] {
    [red, green, blue]
}
