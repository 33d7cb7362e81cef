//! Summarises the host's depth buffer, and brings the summary back for later fits.

use std::collections::HashMap;

use shadecast_core::backend::{DepthGrid, Failure, Timed};

use super::allocator::{Allocator, Purpose};
use super::helpers::{self, DATA_FORMAT, Pipeline};
use super::owned::Owned;
use super::readback::Readbacks;
use super::timer::Timer;
use super::upload::row_layout;
use crate::shader::{self, DepthRead};
use crate::{Camera, Error};

/// The widest grid, rounded up to whole rows of a copy.
pub(super) const GRID_SIDE: u32 = DepthGrid::MAX_SIDE.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT / 16);
pub(super) const ROW_BYTES: u32 = GRID_SIDE * 16;

/// All that pipelines depend on in a depth buffer.
pub(super) struct DepthKind {
    pub layout: wgpu::BindGroupLayout,
    pub read: DepthRead,
}

impl DepthKind {
    pub fn new(device: &wgpu::Device, samples: u32, gathers: bool) -> Self {
        let read = if samples > 1 { DepthRead::Multisampled } else { DepthRead::single_sampled(gathers) };
        Self { layout: helpers::source_layout(device, samples > 1), read }
    }
}

/// The host's depth buffer, ready to bind as group 0.
pub(super) struct DepthBuffer {
    pub kind: DepthKind,
    pub group: wgpu::BindGroup,
    pub size: [u32; 2],
}

impl DepthBuffer {
    pub fn check(texture: &wgpu::Texture) -> Result<(), Error> {
        let refuse = |why| Err(Error::Invalid { what: "the depth buffer", why });
        if !texture.format().has_depth_aspect() {
            return refuse("its format has no depth");
        }
        if !texture.usage().contains(wgpu::TextureUsages::TEXTURE_BINDING) {
            return refuse("it lacks the TEXTURE_BINDING usage");
        }
        if texture.depth_or_array_layers() != 1 {
            return refuse("it has several layers");
        }
        Ok(())
    }

    /// `texture` has been checked.
    pub fn new(device: &wgpu::Device, texture: &wgpu::Texture, nearest: &wgpu::Sampler, gathers: bool) -> Self {
        let kind = DepthKind::new(device, texture.sample_count(), gathers);
        let aspect = wgpu::TextureAspect::DepthOnly;
        let view = texture.create_view(&wgpu::TextureViewDescriptor { aspect, ..Default::default() });
        Self {
            group: helpers::bind_source(device, &kind.layout, &view, nearest),
            kind,
            size: [texture.width(), texture.height()],
        }
    }
}

pub(super) struct Observer {
    pub pipelines: HashMap<DepthRead, wgpu::RenderPipeline>,
    pub summary: Owned<wgpu::TextureView>,
    /// The summaries that are on their way, each with its camera and the size of its depth buffer.
    pub readbacks: Readbacks<(Camera, [u32; 2])>,
}

impl Observer {
    pub fn new(allocator: &Allocator) -> Result<Self, Failure> {
        let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC;
        let descriptor =
            helpers::texture_descriptor("shadecast depth summary", [GRID_SIDE, GRID_SIDE, 1], DATA_FORMAT, usage);
        let summary = allocator.texture(Purpose::Frame, &descriptor)?;
        Ok(Self { pipelines: HashMap::new(), summary, readbacks: Readbacks::default() })
    }

    pub fn pipeline(&mut self, allocator: &Allocator, depth: &DepthKind) -> &wgpu::RenderPipeline {
        self.pipelines.entry(depth.read).or_insert_with(|| {
            let module = helpers::module(&allocator.device, shader::summary_source(depth.read));
            allocator.render_pipeline(Pipeline::over_screen(&module, &[Some(&depth.layout)], "summarise"))
        })
    }

    pub fn record(
        &mut self,
        allocator: &Allocator,
        encoder: &mut wgpu::CommandEncoder,
        timer: &mut Timer,
        camera: &Camera,
        depth: &DepthBuffer,
    ) {
        let (pipeline, [columns, rows]) =
            (self.pipeline(allocator, &depth.kind).clone(), DepthGrid::size_for(depth.size));
        let bytes = u64::from(ROW_BYTES * rows);
        let Some(buffer) = self.readbacks.request(allocator, encoder, bytes, (*camera, depth.size)) else { return };
        draw_and_copy(encoder, timer, (&pipeline, &depth.group), &self.summary, [columns, rows], buffer);
    }

    pub fn collect(&mut self) -> Vec<DepthGrid> {
        self.readbacks.collect(|(camera, pixels), bytes| {
            let columns = DepthGrid::size_for(*pixels)[0] as usize;
            let tiles = bytes.chunks(ROW_BYTES as usize).flat_map(|row| row.chunks(16).take(columns));
            let ranges = tiles.map(bytemuck::pod_read_unaligned).collect();
            DepthGrid { camera: *camera, pixels: *pixels, ranges }
        })
    }
}

/// Draws the top left texels of the summary's target, and copies their rows into a buffer.
pub(super) fn draw_and_copy(
    encoder: &mut wgpu::CommandEncoder,
    timer: &mut Timer,
    (pipeline, source): (&wgpu::RenderPipeline, &wgpu::BindGroup),
    target: &wgpu::TextureView,
    [columns, rows]: [u32; 2],
    buffer: &wgpu::Buffer,
) {
    let timestamps = timer.span(Timed::Summary).and_then(|span| span.render(0, 1));
    let mut pass = helpers::color_pass(encoder, "shadecast depth summary", target, timestamps);
    pass.set_scissor_rect(0, 0, columns, rows);
    pass.set_pipeline(pipeline);
    pass.set_bind_group(0, source, &[]);
    pass.draw(0..3, 0..1);
    drop(pass);

    let (layout, size) = row_layout(target.texture(), 0, rows);
    encoder.copy_texture_to_buffer(
        target.texture().as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer, layout },
        size,
    );
}
