// Finds out whether the rasteriser snaps coarsely, and gets round that.

// A sliver over the centre of a target of one pixel, a 32nd of it wide. On a grid of 4 bits its corners fall in a line.
@vertex
fn place_sliver(@builtin(vertex_index) vertex: u32) -> @builtin(position) vec4f {
    return vec4f((f32(vertex) - 1.0) / 32.0, select(-1.0, 1.0, vertex == 1u), 0.0, 1.0);
}

@fragment
fn cover_sliver() -> @location(0) vec4f {
    return vec4f(1.0);
}

@group(1) @binding(0) var fine_geometry: texture_2d<u32>;

struct Picked {
    @builtin(frag_depth) depth: f32,
    @location(0) geometry: vec4u,
}

// Of the fine pixels in a pixel, the middle one has the same centre.
@fragment
fn pick_centre(screen: Screen) -> Picked {
    let geometry = textureLoad(fine_geometry, vec2u(screen.pixel.xy) * FINENESS + FINENESS / 2u, 0);
    let clip = globals.clip_from_world * vec4f(bitcast<vec3f>(geometry.xyz), 1.0);
    return Picked(select(saturate(clip.z / clip.w), 0.0, geometry.w == 0u), geometry);
}
