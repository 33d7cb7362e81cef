// Reads the visibility buffer, which the screen pass writes. shadecast-core's `plan/screen/layout.rs` describes it.

// The value of a byte that stands for full light. The greater ones mark the forms below.
const SHADECAST_FULL_LIGHT = 252u;
// A block's word has a grey byte for each of its four pixels, unless its top byte is one of these. An even block has one
// grey and one count of rays for all four. A linked block has a quarter of the address in the pool of a word for each.
const SHADECAST_EVEN_BLOCK = 254u;
const SHADECAST_LINKED_BLOCK = 255u;
// A pixel's word has three bytes of colour, and from this bit the rays that an area light has gathered there.
const SHADECAST_COUNT_SHIFT = 24u;
// A stored depth is a float's bits less these, which leaves its top four bits for the place of its sample.
const SHADECAST_LEAST_DEPTH_BITS = 0x30000000u;
const SHADECAST_DEPTH_MASK = 0x0fffffffu;

// A pixel in one depth layer. Only multisampling has a second layer.
struct ShadecastSite {
    pixel: vec2u,
    layer: u32,
}

// The addresses of one side's entries and of its pool.
struct ShadecastSide {
    entries: u32,
    pool: u32,
}

// The columns and rows of tiles in one depth layer.
fn shadecast_screen_tiles() -> vec2u {
    return (shadecast_globals.screen_size + SHADECAST_TILE - 1u) / SHADECAST_TILE;
}

// The tiles of all depth layers.
fn shadecast_tile_count() -> u32 {
    let tiles = shadecast_screen_tiles();
    return tiles.x * tiles.y * shadecast_globals.screen_layers;
}

// The word of the block that holds a site, for the light in a slot. A settled tile has even blocks that need no more rays.
fn shadecast_block_at(side: ShadecastSide, slot: u32, site: ShadecastSite) -> u32 {
    let tiles = shadecast_screen_tiles();
    let tile = (site.layer * tiles.y + site.pixel.y / SHADECAST_TILE) * tiles.x + site.pixel.x / SHADECAST_TILE;
    let entry = side.entries + SHADECAST_ENTRY_WORDS * (slot / SHADECAST_GROUP_SLOTS * shadecast_tile_count() + tile);
    let states = shadecast_visibility_word(entry);
    let bit = 1u << (slot % SHADECAST_GROUP_SLOTS);
    var block = (SHADECAST_EVEN_BLOCK << 24u) | 0xff00u | select(SHADECAST_FULL_LIGHT, 0u, (states & (bit << SHADECAST_GROUP_SLOTS)) != 0u);
    if (states & bit) != 0u {
        let page = shadecast_visibility_word(entry + 1u) + countOneBits(states & (bit - 1u));
        // A page's blocks follow a Z curve.
        let spread = ((site.pixel >> vec2u(1u)) & vec2u(1u)) | (site.pixel & vec2u(4u));
        block = shadecast_visibility_word(side.pool + SHADECAST_PAGE_WORDS * page + spread.x + 2u * spread.y);
    }
    return block;
}

// The word of one of a block's four pixels. Without `may_link` the block must not be linked.
fn shadecast_pixel_in(pool: u32, block: u32, index: u32, may_link: bool) -> u32 {
    let is_even = (block >> 24u) == SHADECAST_EVEN_BLOCK;
    let grey = (block >> select(8u * index, 0u, is_even)) & 255u;
    var word = grey * 0x010101u + select(0u, (block & 0xff00u) << 16u, is_even);
    if may_link & ((block >> 24u) == SHADECAST_LINKED_BLOCK) {
        word = shadecast_visibility_word(pool + 4u * (block & 0xffffffu) + index);
    }
    return word;
}

fn shadecast_pixel_at(side: ShadecastSide, slot: u32, site: ShadecastSite, may_link: bool) -> u32 {
    return shadecast_pixel_in(side.pool, shadecast_block_at(side, slot, site), (site.pixel.x & 1u) + 2u * (site.pixel.y & 1u), may_link);
}

