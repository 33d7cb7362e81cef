// Settles whole tiles. A thread finds the lights that reach its tile (Olsson and Assarsson, "Tiled Shading", 2011), and
// then reads the map under all of the tile at once. Only the lights that this leaves unsure get a page, and are classified pixel by pixel.

// The most quads of texels that are read for one tile. More would settle more tiles that are seen at a slant, and keep
// the other lanes waiting.
const MOST_QUADS = 256.0;
// Silhouettes are not drawn within this many texels of a view's border: shadecast-core's `Config::kernel_radius`.
const UNMARKED_BORDER = 3.0;
// Without the host's normals, how much a pixel's cosine to a light is taken to differ from that of its tile's plane.
const UNKNOWN_NORMALS_SPREAD = 0.2;

// A box round a tile, and the one of its two bounding planes that is farther from the camera.
struct TileShape {
    centre: vec3f,
    half_size: vec3f,
    point: vec3f,
    normal: vec3f,
}

fn tile_shape(bounds: TileBounds) -> TileShape {
    var least = vec3f(SHADECAST_HUGE);
    var greatest = vec3f(-SHADECAST_HUGE);
    for (var index = 0u; index < 8u; index++) {
        let corner = tile_corner(bounds, index);
        least = min(least, corner);
        greatest = max(greatest, corner);
    }
    let far = f32(screen_constants().depth_error.x < 0.0);
    let point = tile_point(bounds, vec3f(0.5, 0.5, far));
    let across = shadecast_unit(tile_point(bounds, vec3f(1.0, 0.5, far)) - tile_point(bounds, vec3f(0.0, 0.5, far)));
    let down = shadecast_unit(tile_point(bounds, vec3f(0.5, 1.0, far)) - tile_point(bounds, vec3f(0.5, 0.0, far)));
    let either = shadecast_unit(cross(across, down));
    let to_eye = screen_constants().eye_from_pixel[2].xyz - (point - shadecast_globals.eye) * screen_constants().eye_from_pixel[2].w;
    let w = dot(transpose(screen_constants().eye_from_pixel)[3], vec4f(bounds.corner, bounds.depths.x, 1.0));
    let normal = either * sign(dot(either, to_eye)) * sign(w) * sign(screen_constants().depth_error.x);
    return TileShape(0.5 * (least + greatest), 0.5 * (greatest - least), point, normal);
}

// Whether the host's normals all face away from a light of this radius, by the most that their dot product can be.
fn is_behind_tile(bounds: TileBounds, shape: TileShape, place: vec4f, radius: f32) -> bool {
    let to_light = shadecast_to_place(place, shape.centre);
    let spread = select(shape.half_size, vec3f(0.0), place.w < 0.0) + radius;
    let most = max(bounds.least_normal * to_light, bounds.greatest_normal * to_light);
    let largest = max(abs(bounds.least_normal), abs(bounds.greatest_normal));
    return HAS_SMOOTH_NORMALS & (dot(most + largest * spread, vec3f(1.0)) < 0.0);
}

// The radius in texels of the widest penumbra that can reach a tile.
//
// A caster at z spreads over R (1 / z - 1 / receiver's z) in slopes, and by up to 1 + |s|² more at the slopes s off the axis.
fn widest_penumbra(receiver: ShadecastReceiver, view: ShadecastView, shape: TileShape, slot: Slot) -> vec2f {
    let under_sun = slot.top - dot(shape.centre, receiver.to_light) + length(shape.half_size);
    let off_axis = receiver.point.xy / receiver.point.z;
    let under_lamp = (1.0 / view.depths.x - 1.0 / (receiver.point.z + length(shape.half_size))) * (1.0 + dot(off_axis, off_axis));
    return max(select(under_sun, under_lamp, receiver.perspective), 0.0) * slot.radius * view.scale;
}

// Whether a sphere round changed casters meets the cone from a tile to a light's disc.
fn has_changed(light: ShadecastLight, shape: TileShape) -> bool {
    let is_lamp = shadecast_has(light, SHADECAST_PERSPECTIVE);
    let axis = shadecast_to_light(light, shape.centre);
    let end = select(SHADECAST_HUGE, distance(light.anchor, shape.centre), is_lamp);
    let slope = light.radius / select(1.0, max(end, SHADECAST_TINY), is_lamp);
    var meets = false;
    for (var index = 0u; !meets & (index < screen_constants().sphere_count); index++) {
        let sphere = changed_sphere(index);
        let along = clamp(dot(sphere.xyz - shape.centre, axis), 0.0, end);
        let reach = (sphere.w + length(shape.half_size)) * sqrt(1.0 + slope * slope) + along * slope;
        meets = distance(sphere.xyz, shape.centre + axis * along) <= reach;
    }
    return meets;
}

