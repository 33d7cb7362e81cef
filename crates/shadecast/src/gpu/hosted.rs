//! The matrices of the casters that the host draws: a stretch of the frame's data, bound at an offset for each call.

use std::num::NonZeroU64;

use super::helpers;
use crate::HostDraw;

const MATRIX: Option<NonZeroU64> = NonZeroU64::new(size_of::<[[f32; 4]; 4]>() as u64);

/// Takes the pass, the request, and the group and offset of its matrix.
pub(crate) type Callback<'a> = dyn FnMut(&mut wgpu::RenderPass<'_>, &HostDraw, (&wgpu::BindGroup, u32)) + 'a;

pub(super) fn layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    helpers::layout(device, wgpu::ShaderStages::VERTEX, &[helpers::movable_uniform_binding(MATRIX)])
}

/// Binds the matrices that start at `offset`.
pub(super) fn bind(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    buffer: &wgpu::Buffer,
    offset: u64,
) -> wgpu::BindGroup {
    let binding = wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset, size: MATRIX });
    helpers::bind(device, layout, &helpers::entries(0, [binding]))
}
