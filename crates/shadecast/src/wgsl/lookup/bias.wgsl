// The automatic bias: a bound on each error that could make a surface shadow itself.
//
// A texel is compared with the receiver's own plane at that texel's centre (Dou, Yan, Kerzner, Dai and Wyman,
// "Adaptive Depth Bias for Shadow Maps", 2014). In exact arithmetic, a texel that shows the receiver lies on that
// plane. So the bias need only be the sum of the errors below, and none of them depends on the scene's scale.
// A texel (x, y) texels from the receiver blocks the light if it is above the plane by more than
//
//     snapping error + position error + format error + slope error × (|x| + |y|)
//
// Errors are heights, unless they say otherwise. A height is a stored depth, signed so that it grows towards the
// light. θ is the angle between the normal and the direction to the light, and ε is SHADECAST_EPSILON.

// The steps in texels of the grid that a rasteriser snaps vertices to. Vulkan and OpenGL ES promise only 4 bits.
// `a_finely_cut_floor_has_no_acne_with_any_filter` pins this, on SwiftShader.
const SHADECAST_COARSEST_SNAP = 1.0 / 16.0;
// Direct3D promises 8 bits, and most devices have them. This is four such steps, since a clipped triangle is rounded
// before it is snapped.
const SHADECAST_USUAL_SNAP = 1.0 / 64.0;

// The error in radians of a normal that comes from derivatives, or from two 16-bit coordinates in a G-buffer. More
// would hide low casters under a wide filter, and less brings acne there: `the_widest_pcf_brings_no_acne_to_a_bare_floor`.
const SHADECAST_NORMAL_ERROR = 4e-4;

// How far in pixels the host's rasteriser may put a point off the plane of a triangle that is under a pixel wide,
// where interpolation is ill-conditioned. It is also the thinnest gap that can be told from contact:
// `a_sheet_a_fortieth_of_a_pixel_over_the_floor_shades_it`.
const SHADECAST_INTERPOLATION_PIXELS = 0.04;

// A multisampled fragment is shaded at its pixel's centre, which may be this many pixels under a neighbouring triangle.
const SHADECAST_OFF_TRIANGLE_PIXELS = 0.7;

// Snapping slides a triangle across the map by up to one step along each axis, and its depths with it:
//
//     step × (|∂h/∂x| + |∂h/∂y|)
fn shadecast_snapping_error(slope: vec2f, snap: f32) -> f32 {
    return snap * (abs(slope.x) + abs(slope.y));
}

// How far rounding may have moved the receiver off its plane, in world units. A float is off in proportion to its
// size, so each space that the point passed through adds a few ε of its coordinates there: the light's, the eye's
// (in the host's interpolation) and the world's, where only the part along the normal counts.
//
//     ε × (3 |p - light| + 2 |p - eye| + 3 |n| · |p|)
//
// `a_host_that_works_in_world_space_gets_no_acne_at_10_km` pins it.
fn shadecast_rounding_error(position: vec3f, normal: vec3f, from_light: f32, from_eye: f32) -> f32 {
    return SHADECAST_EPSILON * (3.0 * from_light + 2.0 * from_eye + 3.0 * dot(abs(normal), abs(position)));
}

// SHADECAST_INTERPOLATION_PIXELS in world units, at a distance from the eye.
fn shadecast_interpolation_error(from_eye: f32) -> f32 {
    return SHADECAST_INTERPOLATION_PIXELS * shadecast_pixel_size(from_eye);
}

// A plane that moves a distance d along its normal moves d sec θ towards the light. Three things move the receiver
// and its image in the map apart: its own rounding, its interpolation, and the rounding of the casters' vertices.
//
//     (rounding + interpolation / 4 + 2 × caster's rounding) × sec θ × |∂h/∂z|
//
// Interpolation counts as for a triangle four pixels wide. A map cannot know the width, and the whole error would hide
// casters that a ray can tell apart.
fn shadecast_position_error(rounding: f32, interpolation: f32, caster_rounding: f32, secant: f32, height_per_z: f32) -> f32 {
    return (rounding + 0.25 * interpolation + 2.0 * caster_rounding) * secant * height_per_z;
}

// The map stores a height to within its format's step. Working one out, as a × z + offset, rounds in proportion to
// both terms, once for the map and once for the receiver:
//
//     step + 2 ε × (|h| + |offset|)
//
// `every_depth_precision_is_free_of_acne_and_leaks` pins it.
fn shadecast_format_error(height: f32, offset: f32) -> f32 {
    return shadecast_globals.depth_step + 2.0 * SHADECAST_EPSILON * (abs(height) + abs(offset));
}

// The plane's slope is tan θ, whose derivative is sec² θ. So for each texel from the receiver, a normal that is off by
// δθ adds
//
//     δθ × sec² θ × the height of one texel's width
fn shadecast_slope_error(secant: f32, texel_height: vec2f) -> f32 {
    return SHADECAST_NORMAL_ERROR * secant * secant * max(texel_height.x, texel_height.y);
}

// How far along its normal a ray starts, in world units. It is `shadecast_rounding_error` without the light's space,
// which a ray never enters, and with the eye's share doubled to clear the ray's own arithmetic:
//
//     ε × (4 |p - eye| + 2 |n| · |p|)
//
// What this does not clear is left to the self-hit test.
fn shadecast_ray_offset(position: vec3f, normal: vec3f) -> f32 {
    return SHADECAST_EPSILON * (4.0 * distance(position, shadecast_globals.eye) + 2.0 * dot(abs(normal), abs(position)));
}

// How far along a ray a mesh with this tolerance casts nothing, in world units. The mesh may be that far above the drawn
// surface, which may itself rise as much again in a hollow. A ray is clear of both after
//
//     2 × tolerance / cos θ
//
// The cosine counts as at least 1/20, so that a distant part of the mesh still shadows a slope that the light grazes.
fn shadecast_tolerated_distance(tolerance: f32, cosine: f32) -> f32 {
    return 2.0 * tolerance / max(abs(cosine), 0.05);
}
