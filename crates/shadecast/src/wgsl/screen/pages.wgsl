// How the screen pass finds its lights, its pages and its work, and how it writes a block.

// The threads in a workgroup, which are as many as a tile's pixels.
const TILE_PIXELS = 64u;
const TILE_BLOCKS = 16u;
// The tiles whose blocks fill a workgroup.
const WORKGROUP_TILES = 4u;
// A workgroup shares a word for each pixel of that many tiles, and from `TASKS` on a list of those that need rays.
const TASKS = 256u;

// The last word of a page is its tile, its light's slot from this bit on, and a flag.
const SLOT_SHIFT = 20u;
// The flag: a caster between the tile and the light has changed since the last run.
const HAS_CHANGED = 1u << 31u;
// The byte of a pixel that waits for its rays.
const PENDING = 253u;
// A dispatch may have only 65,535 workgroups along an axis, so they come in rows of up to this many.
const ROW_WORKGROUPS = 256u;

// A light in a slot. shadecast-core's `plan/table.rs` writes the slots.
struct Slot {
    light: u32,
    // An area light's radius, or 0.
    radius: f32,
    // How far the casters reach towards a sun.
    top: f32,
}

// A lamp's position and the square of its range, or the direction to a sun and -1.
fn place_of(slot: u32) -> vec4f {
    return bitcast<vec4f>(shadecast_table_texel(screen_constants().slot_records + 2u * slot));
}

fn is_soft(slot: u32) -> bool {
    return slot < screen_constants().soft_slots;
}

fn slot_at(slot: u32) -> Slot {
    let record = shadecast_table_texel(screen_constants().slot_records + 2u * slot + 1u);
    return Slot(record.x, select(0.0, bitcast<f32>(record.y), is_soft(slot)), bitcast<f32>(record.z));
}

// A bit for each slot of a group whose light is hard.
fn hard_slots(group: u32) -> u32 {
    let first = group * SHADECAST_GROUP_SLOTS;
    return 0xffffu & (0xffffu << min(max(screen_constants().soft_slots, first) - first, SHADECAST_GROUP_SLOTS));
}

// The slot that one bit of a group stands for.
fn slot_of(group: u32, bit: u32) -> u32 {
    return group * SHADECAST_GROUP_SLOTS + countOneBits(bit - 1u);
}

fn most_pages() -> u32 {
    return screen_constants().pool_words / SHADECAST_PAGE_WORDS;
}

// The pages in use, once `size_dispatches` has run.
fn page_count() -> u32 {
    return min(shadecast_visibility_word(SHADECAST_PAGE_COUNT), most_pages());
}

struct Page {
    exists: bool,
    // The address of its first block in the pool.
    address: u32,
    tile: u32,
    slot: u32,
    has_changed: bool,
}

// One of `count` pages. A dispatch may have threads to spare, which get the first page and must write nothing.
fn page_at(index: u32, count: u32) -> Page {
    let exists = index < count;
    let address = select(0u, SHADECAST_PAGE_WORDS * index, exists);
    let last = shadecast_visibility_word(screen_constants().pool + address + TILE_BLOCKS);
    return Page(exists, address, last & ((1u << SLOT_SHIFT) - 1u), (last & ~HAS_CHANGED) >> SLOT_SHIFT, last >= HAS_CHANGED);
}

// The columns and rows of a dispatch that has a workgroup for every `each` of `count` things.
fn dispatch_size(count: u32, each: u32) -> vec2u {
    let workgroups = (count + each - 1u) / each;
    let rows = workgroups / ROW_WORKGROUPS + 1u;
    return vec2u((workgroups + rows - 1u) / rows, rows);
}

// A workgroup's number in such a dispatch.
fn workgroup_number(id: vec3u, count: u32, each: u32) -> u32 {
    return id.y * dispatch_size(count, each).x + id.x;
}

// Packs a colour in three bytes. `rounding`, from 0 to 1, is added before truncating.
fn pack_color(light: vec3f, rounding: f32) -> u32 {
    let bytes = min(vec3u(light * f32(SHADECAST_FULL_LIGHT) + rounding), vec3u(SHADECAST_FULL_LIGHT)) << vec3u(0u, 8u, 16u);
    return bytes.x | bytes.y | bytes.z;
}

fn pack_bytes(bytes: vec4u) -> u32 {
    return bytes.x | (bytes.y << 8u) | (bytes.z << 16u) | (bytes.w << 24u);
}

fn unpack_bytes(word: u32) -> vec4u {
    return (vec4u(word) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u);
}

// The block that has the mean of each pixel's colour.
fn grey_block(pixels: vec4u) -> u32 {
    let red = pixels & vec4u(255u);
    let sum = red + ((pixels >> vec4u(8u)) & vec4u(255u)) + ((pixels >> vec4u(16u)) & vec4u(255u));
    return pack_bytes(select(red, (sum + 1u) / 3u, vec4(SHADECAST_HAS_GLASS)));
}

fn has_color(pixels: vec4u) -> bool {
    return SHADECAST_HAS_GLASS & any(((pixels ^ (pixels >> vec4u(8u))) & vec4u(0xffffu)) != vec4u(0u));
}

// Writes four pixels' words at four times `link` in a pool, and returns the block that leads to them.
fn linked_block(pool: u32, link: u32, pixels: vec4u) -> u32 {
    set_visibility_word(pool + 4u * link, pixels.x);
    set_visibility_word(pool + 4u * link + 1u, pixels.y);
    set_visibility_word(pool + 4u * link + 2u, pixels.z);
    set_visibility_word(pool + 4u * link + 3u, pixels.w);
    return (SHADECAST_LINKED_BLOCK << 24u) | link;
}

// Keeps four pixels' words whole, at the end of the pool that `pages` pages leave. With no room there, they become greys.
fn whole_block(pixels: vec4u, pages: u32) -> u32 {
    let taken = add_to_counter(SHADECAST_LINK_COUNT, 1u) + 1u;
    var block = grey_block(pixels);
    if taken <= (screen_constants().pool_words - SHADECAST_PAGE_WORDS * pages) / 4u {
        block = linked_block(screen_constants().pool, screen_constants().pool_words / 4u - taken, pixels);
    }
    return block;
}

// The words that the workgroup shares for the four pixels of a block.
fn shared_block(block: u32) -> vec4u {
    return vec4u(shared_word(4u * block), shared_word(4u * block + 1u), shared_word(4u * block + 2u), shared_word(4u * block + 3u));
}
