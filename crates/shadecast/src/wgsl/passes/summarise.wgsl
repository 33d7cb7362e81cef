// Reduces each tile of the depth buffer to two ranges of depth, so that a near thing before a far one does
// not claim all the space between. It samples sparsely: covers and rays serve what it misses.

const SAMPLES = 8;

fn sample_depth(first: vec2i, tile: i32, index: i32) -> f32 {
    // Each row is shifted, so that the samples lie in many columns and find thin posts.
    let row = index / SAMPLES;
    let column = (index % SAMPLES) * SAMPLES + (row * 3) % SAMPLES;
    return depth_at(first + vec2i(column * (tile - 1) / (SAMPLES * SAMPLES - 1), row * (tile - 1) / (SAMPLES - 1)));
}

@fragment
fn summarise(@builtin(position) position: vec4f) -> @location(0) vec4u {
    let size = vec2i(textureDimensions(depth_buffer));
    // As in shadecast-core's `DepthGrid::tile_for`.
    let tile = max((max(size.x, size.y) + 39) / 40, 8);
    let first = vec2i(position.xy) * tile;
    var whole = vec2f(1.0, 0.0);
    for (var index = 0; index < SAMPLES * SAMPLES; index++) {
        let depth = sample_depth(first, tile, index);
        whole = select(whole, vec2f(min(whole.x, depth), max(whole.y, depth)), is_surface(depth));
    }
    let middle = 0.5 * (whole.x + whole.y);
    var inner = vec2f(0.0, 1.0);
    for (var index = 0; index < SAMPLES * SAMPLES; index++) {
        let depth = sample_depth(first, tile, index);
        inner = select(vec2f(inner.x, min(inner.y, depth)), vec2f(max(inner.x, depth), inner.y), depth <= middle);
    }
    return bitcast<vec4u>(vec4f(whole.x, inner, whole.y));
}
