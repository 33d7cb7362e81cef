//! Texture filtering, as graphics APIs define it.

use std::sync::OnceLock;

use glam::{DVec2, Vec4, dvec2};
use shadecast_scene::{Image, Sampler, Scene, Texture, Wrap};

use crate::mips::{LINEAR_FROM_SRGB, smaller_levels};

/// Texture coordinates, and how far they move in one pixel along x and along y.
#[derive(Clone, Copy)]
pub(super) struct Footprint {
    pub uv: DVec2,
    pub steps: [DVec2; 2],
}

/// For each image, its smaller levels as linear data and as sRGB, made when first needed.
pub(super) struct Mips(Vec<[OnceLock<Vec<Image>>; 2]>);

impl Mips {
    pub fn new(scene: &Scene) -> Self {
        Self(scene.images.iter().map(|_| Default::default()).collect())
    }

    pub fn trilinear(&self, scene: &Scene, texture: Texture, srgb: bool, footprint: Footprint, bias: f32) -> Vec4 {
        let image = &scene.images[texture.image];
        let [x, y] = footprint.steps.map(|step| (step * dvec2(image.width.into(), image.height.into())).length());
        let level = x.max(y).log2() as f32 + bias;
        if level <= 0.0 || level.is_nan() {
            return bilinear(image, texture.sampler, footprint.uv, srgb);
        }
        let smaller = self.0[texture.image][usize::from(srgb)].get_or_init(|| smaller_levels(image, srgb));
        let mut sampler = texture.sampler;
        sampler.nearest = false;
        let level = level.min(smaller.len() as f32);
        let at = |level: f32| (level as usize).checked_sub(1).map_or(image, |index| &smaller[index]);
        let [fine, coarse] =
            [level.floor(), level.ceil()].map(|level| bilinear(at(level), sampler, footprint.uv, srgb));
        fine.lerp(coarse, level.fract())
    }
}

pub(crate) fn bilinear(image: &Image, sampler: Sampler, uv: DVec2, srgb: bool) -> Vec4 {
    let texel = |at: DVec2| {
        let (x, y) = (wrap(at.x, image.width, sampler.wrap[0]), wrap(at.y, image.height, sampler.wrap[1]));
        let bytes = image.rgba.as_chunks::<4>().0[y * image.width as usize + x];
        let color = |code: u8| if srgb { LINEAR_FROM_SRGB[usize::from(code)] } else { f32::from(code) / 255.0 };
        Vec4::new(color(bytes[0]), color(bytes[1]), color(bytes[2]), f32::from(bytes[3]) / 255.0)
    };
    let position = uv * dvec2(image.width.into(), image.height.into());
    if sampler.nearest {
        return texel(position.floor());
    }
    let corner = (position - 0.5).floor();
    let weight = (position - 0.5 - corner).as_vec2();
    // Written as steps, so that equal texels give exactly their value.
    let mix = |a: Vec4, b: Vec4, share: f32| a + (b - a) * share;
    let row = |left: DVec2| mix(texel(left), texel(left + DVec2::X), weight.x);
    mix(row(corner), row(corner + DVec2::Y), weight.y)
}

fn wrap(texel: f64, size: u32, mode: Wrap) -> usize {
    let (texel, size) = (texel as i64, i64::from(size));
    let wrapped = match mode {
        Wrap::Repeat => texel.rem_euclid(size),
        Wrap::Clamp => texel.clamp(0, size - 1),
        Wrap::Mirror => {
            let phase = texel.rem_euclid(2 * size);
            phase.min(2 * size - 1 - phase)
        }
    };
    wrapped as usize
}
