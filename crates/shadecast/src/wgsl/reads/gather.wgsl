// One channel of the four texels round a corner of the atlas: top left, top right, bottom left, bottom right.

fn shadecast_gather_red(map: texture_2d<f32>, uv: vec2f) -> vec4f {
    return textureGather(0, map, shadecast_nearest, uv).wzxy;
}

fn shadecast_gather_green(map: texture_2d<f32>, uv: vec2f) -> vec4f {
    return textureGather(1, map, shadecast_nearest, uv).wzxy;
}
