// Stands in for `atlas.wgsl` where a view may also be a face in the cube array.

fn shadecast_direction(tile: ShadecastTile, texel: vec2f) -> vec3f {
    return shadecast_cube_direction(tile, texel, f32(textureDimensions(shadecast_cubes).x));
}

fn shadecast_gather_depths(tile: ShadecastTile, corner: vec2f) -> vec4f {
    if shadecast_is_cube(tile) {
        return textureGather(0, shadecast_cubes, shadecast_nearest, shadecast_direction(tile, corner), shadecast_cube_index(tile)).wzxy;
    }
    return shadecast_gather_red(shadecast_atlas, shadecast_atlas_uv(tile, corner));
}

fn shadecast_gather_marks(tile: ShadecastTile, corner: vec2f) -> vec4f {
    if shadecast_is_cube(tile) {
        return textureGather(0, shadecast_cubes_marks, shadecast_nearest, shadecast_direction(tile, corner), shadecast_cube_index(tile)).wzxy;
    }
    return shadecast_gather_red(shadecast_atlas_marks, shadecast_atlas_uv(tile, corner));
}

fn shadecast_gather_edges(tile: ShadecastTile, corner: vec2f) -> ShadecastEdges {
    let lengths = shadecast_gather_marks(tile, corner);
    if shadecast_is_cube(tile) {
        let angles = textureGather(1, shadecast_cubes_marks, shadecast_nearest, shadecast_direction(tile, corner), shadecast_cube_index(tile));
        return ShadecastEdges(lengths, angles.wzxy);
    }
    return ShadecastEdges(lengths, shadecast_gather_green(shadecast_atlas_marks, shadecast_atlas_uv(tile, corner)));
}

fn shadecast_read_depth(tile: ShadecastTile, texel: vec2f) -> f32 {
    if shadecast_is_cube(tile) {
        return textureSampleLevel(shadecast_cubes, shadecast_nearest, shadecast_direction(tile, texel), shadecast_cube_index(tile), 0.0).x;
    }
    return textureSampleLevel(shadecast_atlas, shadecast_nearest, shadecast_atlas_uv(tile, texel), 0.0).x;
}

fn shadecast_read_color_map(tile: ShadecastTile, texel: vec2f) -> vec4f {
    if shadecast_is_cube(tile) {
        return textureSampleLevel(shadecast_cubes_marks, shadecast_nearest, shadecast_direction(tile, texel), shadecast_cube_index(tile), 0.0);
    }
    return textureSampleLevel(shadecast_atlas_marks, shadecast_nearest, shadecast_atlas_uv(tile, texel), 0.0);
}

fn shadecast_compare(tile: ShadecastTile, texel: vec2f, depth: f32) -> f32 {
    if shadecast_is_cube(tile) {
        let direction = shadecast_direction(tile, texel);
        return textureSampleCompareLevel(shadecast_cubes_depth, shadecast_less_equal, direction, shadecast_cube_index(tile), depth);
    }
    return textureSampleCompareLevel(shadecast_atlas_depth, shadecast_less_equal, shadecast_atlas_uv(tile, texel), depth);
}
