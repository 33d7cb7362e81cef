// Reads a mask where a ray hits a cut-out or glass.
//
// A mask's header has four words: its address, its size, how it is read, and its cutoff. The third word has two bits
// each for how it wraps along u and v, and then flags such as SHADECAST_NEAREST.

// The modes are repeat, clamp and mirror.
fn shadecast_wrap(coordinate: f32, mode: u32) -> f32 {
    let mirrored = 1.0 - abs(2.0 * fract(0.5 * coordinate) - 1.0);
    return select(select(mirrored, saturate(coordinate), mode == 1u), fract(coordinate), mode == 0u);
}

// The four texels round a corner. A channel has a word for each corner, so that this is one fetch.
fn shadecast_mask_quad(mask_address: u32, width: u32, corner: vec2u) -> vec4f {
    let index = corner.y * (width + 1u) + corner.x;
    let words = shadecast_geometry_texel(mask_address + (index >> 2u));
    let pair = select(words.xy, words.zw, (index & 2u) != 0u);
    let word = select(pair.x, pair.y, (index & 1u) != 0u);
    return vec4f((vec4u(word) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)) / 255.0;
}

fn shadecast_mask_size(header: vec4u) -> vec2u {
    return vec2u(header.y & 0xffffu, header.y >> 16u);
}

// One channel's value at a point. Channel 0 is alpha.
fn shadecast_read_mask(header: vec4u, channel: u32, uv: vec2f) -> f32 {
    let size = shadecast_mask_size(header);
    let at = vec2f(shadecast_wrap(uv.x, header.z & 3u), shadecast_wrap(uv.y, (header.z >> 2u) & 3u)) * vec2f(size) + 0.5;
    let texels_in_a_channel = ((size.x + 1u) * (size.y + 1u) + 3u) >> 2u;
    let values = shadecast_mask_quad(header.x + channel * texels_in_a_channel, size.x, vec2u(at));
    let blend = select(fract(at), step(vec2f(0.5), fract(at)), (header.z & SHADECAST_NEAREST) != 0u);
    let rows = mix(values.xz, values.yw, blend.x);
    return mix(rows.x, rows.y, blend.y);
}

// The colours of a triangle's corners, for a mesh that has none: opaque black.
fn shadecast_no_colors() -> mat3x4f {
    return mat3x4f(vec4f(0.0, 0.0, 0.0, 1.0), vec4f(0.0, 0.0, 0.0, 1.0), vec4f(0.0, 0.0, 0.0, 1.0));
}

// What a cut-out or glass lets through at a point.
fn shadecast_let_through(header: vec4u, uv: vec2f, vertex_color: vec4f) -> vec3f {
    var color = vertex_color.rgb;
    if SHADECAST_HAS_GLASS & ((header.z & SHADECAST_COLORED) != 0u) {
        color *= vec3f(shadecast_read_mask(header, 1u, uv), shadecast_read_mask(header, 2u, uv), shadecast_read_mask(header, 3u, uv));
    }
    let alpha = vertex_color.a * shadecast_read_mask(header, 0u, uv);
    let covered = select(f32(alpha >= bitcast<f32>(header.w)), alpha, SHADECAST_HAS_GLASS & ((header.z & SHADECAST_BLENDED) != 0u));
    return saturate(1.0 - covered * (1.0 - color));
}
