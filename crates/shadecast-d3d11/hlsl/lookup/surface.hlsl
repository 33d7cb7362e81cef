// The receiver's plane in a map, against which texels are judged (Dou, Yan, Kerzner, Dai and Wyman,
// "Adaptive Depth Bias for Shadow Maps", 2014).
//
// A height is a stored depth, signed so that it grows towards the light. It is linear in texels on any plane.

// How far the rasteriser may move a vertex, in texels: four steps of its 8-bit grid.
static const float SHADECAST_SNAP = 1.0 / 64;
// The error of a normal that comes from derivatives or a G-buffer, in radians.
static const float SHADECAST_TILT = 4e-4;
// Where a wall meets a lit floor, the wall's texels are above the floor's plane and yet shade nothing.
// Such a neighbour rises no faster than this from the receiver.
static const float SHADECAST_CREASE = 1.5;

#define SHADECAST_USES_PLANE (SHADECAST_BIAS == SHADECAST_AUTO_BIAS)

struct ShadecastSurface {
    uint place;
    float2 texel;
    float height;
    // The plane's rise for each texel.
    float2 slope;
    // What rounding can add to a height: everywhere, and for each texel from the receiver.
    float tolerance;
    float drift;
    // The height of one texel's width and one texel's height, stood on end.
    float2 texel_height;
    // The size of one unit of z, or of 1 / z, as a height.
    float height_scale;
};

ShadecastSurface shadecast_surface(ShadecastReceiver receiver, ShadecastView view) {
    uint4 record = shadecast_table_texel(view.address + 2);
    float3 depth_line = asfloat(record.xyz);
    float scale = depth_line.x * shadecast_towards_light;
    float offset = depth_line.y * shadecast_towards_light;
    float3 normal = receiver.normal;
    float3 position = receiver.position;
    ShadecastSurface surface = (ShadecastSurface)0;
    surface.place = record.w;
    surface.texel = view.texel;

    if (SHADECAST_BIAS == SHADECAST_FIXED_BIAS) {
        float size = (receiver.perspective ? position.z : 1) / min(view.scale.x, view.scale.y);
        float3 moved = position + normal * (shadecast_bias.y * size);
        float2 shift = receiver.perspective ? moved.xy / moved.z - position.xy / position.z : moved.xy - position.xy;
        surface.texel = clamp(view.texel + shift * view.scale, view.margin, view.size - view.margin);
        position = moved;
    }
    float inverse_z = receiver.perspective ? 1 / position.z : 1;
    surface.height = (receiver.perspective ? inverse_z : position.z) * scale + offset;
    surface.height_scale = abs(scale);
    surface.texel_height = abs(scale) * inverse_z / view.scale;

    if (SHADECAST_BIAS == SHADECAST_FIXED_BIAS) {
        surface.height += shadecast_bias.x;
    } else if (SHADECAST_BIAS == SHADECAST_ANGLE_BIAS) {
        float cosine = receiver.perspective ? -dot(normal, normalize(position)) : -normal.z;
        surface.height -= clamp(shadecast_bias.x / max(acos(saturate(cosine)), 1e-6), 0, 0.1);
    } else {
        // Edge-on, the slope has no bound. With no normal at all, the plane faces the light.
        float facing = receiver.perspective ? -dot(normal, position) * inverse_z : -normal.z;
        float secant = 1 / max(facing, dot(normal, normal) > 0 ? 1e-3 : 1);
        surface.slope = -normal.xy * secant * surface.texel_height;
        float rounding = (receiver.rounding + 0.25 * receiver.sliver + 2 * depth_line.z) * secant * abs(scale) * inverse_z * inverse_z;
        float format = shadecast_depth_step + 2 * SHADECAST_EPSILON * (abs(surface.height) + abs(offset));
        surface.drift = SHADECAST_TILT * secant * secant * max(surface.texel_height.x, surface.texel_height.y);
        surface.tolerance = SHADECAST_SNAP * (abs(surface.slope.x) + abs(surface.slope.y)) + rounding + format;
    }
    return surface;
}

// Four texels round a corner.
struct ShadecastQuad {
    // From the receiver to their centres, in texels.
    float4 x;
    float4 y;
    // How far each is above the receiver's plane, beyond doubt.
    float4 gap;
    // The same, but no more than it is above the receiver itself. A texel blocks the light where this is positive.
    float4 lead;
};

float4 shadecast_heights(float4 depths) {
    return depths == 0.5 - 0.5 * shadecast_towards_light ? -SHADECAST_FAR : depths * shadecast_towards_light;
}

ShadecastQuad shadecast_quad(ShadecastSurface surface, float2 corner) {
    ShadecastQuad quad;
    quad.x = corner.x - surface.texel.x + float4(-0.5, 0.5, -0.5, 0.5);
    quad.y = corner.y - surface.texel.y + float4(-0.5, -0.5, 0.5, 0.5);
    float4 above = shadecast_heights(shadecast_gather_depths(surface.place, corner)) - surface.height;
    float4 doubt = surface.tolerance + surface.drift * (abs(quad.x) + abs(quad.y));
    quad.gap = above - (surface.slope.x * quad.x + surface.slope.y * quad.y + doubt);
    quad.lead = min(quad.gap, above);
    return quad;
}

// The gap of a slope of 1 that rises from the receiver.
float4 shadecast_cone(ShadecastSurface surface, ShadecastQuad quad) {
    return abs(quad.x) * surface.texel_height.x + abs(quad.y) * surface.texel_height.y;
}

float shadecast_sum(float4 values) {
    return (values.x + values.y) + (values.z + values.w);
}

float4 shadecast_bilinear_weights(ShadecastQuad quad) {
    return (1 - abs(quad.x)) * (1 - abs(quad.y));
}

// 1 for each of the nearest four texels that lets the light through.
float4 shadecast_lit_texels(ShadecastSurface surface, ShadecastQuad quad) {
    bool4 open = quad.lead <= 0;
    bool4 beside = quad.lead < SHADECAST_CREASE * shadecast_cone(surface, quad);
    return float4(open || (beside && any(open) && SHADECAST_USES_PLANE));
}

float shadecast_bilinear(ShadecastSurface surface) {
    ShadecastQuad quad = shadecast_quad(surface, floor(surface.texel + 0.5));
    return 1 - dot(1 - shadecast_lit_texels(surface, quad), shadecast_bilinear_weights(quad));
}
