// Copies the camera's part of the depth buffer, and reduces each pixel's samples to at most two layers.
//
// A texel of the copy is (depth, second depth, place, second place). Samples on one plane give its depth at the pixel's
// centre. Otherwise the least and the greatest depth are kept, each at its own sample.

fn host_depth(pixel: vec2i, index: u32) -> f32 {
    let at = clamp(pixel, vec2i(0), vec2i(shadecast_globals.screen_size) - 1);
    return depth_sample(at + vec2i(shadecast_globals.screen_corner), index);
}

fn sample_place(index: u32) -> u32 {
    return (screen_batch().sample_places[index >> 2u] >> (8u * (index & 3u))) & 255u;
}

@compute @workgroup_size(8, 8)
fn resolve_depth(@builtin(global_invocation_id) thread: vec3u) {
    let pixel = vec2i(thread.xy);
    let first = host_depth(pixel, 0u);
    let ahead = vec2f(host_depth(pixel + vec2i(1, 0), 0u), host_depth(pixel + vec2i(0, 1), 0u)) - first;
    let behind = first - vec2f(host_depth(pixel - vec2i(1, 0), 0u), host_depth(pixel - vec2i(0, 1), 0u));
    let slope = gentler(ahead, behind);
    let centre = first - dot(slope, sample_offset(sample_place(0u)));

    // Each is a depth and its place.
    var least = vec2f(1.0, 0.0);
    var greatest = vec2f(0.0, 0.0);
    var off_plane = 0.0;
    for (var index = 0u; index < screen_batch().samples; index++) {
        let own = vec2f(host_depth(pixel, index), f32(sample_place(index)));
        least = select(least, own, has_surface(own.x) & (own.x < least.x));
        greatest = select(greatest, own, has_surface(own.x) & (own.x > greatest.x));
        off_plane = max(off_plane, abs(own.x - centre - dot(slope, sample_offset(sample_place(index)))));
    }
    let noise = abs(screen_batch().depth_error.x * first + screen_batch().depth_error.y);
    let is_one_plane = has_surface(first) & (off_plane <= 2.0 * noise + 0.25 * SNAPPED_PIXELS * length(slope));
    let layers = vec4f(least.x, select(0.0, greatest.x, greatest.x > least.x), least.y, greatest.y);
    let texel = select(layers, vec4f(centre, 0.0, 0.0, 0.0), is_one_plane);
    if all(thread.xy < shadecast_globals.screen_size) {
        set_resolved_texel(thread.xy, texel);
        if shadecast_globals.screen_thresholds != 0u {
            // No depth is past 2, so a pixel with one layer never reads the second.
            let threshold = select(2.0, 0.5 * (texel.x + texel.y), texel.y > 0.0);
            set_screen_word(shadecast_globals.screen_thresholds + thread.y * shadecast_globals.screen_size.x + thread.x, bitcast<u32>(threshold));
        }
    }
}