// The tile's middle normal if the light may graze a smooth surface anywhere in it, and otherwise 0.
fn grazed_normal(bounds: TileBounds, shape: TileShape, to_light: vec3f) -> vec3f {
    let normal = select(shape.normal, 0.5 * (bounds.least_normal + bounds.greatest_normal), HAS_SMOOTH_NORMALS);
    let spread = select(UNKNOWN_NORMALS_SPREAD, 0.5 * dot(bounds.greatest_normal - bounds.least_normal, abs(to_light)), HAS_SMOOTH_NORMALS);
    return select(vec3f(0.0), shadecast_unit(normal), bounds.may_be_smooth & (abs(dot(normal, to_light)) - spread < SHADECAST_GRAZING.y));
}

// 1 if the map shows all of a tile to be lit, 0 if dark, and otherwise -1. It is `shadecast_map_verdict` for every texel
// under the tile, and for an area light under any penumbra that may reach it.
fn tile_verdict(slot: Slot, bounds: TileBounds, shape: TileShape, has_area: bool) -> f32 {
    let light = shadecast_light(slot.light);
    let faces = dot(shape.normal, shadecast_to_light(light, shape.point)) > 2.0 * SHADECAST_EDGE_ON;
    var receiver = shadecast_receiver(light, shape.point, select(vec3f(0.0), shape.normal, faces));
    receiver.smooth_normal = shadecast_in_view(light, receiver, grazed_normal(bounds, shape, receiver.to_light));
    let view = shadecast_find_view(receiver, receiver.first_view);
    let map = shadecast_map(view.address);
    let plane = shadecast_plane(receiver, view);

    // The texels and the heights of the corners, and whether the light treats them all alike.
    var least = vec3f(SHADECAST_HUGE);
    var greatest = vec3f(-SHADECAST_HUGE);
    var is_alike = view.found & SHADECAST_HAS_PLANE_BIAS;
    for (var number = 0u; number < 8u; number++) {
        let corner = shadecast_receiver(light, tile_corner(bounds, number), vec3f(0.0));
        let depth = select(1.0, max(corner.point.z, SHADECAST_TINY), receiver.perspective);
        let shift = corner.point.xy / depth - receiver.point.xy / select(1.0, receiver.point.z, receiver.perspective);
        let at = vec3f(view.texel + shift * view.scale, select(corner.point.z, 1.0 / depth, receiver.perspective) * map.scale + map.offset);
        least = min(least, at);
        greatest = max(greatest, at);
        is_alike &= (corner.settled < 0.0) & (corner.faded == 0.0) & (corner.face == receiver.face);
        is_alike &= (corner.point.z >= view.depths.x) & (corner.point.z <= view.depths.y);
    }
    var reach = vec2f(0.0);
    var margin = view.margin;
    if has_area & (slot.radius > 0.0) {
        reach = widest_penumbra(receiver, view, shape, slot);
        margin = UNMARKED_BORDER;
    }
    let first = floor(least.xy - reach + 0.5);
    let last = floor(greatest.xy + reach + 0.5);
    let quads = floor(0.5 * (last - first + 1.0)) + 1.0;
    let is_inside = all(first >= vec2f(margin)) & all(last <= vec2f(view.size - margin));
    let is_read = is_alike & is_inside & (quads.x * quads.y <= MOST_QUADS);

    let dark_from = greatest.z + plane.error_bound + SHADECAST_PIT_WIDTHS * shadecast_texel_width(plane);
    let least_z = shadecast_z_of(receiver, map, greatest.z);
    let lit_up_to = -shadecast_snapping_error(plane.slope, SHADECAST_COARSEST_SNAP - SHADECAST_USUAL_SNAP);
    var is_lit = is_read & faces;
    var is_dark = is_read;
    var at = vec2f(0.0);
    if is_read {
        loop {
            let corner = min(first + 2.0 * at, last);
            let is_unmarked = all(shadecast_gather_marks(plane.tile, corner) == vec4f(0.0));
            let heights = shadecast_heights(shadecast_gather_depths(plane.tile, corner));
            is_lit &= is_unmarked & all(shadecast_quad_of(plane, corner, heights).above_plane <= vec4f(lit_up_to));
            is_dark &= is_unmarked & all(heights > vec4f(dark_from)) & !shadecast_may_be_excused(receiver, map, plane, heights, least_z);
            at = select(vec2f(0.0, at.y + 1.0), vec2f(at.x + 1.0, at.y), at.x + 1.0 < quads.x);
            if !(is_lit | is_dark) | (at.y >= quads.y) {
                break;
            }
        }
    }
    return select(-1.0, f32(is_lit), is_lit | is_dark);
}

