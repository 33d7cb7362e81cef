// The one texture that a pass reads texel by texel: a map to copy from, or the camera's depth buffer.

@group(0) @binding(0) var source: texture_2d<f32>;

fn source_texel(texel: vec2i) -> vec4f {
    return textureLoad(source, texel, 0);
}

fn source_size() -> vec2u {
    return textureDimensions(source);
}
