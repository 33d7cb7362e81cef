// Stores the depths that the host's buffer cannot give: a multisampled pixel's layers, and those of the last run.
//
// Samples on one plane give its depth at the pixel's centre. Otherwise the least and the greatest depth are kept, each at
// its own sample.

// With antialiasing, samples within this many pixels of one plane count as on it, so that the creases of a smooth mesh keep
// their footprints and their normals. More would move shadows' edges there.
const GENTLE_CREASE_PIXELS = 0.3;

fn store_depth(pixel: vec2u, layer: u32, word: u32) {
    if all(pixel < shadecast_globals.screen_size) & (layer < shadecast_globals.screen_layers) {
        set_visibility_word(shadecast_depth_address(shadecast_globals.screen_depths, ShadecastSite(pixel, layer)), word);
    }
}

// Keeps the depths of a buffer with one sample, once this run has read the last run's.
@compute @workgroup_size(8, 8)
fn keep_depth(@builtin(global_invocation_id) thread: vec3u) {
    store_depth(thread.xy, 0u, pack_depth(host_depth(vec2i(thread.xy), 0u), 0u));
}

@compute @workgroup_size(8, 8)
fn resolve_depth(@builtin(global_invocation_id) thread: vec3u) {
    let pixel = vec2i(thread.xy);
    let first = host_depth(pixel, 0u);
    let ahead = vec2f(host_depth(pixel + vec2i(1, 0), 0u), host_depth(pixel + vec2i(0, 1), 0u)) - first;
    let behind = first - vec2f(host_depth(pixel - vec2i(1, 0), 0u), host_depth(pixel - vec2i(0, 1), 0u));
    let slope = gentler(ahead, behind);
    let centre = first - dot(slope, place_offset(1u));

    // `least` and `greatest` each hold a depth and its sample's place.
    var least = vec2f(1.0, 0.0);
    var greatest = vec2f(0.0, 0.0);
    // The least and the greatest of the samples' depths less the plane's.
    var off_plane = vec2f(0.0);
    var sum = 0.0;
    let samples = min(screen_constants().samples, MOST_SAMPLES);
    for (var index = 0u; index < samples; index++) {
        let own = vec2f(host_depth(pixel, index), f32(index + 1u));
        least = select(least, own, is_surface(own.x) & (own.x < least.x));
        greatest = select(greatest, own, is_surface(own.x) & (own.x > greatest.x));
        let off = own.x - centre - dot(slope, place_offset(index + 1u));
        sum += own.x - first;
        off_plane = vec2f(min(off_plane.x, off), max(off_plane.y, off));
    }
    let noise = abs(screen_constants().depth_error.x * first + screen_constants().depth_error.y);
    let farthest = max(-off_plane.x, off_plane.y);
    let allowed = 2.0 * noise + 0.25 * SNAPPED_PIXELS * length(slope);
    let is_flat = farthest <= allowed;
    // Some drivers take a sample's depth elsewhere in its pixel. Its neighbours then still show the plane, and the mean its centre.
    let mean = first + sum / f32(samples);
    let is_within_plane = all(abs(ahead - behind) <= vec2f(2.0 * allowed)) & (farthest <= 2.0 * dot(abs(slope), vec2f(1.0)));
    // A plane that moves by a pixel along its normal changes a depth by √(d² + |slope|²), where d is a pixel along the line of sight.
    let steps = position_steps(vec3f(vec2f(pixel) + 0.5, first));
    let depth_per_pixel = length(vec3f(slope, shadecast_length(steps[1]) / shadecast_length(steps[2])));
    let is_gentle = (shadecast_globals.packets != 0u) & (farthest < GENTLE_CREASE_PIXELS * depth_per_pixel);
    let is_one_plane = is_surface(first) & (is_flat | is_within_plane | is_gentle);
    // The plane of a crease is moved towards the camera until it hides no sample.
    let raised = centre + select(select(off_plane.x, off_plane.y, screen_constants().depth_error.x > 0.0), 0.0, is_flat);
    let layers = vec4f(least.x, select(0.0, greatest.x, greatest.x > least.x), least.y, greatest.y);
    let texel = select(layers, vec4f(select(raised, mean, is_within_plane & !is_flat), 0.0, 0.0, 0.0), is_one_plane);
    store_depth(thread.xy, 0u, pack_depth(texel.x, u32(texel.z)));
    store_depth(thread.xy, 1u, pack_depth(texel.y, u32(texel.w)));
}
