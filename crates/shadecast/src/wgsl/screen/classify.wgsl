// Writes the hard shadows that the maps are sure of, and marks the rest for rays.
//
// A thread classifies one block of a listed entry, for each of the entry's lights. The four pixels share the reads of the
// light and its view, which are most of what one pixel would read, and the lights share the reads of the depth buffer.

// The visibility, or -1 where the pixel must wait for rays. `view` was found for a pixel of the block on this cube `face`.
fn sure_value(receiver: ShadecastReceiver, face: u32, view: ShadecastView, map: ShadecastMap) -> f32 {
    let own = shadecast_place_in(receiver, view);
    let verdict = shadecast_view_verdict(receiver, own, map, screen_constants().traces != 0u, false).lit;
    let is_sure = own.found & (receiver.face == face) & (verdict >= 0.0);
    return select(select(-1.0, faded(receiver, vec3f(verdict)).x, is_sure), receiver.settled, receiver.settled >= 0.0);
}

fn sure_values(block: Block, light: ShadecastLight, is_reached: vec4<bool>) -> vec4f {
    let a = receiver_of(light, block.a);
    let b = receiver_of(light, block.b);
    let c = receiver_of(light, block.c);
    let d = receiver_of(light, block.d);
    // The first pixel that needs a map chooses the view.
    let needs_map = is_reached & (vec4f(a.settled, b.settled, c.settled, d.settled) < vec4f(0.0));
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

fn classified(block: Block, recall: Recall, page: Page) -> u32 {
    let place = place_of(page.slot);
    let reach = vec4u(reach_of(place, 0.0, block.a), reach_of(place, 0.0, block.b), reach_of(place, 0.0, block.c), reach_of(place, 0.0, block.d));
    let is_reached = reach == vec4u(REACHED);
    var values = vec4f(reach == vec4u(OUT_OF_REACH)) * shadecast_globals.outside;
    if any(is_reached) {
        values = select(values, sure_values(block, shadecast_light(slot_at(page.slot).light), is_reached), is_reached);
        values = recalled_values(recall, page, values);
    }
    let bytes = vec4u(max(values, vec4f(0.0)) * f32(SHADECAST_FULL_LIGHT) + 0.5);
    return pack_bytes(select(bytes, vec4u(PENDING), values < vec4f(0.0)));
}

@compute @workgroup_size(64)
fn classify(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) thread: u32) {
    let count = shadecast_visibility_word(SHADECAST_LISTED_COUNT);
    let item = workgroup_number(id, count, WORKGROUP_TILES) * WORKGROUP_TILES + thread / TILE_BLOCKS;
    if item < count {
        let entry = shadecast_visibility_word(screen_constants().list + item);
        let group = entry / shadecast_tile_count();
        let site = site_of(entry - group * shadecast_tile_count(), 4u * (thread % TILE_BLOCKS));
        let block = Block(seen_at(site, true), seen_at(beside(site, 1u, 0u), true), seen_at(beside(site, 0u, 1u), true), seen_at(beside(site, 1u, 1u), true));
        var recall: Recall;
        // Mesa 22's software driver would recompile in each frame for a condition of constants alone.
        if (screen_constants().recalls != 0u) & is_on_screen(site) {
            recall = recall_block(site, block);
        }
        let address = shadecast_globals.screen_entries + SHADECAST_ENTRY_WORDS * entry;
        let states = shadecast_visibility_word(address) & 0xffffu;
        let first = shadecast_visibility_word(address + 1u);
        // The pages of soft lights come first.
        var index = first + countOneBits(states & ~hard_slots(group));
        loop {
            let page = page_at(index, index + 1u);
            set_visibility_word(screen_constants().pool + page.address + thread % TILE_BLOCKS, classified(block, recall, page));
            index++;
            if index >= first + countOneBits(states) {
                break;
            }
        }
    }
}
