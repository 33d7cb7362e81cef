// What hosts call for debug views.

// The cascade or cube face that serves a position, or -1.
fn shadecast_debug_view(light: u32, position: vec3f) -> i32 {
    let receiver = shadecast_receiver(shadecast_light(light), position, vec3f(0.0));
    if receiver.settled >= 0.0 {
        return -1;
    }
    let view = shadecast_find_view(receiver, receiver.first_view);
    let cascade = (view.address - receiver.first_view) / SHADECAST_VIEW_TEXELS;
    return select(-1, i32(select(cascade, receiver.face, receiver.perspective)), view.found);
}

// The longer side of a map's texel at a position, in world units, or 0 where there is no map.
fn shadecast_debug_texel(light: u32, position: vec3f) -> f32 {
    let receiver = shadecast_receiver(shadecast_light(light), position, vec3f(0.0));
    if receiver.settled >= 0.0 {
        return 0.0;
    }
    let view = shadecast_find_view(receiver, receiver.first_view);
    let size = shadecast_texel_size(receiver, view);
    return select(0.0, max(size.x, size.y), view.found);
}

// Whether the `exact` filter casts a ray here.
fn shadecast_debug_traced(light: u32, position: vec3f, normal: vec3f) -> bool {
    let receiver = shadecast_receiver_on(shadecast_light(light), shadecast_surface(position, normal));
    return receiver.settled < 0.0 && shadecast_needs_ray(receiver);
}

// The near plane, far plane, size and margin of one of a light's views.
fn shadecast_view_extent(light: ShadecastLight, slot: u32) -> vec4f {
    return bitcast<vec4f>(shadecast_table_texel(shadecast_first_view(light) + SHADECAST_VIEW_TEXELS * slot + 1u));
}

// A light's maps side by side over a square: 0 is near and 1 is far. Negative where there is no map.
fn shadecast_debug_map(light: u32, uv: vec2f) -> f32 {
    let source = shadecast_light(light);
    if !shadecast_has(source, SHADECAST_SHADOWED) || any(uv < vec2f(0.0)) || any(uv >= vec2f(1.0)) {
        return -1.0;
    }
    let has_faces = shadecast_has(source, SHADECAST_FACES);
    var count = select(1u, 6u, has_faces);
    while !has_faces && shadecast_view_extent(source, count - 1u).w > 0.0 {
        count++;
    }
    let columns = ceil(sqrt(f32(count)) - 0.01);
    let index = u32(dot(floor(uv * columns), vec2f(1.0, columns)));
    if index >= count {
        return -1.0;
    }
    return shadecast_debug_tile(light, index * select(1u, 2u, has_faces), fract(uv * columns));
}

// One of the maps that `Shadows::maps` lists, over a square: 0 is near and 1 is far.
fn shadecast_debug_tile(light: u32, slot: u32, uv: vec2f) -> f32 {
    let source = shadecast_light(light);
    let extent = shadecast_view_extent(source, slot);
    if !shadecast_has(source, SHADECAST_SHADOWED) || extent.z == 0.0 {
        return -1.0;
    }
    let map = shadecast_map(shadecast_first_view(source) + SHADECAST_VIEW_TEXELS * slot);
    let depth = shadecast_read_depth(map.tile, floor(uv * extent.z) + 0.5);
    let forward_depth = select(depth, 1.0 - depth, SHADECAST_TOWARDS_LIGHT > 0.0);
    if !shadecast_has(source, SHADECAST_PERSPECTIVE) || depth == 0.5 - 0.5 * SHADECAST_TOWARDS_LIGHT {
        return forward_depth;
    }
    return saturate(map.scale / (depth * SHADECAST_TOWARDS_LIGHT - map.offset) / extent.y);
}
