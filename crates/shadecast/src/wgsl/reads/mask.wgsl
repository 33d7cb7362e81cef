// A mask. Level 0 is its alpha, and then any colour. The other levels are its coverage: 0 where all is clear, 1 where all is
// solid, and between where it is mixed.

@group(0) @binding(0) var mask: texture_2d<f32>;
@group(0) @binding(1) var mask_sampler: sampler;
// The mask's texture again, because OpenGL ties each binding to one sampler.
@group(0) @binding(2) var coverage_levels: texture_2d<f32>;
@group(0) @binding(3) var coverage_sampler: sampler;
// The cutoff, and then flags of 0 or 1: the mask is read without interpolation, it blends, and it has colour.
@group(0) @binding(4) var<uniform> mask_settings: vec4f;

fn mask_alpha(uv: vec2f) -> f32 {
    return textureSampleLevel(mask, mask_sampler, uv, 0.0).x;
}

fn mask_color(uv: vec2f) -> vec3f {
    return textureSampleLevel(mask, mask_sampler, uv, 0.0).yzw;
}

fn mask_coverage(uv: vec2f, level: f32) -> f32 {
    return textureSampleLevel(coverage_levels, coverage_sampler, uv, level).x;
}

fn mask_size() -> vec2f {
    return vec2f(textureDimensions(mask));
}
