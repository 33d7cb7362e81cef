// Casts rays at the discs of area lights, and adds them to each pixel's history.

// A pixel with little history is brought up to min(FRESH_FRAMES × `area_rays`, MOST_FRESH_RAYS) rays at once. Fewer
// would show as noise round all that moves.
const FRESH_FRAMES = 8u;
const MOST_FRESH_RAYS = 32u;
// The golden ratio's fractional part, whose multiples spread most evenly from 0 to 1.
const GOLDEN_RATIO = 0.618034;

// Two numbers from 0 to 1, which differ as much as they can between neighbours (Roberts, "The Unreasonable Effectiveness
// of Quasirandom Sequences", 2018). They change only while the camera moves, so noise stands still when it does.
fn pixel_shift(pixel: vec2u) -> vec2f {
    let noise_frame = screen_constants().noise_frame;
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

// A pixel's word once this run's rays are added to the one that it had `before`.
fn gather(site: ShadecastSite, slot: u32, before: Gathered) -> u32 {
    let seen = seen_at(site, false);
    let receiver = receiver_of(shadecast_light(slot_at(slot).light), seen);
    let shift = pixel_shift(site.pixel);
    var gathered = Gathered(vec3f(receiver.settled), CONVERGED_RAYS);
    if receiver.settled < 0.0 {
        let fresh = min(FRESH_FRAMES * screen_constants().area_rays, MOST_FRESH_RAYS);
        let count = clamp(before.count + screen_constants().area_rays, fresh, CONVERGED_RAYS);
        let rays = count - before.count;
        // No ray can hit some casters, so the map gives their shadows.
        var past_untraced = 1.0;
        if HAS_UNTRACED {
            past_untraced = shadecast_map_verdict(receiver, true).filtered;
        }
        let mean = faded(receiver, cast_at_disc(receiver, seen, before.count, rays, shift) * (past_untraced / f32(rays)));
        gathered = Gathered(mix(before.light, mean, f32(rays) / f32(count)), count);
        add_to_counter(SHADECAST_RAY_COUNT, rays);
    }
    return pack_gathered(gathered, 0.01 + 0.98 * fract(shift.x + shift.y + f32(gathered.count) * GOLDEN_RATIO));
}

// A pixel's word before this run's rays.
fn recalled(site: ShadecastSite, page: Page) -> u32 {
    let seen = seen_at(site, false);
    let reach = reach_of(place_of(page.slot), slot_at(page.slot).radius, seen);
    var word = pack_gathered(Gathered(vec3f(select(shadecast_globals.outside, 0.0, reach == BEHIND)), CONVERGED_RAYS), 0.5);
    if reach == REACHED {
        word = history_at(site, seen, page);
    }
    return word;
}

// The block that keeps four pixels for the next run. Only a penumbra takes a word for each.
fn history_block(pixels: vec4u, pages: u32) -> u32 {
    let colors = pixels & vec4u(0xffffffu);
    let counts = pixels >> vec4u(SHADECAST_COUNT_SHIFT);
    var block = (SHADECAST_EVEN_BLOCK << 24u) | (min(min(counts.x, counts.y), min(counts.z, counts.w)) << 8u) | (colors.x & 255u);
    if !all(colors == vec4u(0u)) & !all(colors == vec4u(SHADECAST_FULL_LIGHT * 0x010101u)) {
        block = whole_block(pixels, pages);
    }
    return block;
}

// A workgroup has one page. Pixels with no history need many rays, and one would hold up a whole wave, so they fill the
// list of tasks from its far end.
@compute @workgroup_size(64)
fn trace_area(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) thread: u32) {
    let pages = page_count();
    let page = page_at(workgroup_number(id, pages, 1u), pages);
    let is_area = page.exists & is_soft(page.slot);
    if thread < 2u {
        clear_shared_counter(thread);
    }
    wait_for_workgroup();
    if is_area {
        let word = recalled(site_of(page.tile, thread), page);
        set_shared_word(thread, word);
        let count = word >> SHADECAST_COUNT_SHIFT;
        if count < CONVERGED_RAYS {
            let index = add_to_shared_counter(u32(count == 0u), 1u);
            set_shared_word(TASKS + select(index, TILE_PIXELS - 1u - index, count == 0u), thread);
        }
    }
    wait_for_workgroup();

    let short_tasks = shared_counter(0u);
    if thread < short_tasks + shared_counter(1u) {
        let task = shared_word(TASKS + select(thread, TILE_PIXELS - 1u - (thread - short_tasks), thread >= short_tasks));
        set_shared_word(task, gather(site_of(page.tile, task), page.slot, unpack_gathered(shared_word(task))));
    }
    wait_for_workgroup();

    if is_area & (thread < TILE_BLOCKS) {
        set_visibility_word(screen_constants().pool + page.address + thread, history_block(shared_block(thread), pages));
    }
}
