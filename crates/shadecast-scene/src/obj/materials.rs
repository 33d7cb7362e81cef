//! Turns MTL materials into metallic-roughness ones.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::PathBuf;

use glam::Vec3;

use super::mtl::{Entry, Library, Map};
use crate::files::SideFiles;
use crate::images::Allowance;
use crate::{AlphaMode, Image, Material, Sampler, Scene, Texture, Wrap, limits};

/// Adds a material for each of `names`, and applies their maps' scales and offsets to the meshes.
pub(super) fn add(names: &[String], library: &Library, files: &SideFiles, scene: &mut Scene) {
    let used: BTreeSet<usize> = scene.meshes.iter().map(|mesh| mesh.material).collect();
    let entry = |(index, name): (usize, &String)| library.get(name).filter(|_| used.contains(&index));
    let entries: Vec<_> = names.iter().enumerate().map(entry).collect();
    let mut images = Images::load(entries.iter().flatten().flat_map(|entry| maps(entry)), files, scene);

    let has_colors = scene.meshes.iter().any(|mesh| mesh.colors.is_some());
    for (index, (name, entry)) in names.iter().zip(&entries).enumerate() {
        let material = entry.map_or(Material::plain(has_colors), |entry| convert(name, entry, &mut images, scene));
        if entry.is_none() && index > 0 && used.contains(&index) && !library.incomplete && !library.is_empty() {
            let cause = library.cause_of_missing(name);
            scene.warn(format!("material \"{name}\" is not in the material library, and is drawn grey{cause}"));
        }
        // The format does not say which side is the front, and its files often have faces the wrong way round.
        scene.materials.push(Material { name: name.clone(), double_sided: true, ..material });
    }
    for mesh in &mut scene.meshes {
        mesh.name.clone_from(&names[mesh.material]);
        if let Some(map) = entries[mesh.material].and_then(|entry| maps(entry).next()) {
            mesh.uvs.iter_mut().for_each(|uv| *uv = map.transform(*uv));
        }
    }
}

fn maps(entry: &Entry) -> impl Iterator<Item = &Map> {
    [&entry.diffuse_map, &entry.alpha_map, &entry.emissive_map, &entry.bump_map].into_iter().flatten()
}

fn convert(name: &str, entry: &Entry, images: &mut Images, scene: &mut Scene) -> Material {
    let diffuse = images.texture(&entry.diffuse_map);
    let alpha = images.texture(&entry.alpha_map).zip(entry.alpha_map.as_ref());
    let base_color_texture =
        alpha.and_then(|(alpha, map)| images.cut_out(diffuse, alpha, map.channel, scene)).or(diffuse);
    let emissive_texture = images.texture(&entry.emissive_map);
    let opacity = opacity(name, entry, scene);
    let filter = filter(entry, opacity);

    // Maya and others write black for a colour that a map replaces.
    let under_map = |color: Option<Vec3>| color.filter(|&color| color != Vec3::ZERO).unwrap_or(Vec3::ONE);
    let mut color = match (diffuse, &entry.diffuse_map) {
        (Some(_), _) => under_map(entry.diffuse),
        (None, Some(_)) => under_map(entry.diffuse).min(Vec3::splat(0.8)),
        (None, None) => entry.diffuse.unwrap_or(Vec3::splat(0.8)),
    };
    let specular = entry.specular.unwrap_or_default();
    let is_mirror = entry.illumination.is_some_and(|model| model >= 3.0) && color.max_element() < 0.05;
    let is_mirror = is_mirror && specular.max_element() > 0.2 && filter.is_none();
    if is_mirror {
        color = specular;
    } else if color.max_element() < 0.05 {
        color = filter.unwrap_or(color);
    }
    // Walter and others, "Microfacet Models for Refraction through Rough Surfaces" (2007), relate the two lobes.
    let shininess = entry.shininess.filter(|_| specular != Vec3::ZERO).unwrap_or(0.0).max(0.0);
    let has_holes = |texture: Texture| alpha.is_some() || images.has_holes[texture.image];
    Material {
        base_color: color.min(Vec3::ONE).extend(opacity).into(),
        base_color_texture,
        metallic: entry.metallic.unwrap_or(is_mirror.into()).clamp(0.0, 1.0),
        roughness: entry.roughness.unwrap_or((2.0 / (shininess + 2.0)).powf(0.25)).clamp(0.0, 1.0),
        normal_texture: images.texture(&entry.bump_map).filter(|texture| is_normal_map(&scene.images[texture.image])),
        normal_scale: entry.bump_map.as_ref().map_or(1.0, |map| map.bump),
        emissive: emissive_texture.map_or(entry.emissive.unwrap_or_default(), |_| under_map(entry.emissive)).into(),
        emissive_texture,
        alpha_mode: match base_color_texture {
            _ if opacity < 1.0 => AlphaMode::Blend,
            Some(texture) if has_holes(texture) => AlphaMode::Mask { cutoff: 0.5 },
            _ => AlphaMode::Opaque,
        },
        transmission: filter.is_some().into(),
        transmission_color: filter.map(Into::into),
        ..Material::default()
    }
}

