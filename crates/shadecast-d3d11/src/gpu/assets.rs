//! Meshes and masks on the device.

use std::borrow::Cow;
use std::collections::HashMap;

use shadecast_core::backend::{Config, MaskData, Mesh, Pieces, Scene};
use windows::Win32::Graphics::Direct3D11::*;
use windows::Win32::Graphics::Dxgi::Common::DXGI_FORMAT_R8_UNORM;

use super::device::{Buffer, Device, sampler_desc, texture_desc};
use super::textures;
use crate::{Error, MaskId, MeshId, Wrap};

#[derive(Clone)]
pub(super) struct GpuMask {
    /// Its alpha and, from 10_0 on, its coverage levels.
    pub levels: ID3D11ShaderResourceView,
    /// For its alpha, and for its coverage.
    pub samplers: [ID3D11SamplerState; 2],
    pub settings: Buffer,
    bytes: usize,
}

pub(super) struct GpuMesh {
    pub positions: Buffer,
    pub indices: Buffer,
    /// The texture coordinates and the mask.
    pub cutout: Option<(Buffer, GpuMask)>,
    /// At level 9, where the buffers hold these and not the mesh itself.
    pub pieces: Option<Pieces>,
    revision: u64,
    deforms: bool,
}

#[derive(Default)]
pub(super) struct Assets {
    pub meshes: HashMap<MeshId, GpuMesh>,
    pub bytes: u64,
    masks: HashMap<MaskId, GpuMask>,
    revision: u64,
}

impl Assets {
    /// Catches up with the scene.
    pub fn update(&mut self, device: &Device, config: &Config, scene: &Scene) -> Result<(), Error> {
        if self.revision == scene.assets_revision() {
            return Ok(());
        }
        let mut old_masks = std::mem::take(&mut self.masks);
        for (id, mask) in scene.masks() {
            self.masks.insert(id, old_masks.remove(&id).map_or_else(|| upload_mask(device, config, mask), Ok)?);
        }
        let mut old_meshes = std::mem::take(&mut self.meshes);
        for (id, mesh) in scene.meshes() {
            // A mesh that starts to deform stops sharing vertices, so its indices change.
            let old = old_meshes.remove(&id).filter(|old| old.deforms == mesh.deforms);
            let mut uploaded = old.map_or_else(|| self.upload_mesh(device, config, mesh), Ok)?;
            if std::mem::replace(&mut uploaded.revision, mesh.revision) != mesh.revision {
                device.context.write(&uploaded.positions, &arranged(&mesh.positions, uploaded.pieces.as_ref()));
            }
            self.meshes.insert(id, uploaded);
        }
        let mesh_bytes = |mesh: &GpuMesh| {
            mesh.positions.bytes + mesh.indices.bytes + mesh.cutout.as_ref().map_or(0, |(uvs, _)| uvs.bytes)
        };
        let bytes = self.meshes.values().map(mesh_bytes).chain(self.masks.values().map(|mask| mask.bytes));
        (self.bytes, self.revision) = (bytes.map(|bytes| bytes as u64).sum(), scene.assets_revision());
        Ok(())
    }

    fn upload_mesh(&self, device: &Device, config: &Config, mesh: &Mesh) -> Result<GpuMesh, Error> {
        let pieces = config.is_level_9().then(|| Pieces::new(mesh));
        let cutout = |(uvs, mask): &(Vec<[f32; 2]>, MaskId)| {
            Ok((device.buffer(D3D11_BIND_VERTEX_BUFFER, &arranged(uvs, pieces.as_ref()))?, self.masks[mask].clone()))
        };
        Ok(GpuMesh {
            positions: device.buffer(D3D11_BIND_VERTEX_BUFFER, &arranged(&mesh.positions, pieces.as_ref()))?,
            indices: match &pieces {
                Some(pieces) => device.buffer(D3D11_BIND_INDEX_BUFFER, &pieces.indices)?,
                None => device.buffer(D3D11_BIND_INDEX_BUFFER, &mesh.drawn_triangles())?,
            },
            cutout: mesh.cutout.as_ref().map(cutout).transpose()?,
            pieces,
            revision: mesh.revision,
            deforms: mesh.deforms,
        })
    }
}

fn arranged<'a, T: Copy>(values: &'a [T], pieces: Option<&Pieces>) -> Cow<'a, [T]> {
    pieces.map_or(values.into(), |pieces| pieces.vertices.iter().map(|vertex| values[*vertex as usize]).collect())
}

fn upload_mask(device: &Device, config: &Config, mask: &MaskData) -> Result<GpuMask, Error> {
    let mut mask = Cow::Borrowed(mask);
    if let Some(resampled) = mask.resampled(config.device.max_texture_size, !config.is_level_9()) {
        mask.to_mut().alpha = resampled;
    }
    let coverage = if config.is_level_9() { Vec::new() } else { mask.coverage_levels() };
    let levels: Vec<_> = std::iter::once(&mask.alpha).chain(&coverage).map(|level| &level.texels[..]).collect();
    let desc = texture_desc(mask.alpha.size, DXGI_FORMAT_R8_UNORM, D3D11_BIND_SHADER_RESOURCE);
    let texture = device.filled_texture("a mask", desc, &levels)?;
    let wrap = mask.wrap.map(|wrap| match wrap {
        Wrap::Clamp => D3D11_TEXTURE_ADDRESS_CLAMP,
        Wrap::Mirror => D3D11_TEXTURE_ADDRESS_MIRROR,
        _ => D3D11_TEXTURE_ADDRESS_WRAP,
    });
    let sampler = |nearest| {
        let filter = if nearest { D3D11_FILTER_MIN_MAG_MIP_POINT } else { D3D11_FILTER_MIN_MAG_LINEAR_MIP_POINT };
        device.sampler(sampler_desc(filter, wrap))
    };
    Ok(GpuMask {
        levels: textures::shader_view(device, &texture, desc.Format, 0)?,
        samplers: [sampler(mask.nearest)?, sampler(false)?],
        settings: device.buffer(D3D11_BIND_CONSTANT_BUFFER, &[mask.cutoff, mask.nearest.into(), 0.0, 0.0])?,
        bytes: levels.iter().map(|texels| texels.len()).sum(),
    })
}
