//! The textures that a frame draws into.

use std::collections::HashMap;

use wgpu::{TextureFormat, TextureUsages};

use super::Gpu;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Target {
    Depth,
    /// The depth, worked out again from the positions, for the shadow library.
    TrueDepth,
    Geometry,
    Material,
    /// Smooth normals, for the shadow library.
    Curves,
    /// One sample, lit.
    Radiance,
    /// The mean of the samples so far, as the bits of 32-bit floats, to which GL may not draw. The two take turns.
    MeanBits {
        odd: bool,
    },
    /// The mean in 16-bit floats.
    Mean,
    Exposure,
    Output,
}

impl Target {
    pub fn format(self) -> TextureFormat {
        match self {
            Self::Depth | Self::TrueDepth => TextureFormat::Depth32Float,
            Self::Geometry | Self::Material | Self::MeanBits { .. } => TextureFormat::Rgba32Uint,
            Self::Curves | Self::Radiance | Self::Mean | Self::Exposure => TextureFormat::Rgba16Float,
            Self::Output => TextureFormat::Rgba8Unorm,
        }
    }
}

/// Each is made on first use.
#[derive(Default)]
pub(super) struct Targets {
    size: [u32; 2],
    views: HashMap<Target, wgpu::TextureView>,
}

impl Targets {
    pub fn resize(&mut self, size: [u32; 2]) {
        if size != self.size {
            *self = Self { size, views: HashMap::new() };
        }
    }

    pub fn get(&mut self, gpu: &Gpu, target: Target) -> wgpu::TextureView {
        let size = if target == Target::Exposure { [1, 1] } else { self.size };
        let mut usage = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING;
        usage.set(TextureUsages::COPY_SRC, matches!(target, Target::Output | Target::MeanBits { .. }));
        let create = || gpu.texture(&format!("{target:?}"), size, target.format(), usage);
        self.views.entry(target).or_insert_with(create).clone()
    }
}
