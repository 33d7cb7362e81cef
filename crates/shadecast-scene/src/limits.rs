//! The most that a file may ask for. Each is checked before the memory is allocated.

use std::cell::Cell;

/// Triangles in all the meshes in use, each counted once.
pub(crate) const TRIANGLES: u64 = 32_000_000;
/// Triangles with their instances.
pub(crate) const DRAWN_TRIANGLES: u64 = 1_000_000_000;
/// Corners of one concave polygon.
pub(crate) const CONCAVE_CORNERS: usize = 20_000;
/// Nodes and primitives placed in the scene.
pub(crate) const PLACEMENTS: u64 = 4_000_000;
/// Pixels along one side of an image.
pub(crate) const IMAGE_SIDE: u32 = 16_384;
/// Pixels in all the images that are kept: 1.5 GiB, or 2 GiB with a renderer's mip levels. More are scaled down.
pub(crate) const PIXELS: u64 = 3 << 27;
/// Pixels in all the images in use, as their files have them, which bounds the time to decode them.
pub(crate) const DECODED_PIXELS: u64 = 1 << 32;
/// Bytes in an image file or a material library.
pub(crate) const SIDE_FILE_BYTES: u64 = 1 << 30;

const FREE_BYTES: u64 = 256 << 20;
const EXPANSION: u64 = 256;

pub(crate) fn check_triangles(triangles: u64) -> Result<(), String> {
    if triangles > TRIANGLES {
        return Err(format!("it has {triangles} or more triangles, and the limit is {TRIANGLES}"));
    }
    Ok(())
}

/// The memory that geometry and animation may take, which grows with the bytes that are really in the files.
///
/// Compression, shared accessors and accessors with no data all let a few bytes ask for gigabytes.
pub(crate) struct Budget(Cell<u64>);

impl Budget {
    pub fn new() -> Self {
        Self(Cell::new(FREE_BYTES))
    }

    pub fn left(&self) -> u64 {
        self.0.get()
    }

    pub fn earn(&self, file_bytes: usize) {
        self.0.set(self.left().saturating_add((file_bytes as u64).saturating_mul(EXPANSION)));
    }

    pub fn spend(&self, count: usize, bytes_each: usize) -> Result<(), String> {
        let left = self.left().checked_sub((count as u64).saturating_mul(bytes_each as u64)).ok_or_else(|| {
            format!("it unpacks past the limit of {} MiB plus {EXPANSION} times its own size", FREE_BYTES >> 20)
        })?;
        self.0.set(left);
        Ok(())
    }
}
