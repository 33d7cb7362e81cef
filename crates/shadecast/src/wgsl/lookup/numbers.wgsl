// Numbers that all shaders use. `ShadecastGlobals`, and the constants that Rust uses too, are generated from
// shadecast-core's `plan/table.rs` and `shared.rs`.
//
// A "position" in these shaders is what the host's shaders use: world space less the camera's origin.

// The spacing of 32-bit floats just above 1. One operation rounds by at most half of it, relative to its result.
const SHADECAST_EPSILON = 1.1920929e-7;
// These stand in for infinity and for a divisor of 0, whose behaviour WGSL leaves open.
const SHADECAST_HUGE = 1e30;
const SHADECAST_TINY = 1e-30;
const SHADECAST_TAU = 6.2831853;

// Returns its argument, and makes a compiler finish working that out first. WGSL allows sums and products to be regrouped
// whatever their brackets say, and Metal does so by default. No such rule reaches through `max`, whereas a bitcast is folded away.
fn shadecast_finished(value: vec3f) -> vec3f {
    return max(value, vec3f(-SHADECAST_HUGE));
}
