//! The matrices of the casters that the host draws: one buffer for a frame, bound at an offset for each call.

use std::num::NonZeroU64;

use shadecast_core::backend::Pass;

use super::allocator::{Allocator, Failure, Purpose};
use super::helpers;
use super::owned::Owned;
use crate::{Error, HostDraw};

const MATRIX: Option<NonZeroU64> = NonZeroU64::new(size_of::<[[f32; 4]; 4]>() as u64);

/// Takes the pass, the request, and the group and offset of its matrix.
pub(crate) type Callback<'a> = dyn FnMut(&mut wgpu::RenderPass<'_>, &HostDraw, (&wgpu::BindGroup, u32)) + 'a;

pub(super) fn layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let ty = wgpu::BufferBindingType::Uniform;
    let matrix = wgpu::BindingType::Buffer { ty, has_dynamic_offset: true, min_binding_size: MATRIX };
    helpers::layout(device, wgpu::ShaderStages::VERTEX, &[matrix])
}

pub(super) struct Matrices {
    pub group: Owned<wgpu::BindGroup>,
    /// Bytes from one to the next.
    pub stride: u32,
}

impl Matrices {
    /// In the order of the passes' calls. `None` if they have none.
    pub fn new(
        allocator: &Allocator,
        queue: &wgpu::Queue,
        layout: &wgpu::BindGroupLayout,
        passes: &[Pass],
    ) -> Result<Option<Self>, Failure> {
        let calls = || passes.iter().flat_map(|pass| &pass.hosted);
        if calls().next().is_none() {
            return Ok(None);
        }
        let limits = allocator.device.limits();
        let stride = limits.min_uniform_buffer_offset_alignment.max(64);
        let (size, limit) = (calls().count() as u64 * u64::from(stride), limits.max_buffer_size.min(u32::MAX.into()));
        if size > limit {
            return Err(
                Error::TooLarge { what: "the size in bytes of the host's casters' matrices", size, limit }.into()
            );
        }
        let mut bytes = vec![0; size as usize];
        for (place, call) in bytes.chunks_mut(stride as usize).zip(calls()) {
            let matrix = bytemuck::bytes_of(&call.draw.clip_from_mesh);
            place[..matrix.len()].copy_from_slice(matrix);
        }
        let buffer = allocator.filled_buffer(
            queue,
            Purpose::Frame,
            "shadecast host matrices",
            &bytes,
            wgpu::BufferUsages::UNIFORM,
        )?;
        let binding = wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer: &buffer, offset: 0, size: MATRIX });
        let group = helpers::bind(&allocator.device, layout, &helpers::entries(0, [binding]));
        Ok(Some(Self { group: buffer.share(group), stride }))
    }
}
