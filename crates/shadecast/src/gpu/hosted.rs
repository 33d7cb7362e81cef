//! The matrices of the casters that the host draws: one buffer for a frame, bound at an offset for each call.

use std::num::NonZeroU64;

use shadecast_core::backend::{Failure, Pass};

use super::allocator::Allocator;
use super::helpers;
use super::owned::Owned;
use crate::HostDraw;

const MATRIX: Option<NonZeroU64> = NonZeroU64::new(size_of::<[[f32; 4]; 4]>() as u64);

/// Takes the pass, the request, and the group and offset of its matrix.
pub(crate) type Callback<'a> = dyn FnMut(&mut wgpu::RenderPass<'_>, &HostDraw, (&wgpu::BindGroup, u32)) + 'a;

pub(super) fn layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    helpers::layout(device, wgpu::ShaderStages::VERTEX, &[helpers::movable_uniform_binding(MATRIX)])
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
        let matrices: Vec<_> =
            passes.iter().flat_map(|pass| &pass.hosted).map(|call| call.draw.clip_from_mesh).collect();
        let Some((buffer, stride)) = allocator.uniform_array(queue, "shadecast host matrices", &matrices)? else {
            return Ok(None);
        };
        let binding = wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer: &buffer, offset: 0, size: MATRIX });
        let group = helpers::bind(&allocator.device, layout, &helpers::entries(0, [binding]));
        Ok(Some(Self { group: buffer.share(group), stride }))
    }
}
