// The map decides where it is sure, and a ray decides elsewhere (Hertel, Hormann and Westermann, "A Hybrid
// GPU Rendering Pipeline for Alias-Free Hard Shadows", 2009).
//
// Four texels that agree can still miss a wire or a crack between their centres. Any such thing has a
// silhouette, and every texel that a silhouette crosses is marked.

// Texels all round a receiver may be the rim of a pit that it lies in, unless they are this many widths above it.
const SHADECAST_PIT = 2.0;

// A neighbour that rises no faster than this from a lit texel is the receiver's own surface, curving.
const SHADECAST_CURVE = 0.3;

struct ShadecastVerdict {
    // The visibility, or -1 where the map cannot tell.
    lit: f32,
    // How far towards the light a caster can then be.
    reach: f32,
}

fn shadecast_map_verdict(receiver: ShadecastReceiver) -> ShadecastVerdict {
    let view = shadecast_find_view(receiver, receiver.first_view);
    var verdict = ShadecastVerdict(-1.0, receiver.reach);
    if view.found {
        let surface = shadecast_surface(receiver, view);
        let corner = floor(surface.texel + 0.5);
        let quad = shadecast_quad(surface, corner);
        let marks = shadecast_gather_distances(surface.place, corner);
        let plain = all(marks == vec4f(0.0));
        let width = max(surface.texel_height.x, surface.texel_height.y);
        let lit = any(quad.gap <= vec4f(0.0)) & all(quad.gap <= SHADECAST_CURVE * shadecast_cone(surface, quad));
        let dark = all(quad.lead > vec4f(SHADECAST_PIT * width));
        verdict.lit = select(-1.0, f32(lit), plain & (lit | dark));

        // With no silhouette here, the texels are on one unbroken surface, and nothing is before it.
        let highest = max(max(quad.gap.x, quad.gap.y), max(quad.gap.z, quad.gap.w));
        let rise = (2.0 * (max(highest, 0.0) + surface.tolerance) + 4.0 * width) / surface.height_scale;
        let distance = select(rise, rise * receiver.point.z * length(receiver.point), receiver.perspective);
        verdict.reach = select(verdict.reach, min(verdict.reach, distance), plain);
        // A mark between 0 and 1 means that the host may have drawn a caster here, which no ray can hit.
        if (shadecast_globals.traces == 0u) | (dot(marks, 1.0 - marks) > 0.1) {
            verdict.lit = shadecast_bilinear(surface, quad);
        }
    }
    verdict.lit = select(verdict.lit, abs(verdict.lit), shadecast_globals.traces == 0u);
    return verdict;
}

fn shadecast_shade(receiver: ShadecastReceiver, position: vec3f, normal: vec3f) -> f32 {
    let verdict = shadecast_map_verdict(receiver);
    if verdict.lit >= 0.0 {
        return verdict.lit;
    }
    // The host interpolated the position, which leaves it a few roundings off its triangle.
    let doubt = SHADECAST_EPSILON * (2.0 * dot(abs(normal), abs(position)) + 4.0 * distance(position, shadecast_globals.eye));
    return f32(!shadecast_is_blocked(position + normal * doubt, receiver.to_light, verdict.reach * 0.999999 - doubt, normal, receiver.sliver));
}

fn shadecast_needs_ray(receiver: ShadecastReceiver) -> bool {
    return shadecast_map_verdict(receiver).lit < 0.0;
}
