// A bound on all that a tile shows: the part of its frustum between two parallel planes.

struct TileBounds {
    exists: bool,
    // The tile's top left corner in pixels, and the depth's change for each pixel along both planes.
    corner: vec2f,
    slope: vec2f,
    // The depths of the two planes at that corner, least first.
    depths: vec2f,
    // A box round the host's normals, and whether any triangle may be shaded smooth.
    least_normal: vec3f,
    greatest_normal: vec3f,
    may_be_smooth: bool,
}

fn tile_bounds(first: ShadecastSite) -> TileBounds {
    // The planes follow three corners, so that they lie together if the tile is flat.
    let ends = vec3f(depth_of(first), depth_of(beside(first, SHADECAST_TILE - 1u, 0u)), depth_of(beside(first, 0u, SHADECAST_TILE - 1u)));
    let slope = select(vec2f(0.0), (ends.yz - ends.x) / f32(SHADECAST_TILE - 1u), is_surface(ends.x) & is_surface(ends.y) & is_surface(ends.z));
    var plain = vec2f(1.0, 0.0);
    var sloped = vec2f(SHADECAST_HUGE, -SHADECAST_HUGE);
    var least = vec3f(1.0);
    var greatest = vec4f(-1.0, -1.0, -1.0, 0.0);
    for (var index = 0u; index < TILE_PIXELS; index++) {
        let within = vec2u(index % SHADECAST_TILE, index / SHADECAST_TILE);
        let own = depth_and_offset(vec2i(first.pixel + within), first.layer);
        let depth = own.x + toward_camera(own.x);
        let at_corner = depth - dot(slope, vec2f(within) + 0.5 + own.yz);
        if is_surface(own.x) & all(first.pixel + within < shadecast_globals.screen_size) {
            plain = vec2f(min(plain.x, depth), max(plain.y, depth));
            sloped = vec2f(min(sloped.x, at_corner), max(sloped.y, at_corner));
            if HAS_SMOOTH_NORMALS {
                let given = host_normal(vec2i(first.pixel + within));
                least = min(least, given.xyz);
                greatest = max(greatest, given);
            }
        }
    }
    // Planes that rise steeply may pass the horizon within the tile, where no position has their depth.
    let rise = f32(SHADECAST_TILE) * slope;
    let reach = sloped + vec2f(min(rise.x, 0.0) + min(rise.y, 0.0), max(rise.x, 0.0) + max(rise.y, 0.0));
    let is_sloped = (sloped.y - sloped.x < plain.y - plain.x) & is_surface(reach.x) & is_surface(reach.y);
    let may_be_smooth = (screen_constants().is_flat_shaded == 0u) & (!HAS_SMOOTH_NORMALS | (greatest.w != 0.0));
    return TileBounds(sloped.x <= sloped.y, vec2f(first.pixel), select(vec2f(0.0), slope, is_sloped), select(plain, sloped, is_sloped), least, greatest.xyz, may_be_smooth);
}

// A position within the bounds. Each coordinate runs from 0 to 1: across, down, and from the least depth.
fn tile_point(bounds: TileBounds, at: vec3f) -> vec3f {
    let within = at.xy * f32(SHADECAST_TILE);
    return position_at_place(vec3f(bounds.corner + within, mix(bounds.depths.x, bounds.depths.y, at.z) + dot(bounds.slope, within)));
}

fn tile_corner(bounds: TileBounds, index: u32) -> vec3f {
    return tile_point(bounds, vec3f((vec3u(index) >> vec3u(0u, 1u, 2u)) & vec3u(1u)));
}
