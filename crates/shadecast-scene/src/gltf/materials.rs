//! Reads materials and their textures.

use std::collections::{BTreeMap, BTreeSet};

use super::buffers::Buffers;
use super::schema::{self, Document, Real, TextureUse};
use super::{images, item, label};
use crate::{AlphaMode, Material, Sampler, Scene, Texture, Wrap};

const NEAREST: u32 = 9728;
const CLAMP_TO_EDGE: u32 = 33071;
const MIRRORED_REPEAT: u32 = 33648;

/// Which of the file's `TEXCOORD` sets become a mesh's first and second.
///
/// The base colour's comes first, so that cut-out shadows need only that one.
#[derive(Default)]
pub(super) struct UvSets {
    pub first: u32,
    pub second: Option<u32>,
}

impl UvSets {
    pub fn of(material: &schema::Material) -> Self {
        let mut sets = texture_uses(material).map(|texture| texture.tex_coord);
        let first = sets.next().unwrap_or(0);
        Self { first, second: sets.find(|&set| set != first) }
    }
}

fn texture_uses(material: &schema::Material) -> impl Iterator<Item = TextureUse> {
    let pbr = &material.pbr_metallic_roughness;
    [
        pbr.base_color_texture,
        pbr.metallic_roughness_texture,
        material.normal_texture,
        material.occlusion_texture,
        material.emissive_texture,
    ]
    .into_iter()
    .flatten()
}

/// Adds every material in the file's order, and the images of those that the scene's meshes use.
pub(super) fn add(document: &Document, buffers: &Buffers, scene: &mut Scene) -> Result<(), String> {
    let used: BTreeSet<usize> = scene.meshes.iter().map(|mesh| mesh.material).collect();
    let mut sources = BTreeMap::new();
    for (index, material) in document.materials.iter().enumerate().filter(|(index, _)| used.contains(index)) {
        for texture in texture_uses(material) {
            let source = texture_source(document, texture.index)
                .map_err(|why| format!("{}: {why}", label("material", index, &material.name)))?;
            sources.insert(texture.index, source);
        }
    }
    let images = images::add(document, buffers, sources.values().flatten().map(|source| source.image).collect(), scene);

    let mut textures = BTreeMap::new();
    for (index, source) in sources {
        match source {
            Some(source) => {
                textures.extend(images.get(&source.image).map(|&image| (index, Texture { image, ..source })))
            }
            None => scene.warn(format!("texture {index} is left out: it has no PNG or JPEG image")),
        }
    }
    scene.materials = document.materials.iter().map(|material| convert(material, &textures)).collect();
    if used.contains(&document.materials.len()) {
        // glTF's own default is a rough metal, which is nearly black without an environment map.
        scene.materials.push(Material { base_color: [0.8, 0.8, 0.8, 1.0], ..Material::default() });
    }
    Ok(())
}

/// A texture whose `image` is still the file's index.
fn texture_source(document: &Document, index: usize) -> Result<Option<Texture>, String> {
    let texture = item(&document.textures, index, "texture")?;
    let Some(image) = texture.source else { return Ok(None) };
    item(&document.images, image, "image")?;
    let sampler = texture.sampler.map(|index| item(&document.samplers, index, "sampler")).transpose()?;
    let wrap = |code| match code {
        CLAMP_TO_EDGE => Wrap::Clamp,
        MIRRORED_REPEAT => Wrap::Mirror,
        _ => Wrap::Repeat,
    };
    let sampler = sampler.map_or(Sampler::default(), |sampler| Sampler {
        wrap: [sampler.wrap_s, sampler.wrap_t].map(wrap),
        nearest: sampler.mag_filter == NEAREST,
    });
    Ok(Some(Texture { sampler, ..Texture::new(image) }))
}

fn convert(material: &schema::Material, textures: &BTreeMap<usize, Texture>) -> Material {
    let first_set = UvSets::of(material).first;
    let texture = |texture: Option<TextureUse>| {
        let texture = texture?;
        Some(Texture { second_uvs: texture.tex_coord != first_set, ..*textures.get(&texture.index)? })
    };
    let number = |value: Option<Real>, default| value.map(Real::as_f32).filter(|x| x.is_finite()).unwrap_or(default);
    let fraction = |value| number(value, 1.0).clamp(0.0, 1.0);
    let pbr = &material.pbr_metallic_roughness;
    let glow = number(material.extensions.emissive.strength, 1.0);
    Material {
        name: material.name.clone().unwrap_or_default(),
        base_color: pbr.base_color_factor.map_or([1.0; 4], |color| color.map(|channel| fraction(Some(channel)))),
        base_color_texture: texture(pbr.base_color_texture),
        metallic: fraction(pbr.metallic_factor),
        roughness: fraction(pbr.roughness_factor),
        metallic_roughness_texture: texture(pbr.metallic_roughness_texture),
        normal_texture: texture(material.normal_texture),
        normal_scale: number(material.normal_texture.and_then(|texture| texture.scale), 1.0),
        occlusion_texture: texture(material.occlusion_texture),
        occlusion_strength: fraction(material.occlusion_texture.and_then(|texture| texture.strength)),
        emissive: material
            .emissive_factor
            .map_or([0.0; 3], |color| color.map(|channel| (number(Some(channel), 0.0) * glow).clamp(0.0, f32::MAX))),
        emissive_texture: texture(material.emissive_texture),
        alpha_mode: match material.alpha_mode.as_deref() {
            Some("MASK") => AlphaMode::Mask { cutoff: number(material.alpha_cutoff, 0.5).max(0.0) },
            Some("BLEND") => AlphaMode::Blend,
            _ => AlphaMode::Opaque,
        },
        double_sided: material.double_sided,
    }
}
