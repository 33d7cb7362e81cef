// Stands in for `source.wgsl` for a multisampled depth buffer, and reads its first sample.

@group(0) @binding(0) var source: texture_multisampled_2d<f32>;

fn source_texel(texel: vec2i) -> vec4f {
    return textureLoad(source, texel, 0);
}

fn source_size() -> vec2u {
    return textureDimensions(source);
}
