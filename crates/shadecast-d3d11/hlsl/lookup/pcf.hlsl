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

float4 shadecast_tent_weights(float reach, ShadecastQuad quad) {
    return max(reach - abs(quad.x), 0) * max(reach - abs(quad.y), 0);
}

float shadecast_filter(ShadecastReceiver receiver, ShadecastView view) {
    ShadecastSurface surface = shadecast_surface(receiver, view);
    float reach = shadecast_pcf_radius + 1;
    // The corner of the first four texels, and how far past it the corners end.
    float2 first = floor(surface.texel - reach + 0.5) + 1;
    float end = 2 * ceil(reach);
    // The drift of the farthest texel serves for all.
    surface.tolerance += 2 * reach * surface.drift;
    surface.drift = 0;

    float total = 0, dark = 0, closest = SHADECAST_FAR;
    // The weight of the blocking texels that are only walls beside the receiver.
    float walls = 0;
    bool open_nearby = false;
    [loop] for (float2 at = 0; at.y < end; at = at.x + 2 < end ? float2(at.x + 2, at.y) : float2(0, at.y + 2)) {
        ShadecastQuad quad = shadecast_quad(surface, first + at);
        bool4 blocks = quad.lead > 0;
        float4 weights = shadecast_tent_weights(reach, quad);
        total += shadecast_sum(weights);
        open_nearby = open_nearby || any(!blocks && max(abs(quad.x), abs(quad.y)) <= 1);
        [branch] if (any(blocks)) {
            float4 blocked = blocks ? weights : 0;
            dark += shadecast_sum(blocked);
            walls += shadecast_sum(shadecast_passes_behind(surface, quad) ? blocked : 0);
            float4 leads = blocks ? quad.lead : SHADECAST_FAR;
            closest = min(closest, min(min(leads.x, leads.y), min(leads.z, leads.w)));
        }
    }

    // A wall starts from the receiver's plane, so its first texel is just above it.
    bool meets_wall = closest < SHADECAST_WALL * max(surface.texel_height.x, surface.texel_height.y);
    // Deep in a shadow nothing is excused, or light would seep in under bumpy casters.
    float excused = SHADECAST_USES_PLANE && meets_wall && open_nearby && dark < total ? walls : 0;
    return saturate(1 - (dark - excused) / total);
}
