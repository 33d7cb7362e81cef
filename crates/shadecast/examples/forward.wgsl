struct Frame {
    clip_from_world: mat4x4f,
    ambient: vec3f,
    sunlight: vec3f,
    to_sun: vec3f,
    sun_index: u32, // shadow
}

@group(0) @binding(0) var<uniform> frame: Frame;

@fragment
fn fragment(in: Fragment) -> @location(0) vec4f {
    let normal = normalize(cross(dpdy(in.position), dpdx(in.position)));
    var direct = frame.sunlight * max(dot(normal, frame.to_sun), 0.0);
    direct *= shadecast_visibility(frame.sun_index, in.position, normal); // shadow
    return vec4f(in.color * (frame.ambient + direct), 1.0);
}
