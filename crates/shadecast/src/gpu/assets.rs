//! Meshes and masks on the device.

use std::collections::HashMap;

use shadecast_core::backend::{MaskData, Mesh, Scene};
use wgpu::BufferUsages;

use super::helpers::{self, UPLOADED, filled_buffer};
use crate::{Error, MaskId, MeshId, Wrap};

#[derive(Clone)]
pub(super) struct GpuMesh {
    pub positions: wgpu::Buffer,
    pub indices: wgpu::Buffer,
    /// The texture coordinates and the mask.
    pub cutout: Option<(wgpu::Buffer, wgpu::BindGroup)>,
    revision: u64,
    deforms: bool,
}

pub(super) struct Assets {
    pub mask_layout: wgpu::BindGroupLayout,
    pub meshes: HashMap<MeshId, GpuMesh>,
    pub bytes: u64,
    /// With the bytes that each takes.
    masks: HashMap<MaskId, (wgpu::BindGroup, u64)>,
    revision: u64,
}

impl Assets {
    pub fn new(device: &wgpu::Device) -> Self {
        let texture = helpers::texture_binding(wgpu::TextureSampleType::Float { filterable: true });
        let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
        let types = [texture, sampler, texture, sampler, helpers::UNIFORM_BINDING];
        let mask_layout = helpers::layout(device, wgpu::ShaderStages::FRAGMENT, &types);
        Self { mask_layout, meshes: HashMap::new(), bytes: 0, masks: HashMap::new(), revision: 0 }
    }

    /// Catches up with the scene.
    pub fn update(&mut self, device: &wgpu::Device, queue: &wgpu::Queue, scene: &Scene) -> Result<(), Error> {
        if self.revision == scene.assets_revision() {
            return Ok(());
        }
        let mut old_masks = std::mem::take(&mut self.masks);
        for (id, mask) in scene.masks() {
            let uploaded = old_masks.remove(&id).map_or_else(|| self.upload_mask(device, queue, mask), Ok)?;
            self.masks.insert(id, uploaded);
        }
        let mut old_meshes = std::mem::take(&mut self.meshes);
        for (id, mesh) in scene.meshes() {
            let uploaded = self.upload_mesh(device, mesh, old_meshes.remove(&id))?;
            self.meshes.insert(id, uploaded);
        }
        let mesh_bytes = |mesh: &GpuMesh| {
            mesh.positions.size() + mesh.indices.size() + mesh.cutout.as_ref().map_or(0, |(uvs, _)| uvs.size())
        };
        self.bytes = self.meshes.values().map(mesh_bytes).chain(self.masks.values().map(|(_, bytes)| *bytes)).sum();
        self.revision = scene.assets_revision();
        Ok(())
    }

    fn upload_mesh(&self, device: &wgpu::Device, mesh: &Mesh, old: Option<GpuMesh>) -> Result<GpuMesh, Error> {
        let vertices = |bytes| filled_buffer(device, "shadecast vertices", bytes, BufferUsages::VERTEX);
        let (positions, revision) = (bytemuck::cast_slice(&mesh.positions), mesh.revision);
        Ok(match old {
            Some(old) if old.revision == revision => old,
            // A new buffer, because passes that are recorded and not yet submitted may need the old pose.
            Some(old) if old.deforms => GpuMesh { positions: vertices(positions)?, revision, ..old },
            _ => GpuMesh {
                deforms: mesh.deforms,
                positions: vertices(positions)?,
                indices: filled_buffer(
                    device,
                    "shadecast indices",
                    bytemuck::cast_slice(&mesh.drawn_triangles()),
                    BufferUsages::INDEX,
                )?,
                cutout: match &mesh.cutout {
                    Some((uvs, mask)) => Some((vertices(bytemuck::cast_slice(uvs))?, self.masks[mask].0.clone())),
                    None => None,
                },
                revision,
            },
        })
    }

    fn upload_mask(
        &self,
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        mask: &MaskData,
    ) -> Result<(wgpu::BindGroup, u64), Error> {
        let coverage = mask.coverage_levels();
        let [width, height] = mask.alpha.size;
        let texture = device.create_texture(&wgpu::TextureDescriptor {
            mip_level_count: 1 + coverage.len() as u32,
            ..helpers::texture_descriptor("shadecast mask", [width, height, 1], wgpu::TextureFormat::R8Unorm, UPLOADED)
        });
        let mut bytes = 0;
        for (mip_level, level) in (0..).zip(std::iter::once(&mask.alpha).chain(&coverage)) {
            let [width, height] = level.size;
            let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(width), rows_per_image: None };
            let size = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
            queue.write_texture(
                wgpu::TexelCopyTextureInfo { mip_level, ..texture.as_image_copy() },
                &level.texels,
                layout,
                size,
            );
            bytes += level.texels.len() as u64;
        }

        let [address_mode_u, address_mode_v] = mask.wrap.map(|wrap| match wrap {
            Wrap::Clamp => wgpu::AddressMode::ClampToEdge,
            Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
            _ => wgpu::AddressMode::Repeat,
        });
        let [alpha_sampler, coverage_sampler] = [mask.nearest, false].map(|nearest| {
            let filter = if nearest { wgpu::FilterMode::Nearest } else { wgpu::FilterMode::Linear };
            let (mag_filter, min_filter) = (filter, filter);
            device.create_sampler(&wgpu::SamplerDescriptor {
                address_mode_u,
                address_mode_v,
                mag_filter,
                min_filter,
                ..Default::default()
            })
        });
        let settings = [mask.cutoff, f32::from(u8::from(mask.nearest)), 0.0, 0.0];
        let settings = filled_buffer(device, "shadecast mask", bytemuck::bytes_of(&settings), BufferUsages::UNIFORM)?;
        let view = texture.create_view(&Default::default());
        let resources = [
            wgpu::BindingResource::TextureView(&view),
            wgpu::BindingResource::Sampler(&alpha_sampler),
            wgpu::BindingResource::TextureView(&view),
            wgpu::BindingResource::Sampler(&coverage_sampler),
            settings.as_entire_binding(),
        ];
        Ok((helpers::bind(device, &self.mask_layout, &helpers::entries(0, resources)), bytes))
    }
}
