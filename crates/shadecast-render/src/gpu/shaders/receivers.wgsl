// Makes what the shadow library's screen pass reads, from the G-buffer.

@group(1) @binding(0) var geometry_texels: texture_2d<u32>;
@group(1) @binding(1) var material_texels: texture_2d<u32>;

// The depth at which the pixel's line of sight meets its triangle's plane. A rasteriser's own is coarser where it snaps
// to few bits, or has clipped a large triangle.
fn true_depth(pixel: vec2f, geometry: vec4u) -> f32 {
    let surface = unpack_surface(geometry, vec4u(0u));
    let ndc = (pixel / globals.size - 0.5) * vec2f(2.0, -2.0);
    let clip = globals.clip_from_world * vec4f(surface.position, 1.0);
    // The line of sight is where these two planes meet. Each step runs along the triangle, and within one of them.
    let rows = transpose(globals.clip_from_world);
    let upright = (rows[0] - ndc.x * rows[3]).xyz;
    let level = (rows[1] - ndc.y * rows[3]).xyz;
    let across = cross(level, surface.triangle_normal);
    let miss = clip.xy - ndc * clip.w;
    let step = (cross(upright, surface.triangle_normal) * miss.y - across * miss.x) / dot(upright, across);
    let change = globals.clip_from_world * vec4f(step, 0.0);
    let given = clip.z / clip.w;
    let depth = (clip.z + change.z) / (clip.w + change.w);
    // A plane that is seen edge-on may meet it anywhere.
    let is_near = abs(depth - given) < 0.01 * given;
    return select(clamp(select(given, depth, is_near), 1e-30, 0.9999999), 0.0, geometry.w == 0u);
}

@fragment
fn write_flat_receivers(screen: Screen) -> @builtin(frag_depth) f32 {
    return true_depth(screen.pixel.xy, textureLoad(geometry_texels, vec2u(screen.pixel.xy), 0));
}

struct Receiver {
    @builtin(frag_depth) depth: f32,
    @location(0) curve: vec4f,
}

@fragment
fn write_smooth_receivers(screen: Screen) -> Receiver {
    let geometry = textureLoad(geometry_texels, vec2u(screen.pixel.xy), 0);
    let surface = unpack_surface(geometry, textureLoad(material_texels, vec2u(screen.pixel.xy), 0));
    return Receiver(true_depth(screen.pixel.xy, geometry), vec4f(surface.smooth_normal, f32(surface.is_smooth)));
}
