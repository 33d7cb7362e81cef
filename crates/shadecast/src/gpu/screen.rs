//! The screen pass: its memory, its pipelines and its dispatches.

use std::collections::HashMap;
use std::num::NonZeroU64;

use shadecast_core::backend::{DepthInfo, Failure, Lookup, ScreenBatch, ScreenKernel, ScreenPlan, Workgroups};
use wgpu::{BindingResource, BufferUsages, ShaderStages, TextureFormat, TextureUsages};

use super::allocator::{Allocator, Purpose};
use super::helpers::{self, DATA_FORMAT, RAW_FLOAT};
use super::observe::DepthBuffer;
use super::owned::Owned;
use super::readback::Readbacks;
use super::upload::row_layout;
use crate::shader::{DepthRead, ScreenVariant};
use crate::{Error, Screen};

const BATCH: Option<NonZeroU64> = NonZeroU64::new(size_of::<ScreenBatch>() as u64);
const RESOLVED_FORMAT: TextureFormat = TextureFormat::Rgba32Float;
/// The bytes of an indirect dispatch's three counts.
const COUNTS: u64 = 12;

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
    pub resolved: Option<Owned<wgpu::TextureView>>,
    pub work: Owned<wgpu::Buffer>,
    /// A dispatch cannot take its counts from a buffer that it writes.
    counts: Owned<wgpu::Buffer>,
}

impl ScreenMemory {
    /// Keeps each part of `old` that has the plan's size. `width` is that of the visibility buffer.
    pub fn new(allocator: &Allocator, old: Option<Self>, plan: &ScreenPlan, width: u32) -> Result<Self, Failure> {
        let (visibility, resolved, work, counts) = old.map_or_else(Default::default, |old| {
            (Some(old.visibility), old.resolved, Some(old.work), Some(old.counts))
        });
        let texture = |old: Option<Owned<wgpu::TextureView>>, label, size: [u32; 2], format, usage| {
            let descriptor = helpers::texture_descriptor(label, [size[0], size[1], 1], format, usage);
            let kept = old.filter(|view| helpers::size_of_view(view) == size);
            kept.map_or_else(|| allocator.texture(Purpose::Screen, &descriptor), Ok)
        };
        let buffer = |old: Option<Owned<wgpu::Buffer>>, label, size: u64, usage| {
            let kept = old.filter(|buffer| buffer.size() == size);
            kept.map_or_else(|| allocator.buffer(Purpose::Screen, &helpers::buffer_descriptor(label, size, usage)), Ok)
        };
        let written = TextureUsages::STORAGE_BINDING | TextureUsages::TEXTURE_BINDING;
        let resolve = |size| texture(resolved, "shadecast resolved depth", size, RESOLVED_FORMAT, written);
        Ok(Self {
            visibility: texture(
                visibility,
                "shadecast visibility buffer",
                [width, plan.size.rows],
                DATA_FORMAT,
                helpers::UPLOADED,
            )?,
            resolved: plan.resolved.map(resolve).transpose()?,
            work: buffer(
                work,
                "shadecast screen work",
                plan.size.work_bytes,
                BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST,
            )?,
            counts: buffer(counts, "shadecast screen counts", COUNTS, BufferUsages::INDIRECT | BufferUsages::COPY_DST)?,
        })
    }
}

/// One run of the pass.
pub(super) struct ScreenRun<'a> {
    pub plan: &'a ScreenPlan,
    pub camera: u32,
    pub lookup: Lookup,
    /// The lookup's bindings, with the visibility buffer among them.
    pub bound: (&'a wgpu::BindGroupLayout, &'a wgpu::BindGroup),
    pub memory: &'a ScreenMemory,
    /// The host's depth buffer, and the depth that the other kernels read, which may be a resolved copy.
    pub depths: [&'a DepthBuffer; 2],
    /// The host's normals, or any texture of floats to stand in for them.
    pub smooth_normals: Result<wgpu::TextureView, &'a wgpu::TextureView>,
    /// The casters and the triangles, if its rays are ray queries.
    pub queries: Option<(&'a wgpu::Tlas, &'a wgpu::Buffer)>,
    /// The plan's batches, and the bytes from one to the next.
    pub batches: &'a (Owned<wgpu::Buffer>, u32),
}

#[derive(Default)]
pub(super) struct ScreenPass {
    /// The layouts of the work buffer and of the resolved depth. They are made late, since not every device computes.
    layouts: Option<[wgpu::BindGroupLayout; 2]>,
    query_layout: Option<wgpu::BindGroupLayout>,
    pipelines: HashMap<(ScreenKernel, ScreenVariant), wgpu::ComputePipeline>,
    /// The counts of rays that are on their way, each with its camera's id.
    pub readbacks: Readbacks<u32>,
}

