// Percentage-closer filtering under a tent (Reeves, Salesin and Cook, "Rendering Antialiased Shadows with
// Depth Maps", 1987), with each texel judged against the receiver's plane.

// The steepest wall, beside a lit receiver, that is not taken for a caster.
const SHADECAST_WALL = 6.0;

// Whether each texel is on a surface that, carried on to the receiver, would pass behind it.
fn shadecast_passes_behind(surface: ShadecastSurface, quad: ShadecastQuad) -> vec4<bool> {
    let gap = max(quad.gap, vec4f(-1.0));
    // A crease spoils one of the two differences along each axis, so give the texel the benefit of both.
    let along_x = gap.yw - gap.xz;
    let along_y = gap.zw - gap.xy;
    let fall = max(quad.x * along_x.x, quad.x * along_x.y) + max(quad.y * along_y.x, quad.y * along_y.y);
    let cone = shadecast_cone(surface, quad);
    return (gap - fall < 0.25 * cone) & (quad.lead < SHADECAST_WALL * cone);
}

fn shadecast_tent_weights(reach: f32, quad: ShadecastQuad) -> vec4f {
    return max(reach - abs(quad.x), vec4f(0.0)) * max(reach - abs(quad.y), vec4f(0.0));
}

fn shadecast_filter(receiver: ShadecastReceiver, view: ShadecastView) -> f32 {
    let surface = shadecast_surface(receiver, view);
    let reach = shadecast_globals.pcf_radius + 1.0;
    // The corner of the first four texels, and how far past it the corners end.
    let first = floor(surface.texel - reach + 0.5) + 1.0;
    let end = 2.0 * ceil(reach);
    // The plane at four texels round the receiver, with the drift of the farthest, so that the loop only shifts it.
    let doubt = surface.tolerance + 2.0 * reach * surface.drift;
    let plane = surface.slope.x * SHADECAST_QUAD_X + surface.slope.y * SHADECAST_QUAD_Y + doubt;

    var total = 0.0;
    var dark = 0.0;
    // The weight of the blocking texels that are only walls beside the receiver.
    var walls = 0.0;
    var open_nearby = false;
    var closest = SHADECAST_FAR;
    var at = vec2f(0.0);
    loop {
        let offset = first + at - surface.texel;
        let above = shadecast_heights(shadecast_gather_depths(surface.place, first + at)) - surface.height;
        let gap = above - (plane + dot(surface.slope, offset));
        let quad = ShadecastQuad(offset.x + SHADECAST_QUAD_X, offset.y + SHADECAST_QUAD_Y, gap, min(gap, above));
        let blocks = quad.lead > vec4f(0.0);
        let weights = shadecast_tent_weights(reach, quad);
        total += shadecast_sum(weights);
        open_nearby |= any(!blocks & (abs(quad.x) <= vec4f(1.0)) & (abs(quad.y) <= vec4f(1.0)));
        if any(blocks) {
            let blocked = select(vec4f(0.0), weights, blocks);
            dark += shadecast_sum(blocked);
            walls += shadecast_sum(select(vec4f(0.0), blocked, shadecast_passes_behind(surface, quad)));
            let leads = select(vec4f(SHADECAST_FAR), quad.lead, blocks);
            closest = min(closest, min(min(leads.x, leads.y), min(leads.z, leads.w)));
        }
        at = select(vec2f(0.0, at.y + 2.0), vec2f(at.x + 2.0, at.y), at.x + 2.0 < end);
        continuing {
            break if at.y >= end;
        }
    }

    // A wall starts from the receiver's plane, so its first texel is just above it.
    let meets_wall = closest < SHADECAST_WALL * max(surface.texel_height.x, surface.texel_height.y);
    // Deep in a shadow nothing is excused, or light would seep in under bumpy casters.
    let excused = select(0.0, walls, SHADECAST_AUTO_BIAS & meets_wall & open_nearby & (dark < total));
    return saturate(1.0 - (dark - excused) / total);
}
