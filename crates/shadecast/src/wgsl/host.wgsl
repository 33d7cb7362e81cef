// For the vertex shaders of casters that the host draws.

@group(GROUP) @binding(0) var<uniform> shadecast_clip_from_mesh: mat4x4f;

fn shadecast_clip_position(position: vec3f) -> vec4f {
    return shadecast_clip_from_mesh * vec4f(position, 1.0);
}