impl ScreenPass {
    pub fn record(&mut self, allocator: &Allocator, encoder: &mut wgpu::CommandEncoder, run: &ScreenRun<'_>) {
        let (device, ScreenRun { plan, memory, batches: (batches, stride), .. }) = (&allocator.device, run);
        let [work_layout, resolved_layout] = &*self.layouts.get_or_insert_with(|| layouts(device));
        let resources = [
            BindingResource::Buffer(wgpu::BufferBinding { buffer: batches, offset: 0, size: BATCH }),
            memory.work.as_entire_binding(),
            BindingResource::TextureView(run.smooth_normals.as_ref().unwrap_or_else(|stand_in| stand_in)),
        ];
        let work = helpers::bind(device, work_layout, &helpers::entries(0, resources));
        let resolved = memory
            .resolved
            .as_ref()
            .map(|view| (resolved_layout, helpers::bind_texture(device, resolved_layout, view)));
        let queries = run.queries.map(|(casters, triangles)| {
            let types =
                [wgpu::BindingType::AccelerationStructure { vertex_return: false }, helpers::storage_binding(true)];
            let layout =
                &*self.query_layout.get_or_insert_with(|| helpers::layout(device, ShaderStages::COMPUTE, &types));
            (
                layout,
                helpers::bind(
                    device,
                    layout,
                    &helpers::entries(0, [casters.as_binding(), triangles.as_entire_binding()]),
                ),
            )
        });

        // A step that takes counts starts a compute pass, since they are copied first.
        for steps in plan.steps.chunk_by(|_, next| matches!(next.workgroups, Workgroups::Given(_))) {
            if let Workgroups::CountedAt(offset) = steps[0].workgroups {
                encoder.copy_buffer_to_buffer(&memory.work, offset, &memory.counts, 0, COUNTS);
            }
            let descriptor = wgpu::ComputePassDescriptor { label: Some("shadecast screen"), ..Default::default() };
            let mut pass = encoder.begin_compute_pass(&descriptor);
            for step in steps {
                let resolves = step.kernel == ScreenKernel::Resolve;
                let queries = queries.as_ref().filter(|_| step.kernel.casts_rays());
                let (depth, last) =
                    (run.depths[usize::from(!resolves)], resolved.as_ref().filter(|_| resolves).or(queries));
                let variant = ScreenVariant {
                    lookup: run.lookup,
                    resolves: resolves.then_some(depth.read == DepthRead::Multisampled),
                    has_smooth_normals: run.smooth_normals.is_ok(),
                    has_untraced: plan.batches[0].has_untraced != 0,
                    queries: queries.is_some(),
                };
                pass.set_pipeline(self.pipelines.entry((step.kernel, variant)).or_insert_with(|| {
                    let layouts = [&depth.layout, run.bound.0, work_layout].into_iter().chain(last.map(|it| it.0));
                    helpers::compute_pipeline(device, layouts, variant.source(), step.kernel.entry_point())
                }));
                pass.set_bind_group(0, &depth.group, &[]);
                pass.set_bind_group(1, run.bound.1, &[]);
                pass.set_bind_group(2, &work, &[step.batch * stride]);
                last.inspect(|(_, group)| pass.set_bind_group(3, group, &[]));
                match step.workgroups {
                    Workgroups::Given([x, y]) => pass.dispatch_workgroups(x, y, 1),
                    Workgroups::CountedAt(_) => pass.dispatch_workgroups_indirect(&memory.counts, 0),
                }
            }
        }
        self.copy_results(allocator, encoder, run);
    }

    fn copy_results(&mut self, allocator: &Allocator, encoder: &mut wgpu::CommandEncoder, run: &ScreenRun<'_>) {
        let (rows, ScreenMemory { visibility, work, .. }) = (&run.plan.copied_rows, run.memory);
        if !run.plan.casts_rays() {
            return;
        }
        let offset = u64::from(rows.start) * u64::from(visibility.texture().width()) * 16;
        let (layout, size) = row_layout(visibility.texture(), offset, rows.len() as u32);
        let origin = wgpu::Origin3d { y: rows.start, ..Default::default() };
        let target = wgpu::TexelCopyTextureInfo { origin, ..visibility.texture().as_image_copy() };
        encoder.copy_buffer_to_texture(wgpu::TexelCopyBufferInfo { buffer: work, layout }, target, size);
        if let Some(readback) = self.readbacks.request(allocator, encoder, 4, run.camera) {
            encoder.copy_buffer_to_buffer(work, ScreenPlan::RAYS_AT, readback, 0, 4);
        }
    }
}

fn layouts(device: &wgpu::Device) -> [wgpu::BindGroupLayout; 2] {
    let work =
        [helpers::movable_uniform_binding(BATCH), helpers::storage_binding(false), helpers::texture_binding(RAW_FLOAT)];
    [&work[..], &[helpers::written_texture_binding(RESOLVED_FORMAT)]]
        .map(|types| helpers::layout(device, ShaderStages::COMPUTE, types))
}
