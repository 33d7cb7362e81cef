// Casts packets of rays from the footprints of the listed pixels.

// Three depths in a row are on one surface if the last is within this many pixels of the line through the others. More
// would lose contact shadows on curved surfaces, and less would leave their edges jagged.
const MOST_BEND_PIXELS = 0.5;
// The footprint's side in pixels, along an axis on which the surface is not known.
const UNKNOWN_SIDE = 1.0 / 16.0;

// The surface along one axis of the screen, on the side where it is straighter.
struct Course {
    // The footprint's side.
    step: vec3f,
    // How far the surface bends, in pixels, or 0 where it is not known.
    bend: f32,
}

// `per_pixel` and `per_depth` are columns of the matrix from `position_steps`.
fn course_along(pixel: vec2i, axis: vec2i, seen: Seen, per_pixel: vec3f, per_depth: vec3f) -> Course {
    let own = depth_texel(pixel);
    let side = straighter(pixel, axis, own.x);
    let bend = side.y * seen.pixels_per_depth;
    // A pixel with two layers has its depth at a sample, not at its centre.
    let is_known = (bend < MOST_BEND_PIXELS) & (own.z == 0.0);
    let step = select(per_pixel * UNKNOWN_SIDE, per_pixel + per_depth * side.x, is_known);
    return Course(shadecast_footprint_side(seen.surface.position, step, 1.0), select(0.0, bend, is_known));
}

// Stands in for `trace_listed`.
@compute @workgroup_size(64)
fn antialias_listed(@builtin(global_invocation_id) id: vec3u) {
    let task = task_at(id.x, false);
    var seen = seen_at(task.site);
    let steps = position_steps(seen.place);
    let across = course_along(vec2i(task.site.pixel), vec2i(1, 0), seen, steps[0], steps[2]);
    let down = course_along(vec2i(task.site.pixel), vec2i(0, 1), seen, steps[1], steps[2]);
    seen.surface.footprint = ShadecastFootprint(across.step, down.step);
    var receiver = receiver_of(shadecast_light(task.listed.light), seen);
    // The footprint may pass this far under a curved surface.
    receiver.interpolation_error *= 1.0 + (across.bend + down.bend) / SHADECAST_OVERLAP_PIXELS;
    finish_task(task, receiver, seen, max(shadecast_globals.packets, 1u));
}
