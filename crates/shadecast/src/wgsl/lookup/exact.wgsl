// The map decides where it is sure, and a ray decides elsewhere (Hertel, Hormann and Westermann, "A Hybrid
// GPU Rendering Pipeline for Alias-Free Hard Shadows", 2009).
//
// Four texels that agree can still miss a wire or a crack between their centres. Any such thing has a
// silhouette, and every texel that a silhouette crosses is marked.

// Texels all round a receiver may be the rim of a pit that it lies in, unless they are this many widths above it.
const SHADECAST_PIT = 2.0;

// The visibility, or -1 where the map cannot tell.
fn shadecast_map_verdict(receiver: ShadecastReceiver) -> f32 {
    let view = shadecast_find_view(receiver, receiver.first_view);
    var verdict = -1.0;
    if view.found {
        let surface = shadecast_surface(receiver, view);
        let corner = floor(surface.texel + 0.5);
        let quad = shadecast_quad(surface, corner);
        let plain = all(shadecast_gather_distances(surface.place, corner) == vec4f(0.0));
        let lit = all(quad.gap <= vec4f(0.0));
        let dark = all(quad.lead > vec4f(SHADECAST_PIT * max(surface.texel_height.x, surface.texel_height.y)));
        verdict = select(-1.0, f32(lit), plain & (lit | dark));
        if shadecast_globals.traces == 0u {
            verdict = shadecast_bilinear(surface, quad);
        }
    }
    return select(verdict, abs(verdict), shadecast_globals.traces == 0u);
}

fn shadecast_shade(receiver: ShadecastReceiver, position: vec3f, normal: vec3f) -> f32 {
    let verdict = shadecast_map_verdict(receiver);
    if verdict >= 0.0 {
        return verdict;
    }
    // The host interpolated the position, which leaves it a few roundings off its triangle.
    let doubt = SHADECAST_EPSILON * (2.0 * dot(abs(normal), abs(position)) + 4.0 * distance(position, shadecast_globals.eye));
    return f32(!shadecast_is_blocked(position + normal * doubt, receiver.to_light, receiver.reach * 0.999999 - doubt));
}

fn shadecast_needs_ray(receiver: ShadecastReceiver) -> bool {
    return shadecast_map_verdict(receiver) < 0.0;
}