// A bit for each slot of a group.
struct GroupStates {
    unsure: u32,
    dark: u32,
    // The lights past which a caster has changed.
    changed: u32,
}

fn group_states(group: u32, bounds: TileBounds, shape: TileShape, has_area: bool) -> GroupStates {
    var states = GroupStates(0u, select(0xffffu, 0u, shadecast_globals.outside > 0.5), 0u);
    var reaching = 0u;
    let first = group * SHADECAST_GROUP_SLOTS;
    for (var slot = first; slot < min(first + SHADECAST_GROUP_SLOTS, shadecast_globals.screen_slots); slot++) {
        let place = place_of(slot);
        let offset = abs(place.xyz - shape.centre);
        let nearest = max(offset - shape.half_size, vec3f(0.0));
        let farthest = offset + shape.half_size;
        let reaches = bounds.exists & ((place.w < 0.0) | (dot(nearest, nearest) <= place.w));
        let is_dark = is_behind_tile(bounds, shape, place, select(0.0, slot_at(slot).radius, has_area)) & ((place.w < 0.0) | (dot(farthest, farthest) <= place.w));
        states.dark |= u32(reaches & is_dark) << (slot - first);
        reaching |= u32(reaches & !is_dark) << (slot - first);
    }
    states.dark &= ~reaching;

    // Lanes first find their own lights, so that each iteration here has work for most of them.
    if reaching != 0u {
        loop {
            let bit = shadecast_lowest_bit(reaching);
            let slot = slot_at(slot_of(group, bit));
            let verdict = tile_verdict(slot, bounds, shape, has_area);
            states.unsure |= select(0u, bit, verdict < 0.0);
            states.dark |= select(0u, bit, verdict == 0.0);
            if verdict < 0.0 {
                states.changed |= select(0u, bit, has_changed(shadecast_light(slot.light), shape));
            }
            reaching ^= bit;
            if reaching == 0u {
                break;
            }
        }
    }
    return states;
}

// Writes a tile's entry for one group, and gives each unsure light a page. While the pool is full such a light is taken to
// be lit, but it is counted, so that the planner makes room.
fn write_entry(tile: u32, group: u32, states: GroupStates) {
    let entry = group * shadecast_tile_count() + tile;
    let address = shadecast_globals.screen_entries + SHADECAST_ENTRY_WORDS * entry;
    var paged = 0u;
    if states.unsure != 0u {
        var page = add_to_counter(SHADECAST_PAGE_COUNT, countOneBits(states.unsure));
        set_visibility_word(address + 1u, page);
        while (paged != states.unsure) & (page < most_pages()) {
            let bit = shadecast_lowest_bit(states.unsure ^ paged);
            let last = tile | (slot_of(group, bit) << SLOT_SHIFT) | select(0u, HAS_CHANGED, (states.changed & bit) != 0u);
            set_visibility_word(screen_constants().pool + SHADECAST_PAGE_WORDS * page + TILE_BLOCKS, last);
            paged |= bit;
            page++;
        }
        if (paged & hard_slots(group)) != 0u {
            set_visibility_word(screen_constants().list + add_to_counter(SHADECAST_LISTED_COUNT, 1u), entry);
        }
    }
    set_visibility_word(address, paged | (states.dark << SHADECAST_GROUP_SLOTS));
}

fn settle_tile(tile: u32, has_area: bool) {
    if tile < shadecast_tile_count() {
        let bounds = tile_bounds(site_of(tile, 0u));
        let shape = tile_shape(bounds);
        var group = 0u;
        loop {
            write_entry(tile, group, group_states(group, bounds, shape, has_area));
            group++;
            if group * SHADECAST_GROUP_SLOTS >= shadecast_globals.screen_slots {
                break;
            }
        }
    }
}

@compute @workgroup_size(64)
fn settle_tiles(@builtin(global_invocation_id) id: vec3u) {
    settle_tile(id.x, false);
}

@compute @workgroup_size(64)
fn settle_area_tiles(@builtin(global_invocation_id) id: vec3u) {
    settle_tile(id.x, true);
}
