// Casts the rays of hard lights. A workgroup gathers the waiting pixels of a few pages into a dense list, as AMD's FidelityFX
// Hybrid Shadows does with tiles. A ray that is cast from a host's shader has only its neighbours on the screen to fill its wave.

// Three depths in a row are on one surface if the last is within this many pixels of the line through the others. More
// would lose contact shadows on curved surfaces, and less would leave their edges jagged.
const MOST_BEND_PIXELS = 0.5;
// The footprint's side in pixels, along an axis on which the surface is not known.
const UNKNOWN_SIDE = 1.0 / 16.0;

// The surface along one axis of the screen, on the side where it is straighter.
struct Course {
    // The footprint's side.
    step: vec3f,
    // How far the surface bends, in pixels, or 0 where it is not known.
    bend: f32,
}

// `per_pixel` and `per_depth` are columns of the matrix from `position_steps`.
fn course_along(pixel: vec2i, axis: vec2i, seen: Seen, per_pixel: vec3f, per_depth: vec3f) -> Course {
    let own = depth_and_offset(pixel, 0u);
    let side = straighter(pixel, axis, own.x);
    let bend = side.y * seen.pixels_per_depth;
    // A pixel with two layers has its depth at a sample, not at its centre.
    let is_known = (bend < MOST_BEND_PIXELS) & all(own.yz == vec2f(0.0));
    let step = select(per_pixel * UNKNOWN_SIDE, per_pixel + per_depth * side.x, is_known);
    return Course(shadecast_footprint_side(seen.surface.position, step, 1.0), select(0.0, bend, is_known));
}

// The light at a waiting pixel. One that its block's view did not hold may need no ray.
fn traced_light(site: ShadecastSite, slot: u32, antialiases: bool) -> vec3f {
    var seen = seen_at(site, false);
    var bend = 0.0;
    if antialiases {
        let steps = position_steps(seen.place);
        let across = course_along(vec2i(site.pixel), vec2i(1, 0), seen, steps[0], steps[2]);
        let down = course_along(vec2i(site.pixel), vec2i(0, 1), seen, steps[1], steps[2]);
        seen.surface.footprint = ShadecastFootprint(across.step, down.step);
        bend = across.bend + down.bend;
    } else {
        // The footprint is 0 anyway. Saying so lets a compiler leave out the sums for a packet.
        seen.surface.footprint = ShadecastFootprint(vec3f(0.0), vec3f(0.0));
    }
    var receiver = receiver_of(shadecast_light(slot_at(slot).light), seen);
    // The footprint may pass this far under a curved surface.
    receiver.interpolation_error *= 1.0 + bend / SHADECAST_OVERLAP_PIXELS;
    let packets = select(0u, max(shadecast_globals.packets, 1u), antialiases);
    return faded(receiver, shadecast_shade_by(receiver, seen.surface, screen_constants().traces != 0u, packets));
}

// Lists those of a block's pixels that wait. A task is a pixel's number among the workgroup's.
fn list_waiting(block: u32, waits: vec4<bool>) {
    let counts = vec4u(waits);
    let first = TASKS + add_to_shared_counter(0u, counts.x + counts.y + counts.z + counts.w);
    if waits.x {
        set_shared_word(first, 4u * block);
    }
    if waits.y {
        set_shared_word(first + counts.x, 4u * block + 1u);
    }
    if waits.z {
        set_shared_word(first + counts.x + counts.y, 4u * block + 2u);
    }
    if waits.w {
        set_shared_word(first + counts.x + counts.y + counts.z, 4u * block + 3u);
    }
}

// Each thread owns one block, and casts the rays of any of the workgroup's pixels.
fn trace_pages(id: vec3u, thread: u32, antialiases: bool) {
    let pages = page_count();
    let first_page = workgroup_number(id, pages, WORKGROUP_TILES) * WORKGROUP_TILES;
    let own = page_at(first_page + thread / TILE_BLOCKS, pages);
    let address = screen_constants().pool + own.address + thread % TILE_BLOCKS;
    let block = select(0u, shadecast_visibility_word(address), own.exists & !is_soft(own.slot));
    if thread == 0u {
        clear_shared_counter(0u);
    }
    wait_for_workgroup();
    if any(unpack_bytes(block) == vec4u(PENDING)) {
        list_waiting(thread, unpack_bytes(block) == vec4u(PENDING));
    }
    wait_for_workgroup();

    let tasks = shared_counter(0u);
    if thread < tasks {
        var index = thread;
        loop {
            let task = shared_word(TASKS + index);
            let page = page_at(first_page + task / TILE_PIXELS, pages);
            set_shared_word(task, pack_color(traced_light(site_of(page.tile, task % TILE_PIXELS), page.slot, antialiases), 0.5));
            index += TILE_PIXELS;
            if index >= tasks {
                break;
            }
        }
    }
    wait_for_workgroup();

    let waited = unpack_bytes(block) == vec4u(PENDING);
    if any(waited) {
        let pixels = select(unpack_bytes(block) * 0x010101u, shared_block(thread), waited);
        var traced = grey_block(pixels);
        if has_color(pixels) {
            traced = whole_block(pixels, pages);
        }
        set_visibility_word(address, traced);
    }
    if (thread == 0u) & (tasks != 0u) {
        add_to_counter(SHADECAST_RAY_COUNT, tasks * max(8u * shadecast_globals.packets, 1u));
    }
}

@compute @workgroup_size(64)
fn trace_centres(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) thread: u32) {
    trace_pages(id, thread, false);
}

@compute @workgroup_size(64)
fn trace_footprints(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) thread: u32) {
    trace_pages(id, thread, true);
}
