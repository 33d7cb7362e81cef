// Stands in for `textureGather` on hardware that has none.

fn shadecast_gather(channel: i32, map: texture_2d<f32>, nearest: sampler, uv: vec2f) -> vec4f {
    let half = 0.5 * shadecast_globals.atlas_texel;
    return vec4f(
        textureSampleLevel(map, nearest, uv + half * vec2f(-1.0, 1.0), 0.0)[channel],
        textureSampleLevel(map, nearest, uv + half, 0.0)[channel],
        textureSampleLevel(map, nearest, uv + half * vec2f(1.0, -1.0), 0.0)[channel],
        textureSampleLevel(map, nearest, uv - half, 0.0)[channel],
    );
}
