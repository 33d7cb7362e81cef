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
// How many texel widths an unbroken surface may rise between four texels, beyond twice the highest of them.
const SHADECAST_BULGE_WIDTHS = 4.0;
// The most quads of marks that are read under one footprint. A longer one casts its rays, which then costs less.
const SHADECAST_MOST_FOOTPRINT_QUADS = 32.0;
// A wall that holds a lamp can show in the map out to this many times the rounding error from the lamp.
const SHADECAST_LAMP_ROUNDINGS = 2048.0;
// A caster whose cosine to a smooth normal is over this is parallel to the receiver, as a roof is to a floor, and no facet of it.
const SHADECAST_PARALLEL = 0.99999;
// A receiver that lies this many pixels under a caster's plane is not shadowed by a facet of its own. Less would bring facets
// back to coarse meshes that fill the screen, and more casts rays deep in the shadows of other things.
const SHADECAST_DEEPEST_FACET_PIXELS = 64.0;

struct ShadecastVerdict {
    // The visibility, or -1 where the map cannot tell.
    lit: f32,
    // How far towards the light a caster can be, which bounds the ray where the map cannot tell.
    t_max: f32,
    // The map's own answer where there may be casters that no ray can hit, and elsewhere 1.
    filtered: f32,
}

// Whether four texels show the receiver to be lit. Too small a bias costs only a ray here, while too large a one hides
// a caster, so this leaves out the allowance for the few rasterisers that snap coarsely.
fn shadecast_is_surely_lit(plane: ShadecastPlane, quad: ShadecastQuad) -> bool {
    let above_plane = quad.above_plane + shadecast_snapping_error(plane.slope, SHADECAST_COARSEST_SNAP - SHADECAST_USUAL_SNAP);
    return any(above_plane <= vec4f(0.0)) & all(above_plane <= SHADECAST_CURVE_SLOPE * shadecast_unit_rise(plane, quad));
}

// The change in height for each texel, across and down, of the surface that four texels show.
fn shadecast_gradient(heights: vec4f) -> vec2f {
    // No stored height is under -1, so this clamps only the empty texels.
    let tamed = max(heights, vec4f(-2.0));
    return vec2f(dot(tamed, SHADECAST_QUAD_X), dot(tamed, SHADECAST_QUAD_Y));
}

// The z of a height in the receiver's view.
fn shadecast_z_of(receiver: ShadecastReceiver, map: ShadecastMap, height: f32) -> f32 {
    let scaled = (height - map.offset) / map.scale;
    return select(scaled, 1.0 / max(scaled, SHADECAST_TINY), receiver.perspective);
}

// Whether four texels may show a caster that a ray ignores: a facet of the receiver's own smooth surface, a mesh within
// its tolerance, or a wall that holds the lamp. `least_z` is the z of the receiver's point nearest to the light.
fn shadecast_may_be_excused(receiver: ShadecastReceiver, map: ShadecastMap, plane: ShadecastPlane, heights: vec4f, least_z: f32) -> bool {
    // This undoes the way in which `shadecast_tangent_plane` gets a slope from a normal.
    let slope = shadecast_gradient(heights) / plane.texel_height;
    let off_axis = select(vec2f(0.0), receiver.point.xy / receiver.point.z, receiver.perspective);
    let normal = shadecast_unit(vec3f(-slope, dot(slope, off_axis) - 1.0));
    let likeness = dot(normal, receiver.smooth_normal);
    let z = shadecast_z_of(receiver, map, max(max(heights.x, heights.y), max(heights.z, heights.w)));
    let is_near = (least_z - z) * abs(normal.z) < SHADECAST_DEEPEST_FACET_PIXELS / SHADECAST_INTERPOLATION_PIXELS * receiver.interpolation_error;
    let may_be_own = is_near & (likeness > SHADECAST_NEIGHBOURING_FACET) & (likeness < SHADECAST_PARALLEL);

    let may_be_tolerated = (shadecast_globals.tolerance > 0.0) & (least_z - z < shadecast_tolerated_distance(shadecast_globals.tolerance, min(abs(receiver.cosine), abs(normal.z))));
    let rounding = map.caster_rounding + SHADECAST_EPSILON * dot(abs(shadecast_globals.origin + shadecast_globals.eye), vec3f(1.0));
    return may_be_own | may_be_tolerated | (receiver.perspective & (z < SHADECAST_LAMP_ROUNDINGS * rounding));
}

