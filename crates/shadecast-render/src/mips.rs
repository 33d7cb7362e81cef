//! Mip chains.

use std::sync::LazyLock;

use shadecast_scene::{Image, Material, Texture};

use crate::look::{byte, linear_from_srgb, srgb_from_linear};

pub(crate) static LINEAR_FROM_SRGB: LazyLock<[f32; 256]> =
    LazyLock::new(|| std::array::from_fn(|code| linear_from_srgb(code as f32 / 255.0)));

const ENCODING_STEPS: usize = 4095;
static SRGB_FROM_LINEAR: LazyLock<Vec<u8>> = LazyLock::new(|| {
    (0..=ENCODING_STEPS).map(|step| byte(srgb_from_linear(step as f32 / ENCODING_STEPS as f32))).collect()
});

/// The number of a material's textures.
pub(crate) const SLOTS: usize = 8;

/// A material's [textures](Material::textures), each with whether it is sRGB.
pub(crate) fn texture_slots(material: &Material) -> [(Option<Texture>, bool); SLOTS] {
    const IS_SRGB: [bool; SLOTS] = [true, false, false, false, true, false, false, true];
    let textures = material.textures();
    std::array::from_fn(|slot| (textures[slot], IS_SRGB[slot]))
}

/// Every level below `image`, down to one texel.
pub(crate) fn smaller_levels(image: &Image, srgb: bool) -> Vec<Image> {
    let next = |level: &Image| (level.width.max(level.height) > 1).then(|| halve(level, srgb));
    std::iter::successors(next(image), next).collect()
}

fn halve(image: &Image, srgb: bool) -> Image {
    let (decode, encode) = (&*LINEAR_FROM_SRGB, &*SRGB_FROM_LINEAR);
    image.halved_by(|block| {
        std::array::from_fn(|channel| {
            if srgb && channel < 3 {
                let sum: f32 = block.iter().map(|texel| decode[usize::from(texel[channel])]).sum();
                encode[(sum * (ENCODING_STEPS as f32 / 4.0) + 0.5) as usize]
            } else {
                ((block.iter().map(|texel| u32::from(texel[channel])).sum::<u32>() + 2) / 4) as u8
            }
        })
    })
}
