//! What a material lets through, as one colour and one image.

use glam::{Vec3, Vec4};

use crate::images::{linear_from_srgb, pixels, srgb_from_linear};
use crate::{AlphaMode, Image, Material, Sampler, Scene};

/// The longest side of an image with colours, in texels. Rays keep 16 bytes for each.
const MOST_COLORED_SIDE: u32 = 2048;

/// A triangle lets through 1 − alpha + alpha × colour. Those are `color`, times the [image](Scene::translucency_image)
/// by the first texture coordinates, times any vertex colours.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Translucency {
    /// Linear RGBA. The colour is black unless the material transmits.
    pub color: [f32; 4],
    /// If there is one, alpha counts as 1 where it is at least this, and as 0 elsewhere.
    pub cutoff: Option<f32>,
}

impl Translucency {
    /// Whether it tints the light that it covers, and does not stop it.
    pub fn transmits(&self) -> bool {
        self.color[..3] != [0.0; 3]
    }
}

impl Material {
    /// What it does to a shadow ray: glTF's alpha modes, and transmission × base colour × (1 − metallic).
    pub fn translucency(&self) -> Translucency {
        let tint = self.transmission_color.map_or(Vec3::from_slice(&self.base_color), Vec3::from);
        // With a texture, the factor goes into the image.
        let not_metal = if self.metallic_roughness_texture.is_some() { 1.0 } else { 1.0 - self.metallic };
        let cutoff = match self.alpha_mode {
            AlphaMode::Opaque => Some(0.0),
            AlphaMode::Mask { cutoff } => Some(cutoff),
            AlphaMode::Blend => None,
        };
        Translucency { color: (tint * self.transmission * not_metal).extend(self.base_color[3]).into(), cutoff }
    }

    /// Whether it may let a share of the light through, so that two layers of it differ from one.
    pub(crate) fn is_glass(&self) -> bool {
        self.alpha_mode == AlphaMode::Blend || self.translucency().transmits()
    }
}

impl Scene {
    /// The product of the textures that a material's [`Translucency`] depends on, as sRGB and alpha. Its colour is white
    /// unless the material transmits, and it then has at most 2048 texels a side. A texture with the second coordinates counts as its mean.
    pub fn translucency_image(&self, material: &Material) -> (Image, Sampler) {
        let transmits = material.translucency().transmits();
        let base = material.base_color_texture;
        let others =
            [material.transmission_texture, material.metallic_roughness_texture].map(|it| it.filter(|_| transmits));
        let mapped = || [base].into_iter().chain(others).flatten().filter(|texture| !texture.second_uvs);
        let largest = mapped().map(|texture| self.images[texture.image].size()).max_by_key(|size| pixels(*size));

        let [transmission, metal] = [(others[0], 0), (others[1], 2)].map(|(texture, channel)| {
            let image = texture.map(|texture| &self.images[texture.image]);
            let mean =
                image.filter(|_| texture.is_some_and(|texture| texture.second_uvs)).map(|image| image.mean(channel));
            move |uv| image.map(|image| f32::from(mean.unwrap_or_else(|| image.at(uv)[channel])) / 255.0)
        });
        let is_tinted = transmits && material.transmission_color.is_none();
        let size = largest.unwrap_or([1, 1]).map(|side| if transmits { side.min(MOST_COLORED_SIDE) } else { side });
        let image = Image::from_fn(size, |uv| {
            let texel = base.map_or([255; 4], |texture| self.images[texture.image].at(uv));
            let texel = if is_tinted { texel } else { [255, 255, 255, texel[3]] };
            let share =
                transmission(uv).unwrap_or(1.0) * metal(uv).map_or(1.0, |metal| 1.0 - metal * material.metallic);
            if share == 1.0 {
                return texel;
            }
            let color = Vec4::from(texel.map(f32::from)) / 255.0;
            let scaled = color.truncate().map(|value| srgb_from_linear(linear_from_srgb(value) * share));
            (scaled.extend(color.w) * 255.0).round().to_array().map(|value| value as u8)
        });
        (image, mapped().next().map(|texture| texture.sampler).unwrap_or_default())
    }
}
