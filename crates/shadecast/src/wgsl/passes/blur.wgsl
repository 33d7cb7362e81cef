// Shades each pixel of the depth buffer, then blurs across and down, keeping to one surface.

fn position_at(pixel: vec2i) -> vec3f {
    return shadecast_unproject(vec2f(pixel) + 0.5, textureDimensions(depth_buffer), depth_at(pixel));
}

// A step along the surface. Of the two neighbours, the one that lines up with its own neighbour is on it.
fn tangent(pixel: vec2i, axis: vec2i) -> vec3f {
    let depth = depth_at(pixel);
    let size = vec2i(textureDimensions(depth_buffer));
    let ahead = abs(2.0 * depth_at(pixel + axis) - depth_at(pixel + 2 * axis) - depth) + f32(any(pixel + 2 * axis >= size));
    let behind = abs(2.0 * depth_at(pixel - axis) - depth_at(pixel - 2 * axis) - depth) + f32(any(pixel - 2 * axis < vec2i(0)));
    return position_at(pixel + select(-axis, axis, ahead < behind)) - position_at(pixel);
}

fn unpack_bytes(word: u32) -> vec4f {
    return vec4f((vec4u(word) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u));
}

fn pack_bytes(values: vec4f) -> u32 {
    let bytes = vec4u(values + 0.5) << vec4u(0u, 8u, 16u, 24u);
    return bytes.x | bytes.y | bytes.z | bytes.w;
}

@fragment
fn shade(@builtin(position) at: vec4f) -> @location(0) vec4u {
    let size = textureDimensions(depth_buffer);
    let pixel = vec2i(vec2u(at.xy) % size);
    let depth = depth_at(pixel);
    if !is_surface(depth) {
        return vec4u(0u);
    }
    let position = position_at(pixel);
    let centre = vec2f(pixel) + 0.5;
    let beside = shadecast_unproject(centre + vec2f(0.0, 1.0), size, depth) - position;
    let sight = position - shadecast_unproject(centre, size, 0.5);
    let either = normalize(cross(normalize(tangent(pixel, vec2i(1, 0))), normalize(tangent(pixel, vec2i(0, 1)))));
    let normal = select(either, -either, dot(either, sight) * dot(sight, position - shadecast_globals.eye) > 0.0);
    // A position from depth is off by the buffer's precision, and by any jitter of the host's camera.
    let doubt = distance(position, shadecast_unproject(centre, size, depth * (1.0 - 4.0 * SHADECAST_EPSILON)));
    let lifted = position + normal * (doubt + 0.5 * length(beside));

    let first = u32(at.y) / size.y * 8u;
    var words = vec2u(0u);
    for (var light = first; light < min(first + 8u, shadecast_globals.light_count); light++) {
        let byte = u32(shadecast_unblurred(shadecast_light(light), lifted, normal) * 255.0 + 0.5) << (8u * (light & 3u));
        words |= select(vec2u(byte, 0u), vec2u(0u, byte), (light & 4u) != 0u);
    }
    let packed = vec3u(normal * 511.0 + 511.5) << vec3u(0u, 10u, 20u);
    return vec4u(bitcast<u32>(depth), packed.x | packed.y | packed.z, words);
}

fn blur(at: vec2f, axis: vec2i) -> vec4u {
    let size = shadecast_screen_size();
    let pixel = vec2i(vec2u(at) % size);
    let own = textureLoad(shadecast_blurred, vec2i(at), 0);
    let position = shadecast_unproject(vec2f(pixel) + 0.5, size, bitcast<f32>(own.x));
    let normal = vec3f((vec3u(own.y) >> vec3u(0u, 10u, 20u)) & vec3u(1023u)) / 511.0 - 1.0;
    let reach = shadecast_globals.blur_radius + 1.0;
    var total = reach;
    var low = unpack_bytes(own.z) * reach;
    var high = unpack_bytes(own.w) * reach;
    for (var side = -1; side <= 1; side += 2) {
        for (var steps = 1; f32(steps) < reach; steps++) {
            let offset = axis * (side * steps);
            let texel = textureLoad(shadecast_blurred, vec2i(at) + offset, 0);
            let on_screen = all(vec2u(pixel + offset) < size);
            // The blur stops at the first break, so it cannot jump a post or a groove.
            if !(on_screen && shadecast_shares_surface(texel, vec2f(pixel + offset) + 0.5, size, position, normal, 0.5 + 0.15 * f32(steps))) {
                break;
            }
            let weight = reach - f32(steps);
            total += weight;
            low += unpack_bytes(texel.z) * weight;
            high += unpack_bytes(texel.w) * weight;
        }
    }
    return vec4u(own.xy, pack_bytes(low / total), pack_bytes(high / total));
}

@fragment
fn blur_across(@builtin(position) at: vec4f) -> @location(0) vec4u {
    return blur(at.xy, vec2i(1, 0));
}

@fragment
fn blur_down(@builtin(position) at: vec4f) -> @location(0) vec4u {
    return blur(at.xy, vec2i(0, 1));
}
