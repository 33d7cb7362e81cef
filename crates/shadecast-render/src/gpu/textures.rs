//! The scene's images on the device.

use std::collections::{BTreeSet, HashMap};

use shadecast_scene::{Image, Scene};
use wgpu::TextureFormat;

use super::Gpu;
use crate::Error;
use crate::mips::{smaller_levels, texture_slots};

pub(super) struct Textures {
    /// Each image that a material reads, with whether it does so as sRGB.
    uses: BTreeSet<(usize, bool)>,
    views: HashMap<(usize, bool), wgpu::TextureView>,
}

impl Textures {
    pub fn new(scene: &Scene) -> Self {
        let slots = scene.materials.iter().flat_map(texture_slots);
        Self { uses: slots.filter_map(|(texture, srgb)| Some((texture?.image, srgb))).collect(), views: HashMap::new() }
    }

    pub fn view(&self, image: usize, srgb: bool) -> Option<&wgpu::TextureView> {
        self.views.get(&(image, srgb))
    }

    /// Uploads an image for all of its uses, so that it is not needed again. Levels that are too large for the device are left out.
    pub fn upload(&mut self, gpu: &Gpu, index: usize, image: &Image) -> Result<(), Error> {
        for &(_, srgb) in self.uses.range((index, false)..=(index, true)) {
            let smaller = smaller_levels(image, srgb);
            let levels: Vec<_> = [image].into_iter().chain(&smaller).filter(|level| fits(gpu, level)).collect();
            let format = if srgb { TextureFormat::Rgba8UnormSrgb } else { TextureFormat::Rgba8Unorm };
            self.views.insert((index, srgb), gpu.image_texture(&levels, format));
        }
        // The queue keeps a copy of what is written until the next submit is done.
        gpu.submit(gpu.encoder())
    }

    /// Names the images that are too large for the device.
    pub fn notice(&self, gpu: &Gpu, scene: &Scene) -> Option<String> {
        let images: BTreeSet<_> = self.uses.iter().map(|(image, _)| *image).collect();
        let large = images.into_iter().filter(|image| !fits(gpu, &scene.images[*image]));
        let (names, limit) = (large.map(|image| scene.image_name(image)).collect::<Vec<_>>().join(", "), limit(gpu));
        (!names.is_empty())
            .then(|| format!("textures are scaled down to the device's limit of {limit} a side: {names}"))
    }
}

fn limit(gpu: &Gpu) -> u32 {
    gpu.device().limits().max_texture_dimension_2d
}

fn fits(gpu: &Gpu, image: &Image) -> bool {
    image.width.max(image.height) <= limit(gpu)
}
