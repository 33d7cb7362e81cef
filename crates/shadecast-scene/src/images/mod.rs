//! A model's images, from their files to the scene.

mod budget;
mod decode;
mod fringe;

use glam::UVec4;
use rayon::prelude::*;

use crate::{Image, Model, Scene};
pub(crate) use decode::{Encoded, add_all};

/// Readies the images for drawing, once the materials are final.
pub(crate) fn finish(model: &mut Model) {
    drop_unused(&mut model.scene);
    fringe::fill_clear_texels(model);
    budget::make_room_for_masks(&mut model.scene);
}

/// Drops the images that were only read to make others.
fn drop_unused(scene: &mut Scene) {
    let (mut images, mut names) = (Vec::new(), Vec::new());
    let mut numbers = vec![None; scene.images.len()];
    let textures = scene.materials.iter().flat_map(|material| material.textures()).flatten();
    textures.for_each(|texture| numbers[texture.image] = Some(0));
    for ((image, name), number) in scene.images.drain(..).zip(scene.image_names.drain(..)).zip(&mut numbers) {
        if let Some(number) = number {
            *number = images.len();
            images.push(image);
            names.push(name);
        }
    }
    (scene.images, scene.image_names) = (images, names);
    for texture in scene.materials.iter_mut().flat_map(|material| material.textures_mut()).flatten() {
        texture.image = numbers[texture.image].unwrap_or_default();
    }
}

impl Scene {
    /// What to call the image with this index in a message: its file, or its place in the model's.
    pub fn image_name(&self, index: usize) -> String {
        self.image_names.get(index).cloned().unwrap_or_else(|| format!("image {index}"))
    }

    /// Returns its index.
    pub(crate) fn add_image(&mut self, image: Image, name: &str) -> usize {
        self.images.push(image);
        self.image_names.push(crate::error::printable(name));
        self.images.len() - 1
    }
}

impl Image {
    /// Calls `texel` with the texture coordinates of each texel's centre.
    pub(crate) fn from_fn([width, height]: [u32; 2], texel: impl Fn([f32; 2]) -> [u8; 4] + Sync) -> Self {
        let centre = |i: u32| [((i % width) as f32 + 0.5) / width as f32, ((i / width) as f32 + 0.5) / height as f32];
        let texels: Vec<_> = (0..width * height).into_par_iter().map(|index| texel(centre(index))).collect();
        Self { width, height, rgba: texels.into_flattened() }
    }

    /// The texel that holds these coordinates, which are from 0 to 1.
    pub(crate) fn at(&self, [u, v]: [f32; 2]) -> [u8; 4] {
        let [x, y] = [(u, self.width), (v, self.height)].map(|(t, side)| ((t * side as f32) as u32).min(side - 1));
        self.texels()[(y * self.width + x) as usize]
    }

    pub(crate) fn texels(&self) -> &[[u8; 4]] {
        self.rgba.as_chunks().0
    }

    /// Whether any texel has less than full alpha.
    pub(crate) fn has_holes(&self) -> bool {
        self.texels().iter().any(|texel| texel[3] < u8::MAX)
    }

    /// Whether some texels have at least this alpha, and some less.
    pub(crate) fn has_alpha_across(&self, level: u8) -> bool {
        level > 0 && [false, true].into_iter().all(|side| self.texels().iter().any(|texel| (texel[3] >= level) == side))
    }

    pub(crate) fn mean(&self, channel: usize) -> u8 {
        (self.texels().iter().map(|texel| u64::from(texel[channel])).sum::<u64>() / pixels(self.size())) as u8
    }

    pub(crate) fn size(&self) -> [u32; 2] {
        [self.width, self.height]
    }

    /// Half as wide and high, but at least one texel. `mean` gives each texel from the four that it covers.
    #[must_use]
    pub fn halved_by(&self, mean: impl Fn([[u8; 4]; 4]) -> [u8; 4] + Sync) -> Self {
        let [width, height] = self.size().map(|side| (side / 2).max(1));
        let texel =
            |x: u32, y: u32| self.texels()[(y.min(self.height - 1) * self.width + x.min(self.width - 1)) as usize];
        let mut texels = vec![[0; 4]; (width * height) as usize];
        texels.par_chunks_mut(width as usize).zip(0..height).for_each(|(row, y)| {
            for (x, out) in (0..).zip(row) {
                *out = mean([(0, 0), (1, 0), (0, 1), (1, 1)].map(|(dx, dy)| texel(2 * x + dx, 2 * y + dy)));
            }
        });
        Self { width, height, rgba: texels.into_flattened() }
    }

    /// Half as wide and high, but at least one texel. Clear texels give next to none of their colour.
    #[must_use]
    pub fn halved(&self) -> Self {
        self.halved_by(|block| {
            let [red, green, blue] = mean_color(block, |alpha| u32::from(alpha) + 1);
            [red, green, blue, ((block.iter().map(|texel| u32::from(texel[3])).sum::<u32>() + 2) / 4) as u8]
        })
    }
}

/// Each texel counts by the `weight` of its alpha. With no weight at all, it is black.
fn mean_color(texels: impl IntoIterator<Item = [u8; 4]>, weight: impl Fn(u8) -> u32) -> [u8; 3] {
    let weighed =
        |[red, green, blue, alpha]: [u8; 4]| UVec4::from([red, green, blue, 1].map(u32::from)) * weight(alpha);
    let sum: UVec4 = texels.into_iter().map(weighed).sum();
    ((sum.truncate() + sum.w / 2) / sum.w.max(1)).to_array().map(|channel| channel as u8)
}

pub(crate) fn pixels([width, height]: [u32; 2]) -> u64 {
    u64::from(width) * u64::from(height)
}

pub(crate) fn linear_from_srgb(value: f32) -> f32 {
    if value <= 0.040_45 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

pub(crate) fn srgb_from_linear(value: f32) -> f32 {
    if value <= 0.003_130_8 { 12.92 * value } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }
}
