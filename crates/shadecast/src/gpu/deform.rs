//! The compute shaders that deform meshes.

use std::collections::HashMap;
use std::num::NonZeroU64;

use shadecast_core::backend::{Counted, Kernel};

use super::allocator::Allocator;
use super::helpers::{self, DATA_FORMAT};
use super::owned::Owned;
use super::timer::Span;
use crate::shader;

/// The size of a dispatch's constants.
pub(super) const CONSTANTS: Option<NonZeroU64> = NonZeroU64::new(16);

pub(super) struct Dispatch {
    pub kernel: Kernel,
    pub workgroups: u32,
    /// The work, the input and the output.
    pub buffers: [Owned<wgpu::Buffer>; 3],
    /// The offset of its constants in the work buffer.
    pub constants: u32,
    pub geometry: Option<Owned<wgpu::TextureView>>,
}

/// Each part is made when it is first needed, so a device with no compute shaders is never asked for any.
#[derive(Default)]
pub(super) struct Kernels {
    /// The layouts for the buffers with the constants, and for the geometry.
    layouts: Option<[wgpu::BindGroupLayout; 2]>,
    /// Each is keyed by the geometry's width too, if the kernel writes to it.
    pipelines: HashMap<(Kernel, Option<u32>), wgpu::ComputePipeline>,
}

impl Kernels {
    /// `width` is the geometry's, for a kernel that writes to it.
    pub fn pipeline(&mut self, allocator: &Allocator, kernel: Kernel, width: Option<u32>) -> &wgpu::ComputePipeline {
        let layouts = self.layouts.get_or_insert_with(|| layouts(&allocator.device));
        self.pipelines.entry((kernel, width)).or_insert_with(|| {
            let (used, source) =
                (&layouts[..1 + usize::from(width.is_some())], shader::deform_source(width.unwrap_or(1)));
            allocator.compute_pipeline(used, source, kernel.entry_point())
        })
    }

    /// One pass, for dispatches that share their geometry.
    pub fn record<'a>(
        &mut self,
        allocator: &Allocator,
        encoder: &mut wgpu::CommandEncoder,
        span: Option<Span<'_>>,
        dispatches: impl Iterator<Item = &'a Dispatch>,
    ) {
        let (device, timestamp_writes) = (&allocator.device, span.map(Span::compute));
        let layouts = self.layouts.get_or_insert_with(|| layouts(device)).clone();
        let mut pass = encoder
            .begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some("shadecast deform"), timestamp_writes });
        let (mut groups, mut texture) = (HashMap::new(), None);
        for Dispatch { kernel, workgroups, buffers, constants: offset, geometry } in dispatches {
            let geometry = geometry.as_ref().filter(|_| kernel.writes_geometry());
            pass.set_pipeline(self.pipeline(allocator, *kernel, geometry.map(|view| view.texture().width())));

            let buffers = buffers.each_ref().map(|buffer| &**buffer);
            let window = wgpu::BufferBinding { buffer: buffers[0], offset: 0, size: CONSTANTS };
            let [work, input, output] = buffers.map(wgpu::Buffer::as_entire_binding);
            let resources = [work, input, output, wgpu::BindingResource::Buffer(window)];
            let bind = || helpers::bind(device, &layouts[0], &helpers::entries(0, resources));
            pass.set_bind_group(0, &*groups.entry(buffers).or_insert_with(bind), &[*offset]);
            if let Some(view) = geometry {
                pass.set_bind_group(
                    1,
                    &*texture.get_or_insert_with(|| helpers::bind_texture(device, &layouts[1], view)),
                    &[],
                );
            }
            pass.dispatch_workgroups(*workgroups, 1, 1);
            allocator.counters.add(Counted::Dispatch);
        }
    }
}

fn layouts(device: &wgpu::Device) -> [wgpu::BindGroupLayout; 2] {
    let [read, written] = [true, false].map(helpers::storage_binding);
    let geometry = helpers::written_texture_binding(DATA_FORMAT);
    [&[read, read, written, helpers::movable_uniform_binding(CONSTANTS)][..], &[geometry]]
        .map(|types| helpers::layout(device, wgpu::ShaderStages::COMPUTE, types))
}
