// Percentage-closer filtering under a tent (Reeves, Salesin and Cook, "Rendering Antialiased Shadows with
// Depth Maps", 1987), with each texel judged against the receiver's plane.

// The steepest wall, beside a lit receiver, that is not taken for a caster.
static const float SHADECAST_WALL = 6;

// Whether each texel is on a surface that, carried on to the receiver, would pass behind it.
bool4 shadecast_passes_behind(ShadecastSurface surface, ShadecastQuad quad) {
    float4 gap = max(quad.gap, -1);
    // A crease spoils one of the two differences along each axis, so give the texel the benefit of both.
    float2 along_x = gap.yw - gap.xz;
    float2 along_y = gap.zw - gap.xy;
    float4 fall = max(quad.x * along_x.x, quad.x * along_x.y) + max(quad.y * along_y.x, quad.y * along_y.y);
    float4 cone = shadecast_cone(surface, quad);
    return gap - fall < 0.25 * cone && quad.lead < SHADECAST_WALL * cone;
}

// The tent's texels, visited four at a time.
struct ShadecastTent {
    float reach;
    // The corner of the first four, and how far past it the corners end.
    float2 first;
    float end;
};

float4 shadecast_tent_weights(ShadecastTent tent, float2 offset) {
    float4 sides = max(tent.reach - abs(offset.xxyy + float4(-0.5, 0.5, -0.5, 0.5)), 0);
    return sides.xyxy * sides.zzww;
}

float2 shadecast_next_corner(ShadecastTent tent, float2 at) {
    return at.x + 2 < tent.end ? float2(at.x + 2, at.y) : float2(0, at.y + 2);
}

// The weight of the blocking texels that are only walls beside the receiver.
float shadecast_walls(ShadecastSurface surface, ShadecastTent tent) {
    float4 walls = 0;
    bool open_nearby = false;
    [loop] for (float2 at = 0; at.y < tent.end; at = shadecast_next_corner(tent, at)) {
        ShadecastQuad quad = shadecast_quad(surface, tent.first + at);
        bool4 blocks = quad.lead > 0;
        float4 weights = shadecast_tent_weights(tent, tent.first + at - surface.texel);
        walls += blocks && shadecast_passes_behind(surface, quad) ? weights : 0;
        open_nearby = open_nearby || any(!blocks && max(abs(quad.x), abs(quad.y)) <= 1);
    }
    // Deep in a shadow nothing is excused, or light would seep in under bumpy casters.
    return open_nearby ? shadecast_sum(walls) : 0;
}

float shadecast_filter(ShadecastReceiver receiver, ShadecastView view) {
    ShadecastSurface surface = shadecast_surface(receiver, view);
    float reach = shadecast_pcf_radius + 1;
    ShadecastTent tent = { reach, floor(surface.texel - reach + 0.5) + 1, 2 * ceil(reach) };
    surface.tolerance += 2 * reach * surface.drift;
    surface.drift = 0;

    // `shadecast_quad`'s test, with all that can be taken out of the loop.
    float4 plane = surface.slope.x * float4(-0.5, 0.5, -0.5, 0.5) + surface.slope.y * float4(-0.5, -0.5, 0.5, 0.5);
    plane += surface.height + surface.tolerance;
    float least = max(surface.height, 0.5 * shadecast_towards_light - 0.5);
    float total = 0, dark = 0, closest = SHADECAST_FAR;
    [loop] for (float2 at = 0; at.y < tent.end; at = shadecast_next_corner(tent, at)) {
        float2 offset = tent.first + at - surface.texel;
        float4 heights = shadecast_gather_depths(surface.place, tent.first + at) * shadecast_towards_light;
        float4 lead = heights - max(plane + dot(surface.slope, offset), least);
        float4 weights = shadecast_tent_weights(tent, offset);
        total += shadecast_sum(weights);
        dark += shadecast_sum(lead > 0 ? weights : 0);
        float4 leads = lead > 0 ? min(lead, closest) : closest;
        closest = min(min(leads.x, leads.y), min(leads.z, leads.w));
    }

    // A wall starts from the receiver's plane, so its first texel is just above it.
    float wall = SHADECAST_WALL * max(surface.texel_height.x, surface.texel_height.y);
    [branch] if (SHADECAST_USES_PLANE && dark < total && closest < wall) {
        dark -= shadecast_walls(surface, tent);
    }
    return saturate(1 - dark / total);
}
