// Smooths the edges in the mask: a pixel that differs from a neighbour gets rays from all over its footprint.

// Neighbours within this share of the light have no edge between them. Less would also take the gradients under glass.
const LEAST_EDGE = 0.1;
// Three depths in a row are on one surface if the last is within this many pixels of the line through the others. More
// would lose contact shadows on curved surfaces, and less would leave their edges jagged.
const MOST_BEND_PIXELS = 0.5;

fn word_beside(site: Site, step: vec2i) -> u32 {
    let pixel = clamp(vec2i(site.pixel) + step, vec2i(0), vec2i(shadecast_globals.screen_size) - 1);
    let other = Site(select(site.pixel, vec2u(pixel), has_surface(depth_texel(pixel).x)), 0u);
    return screen_word(word_of(other));
}

fn differs(field: ShadecastField, own: u32, other: u32) -> bool {
    return any(abs(shadecast_unpack_field(field, own) - shadecast_unpack_field(field, other)) > vec3f(LEAST_EDGE));
}

@compute @workgroup_size(64)
fn find_edges(@builtin(global_invocation_id) id: vec3u) {
    let thread = listed_thread(id.x);
    let site = site_of(thread);
    // The second layer is at one sample of a pixel that multisampling has smoothed already.
    if is_on_screen(site) & (site.layer == 0u) & has_surface(depth_texel(vec2i(site.pixel)).x) {
        let own = screen_word(word_of(site));
        let sides = vec4u(word_beside(site, vec2i(1, 0)), word_beside(site, vec2i(-1, 0)), word_beside(site, vec2i(0, 1)), word_beside(site, vec2i(0, -1)));
        var goes_on = any(sides != vec4u(own));
        for (var index = 0u; goes_on; index++) {
            let listed = listed_light(thread, index);
            let field = listed.field;
            let is_edge = differs(field, own, sides.x) | differs(field, own, sides.y) | differs(field, own, sides.z) | differs(field, own, sides.w);
            if is_edge & (field.bits > 1u) {
                list_ray(thread, index);
            }
            goes_on = !listed.is_last;
        }
    }
}

// The points of a rank-1 lattice, from the pixel's centre. Each has a row and a column to itself, which suits edges
// that are nearly level or upright, and the golden ratio spreads them for the rest.
fn footprint_offset(index: u32, count: u32) -> vec2f {
    let stride = (u32(0.382 * f32(count)) | 1u) % count;
    let along = (f32(index) + 0.5) / f32(count);
    // A count that is not a power of two may share a factor with any stride.
    let across = select(fract(0.5 + GOLDEN_RATIO * f32(index)), (f32((index * stride + count / 4u) % count) + 0.5) / f32(count), (count & (count - 1u)) == 0u);
    return vec2f(along, across) - 0.5;
}

// The surface along one axis of the screen, on the side where it is straighter.
struct Course {
    // The change in depth for each pixel.
    slope: f32,
    // In pixels. Rays keep to the pixel's centre along an axis on which the surface is not known.
    bend: f32,
    is_known: bool,
}

fn course_along(pixel: vec2i, step: vec2i, seen: Seen) -> Course {
    let own = depth_texel(pixel);
    let side = straighter(pixel, step, own.x);
    let bend = side.y * seen.pixels_per_depth;
    // A pixel with two layers has its depth at a sample, not at its centre.
    let is_known = (bend < MOST_BEND_PIXELS) & (own.z == 0.0);
    return Course(side.x, select(0.0, bend, is_known), is_known);
}

@compute @workgroup_size(64)
fn antialias_listed(@builtin(global_invocation_id) id: vec3u) {
    let rays = screen_batch().edge_rays;
    let task = task_at(id.x, false);
    let centre = seen_at(task.site);
    // A ray from a surface that faces away may take it for its own start, and reach the light.
    if task.exists & (reach_of(place_of(task.listed), centre) != BEHIND) {
        let lamp = shadecast_light(task.listed.light);
        let across = course_along(vec2i(task.site.pixel), vec2i(1, 0), centre);
        let down = course_along(vec2i(task.site.pixel), vec2i(0, 1), centre);
        // The plane may pass this far under a curved surface.
        let sag = (across.bend + down.bend) / SHADECAST_OVERLAP_PIXELS;
        var sum = vec3f(0.0);
        for (var index = 0u; index < rays; index++) {
            let offset = footprint_offset(index, rays) * vec2f(vec2(across.is_known, down.is_known));
            var seen = centre;
            seen.position = position_at_place(centre.place + vec3f(offset, dot(offset, vec2f(across.slope, down.slope))));
            var lit = lit_by(lamp, seen);
            lit.receiver.interpolation_error *= 1.0 + sag;
            var light = vec3f(lit.receiver.settled);
            if lit.receiver.settled < 0.0 {
                light = arriving(lit, seen);
            }
            sum += light;
        }
        let address = word_of(task.site);
        let before = screen_word(address) & shadecast_field_mask(task.listed.field);
        flip_screen_bits(address, before ^ pack_field(task.listed.field, sum / f32(rays)));
    }
}
