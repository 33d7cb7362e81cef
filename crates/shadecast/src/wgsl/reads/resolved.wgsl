// What `resolve_depth` reads and writes. The source is the host's depth buffer.

@group(3) @binding(0) var resolved: texture_storage_2d<rgba32float, write>;

// For a buffer with one sample the index is 0, and counts as the mip level.
fn depth_sample(pixel: vec2i, index: u32) -> f32 {
    return textureLoad(source, pixel, i32(index)).x;
}

fn set_resolved_texel(pixel: vec2u, texel: vec4f) {
    textureStore(resolved, pixel, texel);
}
