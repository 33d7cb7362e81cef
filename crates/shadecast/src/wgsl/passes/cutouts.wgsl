// Cuts a mask's holes in a caster, and marks the texels in which the rim of a hole lies.

// A map's texel that reaches under this many of the mask's texels from its centre spans at most two each way. Its
// corners then tell more than the coverage levels, the finest of which spans four.
const MAGNIFIED = 0.25;
// A rim farther than this from a texel's centre passes outside it: just over half its diagonal.
const FARTHEST_RIM = 0.75;

// The mask's alpha less its cutoff, which is negative in a hole.
fn solidity(uv: vec2f) -> f32 {
    return mask_alpha(uv) - mask_settings.x;
}

@fragment
fn cut_holes(fragment: CasterFragment) {
    if is_outside_tile(fragment) | (solidity(fragment.uv) < 0.0) {
        discard;
    }
}

// For `exact`: marks a texel if the mask may turn from clear to solid anywhere within it.
@fragment
fn mark_rim(fragment: CasterFragment) -> @location(0) vec4f {
    let uv = fragment.uv;
    // Half the size of the map's texel: in texture coordinates, and then in the mask's texels.
    let half_uv = 0.5 * (abs(dpdx(uv)) + abs(dpdy(uv)));
    let half_texels = half_uv * mask_size();
    let radius = max(half_texels.x, half_texels.y);
    // A bilinear read of level n covers at least 2ⁿ⁻¹ texels to each side. Alpha's own interpolation adds half a texel.
    let coverage = mask_coverage(uv, max(ceil(log2(radius + 0.5) + 1.0), 1.0));
    var may_hold_rim = (coverage > 0.0) & (coverage < 1.0);
    if radius < MAGNIFIED {
        let other = half_uv * vec2f(1.0, -1.0);
        let corners = vec4f(solidity(uv - half_uv), solidity(uv + half_uv), solidity(uv - other), solidity(uv + other));
        // Interpolated alpha changes by at most 1 for each texel, so it can peak this far beyond the corners.
        let peak = select(radius, 0.0, mask_settings.y > 0.0);
        may_hold_rim &= any(corners >= vec4f(-peak)) & any(corners < vec4f(peak));
    }
    if is_outside_tile(fragment) | !may_hold_rim {
        discard;
    }
    return vec4f(SILHOUETTE_MARK);
}

// For `edge`: one step of Newton's method from the texel's centre finds the rim.
@fragment
fn outline_rim(fragment: CasterFragment) -> @location(0) vec4f {
    let uv = fragment.uv;
    let across = 0.5 * dpdx(uv);
    let down = 0.5 * dpdy(uv);
    let gradient = vec2f(solidity(uv + across) - solidity(uv - across), solidity(uv + down) - solidity(uv - down));
    let steepness = length(gradient);
    let texels = -solidity(uv) / steepness;
    if is_outside_tile(fragment) | !((steepness > 0.0) & (abs(texels) < FARTHEST_RIM)) {
        discard;
    }
    return encode_edge(gradient / steepness, texels);
}
