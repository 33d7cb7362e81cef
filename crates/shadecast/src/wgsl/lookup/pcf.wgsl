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

// The tent's texels, visited four at a time.
struct ShadecastTent {
    reach: f32,
    // The corner of the first four, and how far past it the corners end.
    first: vec2f,
    end: f32,
}

fn shadecast_tent_weights(tent: ShadecastTent, offset: vec2f) -> vec4f {
    let sides = max(tent.reach - abs(offset.xxyy + vec4f(-0.5, 0.5, -0.5, 0.5)), vec4f(0.0));
    return sides.xyxy * sides.zzww;
}

fn shadecast_next_corner(tent: ShadecastTent, at: vec2f) -> vec2f {
    return select(vec2f(0.0, at.y + 2.0), vec2f(at.x + 2.0, at.y), at.x + 2.0 < tent.end);
}

// The weight of the blocking texels that are only walls beside the receiver.
fn shadecast_walls(surface: ShadecastSurface, tent: ShadecastTent) -> f32 {
    var walls = vec4f(0.0);
    var open_nearby = false;
    for (var at = vec2f(0.0); at.y < tent.end; at = shadecast_next_corner(tent, at)) {
        let quad = shadecast_quad(surface, tent.first + at);
        let blocks = quad.lead > vec4f(0.0);
        let weights = shadecast_tent_weights(tent, tent.first + at - surface.texel);
        walls += select(vec4f(0.0), weights, blocks & shadecast_passes_behind(surface, quad));
        open_nearby |= any(!blocks & (max(abs(quad.x), abs(quad.y)) <= vec4f(1.0)));
    }
    // Deep in a shadow nothing is excused, or light would seep in under bumpy casters.
    return select(0.0, shadecast_sum(walls), open_nearby);
}

fn shadecast_filter(receiver: ShadecastReceiver, view: ShadecastView) -> f32 {
    var surface = shadecast_surface(receiver, view);
    let reach = shadecast_globals.pcf_radius + 1.0;
    let tent = ShadecastTent(reach, floor(surface.texel - reach + 0.5) + 1.0, 2.0 * ceil(reach));
    surface.tolerance += 2.0 * reach * surface.drift;
    surface.drift = 0.0;

    // `shadecast_quad`'s test, with all that can be taken out of the loop.
    let plane = surface.slope.x * SHADECAST_QUAD_X + surface.slope.y * SHADECAST_QUAD_Y + (surface.height + surface.tolerance);
    let least = vec4f(max(surface.height, 0.5 * shadecast_globals.towards_light - 0.5));
    var total = 0.0;
    var dark = 0.0;
    var closest = SHADECAST_FAR;
    var at = vec2f(0.0);
    loop {
        let offset = tent.first + at - surface.texel;
        let heights = shadecast_gather_depths(surface.place, tent.first + at) * shadecast_globals.towards_light;
        let lead = heights - max(plane + dot(surface.slope, offset), least);
        let weights = shadecast_tent_weights(tent, offset);
        total += shadecast_sum(weights);
        dark += shadecast_sum(select(vec4f(0.0), weights, lead > vec4f(0.0)));
        let leads = select(vec4f(closest), min(lead, vec4f(closest)), lead > vec4f(0.0));
        closest = min(min(leads.x, leads.y), min(leads.z, leads.w));
        at = shadecast_next_corner(tent, at);
        continuing {
            break if at.y >= tent.end;
        }
    }

    // A wall starts from the receiver's plane, so its first texel is just above it.
    if SHADECAST_AUTO_BIAS & (dark < total) & (closest < SHADECAST_WALL * max(surface.texel_height.x, surface.texel_height.y)) {
        dark -= shadecast_walls(surface, tent);
    }
    return saturate(1.0 - dark / total);
}
