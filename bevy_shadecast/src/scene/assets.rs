//! Copies what casters need of meshes and images, on their way to the device. Bevy keeps no data of an asset that is only for
//! the render world, and any asset may come to cast.

use std::sync::Arc;

use bevy::image::{ImageAddressMode, ImageFilterMode, ImageSampler, ImageSamplerDescriptor};
use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;
use bevy::render::mesh::RenderMesh;
use bevy::render::render_asset::ExtractedAssets;
use bevy::render::render_resource::DefaultImageSamplerDescriptor;
use bevy::render::texture::GpuImage;
use shadecast::Wrap;

use super::geometry::Geometry;

#[derive(Resource, Default)]
pub(super) struct Sources {
    pub meshes: HashMap<AssetId<Mesh>, MeshCopy>,
    pub images: HashMap<AssetId<Image>, ImageInfo>,
    pub changes: Changes,
    last_revision: u64,
}

pub(super) struct MeshCopy {
    /// The mesh's triangles, or why shadecast cannot draw it.
    pub geometry: Result<Arc<Geometry>, &'static str>,
    /// Changes when the mesh's shapes must be rebuilt, and not when its vertices only move.
    pub revision: u64,
}

#[derive(Clone, Copy)]
pub(super) struct ImageInfo {
    pub wrap: [Wrap; 2],
    pub is_nearest: bool,
    pub revision: u64,
}

/// Assets edited since the last update. Bevy's list of changed entities does not cover these edits.
#[derive(Default)]
pub(super) struct Changes {
    pub moved_meshes: HashSet<AssetId<Mesh>>,
    pub images: HashSet<AssetId<Image>>,
}

impl Sources {
    fn new_revision(&mut self) -> u64 {
        self.last_revision += 1;
        self.last_revision
    }

    fn copy_mesh(&mut self, id: AssetId<Mesh>, mesh: &Mesh) {
        let geometry = Geometry::new(mesh).map(Arc::new);
        let revision = match (self.meshes.get(&id), &geometry) {
            (Some(MeshCopy { geometry: Ok(old), .. }), Ok(new)) if old == new => return,
            (Some(MeshCopy { geometry: Ok(old), revision }), Ok(new)) if old.can_move_to(new) => {
                self.changes.moved_meshes.insert(id);
                *revision
            }
            _ => self.new_revision(),
        };
        self.meshes.insert(id, MeshCopy { geometry, revision });
    }

    fn copy_image(&mut self, id: AssetId<Image>, sampler: &ImageSamplerDescriptor) {
        let wrap = [sampler.address_mode_u, sampler.address_mode_v].map(|mode| match mode {
            ImageAddressMode::Repeat => Wrap::Repeat,
            ImageAddressMode::MirrorRepeat => Wrap::Mirror,
            ImageAddressMode::ClampToEdge | ImageAddressMode::ClampToBorder => Wrap::Clamp,
        });
        let is_nearest = sampler.mag_filter == ImageFilterMode::Nearest;
        let info = ImageInfo { wrap, is_nearest, revision: self.new_revision() };
        if self.images.insert(id, info).is_some() {
            self.changes.images.insert(id);
        }
    }
}

pub(super) fn copy(
    meshes: Res<ExtractedAssets<RenderMesh>>,
    images: Res<ExtractedAssets<GpuImage>>,
    default_sampler: Res<DefaultImageSamplerDescriptor>,
    mut sources: ResMut<Sources>,
) {
    for id in &meshes.removed {
        sources.meshes.remove(id);
        sources.changes.moved_meshes.remove(id);
    }
    for id in &images.removed {
        sources.images.remove(id);
        sources.changes.images.remove(id);
    }
    meshes.extracted.iter().for_each(|(id, mesh)| sources.copy_mesh(*id, mesh));
    for (id, image) in &images.extracted {
        match &image.sampler {
            ImageSampler::Default => sources.copy_image(*id, &default_sampler.0),
            ImageSampler::Descriptor(sampler) => sources.copy_image(*id, sampler),
        }
    }
}
