struct Frame {
    clip_from_world: mat4x4f,
    ambient: vec3f,
    sunlight: vec3f,
    to_sun: vec3f,
    sun_index: u32,
    flag_size: vec3f,
    columns: u32,
    hoist: vec3f,
    seconds: f32,
}

@group(0) @binding(0) var<uniform> frame: Frame;

// In the flag's own space. Each column is two triangles.
fn flag_vertex(index: u32) -> vec3f {
    let corner = array(vec2u(0, 0), vec2u(1, 0), vec2u(1, 1), vec2u(0, 0), vec2u(1, 1), vec2u(0, 1))[index % 6u];
    let along = f32(index / 6u + corner.x) / f32(frame.columns);
    return frame.flag_size * vec3f(along, f32(corner.y), along * sin(9.0 * along - 5.0 * frame.seconds));
}

@vertex
fn flag_caster(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return shadecast_clip_position(flag_vertex(index));
}

@vertex
fn flag(@builtin(vertex_index) index: u32) -> Fragment {
    let world = frame.hoist + flag_vertex(index);
    return Fragment(frame.clip_from_world * vec4f(world, 1.0), world, vec3f(0.15, 0.5, 0.25));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4f {
    let normal = normalize(cross(dpdy(in.position), dpdx(in.position)));
    let lit = shadecast_visibility(frame.sun_index, in.position, normal);
    return vec4f(in.color * (frame.ambient + frame.sunlight * max(dot(normal, frame.to_sun), 0.0) * lit), 1.0);
}
