// Reduces each block of the depth buffer to two ranges of depth, so that a near thing before a far one does not claim
// all the space between. It samples sparsely: fallback cascades and rays serve what it misses.

// The samples along each side of a block. More find thinner posts, at more cost in every frame.
const SAMPLES = 8u;

// `first` and `last` are the block's first pixel and the picture's last.
fn sample_depth(first: vec2u, last: vec2u, block: u32, index: u32) -> f32 {
    // Each row is shifted, so that no two samples share a column.
    let row = index / SAMPLES;
    let column = (index % SAMPLES) * SAMPLES + (row * 3u) % SAMPLES;
    return source_texel(vec2i(min(first + vec2u(column * (block - 1u) / (SAMPLES * SAMPLES - 1u), row * (block - 1u) / (SAMPLES - 1u)), last))).x;
}

// The least and greatest depth on each side of the middle of a block's whole range, as the bits of floats. The picture has
// this `corner` and `size` in the depth buffer.
fn summary_of(at: vec2u, corner: vec2u, size: vec2u) -> vec4u {
    // The block's side must match `DepthGrid::tile_for` in shadecast-core.
    let block = max((max(size.x, size.y) + 39u) / 40u, 8u);
    let first = corner + at * block;
    let last = corner + size - 1u;
    var whole = vec2f(1.0, 0.0);
    for (var index = 0u; index < SAMPLES * SAMPLES; index++) {
        let depth = sample_depth(first, last, block, index);
        whole = select(whole, vec2f(min(whole.x, depth), max(whole.y, depth)), is_surface(depth));
    }
    let middle = 0.5 * (whole.x + whole.y);
    var inner = vec2f(0.0, 1.0);
    for (var index = 0u; index < SAMPLES * SAMPLES; index++) {
        let depth = sample_depth(first, last, block, index);
        inner = select(vec2f(inner.x, min(inner.y, depth)), vec2f(max(inner.x, depth), inner.y), depth <= middle);
    }
    return bitcast<vec4u>(vec4f(whole.x, inner, whole.y));
}

@fragment
fn summarise(@builtin(position) position: vec4f) -> @location(0) vec4u {
    return summary_of(vec2u(position.xy), vec2u(0u), source_size());
}
