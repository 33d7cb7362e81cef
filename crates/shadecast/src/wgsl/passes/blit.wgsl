// Clears and copies tiles by drawing over them, since depth textures allow neither in part.

struct Corner {
    @builtin(position) clip: vec4f,
    // The offset from a texel of the target to the texel that it is copied from.
    @location(0) @interpolate(flat, either) shift: vec2i,
}

@vertex
fn corner(@builtin(vertex_index) vertex: u32, @location(0) corners: vec4f, @location(1) shift: vec2i) -> Corner {
    let point = select(corners.xy, corners.zw, (vec2u(vertex) & vec2u(1u, 2u)) != vec2u(0u));
    return Corner(vec4f(point, 0.5 - 0.5 * TOWARDS_LIGHT, 1.0), shift);
}

@fragment
fn clear_marks() -> @location(0) vec4f {
    return vec4f(0.0);
}

@fragment
fn mark_zone() -> @location(0) vec4f {
    return vec4f(UNTRACED_MARK);
}

@fragment
fn copy_marks(fragment: Corner) -> @location(0) vec4f {
    return source_texel(vec2i(fragment.clip.xy) + fragment.shift);
}

@fragment
fn copy_depth(fragment: Corner) -> @builtin(frag_depth) f32 {
    return source_texel(vec2i(fragment.clip.xy) + fragment.shift).x;
}
