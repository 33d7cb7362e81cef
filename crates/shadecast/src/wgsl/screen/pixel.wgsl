// The surface that a pixel shows, rebuilt from depth.

// Some drivers interpolate a sample's depth elsewhere in its pixel, so it may be this far from its surface.
const SAMPLE_DOUBT_PIXELS = 1.0;

// A pixel in one depth layer. Only multisampling has a second layer.
struct Site {
    pixel: vec2u,
    layer: u32,
}

struct Seen {
    exists: bool,
    // The point's pixel coordinates, and its depth, which is moved towards the camera by its error.
    place: vec3f,
    // The change in depth for each pixel.
    slope: vec2f,
    // The surface's normal is the host's, or else the likeliest from the neighbours' depths.
    surface: ShadecastSurface,
    // How many pixels one unit of depth moves the point off the plane of the neighbours' depths.
    pixels_per_depth: f32,
}

// `thread` counts the pixels of the batch, tile after tile. Within a tile they follow a Z curve, so that the lanes of a
// wave are close together.
fn site_of(thread: u32) -> Site {
    let tiles = screen_batch().tiles;
    let tile = screen_batch().first_tile + thread / TILE_PIXELS;
    let layer = u32(tile >= tiles.x * tiles.y);
    let index = tile - layer * tiles.x * tiles.y;
    let row = index / tiles.x;
    let bits = vec2u(thread, thread >> 1u);
    let within = (bits & vec2u(1u)) | ((bits >> vec2u(1u)) & vec2u(2u)) | ((bits >> vec2u(2u)) & vec2u(4u));
    return Site(vec2u(index - row * tiles.x, row) * TILE + within, layer);
}

fn beside(site: Site, x: u32, y: u32) -> Site {
    return Site(site.pixel + vec2u(x, y), site.layer);
}

fn is_on_screen(site: Site) -> bool {
    return all(site.pixel < shadecast_globals.screen_size);
}

// The address of a pixel's word in the batch's slice.
fn word_of(site: Site) -> u32 {
    let size = shadecast_globals.screen_size;
    return screen_batch().slice + (site.layer * size.y + site.pixel.y) * size.x + site.pixel.x;
}

// A pixel's (depth, second depth, place, second place), as `resolve_depth` writes them.
fn depth_texel(pixel: vec2i) -> vec4f {
    let texel = source_texel(clamp(pixel, vec2i(0), vec2i(shadecast_globals.screen_size) - 1));
    return select(vec4f(texel.x, 0.0, 0.0, 0.0), texel, screen_batch().samples != 0u);
}

fn depth_of(site: Site) -> f32 {
    let texel = depth_texel(vec2i(site.pixel));
    return select(texel.x, texel.y, site.layer != 0u);
}

fn toward_camera(depth: f32) -> f32 {
    return depth * screen_batch().depth_error.x + screen_batch().depth_error.y;
}

fn position_at_place(place: vec3f) -> vec3f {
    let point = screen_batch().eye_from_pixel * vec4f(place, 1.0);
    return shadecast_globals.eye + point.xyz / point.w;
}

// Picks the side of a pixel, along an axis, on which three depths lie more nearly in a line. Returns the change in
// depth for each pixel on that side, and its second difference.
fn straighter(pixel: vec2i, step: vec2i, depth: f32) -> vec2f {
    let near = vec2f(depth_texel(pixel + step).x, depth_texel(pixel - step).x);
    let far = vec2f(depth_texel(pixel + 2 * step).x, depth_texel(pixel - 2 * step).x);
    let along = u32(dot(pixel, step));
    let is_cut_off = vec2(along + 2u >= dot(shadecast_globals.screen_size, vec2u(step)), along < 2u);
    let bends = abs(far - 2.0 * near + depth) + vec2f(is_cut_off);
    return select(vec2f(depth - near.y, bends.y), vec2f(near.x - depth, bends.x), bends.x < bends.y);
}

// The host's normal at a pixel, and a w that is 0 where its triangle is shaded flat.
fn host_normal(pixel: vec2i) -> vec4f {
    let texel = smooth_normal_texel(pixel + vec2i(shadecast_globals.screen_corner));
    return vec4f(shadecast_finite_or_zero(texel.xyz), f32(texel.w != 0.0));
}

fn seen_at(site: Site) -> Seen {
    let pixel = vec2i(site.pixel);
    let texel = depth_texel(pixel);
    let own = select(texel.xz, texel.yw, site.layer != 0u);
    // A change that is larger than any true one stands for a neighbour off the screen.
    let last = shadecast_globals.screen_size - 1u;
    let ahead = vec2f(depth_texel(pixel + vec2i(1, 0)).x, depth_texel(pixel + vec2i(0, 1)).x) - own.x + vec2f(site.pixel == last);
    let behind = own.x - vec2f(depth_texel(pixel - vec2i(1, 0)).x, depth_texel(pixel - vec2i(0, 1)).x) + vec2f(site.pixel == vec2u(0u));

    var seen: Seen;
    seen.exists = is_on_screen(site) & has_surface(own.x);
    seen.place = vec3f(vec2f(site.pixel) + 0.5 + sample_offset(u32(own.y)), own.x + toward_camera(own.x));
    seen.slope = gentler(ahead, behind);
    if HAS_UNTRACED {
        // A wrong slope at a crease costs only a ray, except where the map must answer.
        seen.slope = vec2f(straighter(pixel, vec2i(1, 0), own.x).x, straighter(pixel, vec2i(0, 1), own.x).x);
    }
    let steps = position_steps(seen.place);
    let position = position_at_place(seen.place);
    let across = steps[0] + steps[2] * seen.slope.x;
    let down = steps[1] + steps[2] * seen.slope.y;
    let scale = 1.0 / dot(abs(steps[1]), vec3f(1.0));
    let either = shadecast_unit(cross(across * scale, down * scale));
    seen.pixels_per_depth = abs(dot(steps[2], either)) * scale;
    seen.surface.position = position;
    seen.surface.normal = select(either, -either, dot(either, steps[2]) * screen_batch().depth_error.x < 0.0);
    seen.surface.may_be_smooth = screen_batch().is_flat_shaded == 0u;
    if HAS_SMOOTH_NORMALS {
        let given = host_normal(pixel);
        seen.surface.normal = shadecast_unit(given.xyz);
        seen.surface.may_be_smooth &= given.w != 0.0;
    }
    let has_footprint = f32((shadecast_globals.packets != 0u) & (screen_batch().area_rays == 0u));
    seen.surface.footprint = ShadecastFootprint(across * has_footprint, down * has_footprint);
    return seen;
}

fn receiver_of(light: ShadecastLight, seen: Seen) -> ShadecastReceiver {
    var receiver = shadecast_receiver_on(light, seen.surface);
    // The host rounds where it projects a vertex, along every axis.
    receiver.interpolation_error += SHADECAST_EPSILON * dot(abs(seen.surface.position), vec3f(1.0));
    let is_at_a_sample = any(fract(seen.place.xy) != vec2f(0.5));
    receiver.interpolation_error *= select(1.0, SAMPLE_DOUBT_PIXELS / SHADECAST_OVERLAP_PIXELS, is_at_a_sample);
    return receiver;
}
