//! The screen pass: its memory, its pipelines and its dispatches.

use std::collections::HashMap;
use std::num::NonZeroU64;

use shadecast_core::backend::{
    DepthInfo, Failure, Globals, Lookup, ScreenKernel, ScreenPlan, ScreenTicket, Workgroups,
};
use wgpu::{BindingResource, BindingType, BufferUsages, ShaderStages, TextureFormat, TextureUsages};

use super::allocator::{Allocator, Purpose};
use super::helpers::{self, Pipeline, RAW_FLOAT};
use super::observe::{self, DepthBuffer};
use super::owned::Owned;
use super::readback::Readbacks;
use crate::shader::{self, DepthRead, ScreenVariant};
use crate::{Error, Screen};

/// The kernels' inputs follow a camera's constants in their buffer, from this byte on, so that one copy brings both.
pub(super) const INPUTS_AT: usize = size_of::<Globals>().next_multiple_of(256);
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
    pub fn record(&mut self, allocator: &Allocator, encoder: &mut wgpu::CommandEncoder, run: &ScreenRun<'_>) {
        let (device, ScreenRun { plan, memory, depth, .. }) = (&allocator.device, run);
        let common = &*self.common.get_or_insert_with(|| Common::new(device));
        let size = NonZeroU64::new(ScreenPlan::INPUT_BYTES as u64);
        let resources = [
            BindingResource::Buffer(wgpu::BufferBinding { buffer: run.globals, offset: INPUTS_AT as u64, size }),
            BindingResource::TextureView(&memory.visibility),
            memory.counters.as_entire_binding(),
            BindingResource::TextureView(run.smooth_normals.as_ref().unwrap_or_else(|stand_in| stand_in)),
        ];
        let work = helpers::bind(device, &common.work, &helpers::entries(0, resources));
        let arguments = helpers::entries(0, [memory.arguments.as_entire_binding()]);
        let arguments = (&common.arguments, helpers::bind(device, &common.arguments, &arguments));
        let queries = run.queries.map(|(casters, triangles)| {
            let types = [BindingType::AccelerationStructure { vertex_return: false }, helpers::storage_binding(true)];
            let layout =
                &*self.query_layout.get_or_insert_with(|| helpers::layout(device, ShaderStages::COMPUTE, &types));
            let entries = helpers::entries(0, [casters.as_binding(), triangles.as_entire_binding()]);
            (layout, helpers::bind(device, layout, &entries))
        });

        let descriptor = wgpu::ComputePassDescriptor { label: Some("shadecast screen"), ..Default::default() };
        let mut pass = encoder.begin_compute_pass(&descriptor);
        for step in &plan.steps {
            let queries = queries.as_ref().filter(|_| step.kernel.casts_rays());
            let last = queries.or((step.kernel == ScreenKernel::Size).then_some(&arguments));
            let variant = ScreenVariant {
                lookup: run.lookup,
                is_multisampled: depth.read == DepthRead::Multisampled,
                has_smooth_normals: run.smooth_normals.is_ok(),
                has_untraced: plan.constants.has_untraced != 0,
                queries: queries.is_some(),
            };
            pass.set_pipeline(self.pipelines.entry((step.kernel, variant)).or_insert_with(|| {
                let layouts = [&depth.layout, run.bound.0, &common.work].into_iter().chain(last.map(|it| it.0));
                helpers::compute_pipeline(device, layouts, variant.source(), step.kernel.entry_point())
            }));
            pass.set_bind_group(0, &depth.group, &[]);
            pass.set_bind_group(1, run.bound.1, &[]);
            pass.set_bind_group(2, &work, &[]);
            pass.set_bind_group(3, last.map(|(_, group)| group), &[]);
            match step.workgroups {
                Workgroups::Given([x, y]) => pass.dispatch_workgroups(x, y, 1),
                Workgroups::CountedAt(offset) => pass.dispatch_workgroups_indirect(&memory.arguments, offset.into()),
            }
        }
        drop(pass);

        let (layout, pipeline) = &common.report;
        let rows = (ScreenTicket::BYTES as u32).div_ceil(observe::ROW_BYTES);
        if let Some(buffer) =
            self.readbacks.request(allocator, encoder, (rows * observe::ROW_BYTES).into(), plan.ticket)
        {
            let words = helpers::bind_texture(device, layout, &memory.visibility);
            observe::draw_and_copy(encoder, (pipeline, &words), run.summary, [observe::GRID_SIDE, rows], buffer);
        }
    }
}

impl Common {
    fn new(device: &wgpu::Device) -> Self {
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
        let pipeline = Pipeline::over_screen(&module, &[Some(&words)], "draw_report").build(device);
        Self {
            work: helpers::layout(device, ShaderStages::COMPUTE, &work),
            arguments: helpers::layout(device, ShaderStages::COMPUTE, &[helpers::storage_binding(false)]),
            report: (words, pipeline),
        }
    }
}
