// Draws casters into the maps, and marks the texels in which a cut-out's edge lies.

struct Placed {
    @builtin(position) @invariant clip: vec4f,
    @location(0) uv: vec2f,
    CLIP_DISTANCES
}

fn place(position: vec3f, uv: vec2f, instance: Instance) -> Placed {
    let clip = clip_from_mesh(instance) * vec4f(position, 1.0);
    var placed: Placed;
    placed.clip = vec4f(clip.xy * instance.viewport_from_tile.xy + instance.viewport_from_tile.zw * clip.w, clip.zw);
    placed.uv = uv;
    CLIP_TO_TILE
    return placed;
}

@vertex
fn opaque(@location(0) position: vec3f, instance: Instance) -> Placed {
    return place(position, vec2f(0.0), instance);
}

@vertex
fn cutout(@location(0) position: vec3f, @location(1) uv: vec2f, instance: Instance) -> Placed {
    return place(position, uv, instance);
}

// Level 0 is alpha. The others are 0 where all is clear, 1 where all is solid, and between where it is mixed.
@group(0) @binding(0) var mask: texture_2d<f32>;
@group(0) @binding(1) var mask_sampler: sampler;
// The same texture again, because OpenGL ties each to one sampler.
@group(0) @binding(2) var coverage_levels: texture_2d<f32>;
@group(0) @binding(3) var coverage_sampler: sampler;
// The cutoff, then 1 for a mask that is read without interpolation.
@group(0) @binding(4) var<uniform> mask_settings: vec4f;

fn solidity(uv: vec2f) -> f32 {
    return textureSampleLevel(mask, mask_sampler, uv, 0.0).x - mask_settings.x;
}

@fragment
fn cut_holes(@location(0) uv: vec2f) {
    if solidity(uv) < 0.0 {
        discard;
    }
}

// Marks a texel if the mask may turn from clear to solid anywhere within it.
@fragment
fn mark_doubt(@location(0) uv: vec2f) -> @location(0) vec4f {
    let half = 0.5 * (abs(dpdx(uv)) + abs(dpdy(uv)));
    let sizes = half * vec2f(textureDimensions(mask));
    let reach = max(sizes.x, sizes.y);
    let coverage = textureSampleLevel(coverage_levels, coverage_sampler, uv, max(ceil(log2(reach + 0.5) + 1.0), 1.0)).x;
    var doubtful = coverage > 0.0 && coverage < 1.0;
    if reach < 0.25 {
        // The mask is magnified, and the corners tell more than its coarse levels can.
        let other = half * vec2f(1.0, -1.0);
        let corners = vec4f(solidity(uv - half), solidity(uv + half), solidity(uv - other), solidity(uv + other));
        // Interpolated alpha can peak between the corners, by this much at most.
        let peak = select(reach, 0.0, mask_settings.y > 0.0);
        doubtful = doubtful && any(corners >= vec4f(-peak)) && any(corners < vec4f(peak));
    }
    if !doubtful {
        discard;
    }
    return vec4f(1.0);
}

@fragment
fn mark_outline(@location(0) uv: vec2f) -> @location(0) vec4f {
    let across = 0.5 * dpdx(uv);
    let down = 0.5 * dpdy(uv);
    let rise = vec2f(solidity(uv + across) - solidity(uv - across), solidity(uv + down) - solidity(uv - down));
    let steepness = length(rise);
    let texels = -solidity(uv) / steepness;
    if !(steepness > 0.0 && abs(texels) < 0.75) {
        discard;
    }
    return encode_edge(rise / steepness, texels);
}
