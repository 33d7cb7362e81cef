// Draws casters into the maps. One draw covers many views, so each instance is moved into its own tile.

// A vertex that is level with a light has a w of 0, and some rasterisers divide by w before they clip. Its place must
// then fit in an integer, at 16 steps to a texel: |x / w| × size / 2 × 16 < 2²⁹. So such a vertex is put just behind the
// light, which moves it by about a hundredth of a texel on a map of 1024.
fn tile_from_mesh(instance: Instance, position: vec3f) -> vec4f {
    let clip = clip_from_mesh(instance) * vec4f(position, 1.0);
    let least = max(abs(clip.x), abs(clip.y)) * f32(instance.tile.z) * exp2(-26.0);
    let is_perspective = any(vec3f(instance.clip_x.w, instance.clip_y.w, instance.clip_z.w) != vec3f(0.0));
    return vec4f(clip.xyz, select(clip.w, -least, is_perspective & (abs(clip.w) < least)));
}

@vertex
fn opaque(@location(0) position: vec3f, instance: Instance) -> Placed {
    return placed(tile_from_mesh(instance, position), vec2f(0.0), instance);
}

// A triangle that the CPU has clipped to its tile. The matrix holds its corners.
@vertex
fn clipped_triangle(@builtin(vertex_index) vertex: u32, instance: Instance) -> @builtin(position) vec4f {
    return viewport_from_tile(instance, clip_from_mesh(instance)[vertex]);
}

@vertex
fn cutout(@location(0) position: vec3f, @location(1) uv: vec2f, instance: Instance) -> Placed {
    return placed(tile_from_mesh(instance, position), uv, instance);
}

@vertex
fn tinted(@location(0) position: vec3f, @location(1) uv: vec2f, @location(10) color: vec4f, instance: Instance) -> Tinted {
    let in_tile = tile_from_mesh(instance, position);
    return with_tint(placed(in_tile, uv, instance), color * instance.tint, in_tile);
}