/// `Tf`, where it is meant. Exporters also write it for opaque materials: as white, as black, or as a grey copy of `d`.
fn filter(entry: &Entry, opacity: f32) -> Option<Vec3> {
    const GLASS_MODELS: [f32; 4] = [4.0, 6.0, 7.0, 9.0];
    let color = entry.filter?.min(Vec3::ONE);
    let is_filler = [0.0, 1.0, opacity, 1.0 - opacity].iter().any(|grey| color.abs_diff_eq(Vec3::splat(*grey), 0.01));
    let is_glass = opacity < 1.0 || entry.illumination.is_none_or(|model| GLASS_MODELS.contains(&model));
    (is_glass && !is_filler).then_some(color)
}

/// Exporters disagree on which way `d` and `Tr` run, and nobody means a surface to vanish.
fn opacity(name: &str, entry: &Entry, scene: &mut Scene) -> f32 {
    let from_transparency = entry.transparency.map(|transparency| 1.0 - transparency);
    let opacity = entry.dissolve.or(from_transparency).unwrap_or(1.0).min(1.0);
    if opacity <= 0.0 {
        scene.warn(format!("material \"{name}\" is drawn opaque: its d or Tr would make it invisible"));
        return 1.0;
    }
    if from_transparency.is_some_and(|other| (other - opacity).abs() > 0.01) {
        scene.warn(format!("material \"{name}\" has a d and a Tr that disagree: Tr is ignored"));
    }
    opacity
}

/// `bump` names a height map in the specification, and a normal map in many files. Only those are mostly blue.
fn is_normal_map(image: &Image) -> bool {
    let sample = || image.texels().iter().step_by(image.texels().len() / 1024 + 1);
    let is_blue = |texel: &&[u8; 4]| texel[2] > texel[0].max(texel[1]).saturating_add(16);
    sample().filter(is_blue).count() * 2 > sample().count()
}

struct Images {
    /// The scene's index, by the library's folder and the name in it.
    numbers: HashMap<(PathBuf, String), usize>,
    /// For each image from a file. An alpha channel that is clear all over is only padding.
    has_holes: Vec<bool>,
    cut_outs: HashMap<(Option<usize>, usize, Option<usize>), usize>,
    allowance: Allowance,
}

impl Images {
    fn load<'a>(maps: impl Iterator<Item = &'a Map>, files: &SideFiles, scene: &mut Scene) -> Self {
        let mut names: BTreeMap<PathBuf, Vec<_>> = BTreeMap::new();
        for (folder, file) in maps.map(|map| (map.folder.clone(), map.file.clone())).collect::<BTreeSet<_>>() {
            match files.find(&file, Some(&folder)) {
                Ok(path) => names.entry(path).or_default().push((folder, file)),
                Err(why) => scene.warn(format!("a texture is left out: {why}")),
            }
        }
        let mut allowance = Allowance::new();
        let decoded =
            allowance.decode_all(names.keys().map(|path| files.read(path, limits::SIDE_FILE_BYTES).map(Cow::Owned)));
        let mut numbers = HashMap::new();
        for (names, image) in names.into_values().zip(decoded) {
            match image {
                Ok(image) => {
                    numbers.extend(names.into_iter().map(|name| (name, scene.images.len())));
                    scene.images.push(image);
                }
                Err(why) => scene.warn(format!("the texture {} is left out: {why}", names[0].1)),
            }
        }
        let has_both = |image: &Image| {
            [false, true].into_iter().all(|solid| image.texels().iter().any(|texel| (texel[3] >= 128) == solid))
        };
        Self { numbers, has_holes: scene.images.iter().map(has_both).collect(), cut_outs: HashMap::new(), allowance }
    }

    fn texture(&self, map: &Option<Map>) -> Option<Texture> {
        let map = map.as_ref()?;
        let image = *self.numbers.get(&(map.folder.clone(), map.file.clone()))?;
        let wrap = if map.clamp { Wrap::Clamp } else { Wrap::Repeat };
        Some(Texture { sampler: Sampler { wrap: [wrap; 2], nearest: false }, ..Texture::new(image) })
    }

    /// A texture with the colour of `diffuse`, whose alpha is that of `alpha`, or its brightness if it has none.
    fn cut_out(
        &mut self,
        diffuse: Option<Texture>,
        alpha: Texture,
        channel: Option<usize>,
        scene: &mut Scene,
    ) -> Option<Texture> {
        let colors = diffuse.map(|texture| texture.image);
        if colors == Some(alpha.image) && channel.is_none() {
            return diffuse;
        }
        let key = (colors, alpha.image, channel);
        if !self.cut_outs.contains_key(&key) {
            let (colors, mask) = (colors.map(|image| &scene.images[image]), &scene.images[alpha.image]);
            let size = Image::common_size([colors, Some(mask)]);
            if let Err(why) = self.allowance.take(size) {
                scene.warn(format!("an alpha map is left out: {why}"));
                return None;
            }
            let channel = channel.or(mask.texels().iter().any(|texel| texel[3] < 255).then_some(3));
            let image = Image::from_fn(size, |uv| {
                let ([red, green, blue, _], texel) = (colors.map_or([255; 4], |image| image.at(uv)), mask.at(uv));
                let brightness = texel[..3].iter().copied().map(u16::from).sum::<u16>() / 3;
                [red, green, blue, channel.map_or(brightness as u8, |channel| texel[channel])]
            });
            self.cut_outs.insert(key, scene.images.len());
            scene.images.push(image);
        }
        Some(Texture { image: self.cut_outs[&key], ..diffuse.unwrap_or(alpha) })
    }
}
