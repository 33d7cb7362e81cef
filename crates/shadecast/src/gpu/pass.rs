//! One render pass over a map.
//!
//! A tile-based GPU loads and stores a whole attachment for each pass. So depths and marks are drawn in the same one,
//! and an attachment that no draw writes is left out, or is read-only.

use std::ops::Range;

use shadecast_core::backend::{Draw, Hosted, Pass, Target, Tile, Tint};

use super::frame::Frame;
use super::helpers;
use super::hosted::{Callback, Matrices};
use super::maps::Map;
use super::pipelines::{Job, Key, Marks, Pipelines};
use crate::MeshId;

/// One of the library's draw calls.
struct Call<'a> {
    job: Job,
    /// `None` for the whole target.
    viewport: Option<Tile>,
    subject: Subject<'a>,
}

enum Subject<'a> {
    Blits(&'a Range<u32>),
    Triangles(&'a Draw),
    ClippedTriangles(&'a Range<u32>),
    Edges(&'a Draw),
}

pub(super) struct RenderPass<'a> {
    frame: &'a Frame,
    target: Target,
    clears_all: bool,
    calls: Vec<Call<'a>>,
    /// The host's calls, and the number of the first among the frame's.
    hosted: (&'a [Hosted], u32),
}

impl<'a> RenderPass<'a> {
    /// All of a planned pass but the host's calls, if that is anything.
    pub fn of_library(frame: &'a Frame, planned: &'a Pass) -> Option<Self> {
        let blits = |job, blits: &'a Range<u32>, viewport| {
            (!blits.is_empty()).then_some(Call { job, viewport, subject: Subject::Blits(blits) })
        };
        let triangles = |job, draw: &'a Draw| Call { job, viewport: draw.viewport, subject: Subject::Triangles(draw) };
        let edges =
            |draw: &'a Draw| Call { job: Job::Silhouettes, viewport: draw.viewport, subject: Subject::Edges(draw) };
        let opaque = |draw: &'a Draw| Job::Opaque {
            cull: draw.cull,
            shares_viewport: draw.viewport.is_none() && planned.target == Target::Atlas,
        };
        let with_tint = |tint| planned.draws.iter().filter(move |draw| !draw.indices.is_empty() && draw.tint == tint);
        let (cutouts, opaques): (Vec<_>, Vec<_>) = with_tint(None).partition(|draw| draw.mask.is_some());
        let tinted_marks = |tint| with_tint(Some(tint)).map(|draw| triangles(Job::TintedMarks(draw.cull), draw));

        let mut calls = Vec::from_iter(blits(Job::ClearDepths, &planned.clears, None));
        calls.extend(blits(Job::CopyDepths, &planned.copies, None));
        // Opaque casters first, so that cut-outs behind them need no shading.
        let clipped = |job, instances| Call { job, viewport: None, subject: Subject::ClippedTriangles(instances) };
        calls.extend(planned.clipped_triangles.iter().map(|it| clipped(Job::ClippedTriangles, it)));
        calls.extend(opaques.into_iter().map(|draw| triangles(opaque(draw), draw)));
        calls.extend(cutouts.iter().map(|draw| triangles(Job::Cutout(draw.cull), draw)));
        calls.extend(with_tint(Some(Tint::Cutout)).map(|draw| triangles(Job::TintedCutout(draw.cull), draw)));
        if let Some(marks) = frame.style.marks {
            calls.extend(blits(Job::ClearMarks, &planned.clears, None));
            calls.extend(blits(Job::CopyMarks, &planned.copies, None));
            calls.extend(tinted_marks(Tint::Glass));
            calls.extend(tinted_marks(Tint::Cutout).filter(|_| marks == Marks::Doubts));
            let rims = cutouts.iter().map(|draw| triangles(Job::Rims(draw.cull), draw));
            calls.extend(rims.filter(|_| marks != Marks::ColorMap));
            calls.extend(planned.draws.iter().filter(|draw| !draw.edges.is_empty()).map(edges));
            calls.extend(planned.proxies.iter().map(|it| clipped(Job::Proxies, it)));
            calls.extend(planned.zones.iter().filter_map(|it| blits(Job::Zone, &it.blits, Some(it.viewport))));
        }
        let pass = Self { frame, target: planned.target, clears_all: planned.clears_all, calls, hosted: (&[], 0) };
        (pass.writes_depths() || pass.writes_marks()).then_some(pass)
    }

    /// The host's calls have a pass of their own, since its pipelines have no colour target.
    pub fn of_host(frame: &'a Frame, planned: &'a Pass, first_call: u32) -> Option<Self> {
        let hosted = (&planned.hosted[..], first_call);
        let pass = Self { frame, target: planned.target, clears_all: false, calls: Vec::new(), hosted };
        pass.writes_depths().then_some(pass)
    }

    fn writes_depths(&self) -> bool {
        self.clears_all
            || !self.hosted.0.is_empty()
            || self.calls.iter().any(|call| self.frame.style.writes_depths(call.job))
    }

    fn writes_marks(&self) -> bool {
        let has_marks = self.frame.style.formats.marks.is_some();
        has_marks && (self.clears_all || self.calls.iter().any(|call| call.job.writes_marks()))
    }

    pub fn draw_calls(&self) -> u32 {
        self.calls.len() as u32
    }

    /// The depths' view and the marks', where each is stored.
    fn stored<'m>(&self, map: &'m Map) -> [Option<&'m wgpu::TextureView>; 2] {
        [Some(&*map.depths).filter(|_| self.writes_depths()), map.marks.as_deref().filter(|_| self.writes_marks())]
    }

    pub fn stored_bytes(&self) -> u64 {
        let bytes = |view: &wgpu::TextureView| {
            // Only 24-bit depth does not tell its size.
            let texel = view.texture().format().block_copy_size(None).unwrap_or(4);
            helpers::size_of_view(view).into_iter().chain([texel]).map(u64::from).product::<u64>()
        };
        self.frame.textures(self.target).0.map_or(0, |map| self.stored(&map).into_iter().flatten().map(bytes).sum())
    }

    pub fn record(
        &self,
        device: &wgpu::Device,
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
            device,
            pipelines,
            pass,
            size: helpers::size_of_view(&target.depths),
            source,
            has_marks: marks.is_some(),
            job: None,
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
    device: &'a wgpu::Device,
    pipelines: &'a mut Pipelines,
    pass: wgpu::RenderPass<'a>,
    /// The target's.
    size: [u32; 2],
    source: Option<&'a Map>,
    has_marks: bool,
    job: Option<Job>,
    /// With its first vertex.
    mesh: Option<(MeshId, u32)>,
    viewport: Option<Tile>,
}

impl Recorder<'_> {
    fn draw(&mut self, call: &Call<'_>) {
        self.start(call.job);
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
    fn bind_mesh(&mut self, &Draw { mesh: id, first_vertex, tint, .. }: &Draw) {
        if self.mesh.replace((id, first_vertex)) != Some((id, first_vertex)) {
            let mesh = &self.frame.meshes[&id];
            self.pass.set_index_buffer(mesh.indices.slice(..), wgpu::IndexFormat::Uint16);
            self.pass.set_vertex_buffer(1, mesh.positions.slice(12 * u64::from(first_vertex)..));
            if let Some((attributes, mask)) = &mesh.cutout {
                let stride = if tint.is_some() { 24 } else { 8 };
                self.pass.set_vertex_buffer(2, attributes.slice(stride * u64::from(first_vertex)..));
                self.pass.set_bind_group(0, &**mask, &[]);
            }
        }
    }

    /// Sets a job's pipeline, and what all its calls read.
    fn start(&mut self, job: Job) {
        let Some([instances, blits]) = &self.frame.buffers else { return };
        if self.job.replace(job) == Some(job) {
            return;
        }
        self.mesh = None;
        let key = Key { style: self.frame.style, job, has_marks: self.has_marks };
        self.pass.set_pipeline(self.pipelines.get(self.device, key));
        self.pass.set_vertex_buffer(0, if job.is_blit() { blits } else { instances }.slice(..));

        let Pipelines { source_layout, geometry_layout, nearest, .. } = &*self.pipelines;
        let copy = |view: &wgpu::TextureView| helpers::bind_source(self.device, source_layout, view, nearest);
        let group = match job {
            Job::CopyDepths => self.source.map(|source| copy(&source.depths)),
            Job::CopyMarks => self.source.and_then(|source| source.marks.as_deref()).map(copy),
            Job::Silhouettes => {
                self.frame.geometry.as_ref().map(|view| helpers::bind_texture(self.device, geometry_layout, view))
            }
            _ => None,
        };
        if let Some(group) = group {
            self.pass.set_bind_group(0, &group, &[]);
        }
    }

    fn set_viewport(&mut self, tile: Option<Tile>) {
        let ([x, y], [width, height]) = tile.map_or(([0; 2], self.size), |tile| ([tile.x, tile.y], [tile.size; 2]));
        self.pass.set_viewport(x as f32, y as f32, width as f32, height as f32, 0.0, 1.0);
        self.pass.set_scissor_rect(x, y, width, height);
        self.viewport = tile;
    }

    /// On OpenGL, wgpu turns clip distances off only when the pipeline changes within a pass. Left on, they would clip
    /// the host's later draws by undefined values.
    fn turn_off_clip_distances(&mut self) {
        if self.frame.style.drawing.has_clip_distances && self.job.is_some_and(Job::draws_meshes) {
            let key = Key { style: self.frame.style, job: Job::ClearDepths, has_marks: self.has_marks };
            self.pass.set_pipeline(self.pipelines.get(self.device, key));
        }
    }

    fn call_host(&mut self, (calls, first): (&[Hosted], u32), host: &mut Callback<'_>) {
        let Some(Matrices { group, stride }) = &self.frame.host_matrices else { return };
        for (index, call) in (first..).zip(calls) {
            self.set_viewport(Some(call.viewport));
            host(&mut self.pass, &call.draw, (group, index * stride));
        }
    }
}
