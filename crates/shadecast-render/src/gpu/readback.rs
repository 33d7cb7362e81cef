//! A texture on its way back from the device.

use std::sync::{Arc, OnceLock};

use super::Gpu;
use super::device::failure;
use crate::Error;

/// A copy of a colour texture that is fetched without waiting for it.
#[derive(Debug)]
pub struct Readback {
    buffer: wgpu::Buffer,
    mapped: Arc<OnceLock<Result<(), wgpu::BufferAsyncError>>>,
    /// The bytes in a row, without and with padding.
    row: usize,
    stride: usize,
}

impl Readback {
    /// Submits the copy. Later draws to the texture do not change it.
    ///
    /// # Errors
    ///
    /// If the device fails.
    pub fn start(gpu: &Gpu, texture: &wgpu::Texture) -> Result<Self, Error> {
        let row = texture.width() * texture.format().block_copy_size(None).unwrap_or(4);
        let stride = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let size = u64::from(stride) * u64::from(texture.height());
        let buffer = gpu.buffer("read-back", size, wgpu::BufferUsages::MAP_READ);
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(stride), rows_per_image: None };
        let mut encoder = gpu.encoder();
        let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size());
        gpu.submit(encoder)?;

        let mapped = Arc::new(OnceLock::new());
        let signal = Arc::clone(&mapped);
        buffer.map_async(wgpu::MapMode::Read, .., move |result| _ = signal.set(result));
        Ok(Self { buffer, mapped, row: row as usize, stride: stride as usize })
    }

    /// The rows with no padding, or `None` until the device has been polled after finishing the copy.
    pub fn poll(&self) -> Option<Result<Vec<u8>, Error>> {
        let rows = |()| {
            let bytes = self.buffer.get_mapped_range(..).map_err(failure)?;
            Ok(bytes.chunks(self.stride).map(|padded| &padded[..self.row]).collect::<Vec<_>>().concat())
        };
        Some(self.mapped.get()?.clone().map_err(failure).and_then(rows))
    }
}
