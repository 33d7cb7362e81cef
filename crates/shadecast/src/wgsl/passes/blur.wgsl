// Shades each pixel of the depth buffer, then blurs across and down, keeping to one surface.

// How many pixels a neighbour may be off the pixel's plane: always, and for each step away. More lets the blur cross
// small ledges (`blur_does_not_bleed_across_a_depth_break`), and less stops it on curved surfaces.
const PLANE_SLACK = 0.5;
const PLANE_SLACK_PER_STEP = 0.15;

fn position_at(pixel: vec2i) -> vec3f {
    return shadecast_unproject(vec2f(pixel) + 0.5, source_size(), depth_at(pixel));
}

// A step along the surface. Depth is linear on a plane, so of the two neighbours, the one that lines up with its own
// neighbour is on it.
fn tangent(pixel: vec2i, axis: vec2i) -> vec3f {
    let depth = depth_at(pixel);
    let size = vec2i(source_size());
    let ahead = abs(2.0 * depth_at(pixel + axis) - depth_at(pixel + 2 * axis) - depth) + f32(any(pixel + 2 * axis >= size));
    let behind = abs(2.0 * depth_at(pixel - axis) - depth_at(pixel - 2 * axis) - depth) + f32(any(pixel - 2 * axis < vec2i(0)));
    return position_at(pixel + axis * select(-1, 1, ahead < behind)) - position_at(pixel);
}

// The normal from depth, on the side that the camera sees.
fn normal_at(pixel: vec2i, position: vec3f) -> vec3f {
    let either = normalize(cross(normalize(tangent(pixel, vec2i(1, 0))), normalize(tangent(pixel, vec2i(0, 1)))));
    let sight = position - shadecast_unproject(vec2f(pixel) + 0.5, source_size(), 0.5);
    return select(either, -either, dot(either, sight) * dot(sight, position - shadecast_globals.eye) > 0.0);
}

// How far a position from depth may be off its surface: by a few roundings of the depth, and by half a pixel for any
// jitter of the host's camera.
fn position_error(pixel: vec2i, position: vec3f, depth: f32) -> f32 {
    let centre = vec2f(pixel) + 0.5;
    let rounded = shadecast_unproject(centre, source_size(), depth * (1.0 - 4.0 * SHADECAST_EPSILON));
    let below = shadecast_unproject(centre + vec2f(0.0, 1.0), source_size(), depth);
    return distance(position, rounded) + 0.5 * distance(position, below);
}

fn unpack_bytes(word: u32) -> vec4f {
    return vec4f((vec4u(word) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u));
}

fn pack_bytes(values: vec4f) -> u32 {
    let bytes = vec4u(values + 0.5) << vec4u(0u, 8u, 16u, 24u);
    return bytes.x | bytes.y | bytes.z | bytes.w;
}

// Writes the texels that `blurred.wgsl` describes.
@fragment
fn shade(@builtin(position) at: vec4f) -> @location(0) vec4u {
    let size = source_size();
    let pixel = vec2i(vec2u(at.xy) % size);
    let depth = depth_at(pixel);
    var texel = vec4u(0u);
    if is_surface(depth) {
        let position = position_at(pixel);
        let normal = normal_at(pixel, position);
        let lifted = position + normal * position_error(pixel, position, depth);
        let first = u32(at.y) / size.y * 8u;
        var words = vec2u(0u);
        for (var light = first; light < min(first + 8u, shadecast_globals.light_count); light++) {
            let lit = shadecast_mean(shadecast_unblurred(shadecast_light(light), shadecast_point(lifted, normal)));
            let byte = u32(lit * 255.0 + 0.5) << (8u * (light & 3u));
            words |= select(vec2u(byte, 0u), vec2u(0u, byte), (light & 4u) != 0u);
        }
        texel = vec4u(bitcast<u32>(depth), shadecast_pack_normal(normal), words);
    }
    return texel;
}

// A tent filter along one axis.
fn blur(at: vec2f, axis: vec2i) -> vec4u {
    let size = shadecast_screen_size();
    let pixel = vec2i(vec2u(at) % size);
    let own = shadecast_blurred_texel(vec2i(at));
    let position = shadecast_unproject(vec2f(pixel) + 0.5, size, bitcast<f32>(own.x));
    let normal = shadecast_unpack_normal(own.y);
    let kernel_radius = shadecast_globals.blur_radius + 1.0;
    var total = kernel_radius;
    var low = unpack_bytes(own.z) * kernel_radius;
    var high = unpack_bytes(own.w) * kernel_radius;
    for (var side = -1; side <= 1; side += 2) {
        for (var steps = 1; f32(steps) < kernel_radius; steps++) {
            let offset = axis * (side * steps);
            let texel = shadecast_blurred_texel(vec2i(at) + offset);
            let is_on_screen = all(vec2u(pixel + offset) < size);
            let slack = PLANE_SLACK + PLANE_SLACK_PER_STEP * f32(steps);
            // The blur stops at the first break, so it cannot jump a post or a groove.
            if !(is_on_screen & shadecast_shares_surface(texel, vec2f(pixel + offset) + 0.5, size, position, normal, slack)) {
                break;
            }
            let weight = kernel_radius - f32(steps);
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
