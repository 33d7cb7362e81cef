// Reads of a view that is a tile of the atlas. Places are in texels from the tile's corner.

fn shadecast_gather_depths(tile: ShadecastTile, corner: vec2f) -> vec4f {
    return shadecast_gather_red(shadecast_atlas, shadecast_atlas_uv(tile, corner));
}

fn shadecast_gather_marks(tile: ShadecastTile, corner: vec2f) -> vec4f {
    return shadecast_gather_red(shadecast_atlas_marks, shadecast_atlas_uv(tile, corner));
}

fn shadecast_gather_edges(tile: ShadecastTile, corner: vec2f) -> ShadecastEdges {
    return ShadecastEdges(shadecast_gather_marks(tile, corner), shadecast_gather_green(shadecast_atlas_marks, shadecast_atlas_uv(tile, corner)));
}

fn shadecast_read_depth(tile: ShadecastTile, texel: vec2f) -> f32 {
    return textureSampleLevel(shadecast_atlas, shadecast_nearest, shadecast_atlas_uv(tile, texel), 0.0).x;
}

fn shadecast_read_color_map(tile: ShadecastTile, texel: vec2f) -> vec4f {
    return textureSampleLevel(shadecast_atlas_marks, shadecast_nearest, shadecast_atlas_uv(tile, texel), 0.0);
}

fn shadecast_compare(tile: ShadecastTile, texel: vec2f, depth: f32) -> f32 {
    return textureSampleCompareLevel(shadecast_atlas_depth, shadecast_less_equal, shadecast_atlas_uv(tile, texel), depth);
}
