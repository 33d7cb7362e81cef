// The reads of `read_atlas.wgsl`, for a view that may also be a face in the cube array.

@group(GROUP) @binding(BINDING) var shadecast_cubes: texture_cube_array<f32>;
@group(GROUP) @binding(BINDING) var shadecast_cubes_depth: texture_depth_cube_array;
@group(GROUP) @binding(BINDING) var shadecast_cubes_marks: texture_cube_array<f32>;

fn shadecast_is_cube(place: ShadecastPlace) -> bool {
    return place.bits >= 0x80000000u;
}

fn shadecast_cube(place: ShadecastPlace) -> u32 {
    return (place.bits & 0xffffu) / 6u;
}

// A face is a little wider than a right angle, to give filters a margin, so the direction comes from the texel.
fn shadecast_direction(place: ShadecastPlace, texel: vec2f) -> vec3f {
    let at = texel / f32(textureDimensions(shadecast_cubes).x) * 2.0 - 1.0;
    let face = (place.bits & 0xffffu) % 6u;
    let side = select(1.0, -1.0, face % 2u == 1u);
    let along_x = vec3f(side, -at.y, -side * at.x);
    let along_y = vec3f(at.x, side, side * at.y);
    let along_z = vec3f(side * at.x, -at.y, side);
    return select(select(along_z, along_y, face < 4u), along_x, face < 2u);
}

fn shadecast_gather_depths(place: ShadecastPlace, corner: vec2f) -> vec4f {
    if shadecast_is_cube(place) {
        return textureGather(0, shadecast_cubes, shadecast_nearest, shadecast_direction(place, corner), shadecast_cube(place)).wzxy;
    }
    return textureGather(0, shadecast_atlas, shadecast_nearest, shadecast_atlas_uv(place, corner)).wzxy;
}

fn shadecast_gather_distances(place: ShadecastPlace, corner: vec2f) -> vec4f {
    if shadecast_is_cube(place) {
        return textureGather(0, shadecast_cubes_marks, shadecast_nearest, shadecast_direction(place, corner), shadecast_cube(place)).wzxy;
    }
    return textureGather(0, shadecast_atlas_marks, shadecast_nearest, shadecast_atlas_uv(place, corner)).wzxy;
}

fn shadecast_gather_angles(place: ShadecastPlace, corner: vec2f) -> vec4f {
    if shadecast_is_cube(place) {
        return textureGather(1, shadecast_cubes_marks, shadecast_nearest, shadecast_direction(place, corner), shadecast_cube(place)).wzxy;
    }
    return textureGather(1, shadecast_atlas_marks, shadecast_nearest, shadecast_atlas_uv(place, corner)).wzxy;
}

fn shadecast_read_depth(place: ShadecastPlace, texel: vec2f) -> f32 {
    if shadecast_is_cube(place) {
        return textureSampleLevel(shadecast_cubes, shadecast_nearest, shadecast_direction(place, texel), shadecast_cube(place), 0.0).x;
    }
    return textureSampleLevel(shadecast_atlas, shadecast_nearest, shadecast_atlas_uv(place, texel), 0.0).x;
}

fn shadecast_compare(place: ShadecastPlace, texel: vec2f, depth: f32) -> f32 {
    if shadecast_is_cube(place) {
        let direction = shadecast_direction(place, texel);
        return textureSampleCompareLevel(shadecast_cubes_depth, shadecast_less_equal, direction, shadecast_cube(place), depth);
    }
    return textureSampleCompareLevel(shadecast_atlas_depth, shadecast_less_equal, shadecast_atlas_uv(place, texel), depth);
}
