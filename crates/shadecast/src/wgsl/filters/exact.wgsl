// The map decides where it is sure, and a ray decides elsewhere (Hertel, Hormann and Westermann, "A Hybrid
// GPU Rendering Pipeline for Alias-Free Hard Shadows", 2009).
//
// Four texels that agree can still miss a wire or a crack between their centres. Any such thing has a
// silhouette, and every texel that a silhouette crosses is marked. The constants trade rays for the chance of a
// wrong pixel: `exact_casts_rays_near_edges_and_few_elsewhere` pins them one way, and `random_scenes.rs` the other.

// Texels all round a receiver may be the rim of a lit pit that it lies in, unless they are this many widths above it.
const SHADECAST_PIT_WIDTHS = 2.0;
// Beside a lit texel, one that rises at under this slope is the receiver's own surface, curving.
const SHADECAST_CURVE_SLOPE = 0.3;
// How many widths an unbroken surface may rise between four texels, beyond twice the highest of them.
const SHADECAST_BULGE_WIDTHS = 4.0;

struct ShadecastVerdict {
    // The visibility, or -1 where the map cannot tell.
    lit: f32,
    // How far towards the light a caster can then be.
    t_max: f32,
    // The map's own answer where there may be casters that no ray can hit, and elsewhere 1.
    filtered: f32,
}

// A bias that is too small costs only a ray here, while one that is too large hides a caster. So this takes back the
// allowance for the few rasterisers that snap coarsely.
fn shadecast_is_surely_lit(plane: ShadecastPlane, quad: ShadecastQuad) -> bool {
    let above_plane = quad.above_plane + shadecast_snapping_error(plane.slope, SHADECAST_COARSEST_SNAP - SHADECAST_USUAL_SNAP);
    return any(above_plane <= vec4f(0.0)) & all(above_plane <= SHADECAST_CURVE_SLOPE * shadecast_unit_rise(plane, quad));
}

fn shadecast_is_surely_dark(plane: ShadecastPlane, quad: ShadecastQuad) -> bool {
    return all(quad.above_both > vec4f(SHADECAST_PIT_WIDTHS * shadecast_texel_width(plane)));
}

// Whatever blocks a ray, the light sees some surface along it. That surface runs on to a texel's centre, or ends in a
// silhouette, so the highest of four texels bounds the distance to it, if silhouettes have left their heights there.
// Under perspective a height is 1 / z, so dz = z² dh, and the ray is |p| / z as long.
fn shadecast_distance_to_surface(receiver: ShadecastReceiver, view: ShadecastView, plane: ShadecastPlane, quad: ShadecastQuad) -> f32 {
    let highest = max(max(quad.above_plane.x, quad.above_plane.y), max(quad.above_plane.z, quad.above_plane.w));
    let plane_rise = plane.error_bound + abs(plane.slope.x) + abs(plane.slope.y);
    let rise = (2.0 * (max(highest, 0.0) + plane_rise) + SHADECAST_BULGE_WIDTHS * shadecast_texel_width(plane)) / plane.height_scale;
    let under_sun = select(rise, SHADECAST_HUGE, rise >= receiver.point.z - view.depths.x);
    return select(under_sun, rise * receiver.point.z * length(receiver.point), receiver.perspective);
}

// For a view that holds the receiver. Unless it `traces`, the map always answers.
fn shadecast_view_verdict(receiver: ShadecastReceiver, view: ShadecastView, map: ShadecastMap, traces: bool) -> ShadecastVerdict {
    let plane = shadecast_plane_in(receiver, view, map);
    let corner = shadecast_nearest_corner(plane);
    let quad = shadecast_quad(plane, corner);
    // A mark is 1 on a silhouette or under glass, and a half where there may be a caster that no ray can hit.
    let marks = shadecast_gather_marks(plane.tile, corner);
    let is_unmarked = all(marks == vec4f(0.0));
    let is_lit = shadecast_is_surely_lit(plane, quad);
    let is_bounded = is_unmarked | (shadecast_globals.marks_write_depth != 0u);
    let t_max = min(receiver.t_max, select(SHADECAST_HUGE, shadecast_distance_to_surface(receiver, view, plane, quad), is_bounded));
    var verdict = ShadecastVerdict(select(-1.0, f32(is_lit), is_unmarked & (is_lit | shadecast_is_surely_dark(plane, quad))), t_max, 1.0);
    if !traces | (dot(marks, 1.0 - marks) > 0.1) {
        // Glass is not in the map, so it still takes a ray.
        verdict.filtered = shadecast_bilinear(plane, quad);
        verdict.lit = select(verdict.filtered, -1.0, SHADECAST_HAS_GLASS & traces);
    }
    return verdict;
}

fn shadecast_map_verdict(receiver: ShadecastReceiver, traces: bool) -> ShadecastVerdict {
    let view = shadecast_find_view(receiver, receiver.first_view);
    var verdict = ShadecastVerdict(select(1.0, -1.0, traces), receiver.t_max, 1.0);
    if view.found {
        verdict = shadecast_view_verdict(receiver, view, shadecast_map(view.address), traces);
    }
    return verdict;
}

// What the casters that no ray can hit leave of a ray's answer. Only glass has a ray cast beneath them.
fn shadecast_past_untraced(verdict: ShadecastVerdict) -> f32 {
    return select(1.0, verdict.filtered, SHADECAST_HAS_GLASS);
}

// The light's layers and the camera's, from the texel before the light's first view.
fn shadecast_layers(receiver: ShadecastReceiver) -> vec2u {
    return shadecast_table_texel(receiver.first_view - SHADECAST_FACE_TEXELS * receiver.face - 1u).xy;
}

fn shadecast_ray(receiver: ShadecastReceiver, position: vec3f, normal: vec3f, t_max: f32) -> ShadecastRay {
    let offset = shadecast_ray_offset(position, normal);
    // The ray stops short by its own rounding, so that a surface through the light does not block it.
    let end = t_max * (1.0 - 8.0 * SHADECAST_EPSILON) - offset;
    return ShadecastRay(position + normal * offset, receiver.to_light, end, shadecast_layers(receiver), normal, true, receiver.interpolation_error);
}

fn shadecast_shade(receiver: ShadecastReceiver, position: vec3f, normal: vec3f) -> vec3f {
    let verdict = shadecast_map_verdict(receiver, shadecast_globals.traces != 0u);
    var lit = vec3f(verdict.lit);
    if verdict.lit < 0.0 {
        lit = shadecast_trace(shadecast_ray(receiver, position, normal, verdict.t_max)) * shadecast_past_untraced(verdict);
    }
    return lit;
}

fn shadecast_needs_ray(receiver: ShadecastReceiver) -> bool {
    return shadecast_map_verdict(receiver, shadecast_globals.traces != 0u).lit < 0.0;
}
