// Casts rays at the discs of area lights, adds them to each pixel's history, and filters what has not converged.

// A pixel with little history is brought up to min(FRESH_FRAMES × `area_rays`, MOST_FRESH_RAYS) rays at once. Fewer
// would show as noise round all that moves.
const FRESH_FRAMES = 8u;
const MOST_FRESH_RAYS = 32u;
// The filter's radius in pixels, and the count of rays from which a pixel is no longer filtered.
const FILTER_RADIUS = 2;
const UNFILTERED_RAYS = 96u;

// Two numbers from 0 to 1, which differ as much as they can between neighbours (Roberts, "The Unreasonable Effectiveness
// of Quasirandom Sequences", 2018). They change only while the camera moves, so noise stands still when it does.
fn pixel_shift(pixel: vec2u) -> vec2f {
    let noise_frame = screen_batch().noise_frame;
    let fixed = vec2u(pixel.x * 3242174889u + pixel.y * 2447445414u, pixel.x * 1779033704u + pixel.y * 3144134278u) + noise_frame * vec2u(2654435769u, 1013904243u);
    return vec2f(fixed >> vec2u(8u)) / 16777216.0;
}

// A point on the unit disc, from an extensible rank-1 lattice (Hickernell and others, 2000). Any first few are spread
// evenly, and later frames fill their gaps. 39 is the odd number nearest to 64 over the golden ratio.
fn disc_point(index: u32, shift: vec2f) -> vec2f {
    let place = fract(f32(reverseBits(index) >> 24u) / 256.0 * vec2f(39.0, 1.0) + shift);
    return vec2f(cos(6.2831853 * place.x), sin(6.2831853 * place.x)) * sqrt(place.y);
}

// The sum of the light of `count` rays aimed at the light's disc, which faces the point.
fn cast_at_disc(receiver: ShadecastReceiver, seen: Seen, first: u32, count: u32, shift: vec2f) -> vec3f {
    let centre = shadecast_ray(receiver, seen.surface, receiver.t_max);
    let spread = receiver.light_radius * select(1.0, centre.convergence, receiver.perspective);
    let right = normalize(cross(centre.direction, select(vec3f(1.0, 0.0, 0.0), vec3f(0.0, 1.0, 0.0), abs(centre.direction.x) > 0.7)));
    let up = cross(centre.direction, right);
    var sum = vec3f(0.0);
    for (var index = first; index < first + count; index++) {
        let point = disc_point(index, shift) * spread;
        let stretch = sqrt(1.0 + dot(point, point));
        var ray = centre;
        ray.direction = (centre.direction + right * point.x + up * point.y) / stretch;
        ray.t_max = min(centre.t_max * stretch, SHADECAST_HUGE);
        ray.convergence = centre.convergence / stretch;
        // A ray into its own surface may pass as a self-hit. Without the host's normal, the lookup handles that case.
        let is_under_surface = HAS_SMOOTH_NORMALS & (dot(seen.surface.normal, ray.direction) < 0.0);
        sum += select(shadecast_mean_light(ray, 1u), vec3f(0.0), is_under_surface);
    }
    return sum;
}

@compute @workgroup_size(64)
fn trace_area(@builtin(global_invocation_id) id: vec3u) {
    let task = task_at(id.x, true);
    if task.exists {
        let seen = seen_at(task.site);
        let receiver = receiver_of(shadecast_light(task.listed.light), seen);
        let shift = pixel_shift(task.site.pixel);
        var gathered = Gathered(vec3f(receiver.settled), CONVERGED_RAYS);
        if receiver.settled < 0.0 {
            let before = unpack_gathered(screen_word(word_of(task.site)));
            let fresh = min(FRESH_FRAMES * screen_batch().area_rays, MOST_FRESH_RAYS);
            let count = clamp(before.count + screen_batch().area_rays, fresh, CONVERGED_RAYS);
            let rays = count - before.count;
            // No ray can hit some casters, so the map gives their shadows.
            var past_untraced = 1.0;
            if HAS_UNTRACED {
                past_untraced = shadecast_map_verdict(receiver, true).filtered;
            }
            let mean = faded(receiver, cast_at_disc(receiver, seen, before.count, rays, shift) * (past_untraced / f32(rays)));
            gathered = Gathered(mix(before.light, mean, f32(rays) / f32(count)), count);
            add_to_screen_word(RAYS_CAST, rays - 1u);
        }
        let rounding = 0.01 + 0.98 * fract(shift.x + shift.y + f32(gathered.count) * GOLDEN_RATIO);
        set_screen_word(word_of(task.site), pack_gathered(gathered, rounding));
    }
}

// Opposite neighbours are averaged first, which leaves a gradient as it is. A pair then counts for as much as noise can
// explain its difference from the pixel, so the filter stops at sharp edges with no need to know a penumbra's width.
fn denoised(site: Site, own: Gathered) -> vec3f {
    let seen = seen_at(site);
    let depth = depth_of(site);
    // The error of n evenly spread rays across an edge falls as n to the power of -3/4.
    let noise = 0.8 * pow(f32(own.count), -0.75);
    var sum = vec4f(own.light, 1.0);
    let side = u32(2 * FILTER_RADIUS + 1);
    for (var index = 0u; index < side * side / 2u; index++) {
        let step = vec2i(vec2u(index % side, index / side)) - FILTER_RADIUS;
        let ahead = Site(vec2u(vec2i(site.pixel) + step), site.layer);
        let behind = Site(vec2u(vec2i(site.pixel) - step), site.layer);
        if is_on_screen(ahead) & is_on_screen(behind) {
            let rise = dot(seen.slope, vec2f(step));
            let off_plane = max(abs(depth_of(ahead) - depth - rise), abs(depth_of(behind) - depth + rise)) * seen.pixels_per_depth;
            let one = unpack_gathered(screen_word(word_of(ahead))).light;
            let other = unpack_gathered(screen_word(word_of(behind))).light;
            let mean = 0.5 * (one + other);
            let difference = (mean - own.light) / noise;
            let apart = one - other;
            let weight = 2.0 * exp(-dot(difference, difference) / 6.0 - 4.0 * dot(apart, apart));
            sum += vec4f(mean, 1.0) * select(0.0, weight, off_plane < 2.0 * SAME_SURFACE_PIXELS);
        }
    }
    return sum.xyz / sum.w;
}

// Writes the visibility buffer, and keeps the depths for the next frame.
@compute @workgroup_size(64)
fn filter_area(@builtin(global_invocation_id) id: vec3u) {
    let site = site_of(id.x);
    if is_on_screen(site) {
        var word = screen_word(word_of(site));
        let own = unpack_gathered(word);
        if own.count < UNFILTERED_RAYS {
            word = pack_gathered(Gathered(denoised(site, own), 0u), 0.5);
        }
        set_screen_word(screen_batch().shown_slice + offset_of(site), word);
        set_screen_word(screen_batch().depths + offset_of(site), bitcast<u32>(depth_of(site)));
    }
}
