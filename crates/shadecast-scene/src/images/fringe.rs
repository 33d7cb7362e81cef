//! Gives clear texels the colour of the solid ones near them, so that filtering brings no fringe into a cut-out.
//!
//! The colours spread through a pyramid, as in the pull and push of Gortler and others, "The Lumigraph" (1996).

use rayon::prelude::*;

use super::mean_color;
use crate::{AlphaMode, Image, Material, Model};

/// A blended texel with less alpha than this shows nothing of its own colour.
const FAINTEST: u8 = 8;

pub(super) fn fill_clear_texels(Model { scene, rig }: &mut Model) {
    // For each image: the least alpha that any cut-out shows, and whether anything else shows its clear texels.
    let (mut least, mut is_shown_whole) = (vec![None::<u8>; scene.images.len()], vec![false; scene.images.len()]);
    let mut cut_materials = Vec::new();
    for (index, material) in scene.materials.iter().enumerate() {
        let shown = least_shown(material).min(if rig.animates_material(index) { FAINTEST } else { u8::MAX });
        let cut = material.base_color_texture.filter(|_| shown > 0).map(|texture| texture.image);
        let others = material.textures().into_iter().flatten().filter(|texture| Some(texture.image) != cut);
        others.for_each(|texture| is_shown_whole[texture.image] = true);
        if let Some(image) = cut {
            least[image] = Some(least[image].map_or(shown, |other| other.min(shown)));
            cut_materials.push((index, image));
        }
    }

    let mut copies: Vec<_> = (0..least.len()).collect();
    for image in (0..copies.len()).filter(|image| is_shown_whole[*image]) {
        if let Some(alpha) = least[image].take().filter(|alpha| scene.images[image].has_alpha_across(*alpha)) {
            copies[image] = scene.add_image(scene.images[image].clone(), &scene.image_name(image));
            least.push(Some(alpha));
        }
    }
    for (material, image) in cut_materials {
        let textures = scene.materials[material].textures_mut().into_iter().flatten();
        textures.filter(|texture| texture.image == image).for_each(|texture| texture.image = copies[image]);
    }
    scene.images.par_iter_mut().zip(least).for_each(|(image, least)| fill(image, least.unwrap_or(0)));
}

/// The least alpha of a texel that the material shows.
fn least_shown(material: &Material) -> u8 {
    match material.alpha_mode {
        AlphaMode::Opaque => 0,
        AlphaMode::Mask { cutoff } => (255.0 * cutoff / material.base_color[3]).ceil() as u8,
        AlphaMode::Blend => FAINTEST,
    }
}

fn fill(image: &mut Image, least: u8) {
    if !image.has_alpha_across(least) {
        return;
    }
    let is_solid = |texel: &[u8; 4]| texel[3] >= least;
    let mut coarse = image.halved_by(|block| {
        let has_solid = block.iter().any(is_solid);
        let [red, green, blue] = mean_color(block, |alpha| u32::from(alpha >= least || !has_solid));
        [red, green, blue, u8::MAX * u8::from(has_solid)]
    });
    fill(&mut coarse, least);

    let [width, height] = image.size().map(|side| side as usize);
    let texels = image.rgba.as_chunks_mut::<4>().0;
    for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
        if is_solid(&texels[y * width + x]) {
            continue;
        }
        let rows = y.saturating_sub(1)..(y + 2).min(height);
        let near = rows.flat_map(|row| &texels[row * width..][x.saturating_sub(1)..(x + 2).min(width)]).copied();
        let [red, green, blue, _] = coarse.at([(x as f32 + 0.5) / width as f32, (y as f32 + 0.5) / height as f32]);
        let solid = near.filter(is_solid);
        let color = if solid.clone().next().is_some() { mean_color(solid, |_| 1) } else { [red, green, blue] };
        texels[y * width + x][..3].copy_from_slice(&color);
    }
}
