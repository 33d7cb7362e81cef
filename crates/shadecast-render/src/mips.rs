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

/// A material's textures, each with whether it is sRGB: base colour, metallic-roughness, normal, occlusion, emissive.
pub(crate) fn texture_slots(material: &Material) -> [(Option<Texture>, bool); 5] {
    [
        (material.base_color_texture, true),
        (material.metallic_roughness_texture, false),
        (material.normal_texture, false),
        (material.occlusion_texture, false),
        (material.emissive_texture, true),
    ]
}

/// Every level below `image`, down to one texel.
pub(crate) fn smaller_levels(image: &Image, srgb: bool) -> Vec<Image> {
    let next = |level: &Image| (level.width.max(level.height) > 1).then(|| halve(level, srgb));
    std::iter::successors(next(image), next).collect()
}

fn halve(image: &Image, srgb: bool) -> Image {
    let (width, height) = ((image.width / 2).max(1), (image.height / 2).max(1));
    let (decode, encode) = (&*LINEAR_FROM_SRGB, &*SRGB_FROM_LINEAR);
    let texels = image.rgba.as_chunks::<4>().0;
    let texel = |x: u32, y: u32| {
        texels[y.min(image.height - 1) as usize * image.width as usize + x.min(image.width - 1) as usize]
    };
    let mut rgba = Vec::with_capacity(width as usize * height as usize * 4);
    for y in 0..height {
        for x in 0..width {
            let block = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(dx, dy)| texel(2 * x + dx, 2 * y + dy));
            rgba.extend((0..4).map(|channel| {
                if srgb && channel < 3 {
                    let sum: f32 = block.iter().map(|texel| decode[usize::from(texel[channel])]).sum();
                    encode[(sum * (ENCODING_STEPS as f32 / 4.0) + 0.5) as usize]
                } else {
                    ((block.iter().map(|texel| u32::from(texel[channel])).sum::<u32>() + 2) / 4) as u8
                }
            }));
        }
    }
    Image { width, height, rgba }
}
