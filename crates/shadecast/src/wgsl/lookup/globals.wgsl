// The constants of one camera: shadecast-core's `Globals`.
//
// A "position" in these shaders is what the host's shaders use: world space less the camera's origin.

struct ShadecastGlobals {
    eye: vec3f,
    light_count: u32,
    origin: vec3f,
    // The link by which a ray enters the top-level BVH.
    tlas_root: u32,
    // One texel of the atlas, in texture coordinates.
    atlas_texel: vec2f,
    // 1 if stored depth grows towards the light, and -1 if not, as SHADECAST_TOWARDS_LIGHT is.
    towards_light: f32,
    // The absolute error of a stored depth, apart from the error that grows with the depth.
    depth_step: f32,
    // A classic bias: the angle bias's constant, or the fixed depth and normal offsets.
    bias: vec2f,
    shadow_distance: f32,
    // The visibility where no map applies.
    outside: f32,
    pcf_radius: f32,
    blur_radius: f32,
    // Whether rays are cast. It is 0 while there is no BVH.
    traces: u32,
    // How many pictures of eight lights the blurred texture holds.
    blurred_pictures: u32,
    clip_from_position: mat4x4f,
    position_from_clip: mat4x4f,
    // A pixel's height in world units at the eye, and its growth for each unit of distance.
    pixel_size: vec2f,
    // The grid of the top-level BVH's boxes.
    tlas_grid: u32,
    // The visibility buffer's count of lights, which is 0 until the screen pass has run; where the camera's picture
    // lies in the target; and the word at which the buffer's thresholds start, or 0 without multisampling.
    screen_lights: u32,
    screen_corner: vec2u,
    screen_size: vec2u,
    screen_thresholds: u32,
    // 1 if a marked texel has the depth of the highest thing that marked it.
    marks_write_depth: u32,
    // A pixel's width and height in normalised device coordinates.
    pixel_in_device_coordinates: vec2f,
    // The direction opposite to that in which the camera looks.
    backwards: vec3f,
    // The packets of rays for a pixel that needs any. With 0 it gets one ray, at its centre.
    packets: u32,
    // The largest tolerance of any caster in the maps, in world units.
    tolerance: f32,
    camera_layers: u32,
}

// The spacing of 32-bit floats just above 1. One operation rounds by at most half of it, relative to its result.
const SHADECAST_EPSILON = 1.1920929e-7;
// These stand in for infinity and for a divisor of 0, whose behaviour WGSL leaves open.
const SHADECAST_HUGE = 1e30;
const SHADECAST_TINY = 1e-30;
const SHADECAST_TAU = 6.2831853;
