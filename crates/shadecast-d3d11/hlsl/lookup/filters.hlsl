// The filters. Each defines `shadecast_filter`.

#if SHADECAST_FILTER == SHADECAST_POINT || SHADECAST_FILTER == SHADECAST_LINEAR

float shadecast_filter(ShadecastReceiver receiver, ShadecastView view) {
    ShadecastSurface surface = shadecast_surface(receiver, view);
    bool one_texel = SHADECAST_FILTER == SHADECAST_POINT;
    float2 texel = one_texel ? floor(surface.texel) + 0.5 : surface.texel;
    float lit;
    if (!SHADECAST_USES_PLANE) {
        lit = shadecast_compare(surface.place, texel, saturate(-surface.height));
    } else if (one_texel) {
        float above = shadecast_heights(shadecast_read_depth(surface.place, texel)).x - surface.height;
        lit = above <= max(dot(surface.slope, texel - surface.texel) + surface.tolerance + surface.drift, 0);
    } else {
        lit = shadecast_bilinear(surface);
    }
    return lit;
}

#elif SHADECAST_FILTER == SHADECAST_PCF
#include "pcf.hlsl"
#elif SHADECAST_FILTER == SHADECAST_EDGE
#include "edge.hlsl"
#else
#include "soft.hlsl"
#endif
