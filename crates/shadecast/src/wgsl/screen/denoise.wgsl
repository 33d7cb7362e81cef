// Filters what area lights have not converged on, into the side that hosts read. Hard lights' pages are copied there.

// The filter's radius in pixels, which is one block, and the count of rays from which a pixel is no longer filtered.
const FILTER_RADIUS = 2;
const UNFILTERED_RAYS = 96u;
// The side in pixels of a tile with the blocks round it. A workgroup shares their words, row by row, from `TASKS` on.
const APRON_SIDE = 12u;

// The address among the shared words of the pixel at a step from a site of the workgroup's tile.
fn address_near(site: ShadecastSite, step: vec2i) -> u32 {
    let at = vec2u(vec2i(site.pixel % SHADECAST_TILE) + step + FILTER_RADIUS);
    return TASKS + at.y * APRON_SIDE + at.x;
}

// Shares one block of the tile or its apron. `first` is the tile's first site.
fn share_block(first: ShadecastSite, slot: u32, index: u32) {
    let step = 2 * vec2i(vec2u(index % (APRON_SIDE / 2u), index / (APRON_SIDE / 2u))) - FILTER_RADIUS;
    let site = ShadecastSite(vec2u(vec2i(first.pixel) + step), first.layer);
    let pool = screen_constants().pool;
    var block = 0u;
    if is_on_screen(site) {
        block = shadecast_block_at(ShadecastSide(shadecast_globals.screen_entries, pool), slot, site);
    }
    let address = address_near(first, step);
    set_shared_word(address, shadecast_pixel_in(pool, block, 0u, true));
    set_shared_word(address + 1u, shadecast_pixel_in(pool, block, 1u, true));
    set_shared_word(address + APRON_SIDE, shadecast_pixel_in(pool, block, 2u, true));
    set_shared_word(address + APRON_SIDE + 1u, shadecast_pixel_in(pool, block, 3u, true));
}

// Opposite neighbours are averaged first, which leaves a gradient as it is. A pair then counts for as much as noise can
// explain its difference from the pixel, so the filter stops at sharp edges with no need to know a penumbra's width.
fn denoised(site: ShadecastSite, own: Gathered) -> vec3f {
    let seen = seen_at(site, false);
    let depth = depth_of(site);
    // The error of n evenly spread rays across an edge falls as n to the power of -3/4.
    let noise = 0.8 * pow(f32(max(own.count, FRESH_FRAMES)), -0.75);
    var sum = vec4f(own.light, 1.0);
    let side = u32(2 * FILTER_RADIUS + 1);
    for (var index = 0u; index < side * side / 2u; index++) {
        let step = vec2i(vec2u(index % side, index / side)) - FILTER_RADIUS;
        let ahead = ShadecastSite(vec2u(vec2i(site.pixel) + step), site.layer);
        let behind = ShadecastSite(vec2u(vec2i(site.pixel) - step), site.layer);
        if is_on_screen(ahead) & is_on_screen(behind) {
            let rise = dot(seen.slope, vec2f(step));
            let off_plane = max(abs(depth_of(ahead) - depth - rise), abs(depth_of(behind) - depth + rise)) * seen.pixels_per_depth;
            let one = shadecast_unpack_color(shared_word(address_near(site, step)));
            let other = shadecast_unpack_color(shared_word(address_near(site, step * -1)));
            let mean = 0.5 * (one + other);
            let difference = (mean - own.light) / noise;
            let apart = one - other;
            let weight = 2.0 * exp(-dot(difference, difference) / 6.0 - 4.0 * dot(apart, apart));
            sum += vec4f(mean, 1.0) * select(0.0, weight, off_plane < 2.0 * SAME_SURFACE_PIXELS);
        }
    }
    return sum.xyz / sum.w;
}

// A workgroup has one page. A coloured block takes the link that it has on the other side, so nothing is allocated here.
@compute @workgroup_size(64)
fn denoise_area(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) thread: u32) {
    let pages = page_count();
    let page = page_at(workgroup_number(id, pages, 1u), pages);
    if thread < APRON_SIDE * APRON_SIDE / 4u {
        share_block(site_of(page.tile, 0u), page.slot, thread);
    }
    wait_for_workgroup();

    let site = site_of(page.tile, thread);
    var word = shared_word(address_near(site, vec2i(0)));
    if is_soft(page.slot) & is_on_screen(site) & ((word >> SHADECAST_COUNT_SHIFT) < UNFILTERED_RAYS) {
        word = pack_color(denoised(site, unpack_gathered(word)), 0.5);
    }
    set_shared_word(thread, word);
    wait_for_workgroup();

    if page.exists & (thread < TILE_BLOCKS) {
        let pixels = shared_block(thread);
        var block = grey_block(pixels);
        if has_color(pixels) {
            let unfiltered = shadecast_visibility_word(screen_constants().pool + page.address + thread);
            if (unfiltered >> 24u) == SHADECAST_LINKED_BLOCK {
                block = linked_block(shadecast_globals.screen_pool, unfiltered & 0xffffffu, pixels);
            }
        }
        set_visibility_word(shadecast_globals.screen_pool + page.address + thread, block);
    }
}
