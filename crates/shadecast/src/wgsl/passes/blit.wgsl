// Clears and copies tiles by drawing over them, since depth textures allow neither in part.

@group(0) @binding(0) var source: texture_2d<f32>;

struct Corner {
    @builtin(position) clip: vec4f,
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

// Where a caster that the host draws may lie. A silhouette is 1.
@fragment
fn mark_zone() -> @location(0) vec4f {
    return vec4f(0.5);
}

@fragment
fn copy_marks(corner: Corner) -> @location(0) vec4f {
    return textureLoad(source, vec2i(corner.clip.xy) + corner.shift, 0);
}

@fragment
fn copy_depth(corner: Corner) -> @builtin(frag_depth) f32 {
    return textureLoad(source, vec2i(corner.clip.xy) + corner.shift, 0).x;
}
