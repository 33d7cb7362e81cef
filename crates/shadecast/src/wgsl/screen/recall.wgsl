// Spares a hard light's rays where the last run has answered them.
//
// A pixel's square lies within the four that were round it then. If they all showed its surface and were wholly lit, or wholly
// dark, so is it. Nothing is interpolated, so edges get fresh rays in every run, and do not blur.

// Nothing tells the library when a receiver that is no caster moves. One is taken to be still if it is within this many pixels of
// where it was. More would let its shadows lag, and less would cast rays on every curved surface.
const STILL_PIXELS = 0.02;
// Shadows fade from 0.9 of the shadow distance, which moves with the camera. This share of it allows for `MOST_ZOOM`.
const UNFADED_SHARE = 0.7;

// Where a block's pixels were. The window is two by two blocks, and a set of its pixels has a bit for each, row by row.
struct Recall {
    window: ShadecastSite,
    // For each pixel of the block, the four that were round it, or none.
    sources: vec4u,
}

// The first of the four pixels that were round this one, or a huge one unless they all showed its surface.
fn first_source(site: ShadecastSite, seen: Seen) -> vec2u {
    let past = past_of(site, seen);
    let first = ShadecastSite(vec2u(select(vec2f(0.0), past.corner, past.exists)), site.layer);
    let above = vec2f(pixels_off_surface(past, seen, first), pixels_off_surface(past, seen, beside(first, 1u, 0u)));
    let below = vec2f(pixels_off_surface(past, seen, beside(first, 0u, 1u)), pixels_off_surface(past, seen, beside(first, 1u, 1u)));
    let within = past.place.xy - 0.5 - past.corner;
    let columns = mix(above, below, within.y);
    let is_same = all(max(abs(above), abs(below)) < vec2f(SAME_SURFACE_PIXELS)) & (abs(mix(columns.x, columns.y, within.x)) < STILL_PIXELS);
    let is_unfaded = distance(seen.surface.position, shadecast_globals.eye) < UNFADED_SHARE * shadecast_globals.shadow_distance;
    return select(vec2u(1u << 20u), first.pixel, past.exists & is_same & is_unfaded);
}

fn sources_in(window: vec2u, first: vec2u) -> u32 {
    let within = first - window;
    return select(0u, 0x33u << ((4u * within.y + within.x) & 15u), all(within <= vec2u(2u)));
}

fn recall_block(site: ShadecastSite, block: Block) -> Recall {
    let a = first_source(site, block.a);
    let b = first_source(beside(site, 1u, 0u), block.b);
    let c = first_source(beside(site, 0u, 1u), block.c);
    let d = first_source(beside(site, 1u, 1u), block.d);
    let window = min(min(min(a, b), min(c, d)), shadecast_globals.screen_size) & vec2u(~1u);
    let sources = vec4u(sources_in(window, a), sources_in(window, b), sources_in(window, c), sources_in(window, d));
    return Recall(ShadecastSite(window, site.layer), sources * u32(!is_probed(site, screen_constants().run_number)));
}

// The pixels of the block at (x, y) in the window that were wholly lit, and 16 bits above those that were wholly dark.
fn even_pixels(window: ShadecastSite, last_slot: u32, x: u32, y: u32) -> u32 {
    let block = shadecast_block_at(last_side(), last_slot, beside(window, x, y));
    let bytes = unpack_bytes(select(block, (block & 255u) * 0x01010101u, (block >> 24u) == SHADECAST_EVEN_BLOCK));
    let bits = (vec4u(bytes == vec4u(SHADECAST_FULL_LIGHT)) | (vec4u(bytes == vec4u(0u)) << vec4u(16u))) << vec4u(0u, 1u, 4u, 5u);
    return select(bits.x | bits.y | bits.z | bits.w, 0u, (block >> 24u) == SHADECAST_LINKED_BLOCK) << (4u * y + x);
}

// Fills in what it can of the `values` that are -1.
fn recalled_values(recall: Recall, page: Page, values: vec4f) -> vec4f {
    let number = last_slot_of(page);
    let is_asked = (values < vec4f(0.0)) & (recall.sources != vec4u(0u));
    var known = values;
    if (number != 0u) & any(is_asked) {
        let above = even_pixels(recall.window, number - 1u, 0u, 0u) | even_pixels(recall.window, number - 1u, 2u, 0u);
        let even = above | even_pixels(recall.window, number - 1u, 0u, 2u) | even_pixels(recall.window, number - 1u, 2u, 2u);
        known = select(known, vec4f(1.0), is_asked & ((vec4u(even) & recall.sources) == recall.sources));
        known = select(known, vec4f(0.0), is_asked & ((vec4u(even >> 16u) & recall.sources) == recall.sources));
    }
    return known;
}
