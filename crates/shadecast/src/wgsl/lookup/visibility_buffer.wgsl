// Reads the visibility buffer, which the screen pass writes. shadecast-core's `plan/screen` lays it out.

// Where a light's value is in each word of its slice.
struct ShadecastField {
    shift: u32,
    bits: u32,
}

fn shadecast_field(packed: u32) -> ShadecastField {
    return ShadecastField(packed & 31u, (packed >> 5u) & 31u);
}

fn shadecast_field_bits(field: ShadecastField) -> u32 {
    return ((1u << field.bits) - 1u) << field.shift;
}

// The value that stands for full light in one channel of a field.
fn shadecast_full_light(field: ShadecastField) -> f32 {
    return f32((1u << min(field.bits, 8u)) - 1u);
}

// A field is up to a byte for a share of the light, or three for its colour.
fn shadecast_unpack_field(field: ShadecastField, word: u32) -> vec3f {
    let value = (word & shadecast_field_bits(field)) >> field.shift;
    let shifts = select(vec3u(0u), vec3u(0u, 8u, 16u), SHADECAST_HAS_GLASS & (field.bits == 24u));
    return vec3f((vec3u(value) >> shifts) & vec3u(255u)) / max(shadecast_full_light(field), 1.0);
}

fn shadecast_visibility_word(address: u32) -> u32 {
    let words = shadecast_visibility_texel(address >> 2u);
    let pair = select(words.xy, words.zw, (address & 2u) != 0u);
    return select(pair.x, pair.y, (address & 1u) != 0u);
}

// Whether a pixel is within the rectangle in a light's record.
fn shadecast_is_in_rectangle(record: vec4u, pixel: vec2u) -> bool {
    let least = vec2u(record.x & 0xffffu, record.x >> 16u);
    return all(pixel >= least) & all(pixel < vec2u(record.y & 0xffffu, record.y >> 16u));
}

// The vector from a position to a light, not of unit length. `place` is the first texel of the light's record.
fn shadecast_to_place(place: vec4f, position: vec3f) -> vec3f {
    return select(place.xyz - position, place.xyz, place.w < 0.0);
}

// The second texel of a light's record. A light that does not exist gets zeros, which read as lit everywhere.
fn shadecast_screen_record(light: u32) -> vec4u {
    let exists = light < shadecast_globals.screen_lights;
    return select(vec4u(0u), shadecast_visibility_texel(select(0u, 2u * light + 1u, exists)), exists);
}

// A pixel's index in a slice's first depth layer, and whether the light's rectangle holds the pixel.
struct ShadecastVisibilityPixel {
    is_held: bool,
    index: u32,
}

fn shadecast_visibility_pixel(record: vec4u, pixel: vec2f) -> ShadecastVisibilityPixel {
    let at = vec2u(pixel) - shadecast_globals.screen_corner;
    let is_held = shadecast_is_in_rectangle(record, at);
    return ShadecastVisibilityPixel(is_held, select(0u, at.y * shadecast_globals.screen_size.x + at.x, is_held));
}

fn shadecast_visibility_value(record: vec4u, pixel: ShadecastVisibilityPixel) -> vec3f {
    let held = shadecast_unpack_field(shadecast_field(record.w), shadecast_visibility_word(record.z + pixel.index));
    return select(vec3f(f32((record.w & SHADECAST_DARK_OUTSIDE) == 0u)), held, pixel.is_held);
}

// Under `area`, the light's radius: a slope for a sun, else world units. A record has the top half of its float.
fn shadecast_record_radius(record: vec4u) -> f32 {
    return bitcast<f32>(record.w & 0xffff0000u);
}

// How far a light's centre is above a surface's plane, less the least that counts as facing it. `to_light` is from
// `shadecast_to_place`. A normal of 0 faces every way.
fn shadecast_light_height(to_light: vec3f, normal: vec3f) -> f32 {
    return select(SHADECAST_HUGE, dot(normal, to_light) - SHADECAST_EDGE_ON * length(to_light), any(normal != vec3f(0.0)));
}

// `shadecast_transmittance` for the surface that the depth buffer holds at a pixel. `pixel` is the x and y of
// `@builtin(position)`. The pass cannot be sure which way a surface faces, so the normal decides that here.
fn shadecast_screen_transmittance(light: u32, pixel: vec2f, position: vec3f, normal: vec3f) -> vec3f {
    let place = bitcast<vec4f>(shadecast_visibility_texel(select(0u, 2u * light, light < shadecast_globals.screen_lights)));
    let record = shadecast_screen_record(light);
    var at = shadecast_visibility_pixel(record, pixel);
    if at.is_held & (shadecast_globals.screen_thresholds != 0u) {
        let clip = shadecast_globals.clip_from_position * vec4f(position, 1.0);
        let threshold = bitcast<f32>(shadecast_visibility_word(shadecast_globals.screen_thresholds + at.index));
        at.index += select(0u, shadecast_globals.screen_size.x * shadecast_globals.screen_size.y, clip.z > threshold * clip.w);
    }
    let to_light = shadecast_to_place(place, position);
    let is_in_range = (place.w < 0.0) | (dot(to_light, to_light) <= place.w);
    let height = shadecast_light_height(to_light, shadecast_unit(shadecast_finite_or_zero(normal)));
    return min(shadecast_visibility_value(record, at), vec3f(select(1.0, shadecast_share_above(height, shadecast_record_radius(record)), at.is_held & is_in_range)));
}

fn shadecast_screen_visibility(light: u32, pixel: vec2f, position: vec3f, normal: vec3f) -> f32 {
    return shadecast_mean(shadecast_screen_transmittance(light, pixel, position, normal));
}
