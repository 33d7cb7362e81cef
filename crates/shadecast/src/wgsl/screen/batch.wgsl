// The constants of one dispatch of the screen pass: shadecast-core's `ScreenBatch`. Addresses count the words of the
// work buffer.

struct ScreenBatch {
    // From a place in pixels and its depth, to a position less the eye's.
    eye_from_pixel: mat4x4f,
    // The same place in the last run, for area lights.
    last_pixel_from_pixel: mat4x4f,
    // A byte for each sample of a pixel, for `sample_offset`.
    sample_places: vec4u,
    // For ray queries: from a position to the space of their casters, and the word of the first caster's record.
    query_shift: vec3f,
    first_record: u32,
    // The columns and rows of tiles in one layer.
    tiles: vec2u,
    // A depth times x, plus y, bounds its error. The sign leads towards the camera.
    depth_error: vec2f,
    // Those in each pixel of the host's buffer, if `resolve_depth` has made a copy of it. Otherwise 0.
    samples: u32,
    // 0 while the scene is too large to trace.
    traces: u32,
    // 1 if the host has said that every triangle is shaded flat.
    is_flat_shaded: u32,
    // The batch's tiles, counted row after row and layer after layer.
    first_tile: u32,
    tile_count: u32,
    // The first of the mask's texels that name the lights of its plane.
    first_entry: u32,
    plane: u32,
    light_lists: u32,
    list_stride: u32,
    tile_list: u32,
    ray_list: u32,
    // For Direct3D, where HAS_SMOOTH_NORMALS and HAS_UNTRACED are not constants.
    has_smooth_normals: u32,
    has_untraced: u32,
    // The rest is for area lights, whose `plane` is in the history. This is each frame's rays for a pixel, or 0.
    area_rays: u32,
    // The mask's plane, and the history's depths for this run and from the last.
    shown_plane: u32,
    depths: u32,
    last_depths: u32,
    // Whether the camera is as it was then, and the number of runs in which it has moved.
    is_still: u32,
    turn: u32,
    // Of those round casters that have changed since.
    sphere_count: u32,
}

// The side of a tile in pixels, and the threads in a workgroup.
const TILE = 8u;
const TILE_PIXELS = 64u;
// The pixels in a block of two by two, and so the tiles whose blocks fill a workgroup.
const BLOCK_PIXELS = 4u;

// The counters at the start of the work buffer. The counts of tiles and of workgroups are each followed by two of 1, and so give
// a dispatch's workgroups.
const TILES_LISTED = 0u;
const RAYS_LISTED = 3u;
const RAYS_TO_CAST = 4u;
const RAYS_CAST = 5u;
const RAY_WORKGROUPS = 6u;
// Of the items that are listed from the far end, and of the others.
const LONG_TASKS_LISTED = 9u;
const SHORT_TASKS = 10u;
// For a dispatch with a thread for each block of the listed tiles.
const BLOCK_WORKGROUPS = 11u;

// The most that a position from depth is off its triangle's plane, in pixels, apart from the depth's own error. A
// rasteriser interpolates between vertices that it has rounded, by half a step each way of a 4-bit grid at worst.
const SNAPPED_PIXELS = 0.045;

// Its fraction, whose multiples spread most evenly from 0 to 1.
const GOLDEN_RATIO = 0.618034;

// From a pixel's centre to a sample, whose place is two signed nibbles, in sixteenths.
fn sample_offset(place: u32) -> vec2f {
    return vec2f(bitcast<vec2i>(vec2u(place) << vec2u(28u, 24u)) >> vec2u(28u)) / 16.0;
}

// Of the changes to the next pixel and from the last, the smaller, which is the likelier to be on the same surface.
fn gentler(ahead: vec2f, behind: vec2f) -> vec2f {
    return select(behind, ahead, abs(ahead) < abs(behind));
}

fn has_surface(depth: f32) -> bool {
    return (depth > 0.0) & (depth < 1.0);
}
