//! The data textures that shaders read.

use glam::Vec3;

/// Four 32-bit words: one texel of a data texture.
pub type Texel = [u32; 4];

/// The width of the texture that holds the lights and views, in texels.
pub const TABLE_WIDTH: u32 = 256;

pub(crate) fn with_word(vector: Vec3, word: u32) -> Texel {
    [vector.x.to_bits(), vector.y.to_bits(), vector.z.to_bits(), word]
}
