//! Meshes and masks on the device.

use std::collections::{HashMap, HashSet};

use shadecast_core::backend::{MaskData, Mesh, Scene};
use wgpu::BufferUsages;

use super::allocator::{Allocator, Failure, Purpose};
use super::helpers::{self, UPLOADED};
use super::owned::Owned;
use crate::{MaskId, MeshId, Wrap};

#[derive(Clone)]
pub(super) struct GpuMesh {
    pub positions: Owned<wgpu::Buffer>,
    pub indices: Owned<wgpu::Buffer>,
    /// The texture coordinates and the mask.
    pub cutout: Option<(Owned<wgpu::Buffer>, Owned<wgpu::BindGroup>)>,
    revision: u64,
    deforms: bool,
}

pub(super) struct Assets {
    pub mask_layout: wgpu::BindGroupLayout,
    pub meshes: HashMap<MeshId, GpuMesh>,
    pub bytes: u64,
    /// With the bytes that each takes.
    masks: HashMap<MaskId, (Owned<wgpu::BindGroup>, u64)>,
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

    /// Catches up with the scene. After a refusal, what was uploaded stays.
    pub fn update(&mut self, allocator: &Allocator, queue: &wgpu::Queue, scene: &Scene) -> Result<(), Failure> {
        if self.revision == scene.assets_revision() {
            return Ok(());
        }
        // What was removed makes room first.
        let masks: HashSet<_> = scene.masks().map(|(id, _)| id).collect();
        let meshes: HashSet<_> = scene.meshes().map(|(id, _)| id).collect();
        self.masks.retain(|id, _| masks.contains(id));
        self.meshes.retain(|id, _| meshes.contains(id));

        for (id, mask) in scene.masks() {
            if !self.masks.contains_key(&id) {
                self.masks.insert(id, self.upload_mask(allocator, queue, mask)?);
            }
        }
        for (id, mesh) in scene.meshes() {
            if self.meshes.get(&id).is_none_or(|old| old.revision != mesh.revision) {
                let old = self.meshes.remove(&id);
                self.meshes.insert(id, self.upload_mesh(allocator, queue, mesh, old)?);
            }
        }
        let mesh_bytes = |mesh: &GpuMesh| {
            mesh.positions.size() + mesh.indices.size() + mesh.cutout.as_ref().map_or(0, |(uvs, _)| uvs.size())
        };
        self.bytes = self.meshes.values().map(mesh_bytes).chain(self.masks.values().map(|(_, bytes)| *bytes)).sum();
        self.revision = scene.assets_revision();
        Ok(())
    }

    fn upload_mesh(
        &self,
        allocator: &Allocator,
        queue: &wgpu::Queue,
        mesh: &Mesh,
        old: Option<GpuMesh>,
    ) -> Result<GpuMesh, Failure> {
        let buffer = |label, bytes: &[u8], usage| allocator.filled_buffer(queue, Purpose::Mesh, label, bytes, usage);
        let vertices = |bytes| buffer("shadecast vertices", bytes, BufferUsages::VERTEX);
        let (positions, revision) = (bytemuck::cast_slice(&mesh.positions), mesh.revision);
        Ok(match old.filter(|old| old.deforms) {
            // A new buffer, because passes that are recorded and not yet submitted may need the old pose.
            Some(old) => GpuMesh { positions: vertices(positions)?, revision, ..old },
            None => GpuMesh {
                deforms: mesh.deforms,
                positions: vertices(positions)?,
                indices: buffer(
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
        allocator: &Allocator,
        queue: &wgpu::Queue,
        mask: &MaskData,
    ) -> Result<(Owned<wgpu::BindGroup>, u64), Failure> {
        let (device, coverage) = (&allocator.device, mask.coverage_levels());
        let levels = || std::iter::once(&mask.alpha).chain(&coverage);
        let [width, height] = mask.alpha.size;
        let descriptor = wgpu::TextureDescriptor {
            mip_level_count: 1 + coverage.len() as u32,
            ..helpers::texture_descriptor("shadecast mask", [width, height, 1], wgpu::TextureFormat::R8Unorm, UPLOADED)
        };
        let view = allocator.texture(Purpose::Mask, &descriptor)?;
        let padded = |[width, height]: [u32; 2]| {
            u64::from(width.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)) * u64::from(height)
        };
        allocator.check_staging_room(Purpose::Mask, levels().map(|level| padded(level.size)).sum())?;
        let mut bytes = 0;
        for (mip_level, level) in (0..).zip(levels()) {
            let [width, height] = level.size;
            let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(width), rows_per_image: None };
            let size = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
            queue.write_texture(
                wgpu::TexelCopyTextureInfo { mip_level, ..view.texture().as_image_copy() },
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
        let settings = bytemuck::bytes_of(&settings);
        let settings =
            allocator.filled_buffer(queue, Purpose::Mask, "shadecast mask", settings, BufferUsages::UNIFORM)?;
        let resources = [
            wgpu::BindingResource::TextureView(&view),
            wgpu::BindingResource::Sampler(&alpha_sampler),
            wgpu::BindingResource::TextureView(&view),
            wgpu::BindingResource::Sampler(&coverage_sampler),
            settings.as_entire_binding(),
        ];
        let group = helpers::bind(device, &self.mask_layout, &helpers::entries(0, resources));
        Ok((view.share(group).and(settings), bytes))
    }
}
