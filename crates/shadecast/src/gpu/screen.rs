//! The screen pass: its memory, its pipelines and its dispatches.

use std::collections::HashMap;
use std::num::NonZeroU64;

use shadecast_core::backend::{
    Counted, DepthInfo, Failure, Lookup, ScreenKernel, ScreenPlan, ScreenStep, ScreenTicket, Timed, Workgroups,
};
use wgpu::{BindingResource, BindingType, BufferUsages, ShaderStages, TextureFormat, TextureUsages};

use super::allocator::{Allocator, Purpose};
use super::frame_data::INPUTS_AT;
use super::helpers::{self, Pipeline, RAW_FLOAT};
use super::observe::{self, DepthBuffer};
use super::owned::Owned;
use super::readback::Readbacks;
use super::timer::{Span, Timer};
use crate::shader::{self, DepthRead, ScreenVariant};
use crate::{Error, Screen};

/// The one format that every device can both read and write in a shader.
const WORD_FORMAT: TextureFormat = TextureFormat::R32Uint;

/// Checks what the planner cannot, and describes the rest to it.
pub(crate) fn depth_info(screen: &Screen<'_>) -> Result<DepthInfo, Error> {
    let Screen { depth, smooth_normals, .. } = *screen;
    DepthBuffer::check(depth)?;
    if let Some(normals) = smooth_normals {
        let refuse = |why| Err(Error::Invalid { what: "the texture of smooth normals", why });
        let format = normals.format();
        if format.components() != 4
            || !matches!(format.sample_type(None, None), Some(wgpu::TextureSampleType::Float { .. }))
        {
            return refuse("its format must have four channels of floats");
        }
        if normals.size() != depth.size() || normals.sample_count() != 1 {
            return refuse("it must have the depth buffer's size, and one sample");
        }
        if !normals.usage().contains(TextureUsages::TEXTURE_BINDING) {
            return refuse("it lacks the TEXTURE_BINDING usage");
        }
    }
    let bits = match depth.format() {
        TextureFormat::Depth16Unorm => Some(16),
        TextureFormat::Depth24Plus | TextureFormat::Depth24PlusStencil8 => Some(24),
        _ => None,
    };
    Ok(DepthInfo::new(screen, [depth.width(), depth.height()], depth.sample_count(), bits))
}

/// What one camera's screen pass writes.
#[derive(Clone)]
pub(super) struct ScreenMemory {
    pub visibility: Owned<wgpu::TextureView>,
    counters: Owned<wgpu::Buffer>,
    arguments: Owned<wgpu::Buffer>,
}

impl ScreenMemory {
    /// Returns `old` if its visibility buffer has this size.
    pub fn new(allocator: &Allocator, old: Option<Self>, [width, rows]: [u32; 2]) -> Result<Self, Failure> {
        if let Some(kept) = old.filter(|old| helpers::size_of_view(&old.visibility) == [width, rows]) {
            return Ok(kept);
        }
        let usage = TextureUsages::STORAGE_BINDING | TextureUsages::TEXTURE_BINDING;
        let visibility =
            helpers::texture_descriptor("shadecast visibility buffer", [width, rows, 1], WORD_FORMAT, usage);
        let buffer = |label, size, usage| {
            allocator.buffer(Purpose::Screen, &helpers::buffer_descriptor(label, size, BufferUsages::STORAGE | usage))
        };
        Ok(Self {
            visibility: allocator.texture(Purpose::Screen, &visibility)?,
            counters: buffer("shadecast counters", size_of_val(&ScreenPlan::COUNTERS) as u64, BufferUsages::empty())?,
            arguments: buffer("shadecast dispatches", Workgroups::ARGUMENT_BYTES.into(), BufferUsages::INDIRECT)?,
        })
    }
}

/// One run of the pass.
pub(super) struct ScreenRun<'a> {
    pub plan: &'a ScreenPlan,
    pub lookup: Lookup,
    /// The lookup's bindings, but for the visibility buffer, which cannot be sampled while it is written.
    pub bound: (&'a wgpu::BindGroupLayout, &'a wgpu::BindGroup),
    /// The buffer of the camera's constants.
    pub globals: &'a wgpu::Buffer,
    pub memory: &'a ScreenMemory,
    pub depth: &'a DepthBuffer,
    /// The host's normals, or any texture of floats to stand in for them.
    pub smooth_normals: Result<wgpu::TextureView, &'a wgpu::TextureView>,
    /// The casters and the triangles, if its rays are ray queries.
    pub queries: Option<(&'a wgpu::Tlas, &'a wgpu::Buffer)>,
    /// The target by way of which the report is read back.
    pub summary: &'a wgpu::TextureView,
}

/// What every run needs, whatever its kernels.
#[derive(Clone)]
struct Common {
    work: wgpu::BindGroupLayout,
    arguments: wgpu::BindGroupLayout,
    report: (wgpu::BindGroupLayout, wgpu::RenderPipeline),
}

#[derive(Default)]
pub(super) struct ScreenPass {
    /// These are made late, since not every device computes or has ray queries.
    common: Option<Common>,
    query_layout: Option<wgpu::BindGroupLayout>,
    pipelines: HashMap<(ScreenKernel, ScreenVariant), wgpu::ComputePipeline>,
    pub readbacks: Readbacks<ScreenTicket>,
}

impl ScreenPass {
    fn common(&mut self, allocator: &Allocator) -> Common {
        self.common.get_or_insert_with(|| Common::new(allocator)).clone()
    }

    fn query_layout(&mut self, device: &wgpu::Device) -> wgpu::BindGroupLayout {
        let types = [BindingType::AccelerationStructure { vertex_return: false }, helpers::storage_binding(true)];
        self.query_layout.get_or_insert_with(|| helpers::layout(device, ShaderStages::COMPUTE, &types)).clone()
    }

