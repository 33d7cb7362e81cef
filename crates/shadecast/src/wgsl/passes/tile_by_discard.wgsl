// Stands in for `tile_by_clip_distances.wgsl` on devices that have none: fragments outside the tile are discarded.

struct Placed {
    @builtin(position) @invariant clip: vec4f,
    @location(0) uv: vec2f,
    // The tile's centre, and half its side, in the target's texels.
    @location(1) @interpolate(flat, either) tile: vec3f,
}

struct Tinted {
    @builtin(position) @invariant clip: vec4f,
    @location(0) uv: vec2f,
    @location(1) @interpolate(flat, either) tile: vec3f,
    @location(2) color: vec4f,
    @location(3) in_tile: vec4f,
}

alias CasterFragment = Placed;

fn placed(in_tile: vec4f, uv: vec2f, instance: Instance) -> Placed {
    let half_size = 0.5 * f32(instance.tile.z);
    return Placed(viewport_from_tile(instance, in_tile), uv, vec3f(vec2f(instance.tile.xy) + half_size, half_size));
}

fn with_tint(plain: Placed, color: vec4f, in_tile: vec4f) -> Tinted {
    return Tinted(plain.clip, plain.uv, plain.tile, color, in_tile);
}

fn is_outside_tile(fragment: CasterFragment) -> bool {
    return any(abs(fragment.clip.xy - fragment.tile.xy) > fragment.tile.zz);
}

@fragment
fn keep_to_tile(fragment: CasterFragment) {
    if is_outside_tile(fragment) {
        discard;
    }
}
