// Positions are those that the host's shaders use: world space less the camera's origin.
struct ShadecastGlobals {
    eye: vec3f,
    light_count: u32,
    origin: vec3f,
    // Where a ray's walk through the geometry starts.
    ray_root: u32,
    // One texel of the atlas, in texture coordinates.
    atlas_texel: vec2f,
    // For Direct3D's prebuilt shaders. Here it is the constant below.
    towards_light: f32,
    // The depth format's error.
    depth_step: f32,
    // A classic bias: the angle bias's constant, or the fixed depth and normal offsets.
    bias: vec2f,
    shadow_distance: f32,
    // The visibility where no map applies.
    outside: f32,
    pcf_radius: f32,
    blur_radius: f32,
    // 0 while the scene is too large to trace.
    traces: u32,
    // How many pictures of eight lights the blurred texture holds.
    blurred_pictures: u32,
    clip_from_position: mat4x4f,
    position_from_clip: mat4x4f,
    // A pixel's height in world units at the eye, and its growth for each unit of distance.
    pixel_size: vec4f,
}

@group(GROUP) @binding(BINDING) var<uniform> shadecast_globals: ShadecastGlobals;
@group(GROUP) @binding(BINDING) var shadecast_table: texture_2d<u32>;
@group(GROUP) @binding(BINDING) var shadecast_geometry: texture_2d<u32>;
@group(GROUP) @binding(BINDING) var shadecast_blurred: texture_2d<u32>;
@group(GROUP) @binding(BINDING) var shadecast_nearest: sampler;
@group(GROUP) @binding(BINDING) var shadecast_less_equal: sampler_comparison;
@group(GROUP) @binding(BINDING) var shadecast_atlas: texture_2d<f32>;
@group(GROUP) @binding(BINDING) var shadecast_atlas_depth: texture_depth_2d;
@group(GROUP) @binding(BINDING) var shadecast_atlas_marks: texture_2d<f32>;

// 1 if stored depth grows towards the light, else -1.
const SHADECAST_TOWARDS_LIGHT: f32 = select(-1.0, 1.0, SHADECAST_REVERSED);
const SHADECAST_EPSILON = 1.1920929e-7;
const SHADECAST_FAR = 1e30;

fn shadecast_table_texel(address: u32) -> vec4u {
    return textureLoad(shadecast_table, vec2u(address % SHADECAST_TABLE_WIDTH, address / SHADECAST_TABLE_WIDTH), 0);
}

// Where a view is stored, unpacked once so that the filters' loops need not.
struct ShadecastPlace {
    bits: u32,
    // Its tile's corner in texels, and one texel in texture coordinates.
    corner: vec2f,
    texel: vec2f,
}

fn shadecast_place(bits: u32) -> ShadecastPlace {
    return ShadecastPlace(bits, vec2f(vec2u(bits & 0xffffu, bits >> 16u)), shadecast_globals.atlas_texel);
}

fn shadecast_atlas_uv(place: ShadecastPlace, texel: vec2f) -> vec2f {
    return (place.corner + texel) * place.texel;
}
