//! What a material lets through, as one colour and one image.

use std::collections::BTreeSet;

use glam::{Vec3, Vec4};

use crate::images::{linear_from_srgb, pixels, srgb_from_linear};
use crate::{AlphaMode, Image, Material, Sampler, Scene, Texture};

/// The longest side of an image with colours, in texels. Rays keep 16 bytes for each.
const MOST_COLORED_SIDE: u32 = 2048;
/// The texels of all such images of a scene.
const MOST_COLORED_TEXELS: u64 = 1 << 25;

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

    /// Its base colour texture and, if it transmits, those of its transmission and its metal.
    pub fn textures_in_shadow(&self) -> [Option<Texture>; 3] {
        let of_glass = |texture: Option<Texture>| texture.filter(|_| self.translucency().transmits());
        [self.base_color_texture, of_glass(self.transmission_texture), of_glass(self.metallic_roughness_texture)]
    }

    fn mapped_in_shadow(&self) -> impl Iterator<Item = Texture> {
        self.textures_in_shadow().into_iter().flatten().filter(|texture| !texture.second_uvs)
    }

    /// Whether it may let a share of the light through, so that two layers of it differ from one.
    pub(crate) fn is_glass(&self) -> bool {
        self.alpha_mode == AlphaMode::Blend || self.translucency().transmits()
    }
}

impl Scene {
    /// The product of the textures that a material's [`Translucency`] depends on, as sRGB and alpha. Its colour is white
    /// unless the material transmits, and it then has at most 2048 texels a side, or fewer in a scene with over eight such. A
    /// texture with the second coordinates counts as its mean.
    pub fn translucency_image(&self, material: &Material) -> (Image, Sampler) {
        let transmits = material.translucency().transmits();
        let base = material.base_color_texture;
        let [_, others @ ..] = material.textures_in_shadow();

        let [transmission, metal] = [(others[0], 0), (others[1], 2)].map(|(texture, channel)| {
            let image = texture.map(|texture| &self.images[texture.image]);
            let mean =
                image.filter(|_| texture.is_some_and(|texture| texture.second_uvs)).map(|image| image.mean(channel));
            move |uv| image.map(|image| f32::from(mean.unwrap_or_else(|| image.at(uv)[channel])) / 255.0)
        });
        let is_tinted = transmits && material.transmission_color.is_none();
        let most = if transmits { self.most_colored_side() } else { u32::MAX };
        let size = self.largest_in_shadow(material).map(|side| side.min(most));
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
        (image, material.mapped_in_shadow().next().map(|texture| texture.sampler).unwrap_or_default())
    }

    fn largest_in_shadow(&self, material: &Material) -> [u32; 2] {
        let sizes = material.mapped_in_shadow().map(|texture| self.images[texture.image].size());
        sizes.max_by_key(|size| pixels(*size)).unwrap_or([1, 1])
    }

    fn most_colored_side(&self) -> u32 {
        let images = |material: &Material| material.textures_in_shadow().map(|texture| Some(texture?.image));
        let glass = self.materials.iter().filter(|material| material.translucency().transmits());
        let masks: BTreeSet<_> = glass.map(|material| (images(material), self.largest_in_shadow(material))).collect();
        let texels = |most: u32| masks.iter().map(|(_, size)| pixels(size.map(|side| side.min(most)))).sum::<u64>();
        let mut sides = (0..MOST_COLORED_SIDE.ilog2()).map(|halvings| MOST_COLORED_SIDE >> halvings);
        sides.find(|side| texels(*side) <= MOST_COLORED_TEXELS).unwrap_or(1)
    }
}