fn shadecast_unpack_color(word: u32) -> vec3f {
    return vec3f((vec3u(word) >> vec3u(0u, 8u, 16u)) & vec3u(255u)) / f32(SHADECAST_FULL_LIGHT);
}

// The address of a site's stored depth, among those that start at `depths`.
fn shadecast_depth_address(depths: u32, site: ShadecastSite) -> u32 {
    return depths + (site.pixel.y * shadecast_globals.screen_size.x + site.pixel.x) * shadecast_globals.screen_layers + site.layer;
}

fn shadecast_unpack_depth(word: u32) -> f32 {
    let bits = word & SHADECAST_DEPTH_MASK;
    return bitcast<f32>(select(bits + SHADECAST_LEAST_DEPTH_BITS, 0u, bits == 0u));
}

// The depth layer of a pixel that is nearer to a position.
fn shadecast_layer_of(pixel: vec2u, position: vec3f) -> u32 {
    let address = shadecast_depth_address(shadecast_globals.screen_depths, ShadecastSite(pixel, 0u));
    let first = shadecast_unpack_depth(shadecast_visibility_word(address));
    let second = shadecast_unpack_depth(shadecast_visibility_word(address + 1u));
    let clip = shadecast_globals.clip_from_position * vec4f(position, 1.0);
    return u32((second > 0.0) & (clip.z > 0.5 * (first + second) * clip.w));
}

// The vector from a position to a light, not of unit length. `place` is a lamp's position and the square of its range, or
// the direction to a sun and -1.
fn shadecast_to_place(place: vec4f, position: vec3f) -> vec3f {
    return select(place.xyz - position, place.xyz, place.w < 0.0);
}

// How far a light's centre is above a surface's plane, less the least that counts as facing it. `to_light` is from
// `shadecast_to_place`. A normal of 0 faces every way.
fn shadecast_light_height(to_light: vec3f, normal: vec3f) -> f32 {
    return select(SHADECAST_HUGE, dot(normal, to_light) - SHADECAST_EDGE_ON * length(to_light), any(normal != vec3f(0.0)));
}

// `shadecast_transmittance` for the surface that the depth buffer holds at a pixel. `pixel` is the x and y of
// `@builtin(position)`. The pass cannot be sure which way a surface faces, so the normal decides that here.
fn shadecast_screen_transmittance(light: u32, pixel: vec2f, position: vec3f, normal: vec3f) -> vec3f {
    let exists = (light < shadecast_globals.light_count) & (shadecast_globals.screen_layers != 0u);
    let address = select(0u, SHADECAST_LIGHT_TEXELS * light + SHADECAST_SCREEN_TEXEL, exists);
    let place = bitcast<vec4f>(shadecast_table_texel(address));
    let record = shadecast_table_texel(address + 1u);
    var site = ShadecastSite(vec2u(pixel) - shadecast_globals.screen_corner, 0u);
    var lit = vec3f(f32(!exists | (record.z == 0u)));
    // A light with no slot has 0, which wraps round.
    let slot = record.x - 1u;
    if exists & (slot < shadecast_globals.screen_slots) & all(site.pixel < shadecast_globals.screen_size) {
        if shadecast_globals.screen_layers > 1u {
            site.layer = shadecast_layer_of(site.pixel, position);
        }
        let side = ShadecastSide(shadecast_globals.screen_entries, shadecast_globals.screen_pool);
        let to_light = shadecast_to_place(place, position);
        let is_in_range = (place.w < 0.0) | (dot(to_light, to_light) <= place.w);
        let height = shadecast_light_height(to_light, shadecast_unit(shadecast_finite_or_zero(normal)));
        let above = select(1.0, shadecast_share_above(height, bitcast<f32>(record.y)), is_in_range);
        lit = min(shadecast_unpack_color(shadecast_pixel_at(side, slot, site, SHADECAST_HAS_GLASS)), vec3f(above));
    }
    return lit;
}

fn shadecast_screen_visibility(light: u32, pixel: vec2f, position: vec3f, normal: vec3f) -> f32 {
    return shadecast_mean(shadecast_screen_transmittance(light, pixel, position, normal));
}
