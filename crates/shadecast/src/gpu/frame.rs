//! A plan, with all that it refers to, ready to record.

use std::collections::HashMap;
use std::sync::Arc;

use shadecast_core::backend::{Commands, Target};

use super::helpers;
use super::hosted::{Callback, Matrices};
use super::maps::{Map, Maps};
use super::owned::Owned;
use super::pass::RenderPass;
use super::pipelines::{Pipelines, Style};
use super::timer::Timer;
use super::upload::Staged;
use crate::{MeshId, Stats};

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
    pub host_matrices: Option<Matrices>,
    pub uploads: Staged,
    pub maps: Maps,
    pub meshes: HashMap<MeshId, MeshBuffers>,
    pub geometry: Option<Owned<wgpu::TextureView>>,
    /// The instances and the blits, unless there are no passes.
    pub buffers: Option<[Owned<wgpu::Buffer>; 2]>,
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

    fn render_passes(&self) -> Vec<RenderPass<'_>> {
        let mut host_calls = 0;
        let mut passes = Vec::new();
        for planned in &self.commands.passes {
            passes.extend(RenderPass::of_library(self, planned));
            passes.extend(RenderPass::of_host(self, planned, host_calls));
            host_calls += planned.hosted.len() as u32;
        }
        passes
    }

    /// Adds what only the back end can count.
    pub fn count(&self, stats: &mut Stats) {
        let passes = self.render_passes();
        stats.draw_calls = passes.iter().map(RenderPass::draw_calls).sum();
        stats.stored_bytes = passes.iter().map(RenderPass::stored_bytes).sum();
    }

    pub fn record(
        &self,
        device: &wgpu::Device,
        encoder: &mut wgpu::CommandEncoder,
        pipelines: &mut Pipelines,
        timer: Option<&Timer>,
        host: &mut Callback<'_>,
    ) {
        self.uploads.record(device, encoder, &mut pipelines.kernels);
        if let Some([result, _]) = &self.maps.blurred {
            // Shadows are sharp until this frame's depth buffer arrives.
            helpers::color_pass(encoder, "shadecast blur", result);
        }
        let passes = self.render_passes();
        for (index, pass) in passes.iter().enumerate() {
            let timestamps = timer.and_then(|timer| timer.writes(index == 0, index + 1 == passes.len()));
            pass.record(device, encoder, pipelines, timestamps, host);
        }
    }
}
