//! Reads an image back from the device, which decodes any format that a material can sample.

use std::sync::{Arc, OnceLock};

use bevy::prelude::default;
use bevy::render::texture::GpuImage;
use wgpu::util::TextureBlitter;

pub(super) const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8UnormSrgb;
const TEXEL_BYTES: u32 = 4;
/// Images are scaled down to this side, at which a cut-out takes 16 MiB of ray-tracing data, and coloured glass 64.
const LARGEST_SIDE: u32 = 2048;

pub(super) struct Readback {
    pub size: [u32; 2],
    buffer: wgpu::Buffer,
    is_mapped: Arc<OnceLock<bool>>,
}

impl Readback {
    pub fn start(image: &GpuImage, blitter: &TextureBlitter, device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let size @ [width, height] = [image.texture.width(), image.texture.height()].map(|side| side.min(LARGEST_SIDE));
        let decoded = device.create_texture(&wgpu::TextureDescriptor {
            label: Some("shadecast_mask"),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: FORMAT,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
            view_formats: &[],
        });
        let buffer = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("shadecast_mask"),
            size: u64::from(row_bytes(width)) * u64::from(height),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let mut encoder = device.create_command_encoder(&default());
        blitter.copy(device, &mut encoder, &image.texture_view, &decoded.create_view(&default()));
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes(width)), ..default() };
        encoder.copy_texture_to_buffer(
            decoded.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            decoded.size(),
        );
        queue.submit([encoder.finish()]);

        let is_mapped = Arc::new(OnceLock::new());
        let outcome = is_mapped.clone();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| _ = outcome.set(result.is_ok()));
        Self { size, buffer, is_mapped }
    }

    /// The image as sRGB colour and alpha, in rows from the top, or `None` until the read-back finishes.
    pub fn texels(&self) -> Option<Result<Vec<u8>, String>> {
        let mapped = self.is_mapped.get()?.then(|| self.buffer.get_mapped_range(..).ok()).flatten();
        let Some(bytes) = mapped else { return Some(Err("its texture could not be read back".to_owned())) };
        let rows = bytes.chunks(row_bytes(self.size[0]) as usize);
        Some(Ok(rows.map(|row| &row[..(self.size[0] * TEXEL_BYTES) as usize]).collect::<Vec<_>>().concat()))
    }
}

fn row_bytes(width: u32) -> u32 {
    (width * TEXEL_BYTES).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}
