// Writes the shadows that the maps are sure of, and traces the rest in a dense list, as AMD's FidelityFX Hybrid Shadows
// does. A ray that is cast from a host's shader has only its neighbours on the screen to fill its wave.

// The next of a tile's lights that may reach a pixel. Lanes skip ahead each by itself, and then share one reading of
// the maps.
struct Turn {
    // The place in the tile's list after that light's.
    next: u32,
    is_found: bool,
    listed: Listed,
    // The fields of those that were skipped for being behind the surface.
    behind: u32,
}

fn next_turn(thread: u32, seen: Seen, start: u32) -> Turn {
    var turn: Turn;
    turn.next = start;
    // The test comes first, since Mesa 22's OpenGL spoils what a lane has loaded just before it leaves a loop.
    while !(turn.is_found | turn.listed.is_last) {
        turn.listed = listed_light(thread, turn.next);
        turn.next++;
        let place = bitcast<vec4f>(shadecast_mask_texel(2u * turn.listed.light));
        let to_light = shadecast_to_place(place, seen.position);
        let is_in_range = (place.w < 0.0) | (dot(to_light, to_light) <= place.w);
        // Only the host's normal can tell: far off, the slats of a fence look like one plane in the depth buffer.
        let is_behind = dot(seen.smooth_normal.xyz, to_light) < 0.0;
        turn.is_found = is_in_range & !is_behind;
        turn.behind |= select(0u, shadecast_field_mask(turn.listed.field), is_in_range & is_behind);
    }
    return turn;
}

fn faded(receiver: ShadecastReceiver, light: vec3f) -> vec3f {
    return mix(light, vec3f(shadecast_globals.outside), receiver.faded);
}

// The visibility, or -1 where it takes a ray.
fn sure_value(receiver: ShadecastReceiver) -> f32 {
    var value = receiver.settled;
    if value < 0.0 {
        let verdict = shadecast_map_verdict(receiver, screen_batch().traces != 0u).lit;
        value = select(faded(receiver, vec3f(verdict)).x, -1.0, verdict < 0.0);
    }
    return value;
}

@compute @workgroup_size(64)
fn classify(@builtin(global_invocation_id) id: vec3u) {
    let thread = listed_thread(id.x);
    let site = site_of(thread);
    let seen = seen_at(site);
    var word = screen_word(screen_batch().tile_list + 2u * (id.x / TILE_PIXELS) + 1u);
    var next = 0u;
    var goes_on = seen.exists;
    while goes_on {
        let turn = next_turn(thread, seen, next);
        next = turn.next;
        word &= ~turn.behind;
        if turn.is_found {
            let value = sure_value(lit_by(shadecast_light(turn.listed.light), seen).receiver);
            if value < 0.0 {
                list_ray(thread, next - 1u);
            }
            word = with_field(word, turn.listed.field, max(value, 0.0));
        }
        goes_on = !turn.listed.is_last;
    }
    if is_on_screen(site) {
        set_screen_word(word_of(site), word);
    }
}

@compute @workgroup_size(64)
fn trace_listed(@builtin(global_invocation_id) id: vec3u) {
    let task = task_at(id.x, false);
    if task.exists {
        let seen = seen_at(task.site);
        let lit = lit_by(shadecast_light(task.listed.light), seen);
        let verdict = shadecast_map_verdict(lit.receiver, true);
        let light = faded(lit.receiver, shadecast_trace(ray_from(lit, seen, verdict.t_max)) * verdict.past_untraced);
        let bits = pack_field(task.listed.field, light);
        if bits != 0u {
            flip_screen_bits(word_of(task.site), bits);
        }
    }
}
