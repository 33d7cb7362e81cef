// Depths as the screen pass reads and stores them, and the positions that they stand for.

// The most that a position from depth is off its triangle's plane, in pixels, apart from the depth's own error. A
// rasteriser interpolates between vertices that it has rounded, by half a step each way of a 4-bit grid at worst.
const SNAPPED_PIXELS = 0.045;
// A stored depth's place is 0 for the pixel's centre, or else the number of its sample, from 1. A 16th sample is left out.
const PLACE_SHIFT = 28u;
const MOST_SAMPLES = 15u;

// The offset from a pixel's centre to a place. Each is stored as two signed nibbles, in sixteenths.
fn place_offset(place: u32) -> vec2f {
    let nibbles = screen_constants().places[place >> 2u] >> (8u * (place & 3u));
    return vec2f(bitcast<vec2i>(vec2u(nibbles) << vec2u(28u, 24u)) >> vec2u(28u)) / 16.0;
}

// Undoes `shadecast_unpack_depth`. Depths under 2⁻³¹ all become the least that is not 0.
fn pack_depth(depth: f32, place: u32) -> u32 {
    let bits = max(bitcast<u32>(min(depth, 1.0)), SHADECAST_LEAST_DEPTH_BITS + 1u) - SHADECAST_LEAST_DEPTH_BITS;
    return select(0u, bits | (place << PLACE_SHIFT), depth > 0.0);
}

fn on_screen(pixel: vec2i) -> vec2i {
    return clamp(pixel, vec2i(0), vec2i(shadecast_globals.screen_size) - 1);
}

fn host_depth(pixel: vec2i, index: u32) -> f32 {
    return depth_sample(on_screen(pixel) + vec2i(shadecast_globals.screen_corner), index);
}

// The smaller of the forward and backward differences in depth, which is the likelier to be on the same surface.
fn gentler(ahead: vec2f, behind: vec2f) -> vec2f {
    return select(behind, ahead, abs(ahead) < abs(behind));
}

// How far a position moves for each pixel across, each pixel down, and each unit of depth. With p = P / w, each of those moves
// it by (∂P - p ∂w) / w.
fn position_steps(place: vec3f) -> mat3x3f {
    let matrix = screen_constants().eye_from_pixel;
    let point = matrix * vec4f(place, 1.0);
    let from_eye = point.xyz / point.w;
    return mat3x3f(matrix[0].xyz - from_eye * matrix[0].w, matrix[1].xyz - from_eye * matrix[1].w, matrix[2].xyz - from_eye * matrix[2].w) * (1.0 / point.w);
}
