//! Records a frame as render passes over its maps.
//!
//! A tile-based GPU loads and stores a whole attachment for each pass. So depths and marks are drawn in the same one,
//! and an attachment that no draw writes is left out, or is read-only.

use shadecast_core::backend::{Call, Draw, Hosted, Op, Pass, Subject, Target, Tile, Timed};

use super::allocator::Allocator;
use super::frame::Frame;
use super::helpers;
use super::hosted::Callback;
use super::map::Map;
use super::pipelines::{Key, Pipelines};
use super::timer::Timer;
use crate::{MeshId, Stats};

impl Frame {
    fn render_passes(&self) -> Vec<RenderPass<'_>> {
        let mut host_calls = 0;
        let mut passes = Vec::new();
        for planned @ &Pass { target, .. } in &self.commands.passes {
            let pass = |clears_all, calls, hosted| RenderPass { frame: self, target, clears_all, calls, hosted };
            passes.push(pass(planned.clears_all, planned.calls(self.style.marks), (&[][..], 0)));
            // The host's calls have a pass of their own, since its pipelines have no colour target.
            passes.push(pass(false, Vec::new(), (&planned.hosted[..], host_calls)));
            host_calls += planned.hosted.len() as u32;
        }
        passes.retain(|pass| pass.writes_depths() || pass.writes_marks());
        passes
    }

    /// Adds what only the back end can count.
    pub fn count(&self, stats: &mut Stats) {
        let passes = self.render_passes();
        stats.draw_calls = passes.iter().map(|pass| pass.calls.len() as u32).sum();
        stats.stored_bytes = passes.iter().map(RenderPass::stored_bytes).sum();
    }

    pub fn record(
        &self,
        allocator: &Allocator,
        encoder: &mut wgpu::CommandEncoder,
        pipelines: &mut Pipelines,
        timer: &mut Timer,
        host: &mut Callback<'_>,
    ) {
        timer.assign(self.camera);
        self.uploads.record(allocator, encoder, &mut pipelines.kernels, timer);
        if let Some([result, _]) = &self.maps.blurred {
            // Shadows are sharp until this frame's depth buffer arrives.
            helpers::color_pass(encoder, "shadecast blur", result, None);
        }
        let passes = self.render_passes();
        let span = if passes.is_empty() { None } else { timer.span(Timed::Maps) };
        for (index, pass) in passes.iter().enumerate() {
            pass.record(allocator, encoder, pipelines, span.and_then(|span| span.render(index, passes.len())), host);
        }
    }
}

struct RenderPass<'a> {
    frame: &'a Frame,
    target: Target,
    clears_all: bool,
    calls: Vec<Call<'a>>,
    /// The host's calls, and the number of the first among the frame's.
    hosted: (&'a [Hosted], u32),
}

impl RenderPass<'_> {
    fn writes_depths(&self) -> bool {
        self.clears_all
            || !self.hosted.0.is_empty()
            || self.calls.iter().any(|call| call.op.writes_depths(self.frame.style.marks_write_depth))
    }

    fn writes_marks(&self) -> bool {
        let has_marks = self.frame.style.formats.marks.is_some();
        has_marks && (self.clears_all || self.calls.iter().any(|call| call.op.writes_marks()))
    }

    /// The depths' view and the marks', where each is stored.
    fn stored<'m>(&self, map: &'m Map) -> [Option<&'m wgpu::TextureView>; 2] {
        [Some(&*map.depths).filter(|_| self.writes_depths()), map.marks.as_deref().filter(|_| self.writes_marks())]
    }

    fn stored_bytes(&self) -> u64 {
        let bytes = |view: &wgpu::TextureView| {
            // Only 24-bit depth does not tell its size.
            let texel = view.texture().format().block_copy_size(None).unwrap_or(4);
            helpers::size_of_view(view).into_iter().chain([texel]).map(u64::from).product::<u64>()
        };
        self.frame.textures(self.target).0.map_or(0, |map| self.stored(&map).into_iter().flatten().map(bytes).sum())
    }

    fn record(
        &self,
        allocator: &Allocator,
        encoder: &mut wgpu::CommandEncoder,
        pipelines: &mut Pipelines,
        timestamp_writes: Option<wgpu::RenderPassTimestampWrites<'_>>,
        host: &mut Callback<'_>,
    ) {
        let (Some(target), source) = self.frame.textures(self.target) else { return };
        let [depths, marks] = self.stored(&target);
        let load = if self.clears_all { wgpu::LoadOp::Clear(self.frame.far_depth) } else { wgpu::LoadOp::Load };
        let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("shadecast maps"),
            color_attachments: &Vec::from_iter(marks.map(|view| helpers::color_attachment(view, self.clears_all))),
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &target.depths,
                depth_ops: depths.map(|_| wgpu::Operations { load, store: wgpu::StoreOp::Store }),
                stencil_ops: None,
            }),
            timestamp_writes,
            ..Default::default()
        });
        let mut recorder = Recorder {
            frame: self.frame,
            allocator,
            pipelines,
            pass,
            target_size: helpers::size_of_view(&target.depths),
            source,
            has_marks: marks.is_some(),
            op: None,
            mesh: None,
            viewport: None,
        };
        self.calls.iter().for_each(|call| recorder.draw(call));
        recorder.turn_off_clip_distances();
        recorder.call_host(self.hosted, host);
    }
}

