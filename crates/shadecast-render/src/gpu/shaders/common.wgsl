// What every pass shares. All positions are relative to the camera's origin.

struct Globals {
    clip_from_world: mat4x4f,
    // Homogeneous: w is 0 for an orthographic camera.
    eye: vec4f,
    // Homogeneous: w is 0 for a sun.
    shown_light_position: vec4f,
    sky_from_ndc: mat3x3f,
    size: vec2f,
    mip_bias: f32,
    // The share of the running mean that this sample takes.
    sample_weight: f32,
    shown_light: u32,
    tile_shift: u32,
    tile_columns: u32,
}

@group(0) @binding(0) var<uniform> globals: Globals;

struct Surface {
    position: vec3f,
    // The two that shadows go by are on the viewer's side.
    triangle_normal: vec3f,
    smooth_normal: vec3f,
    // The file's, with any normal map. It is reversed on a back face.
    shading_normal: vec3f,
    // Otherwise the smooth normal is the triangle's.
    is_smooth: bool,
    color: vec3f,
    alpha: f32,
    metallic: f32,
    roughness: f32,
    occlusion: f32,
    emissive: vec3f,
    // The rest is not in the G-buffer. The first is the share of light that goes straight through.
    clearness: f32,
    // The share of diffuse light that leaves by the far side, and its colour.
    diffuse_transmission: f32,
    diffuse_transmission_color: vec3f,
}

struct Screen {
    @builtin(position) pixel: vec4f,
    @location(0) @interpolate(flat, either) instance: u32,
    // From the viewport's top left.
    @location(1) uv: vec2f,
}

@vertex
fn cover_screen(@builtin(vertex_index) vertex: u32, @builtin(instance_index) instance: u32) -> Screen {
    let corner = vec2f(f32(vertex & 1u), f32(vertex >> 1u)) * 2.0;
    return Screen(vec4f(corner * 2.0 - 1.0, 0.0, 1.0), instance, vec2f(corner.x, 1.0 - corner.y));
}

fn largest(v: vec3f) -> f32 {
    return max(max(abs(v.x), abs(v.y)), max(abs(v.z), 1e-30));
}

// `normalize`, for vectors whose square would overflow or vanish. Zero stays zero.
fn unit(v: vec3f) -> vec3f {
    let scaled = v / largest(v);
    return scaled * inverseSqrt(max(dot(scaled, scaled), 1e-30));
}

fn towards(place: vec4f, position: vec3f) -> vec3f {
    return place.xyz - position * place.w;
}
