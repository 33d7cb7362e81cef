//! Turns MTL materials into metallic-roughness ones.

use std::collections::BTreeSet;

use glam::{Affine2, Vec2, Vec3};

use super::maps::{Images, UvSets};
use super::mtl::{Entry, Library};
use crate::files::SideFiles;
use crate::{AlphaMode, Image, Material, Scene};

/// Adds a material for each of `names`, and applies their maps' scales and offsets to the meshes.
pub(super) fn add(names: &[String], library: &Library, files: &SideFiles, scene: &mut Scene) {
    let used: BTreeSet<usize> = scene.meshes.iter().map(|mesh| mesh.material).collect();
    let entry = |(index, name): (usize, &String)| library.get(name).filter(|_| used.contains(&index));
    let entries: Vec<_> = names.iter().enumerate().map(entry).collect();
    let mut images = Images::load(entries.iter().flatten().copied(), files, scene);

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
        if let Some(UvSets { first, second }) = entries[mesh.material].map(UvSets::of) {
            mesh.second_uvs = second.map(|second| placed(&mesh.uvs, second));
            mesh.uvs = placed(&mesh.uvs, first);
        }
    }
    let ignored = entries.iter().flatten().flat_map(|entry| &entry.ignored).chain(&images.height_maps);
    scene.warn_of_ignored("these maps of its materials", ignored);
}

fn placed(uvs: &[[f32; 2]], placement: Affine2) -> Vec<[f32; 2]> {
    let place = |uv: &[f32; 2]| Some(placement.transform_point2(Vec2::from(*uv))).filter(|moved| moved.is_finite());
    uvs.iter().map(|uv| place(uv).unwrap_or_default().into()).collect()
}

fn convert(name: &str, entry: &Entry, images: &mut Images, scene: &mut Scene) -> Material {
    let sets = UvSets::of(entry);
    let [diffuse, alpha, emissive_texture, bump] =
        [&entry.diffuse_map, &entry.alpha_map, &entry.emissive_map, &entry.bump_map]
            .map(|map| images.texture(map, &sets));
    let base_color_texture = images.base_color(entry, &sets, scene);
    let normal_texture = bump.filter(|texture| is_normal_map(&scene.images[texture.image]));
    images.height_maps.extend((bump != normal_texture).then(|| "bump, where it is a height map".to_owned()));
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
    let has_holes = alpha.is_some() || diffuse.is_some_and(|it| images.has_holes[it.image]);
    Material {
        base_color: color.min(Vec3::ONE).extend(opacity).into(),
        base_color_texture,
        metallic: entry.metallic.unwrap_or(is_mirror.into()).clamp(0.0, 1.0),
        roughness: entry.roughness.unwrap_or((2.0 / (shininess + 2.0)).powf(0.25)).clamp(0.0, 1.0),
        normal_texture,
        normal_scale: entry.bump_map.as_ref().map_or(1.0, |map| map.bump),
        emissive: emissive_texture.map_or(entry.emissive.unwrap_or_default(), |_| under_map(entry.emissive)).into(),
        emissive_texture,
        alpha_mode: match base_color_texture {
            _ if opacity < 1.0 => AlphaMode::Blend,
            Some(_) if has_holes => AlphaMode::Mask { cutoff: 0.5 },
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
