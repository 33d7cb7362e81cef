// One caster in one shadow view: shadecast-core's `Instance`.

struct Instance {
    // The columns of the matrix from the mesh to the clip space of the view's tile.
    @location(2) clip_x: vec4f,
    @location(3) clip_y: vec4f,
    @location(4) clip_z: vec4f,
    @location(5) clip_w: vec4f,
    // The scale and offset of x and y from the tile's clip space to the viewport's.
    @location(6) viewport_from_tile: vec4f,
    // Depth × x + y is the change in depth over one texel's width towards the light.
    @location(7) texel_depth: vec2f,
    // The tile's left, top and side in texels, and its layer in the cube array.
    @location(8) tile: vec4u,
    // What each face of a volume lets through.
    @location(9) tint: vec4f,
}

fn clip_from_mesh(instance: Instance) -> mat4x4f {
    return mat4x4f(instance.clip_x, instance.clip_y, instance.clip_z, instance.clip_w);
}

fn viewport_from_tile(instance: Instance, in_tile: vec4f) -> vec4f {
    return vec4f(in_tile.xy * instance.viewport_from_tile.xy + instance.viewport_from_tile.zw * in_tile.w, in_tile.zw);
}

// How far a point in the tile's clip space is inside each side of a square that reaches `half_size` from the centre.
fn inside_sides(in_tile: vec4f, half_size: f32) -> vec4f {
    return in_tile.w * half_size + vec4f(in_tile.xy, -in_tile.xy);
}
