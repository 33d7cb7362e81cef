//! The most that a file may ask for. Each is checked before the memory is allocated.

/// Triangles in all the meshes in use, each counted once.
pub(crate) const TRIANGLES: u64 = 32_000_000;
/// Nodes and primitives placed in the scene.
pub(crate) const PLACEMENTS: u64 = 4_000_000;
/// Pixels along one side of an image.
pub(crate) const IMAGE_SIDE: u32 = 16_384;
/// Pixels in all the images in use: 2 GiB once decoded.
pub(crate) const PIXELS: u64 = 1 << 29;
