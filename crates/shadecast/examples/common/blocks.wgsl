// The vertex stage for `Geometry`. The shader that follows it declares `frame.clip_from_world`.

struct Instance {
    @location(1) x: vec4f,
    @location(2) y: vec4f,
    @location(3) z: vec4f,
    @location(4) w: vec4f,
    @location(5) color: vec3f,
}

struct Fragment {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) color: vec3f,
}

@vertex
fn vertex(@location(0) position: vec3f, instance: Instance) -> Fragment {
    let world = mat4x4f(instance.x, instance.y, instance.z, instance.w) * vec4f(position, 1.0);
    return Fragment(frame.clip_from_world * world, world.xyz, instance.color);
}
