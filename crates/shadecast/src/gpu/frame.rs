//! A plan, with all that it refers to.

use std::collections::HashMap;
use std::sync::Arc;

use shadecast_core::backend::{Commands, Target};

use super::frame_data::Places;
use super::map::Map;
use super::maps::Maps;
use super::owned::Owned;
use super::pipelines::Style;
use super::upload::Staged;
use crate::MeshId;

/// What a draw of a mesh binds.
pub(super) struct MeshBuffers {
    pub positions: Owned<wgpu::Buffer>,
    pub indices: Owned<wgpu::Buffer>,
    /// The attributes and the mask.
    pub cutout: Option<(Owned<wgpu::Buffer>, Owned<wgpu::BindGroup>)>,
}

pub(super) struct Frame {
    pub camera: u32,
    pub style: Style,
    pub far_depth: f32,
    pub commands: Arc<Commands>,
    pub host_matrices: Option<wgpu::BindGroup>,
    pub uploads: Staged,
    pub maps: Maps,
    pub meshes: HashMap<MeshId, MeshBuffers>,
    pub geometry: Option<Owned<wgpu::TextureView>>,
    /// Where its lists are in the camera's buffer.
    pub places: Places,
}

impl Frame {
    /// The texture that a pass draws into, and the one that it copies from.
    pub fn textures(&self, target: Target) -> (Option<Map>, Option<&Map>) {
        let Maps { atlas, static_cache, cubes, .. } = &self.maps;
        match target {
            Target::Atlas => (atlas.clone(), static_cache.as_ref()),
            Target::StaticCache => (static_cache.clone(), atlas.as_ref()),
            Target::CubeLayer(layer) => (cubes.as_ref().map(|cubes| cubes.layer(layer)), None),
            Target::CubeArray => unreachable!("wgpu draws one layer at a time"),
        }
    }
}
