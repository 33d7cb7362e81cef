// Draws the casters that have vertex colours: glass, and cut-outs with vertex alpha.

// Keeps a lamp's small depths above the range in which 16-bit floats lose precision, and 1 below the largest of them.
const NEARNESS_SCALE = 32768.0;
// Glass that absorbs less than this is left out of the colour map, so that its clear parts are not taken for the first layer.
const LEAST_ABSORBED = 1.0 / 256.0;

// alpha × (1 − colour), which is the light that does not get through.
fn absorbed(uv: vec2f, color: vec4f) -> vec3f {
    let alpha = color.a * mask_alpha(uv);
    return select(f32(alpha >= mask_settings.x), alpha, mask_settings.z > 0.0) * (1.0 - color.rgb);
}

// Cuts holes in the depth map by vertex alpha. It ignores the mask's colour, as level 9 must.
@fragment
fn cut_tinted_holes(fragment: CasterFragment, @location(2) color: vec4f) {
    if is_outside_tile(fragment) | (dot(absorbed(fragment.uv, color), vec3f(1.0)) < 1.5) {
        discard;
    }
}

// For `exact`: marks every texel that the caster covers, so that rays decide there.
@fragment
fn mark_tinted(fragment: CasterFragment) -> @location(0) vec4f {
    if is_outside_tile(fragment) {
        discard;
    }
    return vec4f(SILHOUETTE_MARK);
}

// Writes the colour map, whose blend state multiplies what gets through, and keeps the greatest nearness.
@fragment
fn absorb(fragment: CasterFragment, @location(2) color: vec4f, @location(3) in_tile: vec4f) -> @location(0) vec4f {
    let texel = select(vec3f(1.0), mask_color(fragment.uv), mask_settings.w > 0.0);
    let taken = absorbed(fragment.uv, color * vec4f(texel, 1.0));
    if is_outside_tile(fragment) | all(taken < vec3f(LEAST_ABSORBED)) {
        discard;
    }
    let depth = saturate(in_tile.z / in_tile.w);
    let nearness = select(1.0 - depth, depth, TOWARDS_LIGHT > 0.0);
    return vec4f(taken, nearness * NEARNESS_SCALE);
}
