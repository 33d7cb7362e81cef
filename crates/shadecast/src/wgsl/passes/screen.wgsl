// Helpers for the passes whose source texture is the camera's depth buffer.

fn depth_at(pixel: vec2i) -> f32 {
    return source_texel(clamp(pixel, vec2i(0), vec2i(source_size()) - 1)).x;
}

// The buffer is cleared to 0 or to 1, by the host's convention.
fn is_surface(depth: f32) -> bool {
    return (depth > 0.0) & (depth < 1.0);
}

@vertex
fn whole_screen(@builtin(vertex_index) vertex: u32) -> @builtin(position) vec4f {
    return vec4f(f32(vertex & 1u) * 4.0 - 1.0, f32(vertex & 2u) * 2.0 - 1.0, 0.0, 1.0);
}
