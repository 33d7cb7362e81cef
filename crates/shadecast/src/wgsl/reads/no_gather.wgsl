// Stands in for `gather.wgsl` on hardware that has no such instruction.

fn shadecast_read_four(map: texture_2d<f32>, uv: vec2f, channel: i32) -> vec4f {
    let half = 0.5 * shadecast_globals.atlas_texel;
    return vec4f(
        textureSampleLevel(map, shadecast_nearest, uv - half, 0.0)[channel],
        textureSampleLevel(map, shadecast_nearest, uv + half * vec2f(1.0, -1.0), 0.0)[channel],
        textureSampleLevel(map, shadecast_nearest, uv + half * vec2f(-1.0, 1.0), 0.0)[channel],
        textureSampleLevel(map, shadecast_nearest, uv + half, 0.0)[channel],
    );
}

fn shadecast_gather_red(map: texture_2d<f32>, uv: vec2f) -> vec4f {
    return shadecast_read_four(map, uv, 0);
}

fn shadecast_gather_green(map: texture_2d<f32>, uv: vec2f) -> vec4f {
    return shadecast_read_four(map, uv, 1);
}
