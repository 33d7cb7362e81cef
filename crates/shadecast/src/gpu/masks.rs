//! Masks on the device, for the passes that draw cut-outs and glass.

use shadecast_core::backend::{Counted, Failure, MaskData};
use wgpu::BufferUsages;

use super::allocator::{Allocator, Purpose};
use super::helpers::{self, UPLOADED};
use super::owned::Owned;
use crate::Wrap;

pub(super) fn layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let texture = helpers::texture_binding(wgpu::TextureSampleType::Float { filterable: true });
    let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
    helpers::layout(
        device,
        wgpu::ShaderStages::FRAGMENT,
        &[texture, sampler, texture, sampler, helpers::UNIFORM_BINDING],
    )
}

/// Returns the mask's bind group, and the bytes that it takes.
pub(super) fn upload(
    allocator: &Allocator,
    queue: &wgpu::Queue,
    layout: &wgpu::BindGroupLayout,
    mask: &MaskData,
) -> Result<(Owned<wgpu::BindGroup>, u64), Failure> {
    let (device, levels, [width, height]) = (&allocator.device, mask.levels(), mask.alpha.size);
    let (format, channels) = match mask.colors.len() {
        0 => (wgpu::TextureFormat::R8Unorm, 1),
        _ => (wgpu::TextureFormat::Rgba8Unorm, 4),
    };
    let descriptor = wgpu::TextureDescriptor {
        mip_level_count: levels.len() as u32,
        ..helpers::texture_descriptor("shadecast mask", [width, height, 1], format, UPLOADED)
    };
    let view = allocator.texture(Purpose::Mask, &descriptor)?;
    let padded = |[width, height]: [u32; 2]| {
        u64::from((channels * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)) * u64::from(height)
    };
    allocator.check_staging_room(Purpose::Mask, levels.iter().map(|level| padded(level.size)).sum())?;
    let mut bytes = 0;
    for (mip_level, level) in (0..).zip(&levels) {
        let [width, height] = level.size;
        let rows = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(channels * width), ..Default::default() };
        let size = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
        queue.write_texture(
            wgpu::TexelCopyTextureInfo { mip_level, ..view.texture().as_image_copy() },
            &level.texels,
            rows,
            size,
        );
        allocator.counters.add(Counted::Copy);
        bytes += level.texels.len() as u64;
    }

    let [address_mode_u, address_mode_v] = mask.wrap.map(|wrap| match wrap {
        Wrap::Clamp => wgpu::AddressMode::ClampToEdge,
        Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
        _ => wgpu::AddressMode::Repeat,
    });
    let [alpha_sampler, coverage_sampler] = [mask.nearest, false].map(|nearest| {
        let filter = if nearest { wgpu::FilterMode::Nearest } else { wgpu::FilterMode::Linear };
        let (mag_filter, min_filter) = (filter, filter);
        device.create_sampler(&wgpu::SamplerDescriptor {
            address_mode_u,
            address_mode_v,
            mag_filter,
            min_filter,
            ..Default::default()
        })
    });
    let settings = mask.settings();
    let settings = bytemuck::bytes_of(&settings);
    let settings = allocator.filled_buffer(queue, Purpose::Mask, "shadecast mask", settings, BufferUsages::UNIFORM)?;
    let resources = [
        wgpu::BindingResource::TextureView(&view),
        wgpu::BindingResource::Sampler(&alpha_sampler),
        wgpu::BindingResource::TextureView(&view),
        wgpu::BindingResource::Sampler(&coverage_sampler),
        settings.as_entire_binding(),
    ];
    let group = helpers::bind(device, layout, &helpers::entries(0, resources));
    Ok((view.share(group).and(settings), bytes))
}
