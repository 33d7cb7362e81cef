//! The sky, exposure and tone curve. The shaders take these constants, and have twins of the functions.
//!
//! Radiance is relative: 1 is a white surface that faces the key illuminance.

use glam::{Vec3, Vec4, vec3};

pub(crate) const AMBIENT_ABOVE: Vec3 = vec3(0.18, 0.205, 0.26);
pub(crate) const AMBIENT_BELOW: Vec3 = vec3(0.15, 0.115, 0.075);
pub(crate) const PHONG_AMBIENT: f32 = 0.1;
/// Brighter samples are clamped, so that one glint cannot outweigh the rest of its pixel.
pub(crate) const MAX_RADIANCE: f32 = 16.0;

const SKY_ZENITH: Vec3 = vec3(0.10, 0.23, 0.56);
const SKY_HORIZON: Vec3 = vec3(0.52, 0.58, 0.66);
const SKY_NADIR: Vec3 = vec3(0.17, 0.18, 0.21);

/// The exposure is metered on a grid with this many points along each side.
const METER_GRID: u32 = 32;
const METER_TARGET: f32 = 0.17;
/// Under 1, so that a dark scene stays darker than a bright one.
const METER_ADAPTATION: f32 = 0.7;
const METER_FLOOR: f32 = 0.004;
const MAX_EXPOSURE: f32 = 2.8;

/// The constants above, as WGSL.
pub(crate) fn wgsl() -> String {
    let colors = [
        ("AMBIENT_ABOVE", AMBIENT_ABOVE),
        ("AMBIENT_BELOW", AMBIENT_BELOW),
        ("SKY_ZENITH", SKY_ZENITH),
        ("SKY_HORIZON", SKY_HORIZON),
        ("SKY_NADIR", SKY_NADIR),
    ];
    let numbers = [
        ("PHONG_AMBIENT", PHONG_AMBIENT),
        ("MAX_RADIANCE", MAX_RADIANCE),
        ("METER_TARGET", METER_TARGET),
        ("METER_ADAPTATION", METER_ADAPTATION),
        ("METER_FLOOR", METER_FLOOR),
        ("MAX_EXPOSURE", MAX_EXPOSURE),
    ];
    let colors = colors.map(|(name, c)| format!("const {name} = vec3f({:?}, {:?}, {:?});\n", c.x, c.y, c.z));
    let numbers = numbers.map(|(name, value)| format!("const {name}: f32 = {value:?};\n"));
    format!("{}{}const METER_GRID = {METER_GRID}u;\n", colors.concat(), numbers.concat())
}

pub(crate) fn luminance(color: Vec3) -> f32 {
    color.dot(vec3(0.2126, 0.7152, 0.0722))
}

pub(crate) fn sky(direction: Vec3) -> Vec3 {
    let height = direction.normalize().y;
    SKY_HORIZON.lerp(if height > 0.0 { SKY_ZENITH } else { SKY_NADIR }, 1.0 - (1.0 - height.abs()).powi(3))
}

/// From the geometric mean of luminance (Reinhard and others, "Photographic Tone Reproduction for Digital Images",
/// 2002). Alpha is how much of a pixel is not sky.
pub(crate) fn exposure(radiance: &[Vec4], [width, height]: [u32; 2]) -> f32 {
    let (mut sum, mut weight) = (0.0, 0.0);
    for point in 0..METER_GRID * METER_GRID {
        let along = |cell: u32, side: u32| (2 * cell + 1) * side / (2 * METER_GRID);
        let pixel = radiance[(along(point / METER_GRID, height) * width + along(point % METER_GRID, width)) as usize];
        sum += pixel.w * (luminance(pixel.truncate()) + METER_FLOOR).ln();
        weight += pixel.w;
    }
    let mean = if weight > 0.0 { (sum / weight).exp() } else { METER_TARGET };
    (METER_TARGET / mean).powf(METER_ADAPTATION).min(MAX_EXPOSURE)
}

/// Narkowicz's fit of the ACES filmic curve (2016), then the sRGB encoding.
pub(crate) fn tone_map(exposed: Vec3) -> Vec3 {
    exposed.map(|x| srgb_from_linear((x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14)).clamp(0.0, 1.0)))
}

pub(crate) fn srgb_from_linear(value: f32) -> f32 {
    if value <= 0.003_130_8 { 12.92 * value } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }
}

pub(crate) fn linear_from_srgb(value: f32) -> f32 {
    if value <= 0.040_45 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

pub(crate) fn byte(value: f32) -> u8 {
    (value * 255.0).round() as u8
}
