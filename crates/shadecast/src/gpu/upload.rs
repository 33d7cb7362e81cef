//! Uploads, copies and dispatches that take effect at their place in the host's encoder.
//!
//! The queue's own writes all land before the submit, so a second camera's would spoil the first's.

use shadecast_core::backend::{Bytes, Counted, Failure, Texel, Timed};

use super::allocator::{Allocator, Purpose};
use super::deform::{Dispatch, Kernels};
use super::owned::Owned;
use super::queries::Build;
use super::ring::Staging;
use super::timer::Timer;

/// The most bytes in one staging buffer, so that a large scene needs no single block of memory as large as itself.
const MOST_STAGED_BYTES: u64 = 32 << 20;
/// Where Direct3D 12 wants the source of a copy into a texture.
const TEXTURE_SOURCE_ALIGNMENT: usize = 512;

pub(super) type BufferPlace = (Owned<wgpu::Buffer>, u64);

/// A staging buffer's number, and an offset in it.
type Source = (usize, u64);

enum Command {
    WriteBuffer { from: Source, to: BufferPlace, size: u64 },
    WriteTexture { from: Source, to: Owned<wgpu::TextureView>, origin: [u32; 2], size: [u32; 2] },
    CopyBuffer { from: BufferPlace, to: BufferPlace, size: u64 },
    CopyTexture { from: Owned<wgpu::TextureView>, to: Owned<wgpu::TextureView> },
    Dispatch(Dispatch),
    Build(Build),
}

pub(super) struct Uploads {
    /// The size of the largest staging buffer.
    most_bytes: usize,
    /// For each staging buffer, its pieces and their offsets.
    staged: Vec<Vec<(usize, Bytes)>>,
    commands: Vec<Command>,
}

impl Uploads {
    pub fn new(device: &wgpu::Device) -> Self {
        let most_bytes = device.limits().max_buffer_size.clamp(16, MOST_STAGED_BYTES) as usize / 16 * 16;
        Self { most_bytes, staged: Vec::new(), commands: Vec::new() }
    }

    pub fn write_buffer(&mut self, (buffer, mut offset): BufferPlace, mut bytes: Bytes) {
        while !bytes.is_empty() {
            let piece = bytes.take_front(self.most_bytes);
            let size = piece.len() as u64;
            let from = self.stage_piece(piece, 4);
            self.commands.push(Command::WriteBuffer { from, to: (buffer.clone(), offset), size });
            offset += size;
        }
    }

    /// `address` counts texels row after row.
    pub fn write_texels(&mut self, view: &Owned<wgpu::TextureView>, mut address: u32, mut bytes: Bytes) {
        let width = view.texture().width();
        while !bytes.is_empty() {
            let (origin, left) = ([address % width, address / width], bytes.len().min(self.most_bytes));
            let left = (left / size_of::<Texel>()) as u32;
            let size =
                if origin[0] == 0 && left >= width { [width, left / width] } else { [left.min(width - origin[0]), 1] };
            let piece = bytes.take_front((size[0] * size[1]) as usize * size_of::<Texel>());
            let from = self.stage_piece(piece, TEXTURE_SOURCE_ALIGNMENT);
            self.commands.push(Command::WriteTexture { from, to: view.clone(), origin, size });
            address += size[0] * size[1];
        }
    }

    pub fn copy_buffer(&mut self, from: BufferPlace, to: BufferPlace, size: u64) {
        self.commands.push(Command::CopyBuffer { from, to, size });
    }

    /// Copies the rows that both textures have.
    pub fn copy_texture(&mut self, from: Owned<wgpu::TextureView>, to: Owned<wgpu::TextureView>) {
        self.commands.push(Command::CopyTexture { from, to });
    }

    pub fn dispatch(&mut self, dispatch: Dispatch) {
        self.commands.push(Command::Dispatch(dispatch));
    }

    pub fn build(&mut self, build: Build) {
        self.commands.push(Command::Build(build));
    }

    fn stage_piece(&mut self, piece: Bytes, alignment: usize) -> Source {
        let end = |pieces: &Vec<(usize, Bytes)>| pieces.last().map(|(offset, bytes)| offset + bytes.len());
        let offset = self.staged.last().and_then(end).map(|end| end.next_multiple_of(alignment));
        let offset = offset.filter(|offset| offset + piece.len() <= self.most_bytes).unwrap_or(0);
        self.staged.extend((offset == 0).then(Vec::new));
        let number = self.staged.len() - 1;
        self.staged[number].push((offset, piece));
        (number, offset as u64)
    }

    pub fn stage(self, allocator: &Allocator, queue: &wgpu::Queue, purpose: Purpose) -> Result<Staged, Failure> {
        let buffers = self.staged.iter().map(|pieces| allocator.staging_buffer(queue, purpose, pieces));
        Ok(Staged { buffers: buffers.collect::<Result<_, _>>()?, commands: self.commands })
    }
}

pub(super) struct Staged {
    buffers: Vec<Staging>,
    commands: Vec<Command>,
}

impl Staged {
    pub fn record(
        &self,
        allocator: &Allocator,
        encoder: &mut wgpu::CommandEncoder,
        kernels: &mut Kernels,
        timer: &mut Timer,
    ) {
        self.buffers.iter().for_each(|staging| staging.free_after(encoder));
        for run in self.commands.chunk_by(|a, b| matches!((a, b), (Command::Dispatch(_), Command::Dispatch(_)))) {
            if !matches!(run[0], Command::Build(_) | Command::Dispatch(_)) {
                allocator.counters.add(Counted::Copy);
            }
            match &run[0] {
                Command::WriteBuffer { from, to, size } => {
                    encoder.copy_buffer_to_buffer(&self.buffers[from.0].buffer, from.1, &to.0, to.1, *size);
                }
                Command::WriteTexture { from, to, origin: [x, y], size: [width, height] } => {
                    let (layout, size) = row_layout(to.texture(), from.1, *height);
                    encoder.copy_buffer_to_texture(
                        wgpu::TexelCopyBufferInfo { buffer: &self.buffers[from.0].buffer, layout },
                        wgpu::TexelCopyTextureInfo {
                            origin: wgpu::Origin3d { x: *x, y: *y, z: 0 },
                            ..to.texture().as_image_copy()
                        },
                        wgpu::Extent3d { width: *width, ..size },
                    );
                }
                Command::CopyBuffer { from, to, size } => {
                    encoder.copy_buffer_to_buffer(&from.0, from.1, &to.0, to.1, *size)
                }
                Command::CopyTexture { from, to } => {
                    let [from, to] = [from, to].map(|view| view.texture());
                    let size = wgpu::Extent3d { height: from.height().min(to.height()), ..to.size() };
                    encoder.copy_texture_to_texture(from.as_image_copy(), to.as_image_copy(), size);
                }
                Command::Build(build) => build.record(encoder),
                Command::Dispatch(_) => {
                    let dispatches =
                        run.iter().filter_map(|it| if let Command::Dispatch(it) = it { Some(it) } else { None });
                    kernels.record(allocator, encoder, timer.span(Timed::Deform), dispatches);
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
