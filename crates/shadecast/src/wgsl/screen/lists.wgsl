// The lists in the work buffer: of the lights that each tile is unsure of, of the tiles that have any, and of the rays
// to cast.
//
// An item of a tile's list has a light's index above the ten bits of its field, and two flags.
// An item of the list of tiles is two words: the tile, and what its other lights leave in each pixel's word. An
// item of the list of rays has a thread of the batch, above five bits for the light's place in that thread's tile.

const HAS_NEXT = 1u << 31u;
// A caster between the tile and an area light has changed since the last run.
const HAS_CHANGED = 1u << 30u;

struct Listed {
    light: u32,
    field: ShadecastField,
    is_last: bool,
    has_changed: bool,
}

fn list_of(thread: u32) -> u32 {
    return screen_batch().light_lists + thread / TILE_PIXELS * screen_batch().list_stride;
}

fn unpack_listed(item: u32) -> Listed {
    return Listed((item & (HAS_CHANGED - 1u)) >> 10u, shadecast_field(item), item < HAS_NEXT, (item & HAS_CHANGED) != 0u);
}

fn listed_light(thread: u32, index: u32) -> Listed {
    return unpack_listed(screen_word(list_of(thread) + index));
}

// A lamp's position and the square of its range, or the direction to a sun and -1.
fn place_of(listed: Listed) -> vec4f {
    return bitcast<vec4f>(shadecast_visibility_texel(2u * listed.light));
}

// An area light's radius, or 0.
fn radius_of(listed: Listed) -> f32 {
    return shadecast_record_radius(shadecast_screen_record(listed.light));
}

// An area light's texel: how far the casters reach towards a sun, and the address of the light's last means, or 0. The
// spheres round changed casters follow the texels of all lights.
fn area_texel(index: u32) -> vec4u {
    return shadecast_visibility_texel(3u * shadecast_globals.screen_lights + index);
}

// Lists a tile that has unsure lights. `word` is what its settled lights leave in each of its pixels.
fn list_tile(thread: u32, word: u32) {
    let index = add_to_screen_word(TILES_LISTED, 1u);
    set_screen_word(screen_batch().tile_list + 2u * index, thread);
    set_screen_word(screen_batch().tile_list + 2u * index + 1u, word);
    if index % BLOCK_PIXELS == 0u {
        add_to_screen_word(BLOCK_WORKGROUPS, 1u);
    }
}

fn listed_word(id: u32) -> u32 {
    return screen_word(screen_batch().tile_list + 2u * (id / TILE_PIXELS) + 1u);
}

// The thread of the batch that a thread of a dispatch over the listed tiles stands for.
fn listed_thread(id: u32) -> u32 {
    return screen_word(screen_batch().tile_list + 2u * (id / TILE_PIXELS)) + id % TILE_PIXELS;
}

fn list_ray(thread: u32, index: u32) {
    set_screen_word(screen_batch().ray_list + add_to_screen_word(RAYS_LISTED, 1u), (thread << 5u) | index);
}

// Lists a ray for each of the chosen `pixels` of the block that starts at `thread`.
fn list_rays(thread: u32, index: u32, pixels: vec4<bool>) {
    let counts = vec4u(pixels);
    let item = (thread << 5u) | index;
    if any(pixels) {
        let first = screen_batch().ray_list + add_to_screen_word(RAYS_LISTED, counts.x + counts.y + counts.z + counts.w);
        if pixels.x {
            set_screen_word(first, item);
        }
        if pixels.y {
            set_screen_word(first + counts.x, item + (1u << 5u));
        }
        if pixels.z {
            set_screen_word(first + counts.x + counts.y, item + (2u << 5u));
        }
        if pixels.w {
            set_screen_word(first + counts.x + counts.y + counts.z, item + (3u << 5u));
        }
    }
}

// Long tasks fill the ray list from its end. For an area light, the list has room for one item for each pixel.
fn long_task_address(index: u32) -> u32 {
    return screen_batch().ray_list + screen_batch().tile_count * TILE_PIXELS - 1u - index;
}

// Lists a pixel that needs many rays. Such pixels are kept together, since one would hold up a whole wave.
fn list_long_task(thread: u32) {
    set_screen_word(long_task_address(add_to_screen_word(LONG_TASKS_LISTED, 1u)), thread << 5u);
}

// Sizes the dispatch that casts the rays, and empties the lists for the next batch.
@compute @workgroup_size(1)
fn count_listed() {
    let short_tasks = screen_word(RAYS_LISTED);
    let count = short_tasks + screen_word(LONG_TASKS_LISTED);
    set_screen_word(SHORT_TASKS, short_tasks);
    set_screen_word(LONG_TASKS_LISTED, 0u);
    set_screen_word(TILES_LISTED, 0u);
    set_screen_word(BLOCK_WORKGROUPS, 0u);
    set_screen_word(RAYS_LISTED, 0u);
    set_screen_word(RAYS_TO_CAST, count);
    set_screen_word(RAY_WORKGROUPS, (count + TILE_PIXELS - 1u) / TILE_PIXELS);
    set_screen_word(RAYS_CAST, screen_word(RAYS_CAST) + count * select(max(8u * shadecast_globals.packets, 1u), 1u, screen_batch().area_rays != 0u));
}

// An item of the list of rays.
struct Task {
    exists: bool,
    site: Site,
    listed: Listed,
}

fn task_at(index: u32, is_area: bool) -> Task {
    let count = screen_word(RAYS_TO_CAST);
    let held = min(index, count - 1u);
    var address = screen_batch().ray_list + held;
    if is_area {
        let short_tasks = screen_word(SHORT_TASKS);
        address = select(address, long_task_address(held - short_tasks), held >= short_tasks);
    }
    let item = screen_word(address);
    return Task(index < count, site_of(item >> 5u), listed_light(item >> 5u, item & 31u));
}

// Packs a colour in three bytes. `rounding`, from 0 to 1, is added before truncating.
fn pack_color(light: vec3f, rounding: f32) -> u32 {
    let bytes = min(vec3u(light * 255.0 + rounding), vec3u(255u)) << vec3u(0u, 8u, 16u);
    return bytes.x | bytes.y | bytes.z;
}

// Undoes `shadecast_unpack_field`.
fn pack_field(field: ShadecastField, light: vec3f) -> u32 {
    let share = u32(shadecast_mean(light) * shadecast_full_light(field) + 0.5);
    return select(share, pack_color(light, 0.5), field.bits == 24u) << field.shift;
}

fn with_field(word: u32, field: ShadecastField, visibility: f32) -> u32 {
    return (word & ~shadecast_field_bits(field)) | pack_field(field, vec3f(visibility));
}
