// The point whose shadow is asked for, and the patch of surface that its pixel covers.

// A pixel's square, projected along the line of sight onto a surface's plane. Its sides are the steps to the next pixel on the
// right and to the next one down, in world units. Both are 0 where a lookup answers for the pixel's centre alone.
struct ShadecastFootprint {
    across: vec3f,
    down: vec3f,
}

struct ShadecastSurface {
    position: vec3f,
    // A unit vector, or 0 for a point that faces every way.
    normal: vec3f,
    // Whether the position and the normal come from the host's shader. Otherwise they may be estimates from a depth buffer.
    is_given: bool,
    // False where the triangle is known to be shaded flat.
    may_be_smooth: bool,
    footprint: ShadecastFootprint,
}

// The longest side of a footprint, in pixels. More would antialias ground that is seen at under 4°, and have the rays of
// outlines search far from their surface.
const SHADECAST_LONGEST_FOOTPRINT = 16.0;
// How many pixels a rasteriser may move a vertex: two steps of a 4-bit grid, since clipping rounds it once before.
const SHADECAST_MOST_SNAPPING = 0.125;
// The bits of 1e19, which is past every coordinate that the library accepts. Those of infinity and NaN are greater.
const SHADECAST_BITS_OF_FARTHEST = 0x5f0ac723u;

// Tests the bits, since a compiler may assume that no float is NaN.
fn shadecast_is_finite(v: vec3f) -> bool {
    return all((bitcast<vec3u>(v) & vec3u(0x7fffffffu)) < vec3u(SHADECAST_BITS_OF_FARTHEST));
}

fn shadecast_finite_or_zero(v: vec3f) -> vec3f {
    return bitcast<vec3f>(bitcast<vec3u>(v) & vec3u(select(0u, 0xffffffffu, shadecast_is_finite(v))));
}

// `length`, for a vector whose square may overflow or vanish.
fn shadecast_length(v: vec3f) -> f32 {
    let size = max(dot(abs(v), vec3f(1.0)), SHADECAST_TINY);
    return size * length(v / size);
}

// `normalize`, for a vector whose square may overflow or vanish. Zero stays zero.
fn shadecast_unit(v: vec3f) -> vec3f {
    let scaled = v / max(dot(abs(v), vec3f(1.0)), SHADECAST_TINY);
    return scaled * inverseSqrt(max(dot(scaled, scaled), SHADECAST_TINY));
}

// Packs a normal in ten bits for each coordinate. A unit vector never packs to 0.
fn shadecast_pack_normal(normal: vec3f) -> u32 {
    let fields = vec3u(normal * 511.0 + 511.5) << vec3u(0u, 10u, 20u);
    return fields.x | fields.y | fields.z;
}

fn shadecast_unpack_normal(bits: u32) -> vec3f {
    return vec3f((vec3u(bits) >> vec3u(0u, 10u, 20u)) & vec3u(1023u)) / 511.0 - 1.0;
}

// A unit vector along the line of sight, from a position towards the camera.
fn shadecast_to_eye(position: vec3f) -> vec3f {
    return shadecast_unit(select(shadecast_globals.backwards, shadecast_globals.eye - position, shadecast_globals.pixel_size.y > 0.0));
}

// A pixel's height at a distance from the eye, in world units.
fn shadecast_pixel_size(from_eye: f32) -> f32 {
    return shadecast_globals.pixel_size.x + shadecast_globals.pixel_size.y * from_eye;
}

// `step` over `divisor`, but no longer than a footprint's side may be at this position.
fn shadecast_footprint_side(position: vec3f, step: vec3f, divisor: f32) -> vec3f {
    let longest = SHADECAST_LONGEST_FOOTPRINT * shadecast_pixel_size(distance(position, shadecast_globals.eye));
    let least_divisor = max(shadecast_length(step) / max(longest, SHADECAST_TINY), SHADECAST_TINY);
    return shadecast_finite_or_zero(step * select(-1.0, 1.0, divisor >= 0.0) / max(abs(divisor), least_divisor));
}

// With the rows r of the camera's matrix, a step d changes a point's device coordinates (x, y) by
//
//     ((r₀ - x r₃) · d, (r₁ - y r₃) · d) / w
//
// Each side of the footprint is across the normal and one of those two vectors, and moves the other coordinate by a pixel.
fn shadecast_footprint(position: vec3f, normal: vec3f) -> ShadecastFootprint {
    let rows = transpose(shadecast_globals.clip_from_position);
    let clip = shadecast_globals.clip_from_position * vec4f(position, 1.0);
    let w = max(abs(clip.w), SHADECAST_TINY);
    let per_x = rows[0].xyz - rows[3].xyz * (clip.x / w);
    let per_y = rows[1].xyz - rows[3].xyz * (clip.y / w);
    let across = shadecast_unit(cross(per_y, normal));
    let down = shadecast_unit(cross(per_x, normal));
    let pixel = shadecast_globals.pixel_in_device_coordinates * w;
    return ShadecastFootprint(shadecast_footprint_side(position, across * pixel.x, dot(per_x, across)), shadecast_footprint_side(position, down * pixel.y, dot(per_y, down)));
}

// From a position to its pixel's centre, in sides of the footprint, if the rasteriser's snapping explains the distance. That
// changes from frame to frame, and would make edges crawl. A point that is farther off is there on purpose, and gets 0.
fn shadecast_snapping_of(position: vec3f) -> vec2f {
    let clip = shadecast_globals.clip_from_position * vec4f(position, 1.0);
    let to_centre = 0.5 - fract((clip.xy / max(abs(clip.w), SHADECAST_TINY) + 1.0) / shadecast_globals.pixel_in_device_coordinates);
    return select(vec2f(0.0), to_centre, all(abs(to_centre) < vec2f(SHADECAST_MOST_SNAPPING)));
}

// A flat-shaded point with no footprint.
fn shadecast_point(position: vec3f, normal: vec3f) -> ShadecastSurface {
    return ShadecastSurface(position, normal, dot(normal, normal) > 0.0, false, ShadecastFootprint(vec3f(0.0), vec3f(0.0)));
}

// The surface that a host's shader asks about. A normal that has no direction counts as facing every way.
fn shadecast_surface(position: vec3f, normal: vec3f) -> ShadecastSurface {
    var surface = shadecast_point(shadecast_finite_or_zero(position), shadecast_unit(shadecast_finite_or_zero(normal)));
    surface.may_be_smooth = surface.is_given;
    if shadecast_globals.packets != 0u {
        surface.footprint = shadecast_footprint(surface.position, select(shadecast_to_eye(surface.position), surface.normal, surface.is_given));
        let steps = shadecast_snapping_of(surface.position);
        surface.position += shadecast_finite_or_zero(surface.footprint.across * steps.x + surface.footprint.down * steps.y);
    }
    return surface;
}
