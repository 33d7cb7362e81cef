//! Converts `KHR_materials_pbrSpecularGlossiness` to metallic-roughness.
//!
//! A surface's metalness is the one at which both models reflect as much light, diffusely and specularly.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use glam::{Vec3, vec3};

use crate::images::{linear_from_srgb, pixels, srgb_from_linear};
use crate::{Image, Material, Scene, Texture};

/// What a non-metal reflects head-on.
const DIELECTRIC: f32 = 0.04;

/// The base colour and the metalness.
fn solve(diffuse: Vec3, specular: Vec3) -> (Vec3, f32) {
    let brightness = |color: Vec3| (color * color).dot(vec3(0.299, 0.587, 0.114)).sqrt();
    let scattered = diffuse * (1.0 - specular.max_element()) / (1.0 - DIELECTRIC);
    let (b, c) = (brightness(scattered) + brightness(specular) - 2.0 * DIELECTRIC, DIELECTRIC - brightness(specular));
    if c >= 0.0 {
        return (diffuse, 0.0);
    }
    let metallic = (((b * b - 4.0 * DIELECTRIC * c).sqrt() - b) / (2.0 * DIELECTRIC)).clamp(0.0, 1.0);
    let from_diffuse = scattered / (1.0 - metallic).max(1e-6);
    let from_specular = (specular - DIELECTRIC * (1.0 - metallic)) / metallic.max(1e-6);
    (from_diffuse.lerp(from_specular, metallic * metallic).clamp(Vec3::ZERO, Vec3::ONE), metallic)
}

/// The specular half of a material whose base colour is still the diffuse one.
pub(super) struct Specular {
    pub color: Vec3,
    pub glossiness: f32,
    pub texture: Option<Texture>,
}

/// The first of the two images made from these images and the bits of these factors.
#[derive(Default)]
pub(super) struct Converted(HashMap<([Option<usize>; 2], [u32; 7]), usize>);

impl Converted {
    pub fn apply(&mut self, specular: Specular, material: &mut Material, scene: &mut Scene) {
        let (diffuse, alpha) = (Vec3::from_slice(&material.base_color), material.base_color[3]);
        material.roughness = 1.0 - specular.glossiness;
        material.metallic = 0.0;
        let Some(mapping) = material.base_color_texture.or(specular.texture) else {
            let (color, metallic) = solve(diffuse, specular.color);
            (material.base_color, material.metallic) = (color.extend(alpha).into(), metallic);
            return;
        };
        if specular.texture.is_none() && specular.color.max_element() <= DIELECTRIC {
            return;
        }
        let sources = [material.base_color_texture, specular.texture].map(|texture| Some(texture?.image));
        let ([a, b, c], [d, e, f]) = (diffuse.to_array(), specular.color.to_array());
        let key = (sources, [a, b, c, d, e, f, specular.glossiness].map(f32::to_bits));
        if let Entry::Vacant(slot) = self.0.entry(key) {
            let images = sources.map(|source| Some(&scene.images[source?]));
            let size = images.iter().flatten().map(|image| image.size()).max_by_key(|size| pixels(*size));
            let (baked, name) =
                (bake(images, size.unwrap_or([1, 1]), diffuse, &specular), scene.image_name(mapping.image));
            slot.insert(baked.map(|image| scene.add_image(image, &name))[0]);
        }
        let texture = |offset| Some(Texture { image: self.0[&key] + offset, second_uvs: false, ..mapping });
        (material.base_color_texture, material.metallic_roughness_texture) = (texture(0), texture(1));
        (material.base_color, material.metallic, material.roughness) = ([1.0, 1.0, 1.0, alpha], 1.0, 1.0);
    }
}

/// The base colour and metallic-roughness images.
fn bake(images: [Option<&Image>; 2], size: [u32; 2], diffuse: Vec3, specular: &Specular) -> [Image; 2] {
    let linear: [f32; 256] = std::array::from_fn(|level| linear_from_srgb(level as f32 / 255.0));
    let byte = |value: f32| (value * 255.0).round() as u8;
    let at = |uv| {
        let texels = images.map(|image| image.map_or([255; 4], |image| image.at(uv)));
        let [scattered, mirrored] = texels.map(|texel| Vec3::from([0, 1, 2].map(|i| linear[usize::from(texel[i])])));
        (solve(scattered * diffuse, mirrored * specular.color), texels.map(|texel| texel[3]))
    };
    let color = Image::from_fn(size, |uv| {
        let ((color, _), [alpha, _]) = at(uv);
        let [red, green, blue] = color.to_array().map(|channel| byte(srgb_from_linear(channel)));
        [red, green, blue, alpha]
    });
    let metal = Image::from_fn(size, |uv| {
        let ((_, metallic), [_, gloss]) = at(uv);
        [255, byte(1.0 - f32::from(gloss) / 255.0 * specular.glossiness), byte(metallic), 255]
    });
    [color, metal]
}
