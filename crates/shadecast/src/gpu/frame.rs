//! A plan, with all that it refers to, ready to record.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use shadecast_core::backend::{Commands, Draw, Hosted, Pass, Target, Tile};

use super::assets::GpuMesh;
use super::helpers;
use super::hosted::{Callback, Matrices};
use super::maps::{Map, Maps};
use super::owned::Owned;
use super::pipelines::{Job, Pipelines, Style};
use super::timer::Timer;
use super::upload::Staged;
use crate::MeshId;

pub(super) struct Frame {
    pub camera: u32,
    pub style: Style,
    pub far_depth: f32,
    pub commands: Arc<Commands>,
    pub host_matrices: Option<Matrices>,
    pub uploads: Staged,
    pub maps: Maps,
    pub meshes: HashMap<MeshId, GpuMesh>,
    pub geometry: Option<Owned<wgpu::TextureView>>,
    /// The instances and the blits, unless there are no passes.
    pub buffers: Option<[Owned<wgpu::Buffer>; 2]>,
}

impl Frame {
    pub fn draw_calls(&self) -> u32 {
        let marks = self.style.formats.marks.is_some();
        let blits = |pass: &Pass| [&pass.clears, &pass.copies].iter().filter(|blits| !blits.is_empty()).count();
        let marking =
            |draw: &Draw| usize::from(!draw.edges.is_empty()) + usize::from(self.meshes[&draw.mesh].cutout.is_some());
        let calls = |pass: &Pass| {
            blits(pass)
                + pass.draws.len()
                + pass.hosted.iter().map(|call| call.zone.len()).sum::<usize>()
                + if marks { blits(pass) + pass.draws.iter().map(marking).sum::<usize>() } else { 0 }
        };
        self.commands.passes.iter().map(calls).sum::<usize>() as u32
    }

    pub fn record(
        &self,
        device: &wgpu::Device,
        encoder: &mut wgpu::CommandEncoder,
        pipelines: &mut Pipelines,
        timer: Option<&Timer>,
        host: &mut Callback<'_>,
    ) {
        self.uploads.record(encoder);
        if let Some([result, _]) = &self.maps.blurred {
            // Shadows are sharp until this frame's depth buffer arrives.
            helpers::color_pass(encoder, "shadecast blur", result);
        }
        let Some(buffers) = &self.buffers else { return };
        let stages: &[bool] = if self.style.formats.marks.is_some() { &[false, true] } else { &[false] };
        let mut host_calls = 0;
        for (index, plan) in self.commands.passes.iter().enumerate() {
            let (target, source) = match plan.target {
                Target::Atlas => (self.maps.atlas.clone(), &self.maps.static_cache),
                Target::StaticCache => (self.maps.static_cache.clone(), &self.maps.atlas),
                Target::CubeLayer(layer) => (self.maps.cubes.as_ref().map(|cubes| cubes.layer(layer)), &None),
                Target::CubeArray => unreachable!("wgpu draws one layer at a time"),
            };
            let Some(target) = target else { continue };
            for &marks in stages {
                let is_last = index + 1 == self.commands.passes.len() && Some(&marks) == stages.last();
                let timestamps = timer.and_then(|timer| timer.writes(index == 0 && !marks, is_last));
                let pass = self.begin(encoder, &target, plan.clears_all, marks, timestamps);
                let mut recorder = Recorder { frame: self, device, pipelines, pass, buffers, marks, job: None };
                recorder.run(plan, source.as_ref());
                recorder.hosted(&plan.hosted, host_calls, host);
            }
            host_calls += plan.hosted.len() as u32;
        }
    }

    fn begin<'a>(
        &self,
        encoder: &'a mut wgpu::CommandEncoder,
        target: &Map,
        clears: bool,
        marks: bool,
        timestamp_writes: Option<wgpu::RenderPassTimestampWrites<'_>>,
    ) -> wgpu::RenderPass<'a> {
        let load = if clears && !marks { wgpu::LoadOp::Clear(self.far_depth) } else { wgpu::LoadOp::Load };
        let colors: Vec<_> =
            target.marks.iter().filter(|_| marks).map(|view| helpers::color_attachment(view, clears)).collect();
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some(if marks { "shadecast silhouettes" } else { "shadecast depths" }),
            color_attachments: &colors,
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &target.depths,
                depth_ops: Some(wgpu::Operations { load, store: wgpu::StoreOp::Store }),
                stencil_ops: None,
            }),
            timestamp_writes,
            ..Default::default()
        })
    }
}