/// Records calls, and sets only the state that changes between them.
struct Recorder<'a> {
    frame: &'a Frame,
    allocator: &'a Allocator,
    pipelines: &'a mut Pipelines,
    pass: wgpu::RenderPass<'a>,
    target_size: [u32; 2],
    source: Option<&'a Map>,
    has_marks: bool,
    op: Option<Op>,
    /// The mesh that is bound, with its first vertex.
    mesh: Option<(MeshId, u32)>,
    viewport: Option<Tile>,
}

impl Recorder<'_> {
    fn draw(&mut self, call: &Call<'_>) {
        self.start(call.op);
        if self.viewport != call.viewport {
            self.set_viewport(call.viewport);
        }
        match call.subject {
            Subject::Blits(blits) => self.pass.draw(0..4, blits.clone()),
            Subject::ClippedTriangles(instances) => self.pass.draw(0..3, instances.clone()),
            Subject::Edges(draw) => self.pass.draw(2 * draw.edges.start..2 * draw.edges.end, draw.instances.clone()),
            Subject::Triangles(draw) => {
                self.bind_mesh(draw);
                self.pass.draw_indexed(draw.indices.clone(), 0, draw.instances.clone());
            }
        }
    }

    /// WebGL2 has no base vertex, so the buffers are bound from there.
    fn bind_mesh(&mut self, &Draw { mesh: id, positions: (_, start), first_vertex, tint, .. }: &Draw) {
        if self.mesh.replace((id, first_vertex)) != Some((id, first_vertex)) {
            let mesh = &self.frame.meshes[&id];
            self.pass.set_index_buffer(mesh.indices.slice(..), wgpu::IndexFormat::Uint16);
            self.pass.set_vertex_buffer(1, mesh.positions.slice(start + 12 * u64::from(first_vertex)..));
            if let Some((attributes, mask)) = &mesh.cutout {
                let stride = if tint.is_some() { 24 } else { 8 };
                self.pass.set_vertex_buffer(2, attributes.slice(stride * u64::from(first_vertex)..));
                self.pass.set_bind_group(0, &**mask, &[]);
            }
        }
    }

    /// Sets an op's pipeline, and what all its calls read.
    fn start(&mut self, op: Op) {
        if self.op.replace(op) == Some(op) {
            return;
        }
        self.mesh = None;
        let key = Key { style: self.frame.style, op, has_marks: self.has_marks };
        self.pass.set_pipeline(self.pipelines.get(self.allocator, key));
        let start = if op.is_blit() { self.frame.places.blits } else { self.frame.places.instances };
        self.pass.set_vertex_buffer(0, self.frame.maps.globals.slice(start..));

        let Pipelines { source_layout, geometry_layout, nearest, .. } = &*self.pipelines;
        let device = &self.allocator.device;
        let copy = |view: &wgpu::TextureView| helpers::bind_source(device, source_layout, view, nearest);
        let group = match op {
            Op::CopyDepths => self.source.map(|source| copy(&source.depths)),
            Op::CopyMarks => self.source.and_then(|source| source.marks.as_deref()).map(copy),
            Op::Silhouettes => {
                self.frame.geometry.as_ref().map(|view| helpers::bind_texture(device, geometry_layout, view))
            }
            _ => None,
        };
        if let Some(group) = group {
            self.pass.set_bind_group(0, &group, &[]);
        }
    }

    fn set_viewport(&mut self, tile: Option<Tile>) {
        let ([x, y], [width, height]) =
            tile.map_or(([0; 2], self.target_size), |tile| ([tile.x, tile.y], [tile.size; 2]));
        self.pass.set_viewport(x as f32, y as f32, width as f32, height as f32, 0.0, 1.0);
        self.pass.set_scissor_rect(x, y, width, height);
        self.viewport = tile;
    }

    /// On OpenGL, wgpu turns clip distances off only when the pipeline changes within a pass. Left on, they would clip
    /// the host's later draws by undefined values.
    fn turn_off_clip_distances(&mut self) {
        if self.frame.style.drawing.has_clip_distances && self.op.and_then(Op::cull).is_some() {
            let key = Key { style: self.frame.style, op: Op::ClearDepths, has_marks: self.has_marks };
            self.pass.set_pipeline(self.pipelines.get(self.allocator, key));
        }
    }

    fn call_host(&mut self, (calls, first): (&[Hosted], u32), host: &mut Callback<'_>) {
        let Some(group) = &self.frame.host_matrices else { return };
        for (index, call) in (first..).zip(calls) {
            self.set_viewport(Some(call.viewport));
            host(&mut self.pass, &call.draw, (group, index * self.frame.places.matrix_stride));
        }
    }
}
