//! The textures of one atlas or cube array.

use shadecast_core::backend::{Config, Failure, Marks};
use wgpu::{TextureFormat, TextureViewDimension};

use super::allocator::{Allocator, Purpose};
use super::helpers::{self, DRAWN};
use super::owned::Owned;
use crate::Depth;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Formats {
    pub depth: TextureFormat,
    pub marks: Option<TextureFormat>,
}

impl Formats {
    pub fn new(config: &Config) -> Self {
        let depth = match config.depth {
            Depth::Bits16 => TextureFormat::Depth16Unorm,
            Depth::Bits24 => TextureFormat::Depth24Plus,
            _ => TextureFormat::Depth32Float,
        };
        let marks = config.marks().map(|marks| match marks {
            Marks::Rays => TextureFormat::R8Unorm,
            Marks::Edges => TextureFormat::Rg8Unorm,
            Marks::ColorMap => TextureFormat::Rgba16Float,
        });
        Self { depth, marks }
    }
}

/// Depths, and any silhouette marks or colour map. With more than one layer it is a cube array.
#[derive(Clone)]
pub(super) struct Map {
    pub depths: Owned<wgpu::TextureView>,
    pub marks: Option<Owned<wgpu::TextureView>>,
    pub shape: ([u32; 3], Formats),
}

impl Map {
    pub fn new(allocator: &Allocator, purpose: Purpose, size: [u32; 3], formats: Formats) -> Result<Self, Failure> {
        let create =
            |label, format| allocator.texture(purpose, &helpers::texture_descriptor(label, size, format, DRAWN));
        Ok(Self {
            depths: create("shadecast depths", formats.depth)?,
            marks: formats.marks.map(|format| create("shadecast silhouettes", format)).transpose()?,
            shape: (size, formats),
        })
    }

    pub fn layer(&self, base_array_layer: u32) -> Self {
        let (dimension, array_layer_count) = (Some(TextureViewDimension::D2), Some(1));
        let descriptor =
            wgpu::TextureViewDescriptor { dimension, base_array_layer, array_layer_count, ..Default::default() };
        let layer = |view: &Owned<wgpu::TextureView>| view.share(view.texture().create_view(&descriptor));
        Self { depths: layer(&self.depths), marks: self.marks.as_ref().map(layer), shape: self.shape }
    }
}