/// Records the depths or the marks of one pass.
struct Recorder<'a> {
    frame: &'a Frame,
    device: &'a wgpu::Device,
    pipelines: &'a mut Pipelines,
    pass: wgpu::RenderPass<'a>,
    buffers: &'a [Owned<wgpu::Buffer>; 2],
    marks: bool,
    job: Option<Job>,
}

impl Recorder<'_> {
    fn run(&mut self, plan: &Pass, source: Option<&Map>) {
        self.blit(Job::Clear, &plan.clears);
        let source = source.and_then(|source| if self.marks { source.marks.as_ref() } else { Some(&source.depths) });
        if let Some(source) = source.filter(|_| !plan.copies.is_empty()) {
            self.pass.set_bind_group(
                0,
                &helpers::bind_source(self.device, &self.pipelines.source_layout, source, &self.pipelines.nearest),
                &[],
            );
            self.blit(Job::Copy, &plan.copies);
        }

        self.pass.set_vertex_buffer(0, self.buffers[0].slice(..));
        // Opaque casters first, so that cut-outs behind them need no shading.
        for cutouts in [false, true].into_iter().skip(usize::from(self.marks)) {
            let frame = self.frame;
            let draws = plan.draws.iter().filter(|draw| frame.meshes[&draw.mesh].cutout.is_some() == cutouts);
            self.triangles(draws);
        }
        if let Some(geometry) = self.frame.geometry.as_ref().filter(|_| self.marks) {
            self.pass.set_bind_group(
                0,
                &helpers::bind_texture(self.device, &self.pipelines.geometry_layout, geometry),
                &[],
            );
            for draw in plan.draws.iter().filter(|draw| !draw.edges.is_empty()) {
                self.start(Job::Silhouettes, Some(draw));
                self.pass.draw(draw.edges.clone(), draw.instances.clone());
            }
        }
    }

    /// Last in its pass, since the host may leave any state behind. `first` counts the frame's earlier calls.
    fn hosted(&mut self, calls: &[Hosted], first: u32, host: &mut Callback<'_>) {
        let Some(Matrices { group, stride }) = &self.frame.host_matrices else { return };
        for (index, call) in (first..).zip(calls) {
            self.set_viewport(call.viewport);
            if self.marks {
                self.blit(Job::Zone, &call.zone);
            } else {
                host(&mut self.pass, &call.draw, (group, index * stride));
            }
        }
    }

    fn start(&mut self, job: Job, draw: Option<&Draw>) {
        if self.job.replace(job) != Some(job) {
            self.pass.set_pipeline(self.pipelines.get(self.device, self.frame.style, job, self.marks));
        }
        if let Some(tile) = draw.and_then(|draw| draw.viewport) {
            self.set_viewport(tile);
        }
    }

    fn set_viewport(&mut self, tile: Tile) {
        self.pass.set_viewport(tile.x as f32, tile.y as f32, tile.size as f32, tile.size as f32, 0.0, 1.0);
        self.pass.set_scissor_rect(tile.x, tile.y, tile.size, tile.size);
    }

    fn blit(&mut self, job: Job, blits: &Range<u32>) {
        if !blits.is_empty() {
            self.start(job, None);
            self.pass.set_vertex_buffer(0, self.buffers[1].slice(..));
            self.pass.draw(0..4, blits.clone());
        }
    }

    fn triangles<'d>(&mut self, draws: impl Iterator<Item = &'d Draw>) {
        let mut bound = None;
        for draw in draws {
            let mesh = &self.frame.meshes[&draw.mesh];
            self.start(if mesh.cutout.is_some() { Job::Cutout(draw.cull) } else { Job::Opaque(draw.cull) }, Some(draw));
            if bound.replace(draw.mesh) != Some(draw.mesh) {
                self.pass.set_index_buffer(mesh.indices.slice(..), wgpu::IndexFormat::Uint32);
                self.pass.set_vertex_buffer(1, mesh.positions.slice(..));
                if let Some((uvs, mask)) = &mesh.cutout {
                    self.pass.set_vertex_buffer(2, uvs.slice(..));
                    self.pass.set_bind_group(0, &**mask, &[]);
                }
            }
            self.pass.draw_indexed(draw.indices.clone(), 0, draw.instances.clone());
        }
    }
}
