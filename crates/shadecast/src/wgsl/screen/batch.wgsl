// The constants of one dispatch of the screen pass: shadecast-core's `ScreenBatch`. Addresses count the words of the
// work buffer.

struct ScreenBatch {
    // The matrix from pixel coordinates and a depth, to a position less the eye's.
    eye_from_pixel: mat4x4f,
    // For area lights: the matrix from pixel coordinates and a depth, to those of the last run.
    last_pixel_from_pixel: mat4x4f,
    // A byte for each sample of a pixel, for `sample_offset`.
    sample_places: vec4u,
    // For ray queries: the offset from a position to their casters' space, and the word of the first caster's record.
    query_shift: vec3f,
    first_record: u32,
    // The columns and rows of tiles in one depth layer.
    tiles: vec2u,
    // Depth × x + y bounds a depth's error. The sign leads towards the camera.
    depth_error: vec2f,
    // The samples in each pixel of the host's depth buffer, if `resolve_depth` has made a copy of it. Otherwise 0.
    samples: u32,
    // Whether rays are cast. It is 0 while the scene is too large to trace.
    traces: u32,
    // 1 if the host has said that every triangle is shaded flat.
    is_flat_shaded: u32,
    // The batch's tiles, counted row after row and layer after layer.
    first_tile: u32,
    tile_count: u32,
    // The first texel of the visibility buffer's entries for this batch's slice, and the address of that slice.
    first_entry: u32,
    slice: u32,
    light_lists: u32,
    list_stride: u32,
    tile_list: u32,
    ray_list: u32,
    // The values of HAS_SMOOTH_NORMALS and HAS_UNTRACED on Direct3D, where they are not constants.
    has_smooth_normals: u32,
    has_untraced: u32,
    // The rest is for area lights, whose `slice` is in the history. `area_rays` is a pixel's rays in each frame, or 0.
    area_rays: u32,
    // The addresses of the slice in the visibility buffer, and of the history's depths for this run and the last.
    shown_slice: u32,
    depths: u32,
    last_depths: u32,
    // Whether the camera is as it was in the last run, and the number of runs in which it has moved.
    is_still: u32,
    noise_frame: u32,
    // The number of bounding spheres of casters that have changed since the last run.
    sphere_count: u32,
}

// The side of a tile in pixels, and the threads in a workgroup.
const TILE = 8u;
const TILE_PIXELS = 64u;
// The pixels in a block of two by two, and so the tiles whose blocks fill a workgroup.
const BLOCK_PIXELS = 4u;

// The addresses of the counters at the start of the work buffer. Each count of tiles or of workgroups is followed by
// two words of 1, and so serves as the arguments of an indirect dispatch.
const TILES_LISTED = 0u;
const RAYS_LISTED = 3u;
const RAYS_TO_CAST = 4u;
const RAYS_CAST = 5u;
const RAY_WORKGROUPS = 6u;
// The counts of the ray list's items that need many rays, which are listed from its far end, and of the others.
const LONG_TASKS_LISTED = 9u;
const SHORT_TASKS = 10u;
// The workgroups of a dispatch with a thread for each block of the listed tiles.
const BLOCK_WORKGROUPS = 11u;

// The most that a position from depth is off its triangle's plane, in pixels, apart from the depth's own error. A
// rasteriser interpolates between vertices that it has rounded, by half a step each way of a 4-bit grid at worst.
const SNAPPED_PIXELS = 0.045;

// The golden ratio's fractional part, whose multiples spread most evenly from 0 to 1.
const GOLDEN_RATIO = 0.618034;

// The offset from a pixel's centre to a sample, whose place is two signed nibbles, in sixteenths.
fn sample_offset(place: u32) -> vec2f {
    return vec2f(bitcast<vec2i>(vec2u(place) << vec2u(28u, 24u)) >> vec2u(28u)) / 16.0;
}

// The smaller of the forward and backward differences in depth, which is the likelier to be on the same surface.
fn gentler(ahead: vec2f, behind: vec2f) -> vec2f {
    return select(behind, ahead, abs(ahead) < abs(behind));
}

fn has_surface(depth: f32) -> bool {
    return (depth > 0.0) & (depth < 1.0);
}
