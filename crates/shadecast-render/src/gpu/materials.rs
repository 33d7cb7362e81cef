//! Material bind groups, made when a pass first needs them.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;
use shadecast_scene::{AlphaMode, Image, Material, Sampler, Scene, Wrap};
use wgpu::{BindingResource, FilterMode, TextureFormat};

use super::Gpu;
use crate::coverage;
use crate::mips::{smaller_levels, texture_slots};

/// A material's index, and whether it is shaded or only cut out.
type Key = (usize, bool);

pub(super) struct Materials {
    groups: HashMap<Key, wgpu::BindGroup>,
    /// By image, and whether it is sRGB.
    images: HashMap<(usize, bool), wgpu::TextureView>,
    samplers: HashMap<Sampler, wgpu::Sampler>,
    unused: wgpu::TextureView,
}

impl Materials {
    pub fn new(gpu: &Gpu) -> Self {
        let unused = gpu.filled_texture([1, 1], 1, TextureFormat::Rgba8Unorm, &[255; 4]);
        Self { groups: HashMap::new(), images: HashMap::new(), samplers: HashMap::new(), unused }
    }

    pub fn group(&self, material: usize, shaded: bool) -> &wgpu::BindGroup {
        &self.groups[&(material, shaded)]
    }

    pub fn load(&mut self, gpu: &Gpu, layout: &wgpu::BindGroupLayout, scene: &Scene, keys: impl Iterator<Item = Key>) {
        let missing: HashSet<Key> = keys.filter(|key| !self.groups.contains_key(key)).collect();
        let images: HashSet<_> = missing
            .iter()
            .flat_map(|&(index, shaded)| used_slots(&scene.materials[index], shaded))
            .filter_map(|(texture, srgb)| Some((texture?.image, srgb)))
            .filter(|key| !self.images.contains_key(key))
            .collect();
        let chains: Vec<_> =
            images.into_par_iter().map(|key| (key, smaller_levels(&scene.images[key.0], key.1))).collect();
        for ((image, srgb), smaller) in chains {
            self.images.insert((image, srgb), upload(gpu, &scene.images[image], &smaller, srgb));
        }
        for (index, shaded) in missing {
            let group = self.bind(gpu, layout, &scene.materials[index], shaded);
            self.groups.insert((index, shaded), group);
        }
    }

    fn bind(
        &mut self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        material: &Material,
        shaded: bool,
    ) -> wgpu::BindGroup {
        let constants = gpu.filled_buffer(
            "material",
            bytemuck::bytes_of(&constants(material, shaded)),
            wgpu::BufferUsages::UNIFORM,
        );
        let slots = used_slots(material, shaded).map(|(texture, srgb)| {
            let sampler = texture.map(|texture| texture.sampler).unwrap_or_default();
            let sampler = self.samplers.entry(sampler).or_insert_with(|| create_sampler(gpu, sampler)).clone();
            (texture.map_or(&self.unused, |texture| &self.images[&(texture.image, srgb)]).clone(), sampler)
        });
        let textures = slots
            .iter()
            .flat_map(|(view, sampler)| [BindingResource::TextureView(view), BindingResource::Sampler(sampler)]);
        gpu.bind_group(layout, [constants.as_entire_binding()].into_iter().chain(textures))
    }
}

fn used_slots(material: &Material, shaded: bool) -> [(Option<shadecast_scene::Texture>, bool); 5] {
    let mut slots = texture_slots(material);
    if !shaded {
        let kept = usize::from(material.alpha_mode != AlphaMode::Opaque);
        slots[kept..].fill((None, false));
    }
    slots
}

/// `Material` in `material.wgsl`.
fn constants(material: &Material, shaded: bool) -> [[f32; 4]; 5] {
    let cutoff = coverage::cutoff(material, shaded);
    let [red, green, blue] = material.emissive;
    let [_, others @ ..] = texture_slots(material);
    [
        material.base_color,
        [red, green, blue, cutoff],
        [material.metallic, material.roughness, material.normal_scale, material.occlusion_strength],
        others.map(|(texture, _)| f32::from(texture.is_some_and(|texture| texture.second_uvs))),
        [coverage::veil(material), (material.alpha_mode == AlphaMode::Blend).into(), 0.0, 0.0],
    ]
}

/// Leaves out any levels that are too large for the device.
fn upload(gpu: &Gpu, image: &Image, smaller: &[Image], srgb: bool) -> wgpu::TextureView {
    let limit = gpu.device().limits().max_texture_dimension_2d;
    let levels: Vec<_> =
        [image].into_iter().chain(smaller).filter(|level| level.width.max(level.height) <= limit).collect();
    let texels = levels.iter().map(|level| &level.rgba[..]).collect::<Vec<_>>().concat();
    let format = if srgb { TextureFormat::Rgba8UnormSrgb } else { TextureFormat::Rgba8Unorm };
    gpu.filled_texture([levels[0].width, levels[0].height], levels.len() as u32, format, &texels)
}

fn create_sampler(gpu: &Gpu, sampler: Sampler) -> wgpu::Sampler {
    let [address_mode_u, address_mode_v] = sampler.wrap.map(|wrap| match wrap {
        Wrap::Repeat => wgpu::AddressMode::Repeat,
        Wrap::Clamp => wgpu::AddressMode::ClampToEdge,
        Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
    });
    gpu.device().create_sampler(&wgpu::SamplerDescriptor {
        address_mode_u,
        address_mode_v,
        mag_filter: if sampler.nearest { FilterMode::Nearest } else { FilterMode::Linear },
        min_filter: FilterMode::Linear,
        mipmap_filter: wgpu::MipmapFilterMode::Linear,
        ..Default::default()
    })
}