    /// `layouts` are those of the depth buffer and the lookup.
    pub fn pipeline(
        &mut self,
        allocator: &Allocator,
        layouts: [&wgpu::BindGroupLayout; 2],
        kernel: ScreenKernel,
        variant: ScreenVariant,
    ) -> &wgpu::ComputePipeline {
        let variant = ScreenVariant { queries: variant.queries && kernel.casts_rays(), ..variant };
        if !self.pipelines.contains_key(&(kernel, variant)) {
            let Common { work, arguments, .. } = self.common(allocator);
            let queries = variant.queries.then(|| self.query_layout(&allocator.device));
            let last = queries.or((kernel == ScreenKernel::Size).then_some(arguments));
            let layouts = layouts.into_iter().chain([&work]).chain(&last);
            let pipeline = allocator.compute_pipeline(layouts, variant.source(), kernel.entry_point());
            self.pipelines.insert((kernel, variant), pipeline);
        }
        &self.pipelines[&(kernel, variant)]
    }

    pub fn record(
        &mut self,
        allocator: &Allocator,
        encoder: &mut wgpu::CommandEncoder,
        timer: &mut Timer,
        run: &ScreenRun<'_>,
    ) {
        let (device, ScreenRun { plan, memory, depth, .. }) = (&allocator.device, run);
        let common = self.common(allocator);
        let size = NonZeroU64::new(ScreenPlan::INPUT_BYTES as u64);
        let resources = [
            BindingResource::Buffer(wgpu::BufferBinding { buffer: run.globals, offset: INPUTS_AT as u64, size }),
            BindingResource::TextureView(&memory.visibility),
            memory.counters.as_entire_binding(),
            BindingResource::TextureView(run.smooth_normals.as_ref().unwrap_or_else(|stand_in| stand_in)),
        ];
        let work = helpers::bind(device, &common.work, &helpers::entries(0, resources));
        let arguments = helpers::entries(0, [memory.arguments.as_entire_binding()]);
        let arguments = helpers::bind(device, &common.arguments, &arguments);
        let queries = run.queries.map(|(casters, triangles)| {
            let entries = helpers::entries(0, [casters.as_binding(), triangles.as_entire_binding()]);
            helpers::bind(device, &self.query_layout(device), &entries)
        });
        let variant = ScreenVariant {
            lookup: run.lookup,
            is_multisampled: depth.kind.read == DepthRead::Multisampled,
            has_smooth_normals: run.smooth_normals.is_ok(),
            has_untraced: plan.constants.has_untraced != 0,
            queries: queries.is_some(),
        };

        // Only the ends of a pass can be timed, so each part that is timed has its own.
        let (is_timed, part) = (timer.has_timestamps(), |step: &ScreenStep| Timed::from(step.kernel));
        for steps in plan.steps.chunk_by(|a, b| !is_timed || part(a) == part(b)) {
            let timestamp_writes = timer.span(part(&steps[0])).map(Span::compute);
            let mut pass = encoder
                .begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some("shadecast screen"), timestamp_writes });
            for &ScreenStep { kernel, workgroups } in steps {
                let queries = queries.as_ref().filter(|_| kernel.casts_rays());
                pass.set_pipeline(self.pipeline(allocator, [&depth.kind.layout, run.bound.0], kernel, variant));
                pass.set_bind_group(0, &depth.group, &[]);
                pass.set_bind_group(1, run.bound.1, &[]);
                pass.set_bind_group(2, &work, &[]);
                pass.set_bind_group(3, queries.or((kernel == ScreenKernel::Size).then_some(&arguments)), &[]);
                match workgroups {
                    Workgroups::Given([x, y]) => pass.dispatch_workgroups(x, y, 1),
                    Workgroups::CountedAt(offset) => {
                        pass.dispatch_workgroups_indirect(&memory.arguments, offset.into())
                    }
                }
                allocator.counters.add(Counted::Dispatch);
            }
        }

        let (layout, pipeline) = &common.report;
        let rows = (ScreenTicket::BYTES as u32).div_ceil(observe::ROW_BYTES);
        if let Some(buffer) =
            self.readbacks.request(allocator, encoder, (rows * observe::ROW_BYTES).into(), plan.ticket)
        {
            let words = helpers::bind_texture(device, layout, &memory.visibility);
            observe::draw_and_copy(encoder, timer, (pipeline, &words), run.summary, [observe::GRID_SIDE, rows], buffer);
        }
    }
}

impl Common {
    fn new(allocator: &Allocator) -> Self {
        let device = &allocator.device;
        let (access, view_dimension) = (wgpu::StorageTextureAccess::ReadWrite, wgpu::TextureViewDimension::D2);
        let work = [
            BindingType::Buffer {
                ty: wgpu::BufferBindingType::Uniform,
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            BindingType::StorageTexture { access, format: WORD_FORMAT, view_dimension },
            helpers::storage_binding(false),
            helpers::texture_binding(RAW_FLOAT),
        ];
        let words =
            helpers::layout(device, ShaderStages::FRAGMENT, &[helpers::texture_binding(wgpu::TextureSampleType::Uint)]);
        let module = helpers::module(device, shader::report_source(observe::GRID_SIDE));
        let pipeline = allocator.render_pipeline(Pipeline::over_screen(&module, &[Some(&words)], "draw_report"));
        Self {
            work: helpers::layout(device, ShaderStages::COMPUTE, &work),
            arguments: helpers::layout(device, ShaderStages::COMPUTE, &[helpers::storage_binding(false)]),
            report: (words, pipeline),
        }
    }
}
