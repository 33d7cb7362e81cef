// Finds a pixel's surface in the last run.

// Two depths are on one surface if they are within this many pixels of its plane.
const SAME_SURFACE_PIXELS = 0.5;
// History is dropped where a pixel's footprint has grown or shrunk by more than this in one frame, as after a cut.
const MOST_ZOOM = 1.25;
// A fully lit or dark patch casts rays once in this many runs, to find thin shadows that earlier ones missed.
const EVEN_RUNS = 16u;

fn last_side() -> ShadecastSide {
    return ShadecastSide(screen_constants().last_entries, screen_constants().last_pool);
}

// The slot that a page's light had in the last run, counted from 1, or 0 if what it left there is of no use.
fn last_slot_of(page: Page) -> u32 {
    let slots = last_slots(page.slot / 4u);
    let pair = select(slots.xy, slots.zw, (page.slot & 2u) != 0u);
    return select(select(pair.x, pair.y, (page.slot & 1u) != 0u), 0u, page.has_changed);
}

// Whether it is the turn of a site's tile to cast rays where it is even. The turns are shuffled, so that no steady pan dodges them.
fn is_probed(site: ShadecastSite, run: u32) -> bool {
    return ((reverseBits(run) >> 28u) + site.pixel.x / SHADECAST_TILE + 5u * (site.pixel.y / SHADECAST_TILE)) % EVEN_RUNS == 0u;
}

fn last_depth(site: ShadecastSite) -> f32 {
    return shadecast_unpack_depth(shadecast_visibility_word(shadecast_depth_address(screen_constants().last_depths, site)));
}

// Reprojects pixel coordinates and a depth into the last frame.
fn last_place(place: vec3f) -> vec3f {
    let point = screen_constants().last_pixel_from_pixel * vec4f(place, 1.0);
    return select(vec3f(-1.0), point.xyz / point.w, point.w > 0.0);
}

// Where a pixel's surface was.
struct Past {
    // Whether it was on the screen, at about the same size.
    exists: bool,
    // Its pixel coordinates and depth, and the change in depth for each pixel.
    place: vec3f,
    slope: vec2f,
    // The first of the two by two pixels round it.
    corner: vec2f,
}

fn past_of(site: ShadecastSite, seen: Seen) -> Past {
    let place = vec3f(seen.place.xy, depth_of(site));
    let last = last_place(place);
    let across = last_place(place + vec3f(1.0, 0.0, seen.slope.x)) - last;
    let down = last_place(place + vec3f(0.0, 1.0, seen.slope.y)) - last;
    let zoom = vec2f(length(across.xy), length(down.xy));
    let area = across.x * down.y - across.y * down.x;
    let slope = vec2f(across.z * down.y - down.z * across.y, down.z * across.x - across.z * down.x) / area;
    let corner = floor(last.xy - 0.5);
    let is_on_last_screen = all(corner >= vec2f(0.0)) & all(corner + 1.0 < vec2f(shadecast_globals.screen_size));
    return Past(is_on_last_screen & all(zoom < vec2f(MOST_ZOOM)) & all(zoom * MOST_ZOOM > vec2f(1.0)), last, slope, corner);
}

// How many pixels a site of the last run was off the plane of the surface that is `seen` now.
fn pixels_off_surface(past: Past, seen: Seen, site: ShadecastSite) -> f32 {
    let depth = last_depth(site);
    let off_plane = depth - past.place.z - dot(past.slope, vec2f(site.pixel) + 0.5 - past.place.xy);
    return select(SHADECAST_HUGE, off_plane * seen.pixels_per_depth, is_surface(depth));
}
