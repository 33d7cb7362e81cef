// Draws the screen pass's report into a target, four words to a texel. wgpu's OpenGL puts the wrong barrier before a copy
// of what a compute shader has written, and the right one before a draw.

@group(0) @binding(0) var visibility: texture_2d<u32>;

@vertex
fn whole_screen(@builtin(vertex_index) vertex: u32) -> @builtin(position) vec4f {
    return vec4f(f32(vertex & 1u) * 4.0 - 1.0, f32(vertex & 2u) * 2.0 - 1.0, 0.0, 1.0);
}

fn word(address: u32) -> u32 {
    let width = textureDimensions(visibility).x;
    return textureLoad(visibility, vec2u(address % width, address / width), 0).x;
}

@fragment
fn draw_report(@builtin(position) position: vec4f) -> @location(0) vec4u {
    let first = 4u * (u32(position.y) * TARGET_WIDTH + u32(position.x));
    return vec4u(word(first), word(first + 1u), word(first + 2u), word(first + 3u));
}
