// Finds what earlier frames have gathered of an area light at a pixel.

// A pixel casts no more once it has this many rays. Its error is then about 0.01 across an edge, and 0.02 under slats.
const CONVERGED_RAYS = 128u;
// Each resampling blurs a penumbra. So while the camera moves, history is capped at clamp(0.35 / contrast², 12, 24)
// rays, where the contrast is among the resampled pixels. More would blur, and fewer would cost rays.
const RESAMPLED_RAYS_AT_FULL_CONTRAST = 0.35;
const RESAMPLED_RAYS = vec2f(12.0, 24.0);
// Past this contrast, bilinear weights would blur an edge more than noise does, and cubic ones take over.
const SHARP_CONTRAST = 0.2;
// The least share of the bilinear weights that must be on the same surface.
const LEAST_WEIGHT = 0.05;

struct Gathered {
    light: vec3f,
    count: u32,
}

fn unpack_gathered(word: u32) -> Gathered {
    return Gathered(shadecast_unpack_color(word), min(word >> SHADECAST_COUNT_SHIFT, CONVERGED_RAYS));
}

// `rounding` dithers the mean, which would otherwise stop moving once each ray's share is under half a step.
fn pack_gathered(gathered: Gathered, rounding: f32) -> u32 {
    return pack_color(gathered.light, rounding) | (gathered.count << SHADECAST_COUNT_SHIFT);
}

// What the last run left at a site, for the light that had this slot then.
fn last_word(last_slot: u32, site: ShadecastSite) -> u32 {
    return shadecast_pixel_at(last_side(), last_slot, site, true);
}

// The weights of four pixels in a row, at `t` from the second to the third (Catmull and Rom, 1974).
fn cubic_weights(t: f32) -> vec4f {
    return vec4f(0.0, 1.0, 0.0, 0.0) + t * (vec4f(-0.5, 0.0, 0.5, 0.0) + t * (vec4f(1.0, -2.5, 2.0, -0.5) + t * vec4f(-0.5, 1.5, -1.5, 0.5)));
}

// Catmull–Rom interpolation of the sixteen pixels round a place, whatever surfaces they showed.
fn cubic_light(place: vec2f, layer: u32, last_slot: u32) -> vec3f {
    let corner = floor(place - 0.5);
    let across = cubic_weights(place.x - 0.5 - corner.x);
    let down = cubic_weights(place.y - 0.5 - corner.y);
    var sum = vec3f(0.0);
    for (var index = 0u; index < 16u; index++) {
        let within = vec2u(index & 3u, index >> 2u);
        let pixel = clamp(corner + vec2f(within) - 1.0, vec2f(0.0), vec2f(shadecast_globals.screen_size - 1u));
        let weight = dot(across, vec4f(vec4u(within.x) == vec4u(0u, 1u, 2u, 3u))) * dot(down, vec4f(vec4u(within.y) == vec4u(0u, 1u, 2u, 3u)));
        sum += unpack_gathered(last_word(last_slot, ShadecastSite(vec2u(pixel), layer))).light * weight;
    }
    return sum;
}

// Interpolates the history among the four pixels round the reprojected point that showed the same surface.
fn resample(site: ShadecastSite, seen: Seen, last_slot: u32) -> Gathered {
    let past = past_of(site, seen);
    var sum = vec4f(0.0);
    var count = CONVERGED_RAYS;
    var least = vec3f(1.0);
    var greatest = vec3f(0.0);
    for (var index = 0u; past.exists & (index < 4u); index++) {
        let pixel = past.corner + vec2f(vec2u(index & 1u, index >> 1u));
        let step = pixel + 0.5 - past.place.xy;
        let tapped = ShadecastSite(vec2u(pixel), site.layer);
        if abs(pixels_off_surface(past, seen, tapped)) < SAME_SURFACE_PIXELS {
            let tap = unpack_gathered(last_word(last_slot, tapped));
            sum += vec4f(tap.light, 1.0) * ((1.0 - abs(step.x)) * (1.0 - abs(step.y)));
            count = min(count, tap.count);
            least = min(least, tap.light);
            greatest = max(greatest, tap.light);
        }
    }
    let range = greatest - least;
    let contrast = max(max(range.x, range.y), range.z);
    let most = clamp(RESAMPLED_RAYS_AT_FULL_CONTRAST / max(contrast * contrast, 1e-6), RESAMPLED_RAYS.x, RESAMPLED_RAYS.y);
    let is_even = (contrast == 0.0) & all(least * (1.0 - least) < vec3f(1e-3));
    let kept = select(min(count, u32(most)), CONVERGED_RAYS - u32(is_probed(site, screen_constants().noise_frame)), is_even);
    var light = saturate(sum.xyz / max(sum.w, LEAST_WEIGHT));
    if (contrast > SHARP_CONTRAST) & (sum.w > 0.999) {
        // The clamp stops ringing, and keeps other surfaces out.
        light = clamp(cubic_light(past.place.xy, site.layer, last_slot), least, greatest);
    }
    return Gathered(light, select(0u, kept, sum.w > LEAST_WEIGHT));
}

// A pixel's packed history, with a count of 0 if it has none.
fn history_at(site: ShadecastSite, seen: Seen, page: Page) -> u32 {
    let number = last_slot_of(page);
    var word = 0u;
    // The cases have separate conditions, since Mesa 22's software driver recompiles for each value of a uniform one.
    if (number != 0u) & (screen_constants().is_still != 0u) {
        word = select(0u, last_word(number - 1u, site), last_depth(site) == depth_of(site));
    }
    if (number != 0u) & (screen_constants().is_still == 0u) {
        word = pack_gathered(resample(site, seen, number - 1u), 0.5);
    }
    return word;
}
