// The screen's blurred shadows. A texel holds a pixel's raw depth, its normal, and a byte for each of
// eight lights. Further lights are in further pictures, one below the other.

fn shadecast_screen_size() -> vec2u {
    return textureDimensions(shadecast_blurred) / vec2u(1u, shadecast_blurred_pictures());
}

fn shadecast_blurred_pictures() -> u32 {
    return max(shadecast_globals.blurred_pictures, 1u);
}

fn shadecast_unproject(pixel: vec2f, size: vec2u, depth: f32) -> vec3f {
    let clip = (pixel / vec2f(size) * 2.0 - 1.0) * vec2f(1.0, -1.0);
    let point = shadecast_globals.position_from_clip * vec4f(clip, depth, 1.0);
    return point.xyz / point.w;
}

// Whether a point is on the surface that a texel shows, to within `slack` pixels.
fn shadecast_shares_surface(texel: vec4u, pixel: vec2f, size: vec2u, position: vec3f, normal: vec3f, slack: f32) -> bool {
    let seen = shadecast_unproject(pixel, size, bitcast<f32>(texel.x));
    let pixel_size = distance(seen, shadecast_unproject(pixel + vec2f(0.0, 1.0), size, bitcast<f32>(texel.x)));
    let seen_normal = vec3f((vec3u(texel.y) >> vec3u(0u, 10u, 20u)) & vec3u(1023u)) / 511.0 - 1.0;
    return (texel.y != 0u) & (dot(seen_normal, normal) > 0.9) & (abs(dot(position - seen, normal)) < slack * pixel_size);
}

// The visibility, or -1 for a point that the camera's depth buffer does not show.
fn shadecast_read_blurred(light: u32, position: vec3f, normal: vec3f) -> f32 {
    let size = shadecast_screen_size();
    let clip = shadecast_globals.clip_from_position * vec4f(position, 1.0);
    let pixel = floor((clip.xy / clip.w * vec2f(0.5, -0.5) + 0.5) * vec2f(size));
    if light / 8u >= shadecast_globals.blurred_pictures || !(clip.w > 0.0) || any(pixel < vec2f(0.0)) || any(pixel >= vec2f(size)) {
        return -1.0;
    }
    let texel = textureLoad(shadecast_blurred, vec2u(pixel) + vec2u(0u, light / 8u * size.y), 0);
    let byte = (select(texel.z, texel.w, (light & 4u) != 0u) >> (8u * (light & 3u))) & 255u;
    return select(-1.0, f32(byte) / 255.0, shadecast_shares_surface(texel, pixel + 0.5, size, position, normal, 1.5));
}
