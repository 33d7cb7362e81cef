// What hosts call.

fn shadecast_unblurred(light: ShadecastLight, position: vec3f, normal: vec3f) -> f32 {
    let receiver = shadecast_receiver(light, position, normal);
    if receiver.settled >= 0.0 {
        return receiver.settled;
    }
    return mix(shadecast_shade(receiver, position, normal), shadecast_globals.outside, receiver.faded);
}

// How much of a light reaches a point: 1 is lit and 0 is shadow. `normal` is the triangle's unit normal,
// on the side being shaded. It takes no derivatives, so it may be called in any control flow.
fn shadecast_visibility(light: u32, position: vec3f, normal: vec3f) -> f32 {
    let blurred = shadecast_read_blurred(light, position, normal);
    if blurred >= 0.0 {
        return blurred;
    }
    return shadecast_unblurred(shadecast_light(light), position, normal);
}

// The same for smooth-shaded meshes, whose facets would show where they turn from the light. There the point
// is lifted onto the curved surface that the vertex normals describe, after Hanika, "Hacking the Shadow
// Terminator" (2021). `bulge` is interpolated(dot(vertex, normal)) - dot(interpolated(vertex), interpolated(normal)).
fn shadecast_smooth_visibility(light: u32, position: vec3f, normal: vec3f, smooth_normal: vec3f, bulge: f32) -> f32 {
    let source = shadecast_light(light);
    let facing = dot(normal, shadecast_to_light(source, position));
    let lift = select(0.0, 1.0 - smoothstep(0.3, 0.6, facing), bulge > 0.0);
    let blurred = shadecast_read_blurred(light, position, normal);
    if (blurred >= 0.0) & (lift == 0.0) {
        return blurred;
    }
    let lifted_normal = select(normal, normalize(mix(normal, smooth_normal, lift)), lift > 0.0);
    return shadecast_unblurred(source, position + smooth_normal * (bulge * lift), lifted_normal);
}

// The cascade or cube face that serves a position, or -1.
fn shadecast_debug_view(light: u32, position: vec3f) -> i32 {
    let receiver = shadecast_receiver(shadecast_light(light), position, vec3f(0.0));
    if receiver.settled >= 0.0 {
        return -1;
    }
    let view = shadecast_find_view(receiver, receiver.first_view);
    return select(-1, i32(select((view.address - receiver.first_view) / 3u, receiver.face, receiver.perspective)), view.found);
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
    let receiver = shadecast_receiver(shadecast_light(light), position, normal);
    return receiver.settled < 0.0 && shadecast_needs_ray(receiver);
}

// A light's maps side by side over a square: 0 is near and 1 is far. Negative where there is no map.
fn shadecast_debug_map(light: u32, uv: vec2f) -> f32 {
    if light >= shadecast_globals.light_count || any(uv < vec2f(0.0)) || any(uv >= vec2f(1.0)) {
        return -1.0;
    }
    let flags = shadecast_table_texel(4u * light).w;
    if (flags & SHADECAST_SHADOWED) == 0u {
        return -1.0;
    }
    let has_faces = (flags & SHADECAST_FACES) != 0u;
    var count = select(1u, 6u, has_faces);
    while !has_faces && bitcast<f32>(shadecast_table_texel((flags >> 8u) + 3u * count - 2u).w) > 0.0 {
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
    let flags = shadecast_light(light).flags;
    let address = (flags >> 8u) + 3u * slot;
    let extent = bitcast<vec4f>(shadecast_table_texel(address + 1u));
    if (flags & SHADECAST_SHADOWED) == 0u || extent.z == 0.0 {
        return -1.0;
    }
    let record = shadecast_table_texel(address + 2u);
    let depth = shadecast_read_depth(shadecast_place(record.w), floor(uv * extent.z) + 0.5);
    let forward_depth = select(depth, 1.0 - depth, SHADECAST_TOWARDS_LIGHT > 0.0);
    if (flags & SHADECAST_PERSPECTIVE) == 0u || depth == 0.5 - 0.5 * SHADECAST_TOWARDS_LIGHT {
        return forward_depth;
    }
    let line = bitcast<vec2f>(record.xy);
    return saturate(line.x / (depth - line.y) / extent.y);
}