// Whether four texels shadow all of a footprint of `reach` texels. A caster that falls to the plane there is a crease.
fn shadecast_is_surely_dark(plane: ShadecastPlane, quad: ShadecastQuad, reach: vec2f) -> bool {
    let fall = dot(abs(shadecast_gradient(quad.above_plane)), reach);
    return all(quad.above_both > vec4f(SHADECAST_PIT_WIDTHS * shadecast_texel_width(plane))) & all(quad.above_plane > vec4f(fall));
}

// Half the size of a box round the footprint, in texels.
fn shadecast_footprint_reach(receiver: ShadecastReceiver, view: ShadecastView) -> vec2f {
    let off_axis = select(vec2f(0.0), receiver.point.xy / receiver.point.z, receiver.perspective);
    let across = receiver.footprint.across.xy - off_axis * receiver.footprint.across.z;
    let down = receiver.footprint.down.xy - off_axis * receiver.footprint.down.z;
    return 0.5 * (abs(across) + abs(down)) / shadecast_texel_size(receiver, view);
}

// After the quad round the corner `at`, the next one that is needed to cover the corners from `first` to `last`.
fn shadecast_next_quad(at: vec2f, first: vec2f, last: vec2f) -> vec2f {
    return select(vec2f(first.x, at.y + 2.0), vec2f(at.x + 2.0, at.y), at.x < last.x);
}

// Whether no texel is marked in the quads that cover the corners from `first` to `last`.
fn shadecast_is_unmarked(tile: ShadecastTile, first: vec2f, last: vec2f) -> bool {
    var at = first;
    var is_unmarked: bool;
    loop {
        is_unmarked = all(shadecast_gather_marks(tile, min(at, last)) == vec4f(0.0));
        at = shadecast_next_quad(at, first, last);
        continuing {
            break if !is_unmarked | (at.y >= last.y + 2.0);
        }
    }
    return is_unmarked;
}

// How far above the plane the highest texel is, in the quads from `first` to `last`, or 0.
fn shadecast_highest_texel(plane: ShadecastPlane, first: vec2f, last: vec2f) -> f32 {
    var at = first;
    var highest = vec4f(0.0);
    loop {
        highest = max(highest, shadecast_quad(plane, min(at, last)).above_plane);
        at = shadecast_next_quad(at, first, last);
        continuing {
            break if at.y >= last.y + 2.0;
        }
    }
    return max(max(highest.x, highest.y), max(highest.z, highest.w));
}

// Whatever blocks a ray, the light sees some surface along it. That surface runs on to a texel's centre, or ends in a
// silhouette, so the `highest` texel round it bounds the distance to it, if silhouettes have left their heights there.
// Under perspective a height is 1 / z, so dz = z² dh, and the ray is |p| / z as long.
fn shadecast_distance_to_surface(receiver: ShadecastReceiver, view: ShadecastView, plane: ShadecastPlane, highest: f32) -> f32 {
    let plane_rise = plane.error_bound + abs(plane.slope.x) + abs(plane.slope.y);
    let rise = (2.0 * (highest + plane_rise) + SHADECAST_BULGE_WIDTHS * shadecast_texel_width(plane)) / plane.height_scale;
    let under_sun = select(rise, SHADECAST_HUGE, rise >= receiver.point.z - view.depths.x);
    return select(under_sun, rise * receiver.point.z * length(receiver.point), receiver.perspective);
}

// The verdict of a view that holds the receiver. Without `traces` it is always sure, and `bounds` shortens `t_max`.
fn shadecast_view_verdict(receiver: ShadecastReceiver, view: ShadecastView, map: ShadecastMap, traces: bool, bounds: bool) -> ShadecastVerdict {
    let plane = shadecast_plane_in(receiver, view, map);
    let corner = shadecast_nearest_corner(plane);
    let heights = shadecast_heights(shadecast_gather_depths(plane.tile, corner));
    let quad = shadecast_quad_of(plane, corner, heights);
    // A mark is 1 on a silhouette or under glass, and a half where there may be a caster that no ray can hit.
    let marks = shadecast_gather_marks(plane.tile, corner);
    let is_unmarked = all(marks == vec4f(0.0));
    let reach = shadecast_footprint_reach(receiver, view);
    let is_lit = shadecast_is_surely_lit(plane, quad);
    let is_dark = shadecast_is_surely_dark(plane, quad, reach) & !shadecast_may_be_excused(receiver, map, plane, heights, receiver.point.z);

    // With no mark under the footprint, the light sees one unbroken surface there, and the answer at its centre holds all over it.
    let first = min(floor(plane.texel - reach) + 1.0, corner);
    let last = max(floor(plane.texel + reach), corner);
    let quads = ceil(0.5 * (last - first)) + 1.0;
    let is_within_quad = all(first == last);
    let can_be_read = (quads.x * quads.y <= SHADECAST_MOST_FOOTPRINT_QUADS) & (max(reach.x, reach.y) < view.room + 1.0);
    var is_sure = is_unmarked & (is_lit | is_dark) & (is_within_quad | can_be_read);
    if is_sure & !is_within_quad {
        is_sure = shadecast_is_unmarked(plane.tile, first, last);
    }

    var verdict = ShadecastVerdict(select(-1.0, f32(is_lit), is_sure), receiver.t_max, 1.0);
    let marks_bound = select(is_within_quad & is_unmarked, is_within_quad | can_be_read, shadecast_globals.marks_write_depth != 0u);
    if bounds & !is_sure & marks_bound {
        // A footprint may leave the plane of a smooth normal by up to its own length.
        let slack = dot(abs(receiver.footprint.across) + abs(receiver.footprint.down), vec3f(0.5));
        verdict.t_max = min(verdict.t_max, shadecast_distance_to_surface(receiver, view, plane, shadecast_highest_texel(plane, first, last)) + slack);
    }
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
        verdict = shadecast_view_verdict(receiver, view, shadecast_map(view.address), traces, true);
    }
    return verdict;
}

