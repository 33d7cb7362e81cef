// Stands in for `source.wgsl` on WebGL2, where a depth texture reads as 0 unless it has a sampler that does not filter.

@group(0) @binding(0) var source: texture_2d<f32>;
@group(0) @binding(1) var nearest: sampler;

fn source_texel(texel: vec2i) -> vec4f {
    return textureSampleLevel(source, nearest, (vec2f(texel) + 0.5) / vec2f(source_size()), 0.0);
}

fn source_size() -> vec2u {
    return textureDimensions(source);
}
