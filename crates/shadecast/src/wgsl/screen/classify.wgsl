// Writes the shadows that the maps are sure of, and traces the rest in a dense list, as AMD's FidelityFX Hybrid Shadows
// does. A ray that is cast from a host's shader has only its neighbours on the screen to fill its wave.
//
// A thread classifies a block of two by two pixels. They share the reads of the lists, the light and its view, which
// are most of what one pixel would read.

// Whether a pixel is out of a light's range, faces away from it, or is reached by it.
const OUT_OF_REACH = 0u;
const BEHIND = 1u;
const REACHED = 2u;

// Returns one of the three constants above. `radius` is an area light's, or 0.
fn reach_of(place: vec4f, radius: f32, seen: Seen) -> u32 {
    let to_light = shadecast_to_place(place, seen.surface.position);
    let is_in_range = (place.w < 0.0) | (dot(to_light, to_light) <= place.w);
    // Only the host's normal can tell: far off, the slats of a fence look like one plane in the depth buffer.
    let is_behind = HAS_SMOOTH_NORMALS & (shadecast_light_height(to_light, seen.surface.normal) < -radius);
    return select(OUT_OF_REACH, select(REACHED, BEHIND, is_behind), seen.exists & is_in_range);
}

// Two by two pixels: top left, top right, bottom left and bottom right. Vectors of four are in the same order.
struct Block {
    a: Seen,
    b: Seen,
    c: Seen,
    d: Seen,
}

// The next of a tile's lights that reaches any pixel of a block. Each lane skips ahead by itself, and then all lanes
// read the maps together.
struct BlockLight {
    // The index in the tile's list after this light's.
    next: u32,
    listed: Listed,
    is_reached: vec4<bool>,
    // For each pixel, the bits of the lights on the way that are behind its surface.
    behind: vec4u,
}

fn next_block_light(thread: u32, block: Block, start: u32) -> BlockLight {
    var reaching: BlockLight;
    reaching.next = start;
    // The test comes first, since Mesa 22's OpenGL spoils what a lane has loaded just before it leaves a loop.
    while !(any(reaching.is_reached) | reaching.listed.is_last) {
        reaching.listed = listed_light(thread, reaching.next);
        reaching.next++;
        let place = place_of(reaching.listed);
        let reach = vec4u(reach_of(place, 0.0, block.a), reach_of(place, 0.0, block.b), reach_of(place, 0.0, block.c), reach_of(place, 0.0, block.d));
        reaching.is_reached = reach == vec4u(REACHED);
        reaching.behind |= select(vec4u(0u), vec4u(shadecast_field_bits(reaching.listed.field)), reach == vec4u(BEHIND));
    }
    return reaching;
}

fn faded(receiver: ShadecastReceiver, light: vec3f) -> vec3f {
    return mix(light, vec3f(shadecast_globals.outside), receiver.faded);
}

// The visibility, or -1 where the pixel must be listed. `view` was found for a pixel of the block on this cube `face`.
fn sure_value(receiver: ShadecastReceiver, face: u32, view: ShadecastView, map: ShadecastMap) -> f32 {
    let own = shadecast_place_in(receiver, view);
    let verdict = shadecast_view_verdict(receiver, own, map, screen_batch().traces != 0u, false).lit;
    let is_sure = own.found & (receiver.face == face) & (verdict >= 0.0);
    return select(select(-1.0, faded(receiver, vec3f(verdict)).x, is_sure), receiver.settled, receiver.settled >= 0.0);
}

fn sure_values(block: Block, reaching: BlockLight) -> vec4f {
    let light = shadecast_light(reaching.listed.light);
    let a = receiver_of(light, block.a);
    let b = receiver_of(light, block.b);
    let c = receiver_of(light, block.c);
    let d = receiver_of(light, block.d);
    // The first pixel that needs a map chooses the view.
    let needs_map = reaching.is_reached & (vec4f(a.settled, b.settled, c.settled, d.settled) < vec4f(0.0));
    var first = d;
    if needs_map.x {
        first = a;
    } else if needs_map.y {
        first = b;
    } else if needs_map.z {
        first = c;
    }
    var values = vec4f(a.settled, b.settled, c.settled, d.settled);
    if any(needs_map) {
        let view = shadecast_find_view(first, first.first_view);
        let map = shadecast_map(view.address);
        let face = first.face;
        values = vec4f(sure_value(a, face, view, map), sure_value(b, face, view, map), sure_value(c, face, view, map), sure_value(d, face, view, map));
    }
    return values;
}

fn with_values(words: vec4u, field: ShadecastField, values: vec4f) -> vec4u {
    return vec4u(with_field(words.x, field, values.x), with_field(words.y, field, values.y), with_field(words.z, field, values.z), with_field(words.w, field, values.w));
}

fn set_word_if(is_wanted: bool, site: Site, word: u32) {
    if is_wanted & is_on_screen(site) {
        set_screen_word(word_of(site), word);
    }
}

@compute @workgroup_size(64)
fn classify(@builtin(global_invocation_id) id: vec3u) {
    // The last workgroup may have threads to spare, which read the first tile and write nothing.
    let is_listed = id.x * BLOCK_PIXELS / TILE_PIXELS < screen_word(TILES_LISTED);
    let pixel = select(0u, id.x * BLOCK_PIXELS, is_listed);
    let thread = listed_thread(pixel);
    let site = site_of(thread);
    let block = Block(seen_at(site), seen_at(beside(site, 1u, 0u)), seen_at(beside(site, 0u, 1u)), seen_at(beside(site, 1u, 1u)));
    var words = vec4u(listed_word(pixel));
    var next = 0u;
    var goes_on = is_listed;
    while goes_on {
        let reaching = next_block_light(thread, block, next);
        next = reaching.next;
        words &= ~reaching.behind;
        if any(reaching.is_reached) {
            let values = sure_values(block, reaching);
            list_rays(thread, next - 1u, reaching.is_reached & (values < vec4f(0.0)));
            words = select(words, with_values(words, reaching.listed.field, max(values, vec4f(0.0))), reaching.is_reached);
        }
        goes_on = !reaching.listed.is_last;
    }
    set_word_if(is_listed, site, words.x);
    set_word_if(is_listed, beside(site, 1u, 0u), words.y);
    set_word_if(is_listed, beside(site, 0u, 1u), words.z);
    set_word_if(is_listed, beside(site, 1u, 1u), words.w);
}

// Casts a listed pixel's rays, and writes its field. A pixel that its block's view did not hold may need none.
fn finish_task(task: Task, receiver: ShadecastReceiver, seen: Seen, packets: u32) {
    if task.exists {
        let light = shadecast_shade_by(receiver, seen.surface, screen_batch().traces != 0u, packets);
        let bits = pack_field(task.listed.field, faded(receiver, light));
        if bits != 0u {
            flip_screen_bits(word_of(task.site), bits);
        }
    }
}

@compute @workgroup_size(64)
fn trace_listed(@builtin(global_invocation_id) id: vec3u) {
    let task = task_at(id.x, false);
    var seen = seen_at(task.site);
    // The footprint is 0 anyway. Saying so lets a compiler leave out the sums for a packet.
    seen.surface.footprint = ShadecastFootprint(vec3f(0.0), vec3f(0.0));
    finish_task(task, receiver_of(shadecast_light(task.listed.light), seen), seen, 0u);
}
