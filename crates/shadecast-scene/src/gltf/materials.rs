//! Reads materials and their textures.

use std::collections::{BTreeMap, BTreeSet};

use glam::{Affine2, Vec2, Vec3};

use super::buffers::Buffers;
use super::schema::{self, Document, Real, TextureUse};
use super::specular::{Converted, Specular};
use super::{images, item, label};
use crate::rig::AnimatedMaterial;
use crate::rig::factors::{Factor, UvPlacement};
use crate::rig::track::Property;
use crate::{AlphaMode, Image, Material, Rig, Sampler, Scene, Texture, Volume, Wrap};

const NEAREST: u32 = 9728;
const CLAMP_TO_EDGE: u32 = 33071;
const MIRRORED_REPEAT: u32 = 33648;

/// One of the file's `TEXCOORD` sets, and the `KHR_texture_transform` that is baked into it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Mapping {
    pub set: u32,
    pub transform: Affine2,
}

impl Mapping {
    fn of(texture: TextureUse) -> Self {
        let set = texture.extensions.transform.tex_coord.unwrap_or(texture.tex_coord);
        Self { set, transform: placement(Some(texture)).matrix() }
    }
}

fn placement(texture: Option<TextureUse>) -> UvPlacement {
    let given = texture.map(|texture| texture.extensions.transform).unwrap_or_default();
    let pair = |value: Option<[Real; 2]>, or| Vec2::from(value.map_or([or; 2], |xy| xy.map(|x| number(Some(x), or))));
    UvPlacement {
        offset: pair(given.offset, 0.0),
        rotation: number(given.rotation, 0.0),
        scale: pair(given.scale, 1.0),
    }
}

/// The mappings that become a mesh's first and second coordinates.
///
/// The base colour's comes first, so that cut-out shadows need only that one.
#[derive(Default)]
pub(super) struct UvSets {
    pub first: Mapping,
    pub second: Option<Mapping>,
}

impl UvSets {
    pub fn of(material: &schema::Material) -> Self {
        let mut mappings = texture_uses(material).into_iter().flatten().map(Mapping::of);
        let first = mappings.next().unwrap_or_default();
        Self { first, second: mappings.find(|&mapping| mapping != first) }
    }
}

/// The textures that can change a shadow come first, since they must have one of the two mappings. Then come those that show most.
fn texture_uses(material: &schema::Material) -> [Option<TextureUse>; 8] {
    let pbr = &material.pbr_metallic_roughness;
    let [color, finish] = match &material.extensions.specular_glossiness {
        Some(other) => [other.diffuse_texture, other.specular_glossiness_texture],
        None => [pbr.base_color_texture, pbr.metallic_roughness_texture],
    };
    let transmission = material.extensions.transmission.transmission_texture;
    let diffuse = &material.extensions.diffuse_transmission;
    [
        color,
        transmission,
        finish,
        diffuse.diffuse_transmission_texture,
        diffuse.diffuse_transmission_color_texture,
        material.emissive_texture,
        material.normal_texture,
        material.occlusion_texture,
    ]
}

/// By the file's index, the images that the `used` materials read, each with the number of images that it leads to.
fn wanted_images(used: &[&schema::Material], sources: &BTreeMap<usize, Option<Texture>>) -> BTreeMap<usize, u64> {
    let mut wanted: BTreeMap<_, _> = sources.values().flatten().map(|source| (source.image, 1)).collect();
    // Specular-glossiness materials that differ are each baked into images of their own.
    let bakes = used.iter().filter_map(|material| material.extensions.specular_glossiness.as_ref()).map(|other| {
        let images =
            [other.diffuse_texture, other.specular_glossiness_texture].map(|it| Some(sources[&it?.index]?.image));
        let (diffuse, specular) = (color(other.diffuse_factor), color(other.specular_factor));
        (images, diffuse.map(f32::to_bits), specular.map(f32::to_bits), fraction(other.glossiness_factor).to_bits())
    });
    for image in bakes.collect::<BTreeSet<_>>().into_iter().flat_map(|(images, ..)| images).flatten() {
        wanted.entry(image).and_modify(|copies| *copies += 1);
    }
    wanted
}

/// Adds every material in the file's order, and the images of those that the scene's meshes use.
pub(super) fn add(document: &Document, buffers: &Buffers, rig: &mut Rig, scene: &mut Scene) -> Result<(), String> {
    let used: BTreeSet<usize> = scene.meshes.iter().map(|mesh| mesh.material).collect();
    let mut sources = BTreeMap::new();
    for (index, material) in document.materials.iter().enumerate().filter(|(index, _)| used.contains(index)) {
        for texture in
            texture_uses(material).into_iter().chain([material.extensions.volume.thickness_texture]).flatten()
        {
            let source = texture_source(document, texture.index)
                .map_err(|why| format!("{}: {why}", label("material", index, &material.name)))?;
            sources.insert(texture.index, source);
        }
    }
    let in_use: Vec<_> = used.iter().filter_map(|index| document.materials.get(*index)).collect();
    let images = images::add(document, buffers, wanted_images(&in_use, &sources), scene);

    let mut textures = BTreeMap::new();
    for (index, source) in sources {
        match source {
            Some(source) => {
                textures.extend(images.get(&source.image).map(|&image| (index, Texture { image, ..source })))
            }
            None => scene.warn(format!("texture {index} is left out: it has no image in a format that is read")),
        }
    }
    let volume_of = |source: &schema::Material, scene: &Scene| {
        let thickness = source.extensions.volume.thickness_texture.and_then(|texture| textures.get(&texture.index));
        volume(&source.extensions.volume, thickness.map(|texture| &scene.images[texture.image]))
    };
    let mut converted = Converted::default();
    for (index, source) in document.materials.iter().enumerate() {
        let slots = if used.contains(&index) { slots(index, source, &textures, scene) } else { [None; 8] };
        let mut material = convert(source, slots);
        material.volume = Some(volume_of(source, scene)).filter(Volume::absorbs);
        if let Some(other) = &source.extensions.specular_glossiness {
            material.base_color = color(other.diffuse_factor);
            let specular = Specular {
                color: Vec3::from(color(other.specular_factor)),
                glossiness: fraction(other.glossiness_factor),
                texture: material.metallic_roughness_texture.take(),
            };
            converted.apply(specular, &mut material, scene);
        }
        scene.materials.push(material);
    }
    if used.contains(&document.materials.len()) {
        scene.materials.push(Material::plain(false));
    }
    let channels = rig.animations.iter().flat_map(|animation| &animation.channels);
    let animated = channels.filter(|channel| matches!(channel.property, Property::Factor(Factor::Material(_))));
    for index in animated.map(|channel| channel.owner).collect::<BTreeSet<_>>() {
        let source = &document.materials[index];
        let (uvs, volume) = (placement(source.pbr_metallic_roughness.base_color_texture), volume_of(source, scene));
        scene.materials[index].is_animated = true;
        let saved = scene.materials[index].clone();
        rig.materials.push(AnimatedMaterial { index, source: index, saved, uvs, volume });
    }
    Ok(())
}

