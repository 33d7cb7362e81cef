//! Uploads that take effect at their place in the host's encoder.
//!
//! The queue's own writes all land before the submit, so a second camera's would spoil the first's.

use std::ops::Range;

use shadecast_core::backend::{GeometryUpload, HEAP_WIDTH, Texel};

use super::allocator::{Allocator, Failure, Purpose};
use super::helpers::{self, DATA_FORMAT, UPLOADED};
use super::owned::Owned;

/// More changed rows than this go into a new texture instead: 32 MiB.
const MOST_STAGED_ROWS: usize = 1024;

/// The frame that has the uploads owns these.
enum Destination {
    Buffer(wgpu::Buffer),
    Rows(wgpu::Texture, Range<u32>),
}

#[derive(Default)]
pub(super) struct Uploads {
    bytes: Vec<u8>,
    copies: Vec<(u64, Destination)>,
}

impl Uploads {
    pub fn buffer(&mut self, buffer: &wgpu::Buffer, bytes: &[u8]) {
        self.push(Destination::Buffer(buffer.clone()), bytes);
    }

    /// `texels` holds the whole texture's.
    pub fn rows(&mut self, view: &wgpu::TextureView, rows: Range<u32>, texels: &[Texel]) {
        let width = view.texture().width() as usize;
        let bytes = bytemuck::cast_slice(&texels[rows.start as usize * width..rows.end as usize * width]);
        self.push(Destination::Rows(view.texture().clone(), rows), bytes);
    }

    fn push(&mut self, destination: Destination, bytes: &[u8]) {
        self.bytes.resize(self.bytes.len().next_multiple_of(512), 0);
        self.copies.push((self.bytes.len() as u64, destination));
        self.bytes.extend_from_slice(bytes);
    }

    pub fn stage(self, allocator: &Allocator, queue: &wgpu::Queue) -> Result<Staged, Failure> {
        Ok(Staged { buffer: allocator.staging_buffer(queue, &self.bytes)?, copies: self.copies })
    }
}

pub(super) struct Staged {
    buffer: Owned<wgpu::Buffer>,
    copies: Vec<(u64, Destination)>,
}

impl Staged {
    pub fn record(&self, encoder: &mut wgpu::CommandEncoder) {
        for (offset, destination) in &self.copies {
            match destination {
                Destination::Buffer(buffer) => {
                    encoder.copy_buffer_to_buffer(&self.buffer, *offset, buffer, 0, buffer.size())
                }
                Destination::Rows(texture, rows) => {
                    let (layout, size) = row_layout(texture, *offset, rows.len() as u32);
                    let origin = wgpu::Origin3d { x: 0, y: rows.start, z: 0 };
                    let target = wgpu::TexelCopyTextureInfo { origin, ..texture.as_image_copy() };
                    encoder.copy_buffer_to_texture(
                        wgpu::TexelCopyBufferInfo { buffer: &self.buffer, layout },
                        target,
                        size,
                    );
                }
            }
        }
    }
}

pub(super) fn row_layout(
    texture: &wgpu::Texture,
    offset: u64,
    height: u32,
) -> (wgpu::TexelCopyBufferLayout, wgpu::Extent3d) {
    let bytes_per_row = Some(texture.width() * size_of::<Texel>() as u32);
    (
        wgpu::TexelCopyBufferLayout { offset, bytes_per_row, rows_per_image: None },
        wgpu::Extent3d { height, ..texture.size() },
    )
}

/// Brings the geometry texture up to date, or makes a new one. There is none for an empty scene.
pub(super) fn update_geometry(
    allocator: &Allocator,
    queue: &wgpu::Queue,
    texture: &mut Option<Owned<wgpu::TextureView>>,
    geometry: &GeometryUpload<'_>,
    uploads: &mut Uploads,
) -> Result<(), Failure> {
    let changed = &geometry.changed_rows;
    let rows = (geometry.texels.len() / HEAP_WIDTH as usize) as u32;
    let is_small_change = changed.iter().map(|rows| rows.len()).sum::<usize>() <= MOST_STAGED_ROWS;
    texture.take_if(|view| !is_small_change || !(rows..=2 * rows).contains(&view.texture().height()));
    if let Some(view) = texture {
        changed.iter().cloned().for_each(|rows| uploads.rows(view, rows, geometry.texels));
    } else if rows > 0 {
        *texture = Some(new_geometry(allocator, queue, geometry.texels)?);
    }
    Ok(())
}

fn new_geometry(
    allocator: &Allocator,
    queue: &wgpu::Queue,
    texels: &[Texel],
) -> Result<Owned<wgpu::TextureView>, Failure> {
    let rows = (texels.len() / HEAP_WIDTH as usize) as u32;
    let size = [HEAP_WIDTH, (rows + rows / 8).min(allocator.device.limits().max_texture_dimension_2d), 1];
    let descriptor = helpers::texture_descriptor("shadecast geometry", size, DATA_FORMAT, UPLOADED);
    let view = allocator.texture(Purpose::Geometry, &descriptor)?;
    allocator.check_staging_room(Purpose::Geometry, size_of_val(texels) as u64)?;
    for (y, texels) in (0..).step_by(MOST_STAGED_ROWS).zip(texels.chunks(MOST_STAGED_ROWS * HEAP_WIDTH as usize)) {
        let (layout, size) = row_layout(view.texture(), 0, texels.len() as u32 / HEAP_WIDTH);
        let origin = wgpu::Origin3d { x: 0, y, z: 0 };
        let target = wgpu::TexelCopyTextureInfo { origin, ..view.texture().as_image_copy() };
        queue.write_texture(target, bytemuck::cast_slice(texels), layout, size);
    }
    Ok(view)
}
