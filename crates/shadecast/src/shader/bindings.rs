//! The bind group that hosts' shaders read. Its WGSL and its layout both come from this list.

use wgpu::TextureViewDimension::{CubeArray, D2};
use wgpu::{BindingType, BufferBindingType, SamplerBindingType, TextureSampleType, TextureViewDimension};

const fn texture(sample_type: TextureSampleType, view_dimension: TextureViewDimension) -> BindingType {
    BindingType::Texture { sample_type, view_dimension, multisampled: false }
}

const RAW_FLOAT: TextureSampleType = TextureSampleType::Float { filterable: false };
const DATA: BindingType = texture(TextureSampleType::Uint, D2);
const UNIFORM: BindingType =
    BindingType::Buffer { ty: BufferBindingType::Uniform, has_dynamic_offset: false, min_binding_size: None };

/// Depths are bound twice, to be read and to be compared, because OpenGL ties a texture to one sampler.
const ALWAYS: [(&str, BindingType); 9] = [
    ("var<uniform> shadecast_globals: ShadecastGlobals", UNIFORM),
    ("var shadecast_table: texture_2d<u32>", DATA),
    ("var shadecast_geometry: texture_2d<u32>", DATA),
    ("var shadecast_blurred: texture_2d<u32>", DATA),
    ("var shadecast_nearest: sampler", BindingType::Sampler(SamplerBindingType::NonFiltering)),
    ("var shadecast_less_equal: sampler_comparison", BindingType::Sampler(SamplerBindingType::Comparison)),
    ("var shadecast_atlas: texture_2d<f32>", texture(RAW_FLOAT, D2)),
    ("var shadecast_atlas_depth: texture_depth_2d", texture(TextureSampleType::Depth, D2)),
    ("var shadecast_atlas_marks: texture_2d<f32>", texture(RAW_FLOAT, D2)),
];
const WITH_CUBES: [(&str, BindingType); 3] = [
    ("var shadecast_cubes: texture_cube_array<f32>", texture(RAW_FLOAT, CubeArray)),
    ("var shadecast_cubes_depth: texture_depth_cube_array", texture(TextureSampleType::Depth, CubeArray)),
    ("var shadecast_cubes_marks: texture_cube_array<f32>", texture(RAW_FLOAT, CubeArray)),
];

fn bindings(cubes: bool) -> impl Iterator<Item = (&'static str, BindingType)> {
    ALWAYS.into_iter().chain(WITH_CUBES.into_iter().filter(move |_| cubes))
}

pub(crate) fn binding_types(cubes: bool) -> Vec<BindingType> {
    bindings(cubes).map(|(_, binding_type)| binding_type).collect()
}

pub(super) fn declarations(cubes: bool, group: u32, first_binding: u32) -> String {
    let declare = |(index, (variable, _)): (u32, _)| {
        format!("@group({group}) @binding({}) {variable};\n", first_binding.saturating_add(index))
    };
    (0..).zip(bindings(cubes)).map(declare).collect()
}
