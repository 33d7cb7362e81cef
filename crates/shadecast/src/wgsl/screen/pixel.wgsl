// The surface that a pixel shows, rebuilt from depth.

// Some drivers interpolate a sample's depth elsewhere in its pixel, so it may be this far from its surface.
const SAMPLE_DOUBT_PIXELS = 1.0;

// Whether a pixel is out of a light's range, faces away from it, or is reached by it.
const OUT_OF_REACH = 0u;
const BEHIND = 1u;
const REACHED = 2u;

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

// Two by two pixels: top left, top right, bottom left and bottom right. Vectors of four are in the same order.
struct Block {
    a: Seen,
    b: Seen,
    c: Seen,
    d: Seen,
}

// One of a tile's pixels. They follow a Z curve, so that each four are a block, and the lanes of a wave are close together.
fn site_of(tile: u32, pixel: u32) -> ShadecastSite {
    let tiles = shadecast_screen_tiles();
    let layer = u32(tile >= tiles.x * tiles.y);
    let index = tile - layer * tiles.x * tiles.y;
    let row = index / tiles.x;
    let bits = vec2u(pixel, pixel >> 1u);
    let within = (bits & vec2u(1u)) | ((bits >> vec2u(1u)) & vec2u(2u)) | ((bits >> vec2u(2u)) & vec2u(4u));
    return ShadecastSite(vec2u(index - row * tiles.x, row) * SHADECAST_TILE + within, layer);
}

fn beside(site: ShadecastSite, x: u32, y: u32) -> ShadecastSite {
    return ShadecastSite(site.pixel + vec2u(x, y), site.layer);
}

fn is_on_screen(site: ShadecastSite) -> bool {
    return all(site.pixel < shadecast_globals.screen_size);
}

// A depth, and the offset of its place from the pixel's centre. A pixel off the screen reads as the nearest on it.
fn depth_and_offset(pixel: vec2i, layer: u32) -> vec3f {
    var found = vec3f(0.0);
    if IS_MULTISAMPLED {
        let word = shadecast_visibility_word(shadecast_depth_address(shadecast_globals.screen_depths, ShadecastSite(vec2u(on_screen(pixel)), layer)));
        found = vec3f(shadecast_unpack_depth(word), place_offset(word >> PLACE_SHIFT));
    } else {
        found.x = host_depth(pixel, 0u);
    }
    return found;
}

fn first_depth(pixel: vec2i) -> f32 {
    return depth_and_offset(pixel, 0u).x;
}

fn depth_of(site: ShadecastSite) -> f32 {
    return depth_and_offset(vec2i(site.pixel), site.layer).x;
}

fn toward_camera(depth: f32) -> f32 {
    return depth * screen_constants().depth_error.x + screen_constants().depth_error.y;
}

fn position_at_place(place: vec3f) -> vec3f {
    let point = screen_constants().eye_from_pixel * vec4f(place, 1.0);
    return shadecast_globals.eye + point.xyz / point.w;
}

// Picks the side of a pixel, along an axis, on which three depths lie more nearly in a line. Returns the change in
// depth for each pixel on that side, and its second difference.
fn straighter(pixel: vec2i, step: vec2i, depth: f32) -> vec2f {
    let near = vec2f(first_depth(pixel + step), first_depth(pixel - step));
    let far = vec2f(first_depth(pixel + 2 * step), first_depth(pixel - 2 * step));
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

// With `has_footprint`, the surface has the pixel's square wherever edges are antialiased.
fn seen_at(site: ShadecastSite, has_footprint: bool) -> Seen {
    let pixel = vec2i(site.pixel);
    let own = depth_and_offset(pixel, site.layer);
    // A change that is larger than any true one stands for a neighbour off the screen.
    let last = shadecast_globals.screen_size - 1u;
    let ahead = vec2f(first_depth(pixel + vec2i(1, 0)), first_depth(pixel + vec2i(0, 1))) - own.x + vec2f(site.pixel == last);
    let behind = own.x - vec2f(first_depth(pixel - vec2i(1, 0)), first_depth(pixel - vec2i(0, 1))) + vec2f(site.pixel == vec2u(0u));

    var seen: Seen;
    seen.exists = is_on_screen(site) & is_surface(own.x);
    seen.place = vec3f(vec2f(site.pixel) + 0.5 + own.yz, own.x + toward_camera(own.x));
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
    seen.surface.normal = select(either, -either, dot(either, steps[2]) * screen_constants().depth_error.x < 0.0);
    seen.surface.may_be_smooth = screen_constants().is_flat_shaded == 0u;
    if HAS_SMOOTH_NORMALS {
        let given = host_normal(pixel);
        seen.surface.normal = shadecast_unit(given.xyz);
        seen.surface.may_be_smooth &= given.w != 0.0;
    }
    let side = f32(has_footprint & (shadecast_globals.packets != 0u));
    seen.surface.footprint = ShadecastFootprint(across * side, down * side);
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

// Returns one of the three constants at the top. `radius` is an area light's, or 0.
fn reach_of(place: vec4f, radius: f32, seen: Seen) -> u32 {
    let to_light = shadecast_to_place(place, seen.surface.position);
    let is_in_range = (place.w < 0.0) | (dot(to_light, to_light) <= place.w);
    // Only the host's normal can tell: far off, the slats of a fence look like one plane in the depth buffer.
    let is_behind = HAS_SMOOTH_NORMALS & (shadecast_light_height(to_light, seen.surface.normal) < -radius);
    return select(OUT_OF_REACH, select(REACHED, BEHIND, is_behind), seen.exists & is_in_range);
}

fn faded(receiver: ShadecastReceiver, light: vec3f) -> vec3f {
    return mix(light, vec3f(shadecast_globals.outside), receiver.faded);
}
