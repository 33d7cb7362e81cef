// Reads of a view that is a tile of the atlas. `texel` is within the tile. Gathers return the four texels
// round a corner: top left, top right, bottom left, bottom right.

fn shadecast_gather_depths(place: ShadecastPlace, corner: vec2f) -> vec4f {
    return textureGather(0, shadecast_atlas, shadecast_nearest, shadecast_atlas_uv(place, corner)).wzxy;
}

fn shadecast_gather_distances(place: ShadecastPlace, corner: vec2f) -> vec4f {
    return textureGather(0, shadecast_atlas_marks, shadecast_nearest, shadecast_atlas_uv(place, corner)).wzxy;
}

fn shadecast_gather_angles(place: ShadecastPlace, corner: vec2f) -> vec4f {
    return textureGather(1, shadecast_atlas_marks, shadecast_nearest, shadecast_atlas_uv(place, corner)).wzxy;
}

fn shadecast_read_depth(place: ShadecastPlace, texel: vec2f) -> f32 {
    return textureSampleLevel(shadecast_atlas, shadecast_nearest, shadecast_atlas_uv(place, texel), 0.0).x;
}

fn shadecast_compare(place: ShadecastPlace, texel: vec2f, depth: f32) -> f32 {
    return textureSampleCompareLevel(shadecast_atlas_depth, shadecast_less_equal, shadecast_atlas_uv(place, texel), depth);
}
