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

fn shadecast_filter(receiver: ShadecastReceiver, view: ShadecastView) -> f32 {
    let surface = shadecast_surface(receiver, view);
    let reach = shadecast_globals.pcf_radius + 1.0;
    let first = floor(surface.texel - reach + 0.5) + 1.0;
    let end = 2.0 * ceil(reach);
    var total = vec4f(0.0);
    var blocked = vec4f(0.0);
    var blocked_but_for_walls = vec4f(0.0);
    var open_nearby = false;
    var at = vec2f(0.0);
    loop {
        let quad = shadecast_quad(surface, first + at);
        let weights = max(reach - abs(quad.x), vec4f(0.0)) * max(reach - abs(quad.y), vec4f(0.0));
        let blocks = quad.lead > vec4f(0.0);
        total += weights;
        blocked += select(vec4f(0.0), weights, blocks);
        blocked_but_for_walls += select(vec4f(0.0), weights, blocks & !shadecast_passes_behind(surface, quad));
        open_nearby |= any(!blocks & (max(abs(quad.x), abs(quad.y)) <= vec4f(1.0)));
        at = select(vec2f(0.0, at.y + 2.0), vec2f(at.x + 2.0, at.y), at.x + 2.0 < end);
        continuing {
            break if at.y >= end;
        }
    }
    // Deep in a shadow nothing is excused, or light would seep in under bumpy casters.
    let counted = select(blocked, blocked_but_for_walls, open_nearby & SHADECAST_AUTO_BIAS);
    return 1.0 - shadecast_sum(counted) / shadecast_sum(total);
}
