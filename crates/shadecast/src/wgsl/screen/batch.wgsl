// The layout of the screen pass's work. `ScreenBatch` is generated from shadecast-core's `plan/screen/batch.rs`.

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
