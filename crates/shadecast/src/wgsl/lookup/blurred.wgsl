// The screen's blurred shadows. A texel holds a pixel's raw depth, its packed normal or 0, and a byte for each of
// eight lights. Further lights are in further pictures, one below the other.

// Normals that differ by more than this cosine, about 26°, are on different surfaces. Less blurs round corners
// (`blur_does_not_bleed_across_a_normal_break`), and more stops the blur at the facets of a curved mesh.
const SHADECAST_SAME_SURFACE = 0.9;
// How many pixels the host's point may be from the depth buffer's: one for jitter and multisampling, and a half for
// rounding to the pixel's centre.
const SHADECAST_JITTER_PIXELS = 1.5;

fn shadecast_screen_size() -> vec2u {
    return shadecast_blurred_size() / vec2u(1u, max(shadecast_globals.blurred_pictures, 1u));
}

fn shadecast_unproject(pixel: vec2f, size: vec2u, depth: f32) -> vec3f {
    let ndc = (pixel / vec2f(size) * 2.0 - 1.0) * vec2f(1.0, -1.0);
    let point = shadecast_globals.position_from_clip * vec4f(ndc, depth, 1.0);
    return point.xyz / point.w;
}

// Whether a point is on the surface that a texel shows, to within `slack` pixels.
fn shadecast_shares_surface(texel: vec4u, pixel: vec2f, size: vec2u, position: vec3f, normal: vec3f, slack: f32) -> bool {
    let seen = shadecast_unproject(pixel, size, bitcast<f32>(texel.x));
    let pixel_size = distance(seen, shadecast_unproject(pixel + vec2f(0.0, 1.0), size, bitcast<f32>(texel.x)));
    let faces_alike = dot(shadecast_unpack_normal(texel.y), normal) > SHADECAST_SAME_SURFACE;
    return (texel.y != 0u) & faces_alike & (abs(dot(position - seen, normal)) < slack * pixel_size);
}

// The visibility, or -1 for a point that the camera's depth buffer does not show.
fn shadecast_read_blurred(light: u32, position: vec3f, normal: vec3f) -> f32 {
    let size = shadecast_screen_size();
    let projected = shadecast_globals.clip_from_position * vec4f(position, 1.0);
    let pixel = floor((projected.xy / projected.w * vec2f(0.5, -0.5) + 0.5) * vec2f(size));
    let picture = light / 8u;
    let is_on_screen = (projected.w > 0.0) & all(pixel >= vec2f(0.0)) & all(pixel < vec2f(size));
    var visibility = -1.0;
    if is_on_screen & (picture < shadecast_globals.blurred_pictures) {
        let texel = shadecast_blurred_texel(vec2i(vec2u(pixel) + vec2u(0u, picture * size.y)));
        let byte = (select(texel.z, texel.w, (light & 4u) != 0u) >> (8u * (light & 3u))) & 255u;
        let is_shown = shadecast_shares_surface(texel, pixel + 0.5, size, position, normal, SHADECAST_JITTER_PIXELS);
        visibility = select(-1.0, f32(byte) / 255.0, is_shown);
    }
    return visibility;
}