/// A texture of `thickness` counts as its mean, since rays measure their own path through a closed mesh.
fn volume(source: &schema::Volume, thickness: Option<&Image>) -> Volume {
    let share = thickness.map_or(1.0, |image| f32::from(image.mean(1).max(1)) / 255.0);
    Volume {
        color: color(source.attenuation_color),
        distance: number(source.attenuation_distance, 0.0),
        thickness: number(source.thickness_factor, 0.0) * share,
    }
}

/// A texture whose `image` is still the file's index.
fn texture_source(document: &Document, index: usize) -> Result<Option<Texture>, String> {
    let texture = item(&document.textures, index, "texture")?;
    let Some(image) = texture.source.or(texture.extensions.webp.source).or(texture.extensions.basisu.source) else {
        return Ok(None);
    };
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

/// In the order of `texture_uses`.
fn slots(
    index: usize,
    material: &schema::Material,
    textures: &BTreeMap<usize, Texture>,
    scene: &mut Scene,
) -> [Option<Texture>; 8] {
    let sets = UvSets::of(material);
    texture_uses(material).map(|texture| {
        let (texture, mapping) = (texture?, Mapping::of(texture?));
        if mapping != sets.first && Some(mapping) != sets.second {
            let material = label("material", index, &material.name);
            scene.warn(format!("{material} maps its textures in over two ways: texture {} is left out", texture.index));
            return None;
        }
        Some(Texture { second_uvs: mapping != sets.first, ..*textures.get(&texture.index)? })
    })
}

fn number(value: Option<Real>, default: f32) -> f32 {
    value.map(Real::as_f32).filter(|x| x.is_finite()).unwrap_or(default)
}

fn fraction(value: Option<Real>) -> f32 {
    number(value, 1.0).clamp(0.0, 1.0)
}

fn color<const N: usize>(value: Option<[Real; N]>) -> [f32; N] {
    value.map_or([1.0; N], |color| color.map(|channel| fraction(Some(channel))))
}

fn convert(source: &schema::Material, slots: [Option<Texture>; 8]) -> Material {
    let [base_color_texture, transmission_texture, metallic_roughness_texture, others @ ..] = slots;
    let [diffuse_transmission_texture, diffuse_transmission_color_texture, others @ ..] = others;
    let [emissive_texture, normal_texture, occlusion_texture] = others;
    let diffuse = &source.extensions.diffuse_transmission;
    let pbr = &source.pbr_metallic_roughness;
    let glow = number(source.extensions.emissive.strength, 1.0);
    let mut material = Material {
        name: source.name.clone().unwrap_or_default(),
        base_color: color(pbr.base_color_factor),
        base_color_texture,
        metallic: fraction(pbr.metallic_factor),
        roughness: fraction(pbr.roughness_factor),
        metallic_roughness_texture,
        normal_texture,
        normal_scale: number(source.normal_texture.and_then(|texture| texture.scale), 1.0),
        occlusion_texture,
        occlusion_strength: fraction(source.occlusion_texture.and_then(|texture| texture.strength)),
        emissive: source
            .emissive_factor
            .map_or([0.0; 3], |color| color.map(|channel| (number(Some(channel), 0.0) * glow).clamp(0.0, f32::MAX))),
        emissive_texture,
        alpha_mode: match source.alpha_mode.as_deref() {
            Some("MASK") => AlphaMode::Mask { cutoff: number(source.alpha_cutoff, 0.5).max(0.0) },
            Some("BLEND") => AlphaMode::Blend,
            _ => AlphaMode::Opaque,
        },
        double_sided: source.double_sided,
        transmission: number(source.extensions.transmission.transmission_factor, 0.0).clamp(0.0, 1.0),
        transmission_texture,
        diffuse_transmission: number(diffuse.diffuse_transmission_factor, 0.0).clamp(0.0, 1.0),
        diffuse_transmission_texture,
        diffuse_transmission_color: color(diffuse.diffuse_transmission_color_factor),
        diffuse_transmission_color_texture,
        unlit: source.extensions.unlit.is_some(),
        ..Material::default()
    };
    // Scans are marked unlit, and would show no shadow if they were drawn so.
    if material.unlit {
        (material.metallic, material.roughness, material.metallic_roughness_texture) = (0.0, 1.0, None);
    }
    material
}
