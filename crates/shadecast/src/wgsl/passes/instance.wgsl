// One caster in one view: shadecast-core's `Instance`.
struct Instance {
    @location(2) clip_x: vec4f,
    @location(3) clip_y: vec4f,
    @location(4) clip_z: vec4f,
    @location(5) clip_w: vec4f,
    @location(6) viewport_from_tile: vec4f,
    @location(7) texel_depth: vec2f,
    @location(8) tile: vec4u,
}

fn clip_from_mesh(instance: Instance) -> mat4x4f {
    return mat4x4f(instance.clip_x, instance.clip_y, instance.clip_z, instance.clip_w);
}

// The vector `direction` × `texels` from a texel's centre to an edge, as a length and an angle. A length of
// 0 is kept for texels with no edge.
fn encode_edge(direction: vec2f, texels: f32) -> vec4f {
    let towards = select(direction, -direction, texels < 0.0);
    // Some devices give NaN for an angle whose x is exactly 0.
    let angle = atan2(towards.y, select(towards.x, 1e-6, abs(towards.x) < 1e-6));
    return vec4f((1.0 + 254.0 * saturate(abs(texels))) / 255.0, fract(angle / 6.2831853), 0.0, 0.0);
}
