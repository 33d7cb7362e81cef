// Projects a vertex into a shadow view, for the vertex shaders of casters that the host draws.

fn shadecast_clip_position(position: vec3f) -> vec4f {
    return shadecast_clip_from_mesh * vec4f(position, 1.0);
}