// The light that gets past the casters that no ray can hit. A ray is cast beneath them only in a scene with glass.
fn shadecast_past_untraced(verdict: ShadecastVerdict) -> f32 {
    return select(1.0, verdict.filtered, SHADECAST_HAS_GLASS);
}

// A single ray from the surface's centre.
fn shadecast_ray(receiver: ShadecastReceiver, surface: ShadecastSurface, t_max: f32) -> ShadecastRay {
    // Without the host's normal, the camera's side is the only one that is known to be clear.
    let to_eye = shadecast_to_eye(surface.position);
    let clear_side = select(to_eye, surface.normal, surface.is_given);
    let offset = shadecast_ray_offset(surface.position, clear_side);
    var ray: ShadecastRay;
    ray.origin = surface.position + clear_side * offset;
    ray.direction = receiver.to_light;
    // The ray stops short by its own rounding, so that a surface through the light does not block it.
    ray.t_max = t_max * (1.0 - 8.0 * SHADECAST_EPSILON) - offset;
    ray.layers = shadecast_table_texel(receiver.layers_address).x;
    ray.convergence = select(0.0, 1.0 / max(length(receiver.point), SHADECAST_TINY), receiver.perspective);
    ray.normal = select(to_eye, surface.normal, any(surface.normal != vec3f(0.0)));
    ray.is_given = surface.is_given;
    ray.may_be_smooth = surface.may_be_smooth;
    ray.interpolation_error = receiver.interpolation_error;
    return ray;
}

// The mean light of one ray, or of `count` packets.
fn shadecast_mean_light(first: ShadecastRay, count: u32) -> vec3f {
    var ray = first;
    var sum = vec3f(0.0);
    for (var index = 0u; index < count; index++) {
        let tally = shadecast_trace(ray);
        sum += shadecast_light_of(tally, ~tally.doubt.details);
        let doubted = shadecast_light_of(tally, tally.doubt.details);
        if any(doubted > vec3f(0.0)) {
            sum += doubted * shadecast_excused_share(tally.doubt, shadecast_find_evidence(ray, tally.doubt));
        }
        ray = shadecast_next_packet(ray, index, count);
    }
    return sum / (f32(count) * select(1.0, 8.0, ray.is_packet));
}

// The light that reaches a surface's footprint, by so many packets of rays where the map is unsure. With no packets,
// one ray gives the light at the centre.
fn shadecast_shade_by(receiver: ShadecastReceiver, surface: ShadecastSurface, traces: bool, packets: u32) -> vec3f {
    let verdict = shadecast_map_verdict(receiver, traces);
    var lit = vec3f(verdict.lit);
    if verdict.lit < 0.0 {
        var ray = shadecast_ray(receiver, surface, verdict.t_max);
        ray.is_packet = (packets != 0u) & any(surface.footprint.across != vec3f(0.0));
        ray.footprint = shadecast_pack_footprint(surface.footprint);
        lit = shadecast_mean_light(ray, select(1u, packets, ray.is_packet)) * shadecast_past_untraced(verdict);
    }
    return lit;
}

fn shadecast_shade(receiver: ShadecastReceiver, surface: ShadecastSurface) -> vec3f {
    return shadecast_shade_by(receiver, surface, shadecast_globals.traces != 0u, shadecast_globals.packets);
}

fn shadecast_needs_ray(receiver: ShadecastReceiver) -> bool {
    return shadecast_map_verdict(receiver, shadecast_globals.traces != 0u).lit < 0.0;
}
