// Keeps each instance of a draw within its own tile, by clip distances.

enable clip_distances;

struct Placed {
    @builtin(position) @invariant clip: vec4f,
    @location(0) uv: vec2f,
    @builtin(clip_distances) inside: array<f32, 4>,
}

struct Tinted {
    @builtin(position) @invariant clip: vec4f,
    @location(0) uv: vec2f,
    @location(2) color: vec4f,
    @location(3) in_tile: vec4f,
    @builtin(clip_distances) inside: array<f32, 4>,
}

struct CasterFragment {
    @location(0) uv: vec2f,
}

fn placed(in_tile: vec4f, uv: vec2f, instance: Instance) -> Placed {
    let inside = inside_sides(in_tile, 1.0);
    return Placed(viewport_from_tile(instance, in_tile), uv, array(inside.x, inside.y, inside.z, inside.w));
}

fn with_tint(plain: Placed, color: vec4f, in_tile: vec4f) -> Tinted {
    return Tinted(plain.clip, plain.uv, color, in_tile, plain.inside);
}

fn is_outside_tile(fragment: CasterFragment) -> bool {
    return false;
}

// Some drivers apply clip distances only in a pipeline that has a fragment stage.
@fragment
fn keep_to_tile() {}
