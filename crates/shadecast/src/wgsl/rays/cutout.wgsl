// The alpha test where a ray hits a cut-out triangle.

// The `kind` of a triangle that has no mask. For the others, bit 2 is set if the mask is read without interpolation,
// and the next two pairs of bits say how it wraps along u and v.
const SHADECAST_OPAQUE = 1u;

// The modes are repeat, clamp and mirror.
fn shadecast_wrap(coordinate: f32, mode: u32) -> f32 {
    let mirrored = 1.0 - abs(2.0 * fract(0.5 * coordinate) - 1.0);
    return select(select(mirrored, saturate(coordinate), mode == 1u), fract(coordinate), mode == 0u);
}

// The alpha of the four texels round a corner. A mask has a word for each corner, so that this is one fetch.
fn shadecast_mask_quad(mask_address: u32, width: u32, corner: vec2u) -> vec4f {
    let index = corner.y * (width + 1u) + corner.x;
    let words = shadecast_geometry_texel(mask_address + (index >> 2u));
    let pair = select(words.xy, words.zw, (index & 2u) != 0u);
    let word = select(pair.x, pair.y, (index & 1u) != 0u);
    return vec4f((vec4u(word) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)) / 255.0;
}

// Whether the triangle at `address` is solid at these barycentric weights.
fn shadecast_is_solid(address: u32, kind: u32, cutoff: f32, weights: vec3f) -> bool {
    let first = bitcast<vec4f>(shadecast_geometry_texel(address + 3u));
    let second = shadecast_geometry_texel(address + 4u);
    let uv = first.xy * weights.x + first.zw * weights.y + bitcast<vec2f>(second.xy) * weights.z;
    let size = vec2u(second.w & 0xffffu, second.w >> 16u);
    let at = vec2f(shadecast_wrap(uv.x, (kind >> 3u) & 3u), shadecast_wrap(uv.y, (kind >> 5u) & 3u)) * vec2f(size) + 0.5;
    let alphas = shadecast_mask_quad(second.z, size.x, vec2u(at));
    let blend = select(fract(at), step(vec2f(0.5), fract(at)), (kind & 4u) != 0u);
    let rows = mix(alphas.xz, alphas.yw, blend.x);
    return mix(rows.x, rows.y, blend.y) >= cutoff;
}
