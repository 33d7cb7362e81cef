const JOINTS = 10u;

struct Frame {
    clip_from_world: mat4x4f,
    ambient: vec3f,
    sunlight: vec3f,
    to_sun: vec3f,
    sun_index: u32,
    // From the rest pose to the world, walker after walker.
    joints: array<mat4x4f, 3u * JOINTS>,
}

@group(0) @binding(0) var<uniform> frame: Frame;

@vertex
fn walker(@location(0) position: vec3f, @location(1) joints: vec4u, @location(2) weights: vec4f, @builtin(instance_index) index: u32) -> Fragment {
    let own = joints + index * JOINTS;
    let blend = frame.joints[own.x] * weights.x + frame.joints[own.y] * weights.y + frame.joints[own.z] * weights.z + frame.joints[own.w] * weights.w;
    let world = (blend * vec4f(position, 1.0)).xyz;
    return Fragment(frame.clip_from_world * vec4f(world, 1.0), world, vec3f(0.15, 0.5, 0.25));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4f {
    let normal = normalize(cross(dpdy(in.position), dpdx(in.position)));
    let lit = shadecast_visibility(frame.sun_index, in.position, normal);
    return vec4f(in.color * (frame.ambient + frame.sunlight * max(dot(normal, frame.to_sun), 0.0) * lit), 1.0);
}
