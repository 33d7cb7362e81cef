//! Material bind groups, made when a pass first needs them.

use std::collections::{BTreeSet, HashMap};

use bytemuck::{Pod, Zeroable};
use shadecast_scene::{AlphaMode, Image, Material, Sampler, Scene, Texture, Wrap};
use wgpu::{BindingResource, FilterMode, TextureFormat};

use super::Gpu;
use super::textures::Textures;
use crate::coverage;
use crate::mips::{SLOTS, texture_slots};

/// A material's index, and whether it is shaded or only cut out.
pub(super) type Key = (usize, bool);

pub(super) struct Materials {
    pub textures: Textures,
    groups: HashMap<Key, wgpu::BindGroup>,
    samplers: HashMap<Sampler, wgpu::Sampler>,
    unused: wgpu::TextureView,
}

impl Materials {
    pub fn new(gpu: &Gpu, scene: &Scene) -> Self {
        let unused =
            gpu.image_texture(&[&Image { width: 1, height: 1, rgba: vec![255; 4] }], TextureFormat::Rgba8Unorm);
        Self { textures: Textures::new(scene), groups: HashMap::new(), samplers: HashMap::new(), unused }
    }

    pub fn group(&self, material: usize, shaded: bool) -> &wgpu::BindGroup {
        &self.groups[&(material, shaded)]
    }

    /// Its groups are made again when they are next needed.
    pub fn forget(&mut self, material: usize) {
        [false, true].into_iter().for_each(|shaded| drop(self.groups.remove(&(material, shaded))));
    }

    /// The images that must be uploaded before [`Self::load`].
    pub fn missing_images(&self, scene: &Scene, keys: impl Iterator<Item = Key>) -> BTreeSet<usize> {
        let unbound = keys.filter(|key| !self.groups.contains_key(key));
        let slots = unbound.flat_map(|(index, shaded)| used_slots(&scene.materials[index], shaded));
        slots
            .filter_map(|(texture, srgb)| Some(texture?.image).filter(|it| self.textures.view(*it, srgb).is_none()))
            .collect()
    }

    pub fn load(&mut self, gpu: &Gpu, layout: &wgpu::BindGroupLayout, scene: &Scene, keys: impl Iterator<Item = Key>) {
        for key @ (index, shaded) in keys {
            if !self.groups.contains_key(&key) {
                let group = self.bind(gpu, layout, &scene.materials[index], shaded);
                self.groups.insert(key, group);
            }
        }
    }

    fn bind(
        &mut self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        material: &Material,
        shaded: bool,
    ) -> wgpu::BindGroup {
        let constants = Constants::of(material, shaded);
        let constants = gpu.filled_buffer("material", bytemuck::bytes_of(&constants), wgpu::BufferUsages::UNIFORM);
        let slots = used_slots(material, shaded).map(|(texture, srgb)| {
            let sampler = texture.map(|texture| texture.sampler).unwrap_or_default();
            let sampler = self.samplers.entry(sampler).or_insert_with(|| create_sampler(gpu, sampler)).clone();
            (
                texture.and_then(|texture| self.textures.view(texture.image, srgb)).unwrap_or(&self.unused).clone(),
                sampler,
            )
        });
        let textures = slots
            .iter()
            .flat_map(|(view, sampler)| [BindingResource::TextureView(view), BindingResource::Sampler(sampler)]);
        gpu.bind_group(layout, [constants.as_entire_binding()].into_iter().chain(textures))
    }
}

fn used_slots(material: &Material, shaded: bool) -> [(Option<Texture>, bool); SLOTS] {
    let mut slots = texture_slots(material);
    if !shaded {
        let kept = usize::from(material.alpha_mode != AlphaMode::Opaque);
        slots[kept..].fill((None, false));
    }
    slots
}

/// `Material` in `material.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Constants {
    color: [f32; 4],
    emissive: [f32; 3],
    cutoff: f32,
    metallic: f32,
    roughness: f32,
    normal_scale: f32,
    occlusion_strength: f32,
    optical_depth: [f32; 3],
    transmission: f32,
    diffuse_transmission_color: [f32; 3],
    diffuse_transmission: f32,
    uv_axes: [f32; 4],
    uv_offset: [f32; 2],
    second_uvs: u32,
    blends: u32,
}

impl Constants {
    fn of(material: &Material, shaded: bool) -> Self {
        let takes_second = material.textures().map(|texture| texture.is_some_and(|texture| texture.second_uvs));
        Self {
            color: material.base_color,
            emissive: material.emissive,
            cutoff: coverage::cutoff(material, shaded),
            metallic: material.metallic,
            roughness: material.roughness,
            normal_scale: material.normal_scale,
            occlusion_strength: material.occlusion_strength,
            optical_depth: coverage::optical_depth(material).into(),
            transmission: if shaded { coverage::transmission(material) } else { 0.0 },
            diffuse_transmission_color: material.diffuse_transmission_color,
            diffuse_transmission: material.diffuse_transmission,
            uv_axes: material.uv_transform.matrix2.to_cols_array(),
            uv_offset: material.uv_transform.translation.into(),
            second_uvs: (0..).zip(takes_second).map(|(slot, is_set)| u32::from(is_set) << slot).sum(),
            blends: (material.alpha_mode == AlphaMode::Blend).into(),
        }
    }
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
