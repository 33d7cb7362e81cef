// Generated from shadecast's `filters/exact.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastVerdict {
    float lit_;
    float t_max;
    float past_untraced;
};

ShadecastVerdict shadecast_ConstructShadecastVerdict(float arg0, float arg1, float arg2) {
    ShadecastVerdict ret = (ShadecastVerdict)0;
    ret.lit_ = arg0;
    ret.t_max = arg1;
    ret.past_untraced = arg2;
    return ret;
}

bool shadecast_is_surely_lit(ShadecastPlane plane, ShadecastQuad quad)
{
    const float _e5 = shadecast_snapping_error(plane.slope, 0.046875);
    float4 above_plane = (quad.above_plane + (_e5).xxxx);
    const float4 _e12 = shadecast_unit_rise(plane, quad);
    return (any((above_plane <= (0.0).xxxx)) & all((above_plane <= (0.3 * _e12))));
}

bool shadecast_is_surely_dark(ShadecastPlane plane_1, ShadecastQuad quad_1)
{
    const float _e3 = shadecast_texel_width(plane_1);
    return all((quad_1.above_both > ((2.0 * _e3)).xxxx));
}

float shadecast_distance_to_surface(ShadecastReceiver receiver, ShadecastPlane plane_2, ShadecastQuad quad_2)
{
    float highest = max(max(quad_2.above_plane.x, quad_2.above_plane.y), max(quad_2.above_plane.z, quad_2.above_plane.w));
    const float _e20 = shadecast_texel_width(plane_2);
    float rise = (((2.0 * (max(highest, 0.0) + plane_2.error_bound)) + (4.0 * _e20)) / plane_2.height_scale);
    return (receiver.perspective ? ((rise * receiver.point_.z) * length(receiver.point_)) : rise);
}

ShadecastVerdict shadecast_map_verdict(ShadecastReceiver receiver_1)
{
    ShadecastVerdict verdict = (ShadecastVerdict)0;
    const ShadecastView _e2 = shadecast_find_view(receiver_1, receiver_1.first_view);
    uint _e5 = shadecast_globals.traces;
    bool traces = (_e5 != 0u);
    verdict = shadecast_ConstructShadecastVerdict((traces ? -1.0 : 1.0), receiver_1.t_max, 1.0);
    [branch] if (_e2.found) {
        const ShadecastPlane _e16 = shadecast_plane(receiver_1, _e2);
        const float2 _e17 = shadecast_nearest_corner(_e16);
        const ShadecastQuad _e18 = shadecast_quad(_e16, _e17);
        const float4 _e20 = shadecast_gather_marks(_e16.tile, _e17);
        bool is_unmarked = all((_e20 == (0.0).xxxx));
        const bool _e25 = shadecast_is_surely_lit(_e16, _e18);
        const bool _e28 = shadecast_is_surely_dark(_e16, _e18);
        verdict.lit_ = ((is_unmarked & (_e25 | _e28)) ? float(_e25) : -1.0);
        float _e35 = verdict.t_max;
        float _e37 = verdict.t_max;
        const float _e38 = shadecast_distance_to_surface(receiver_1, _e16, _e18);
        verdict.t_max = (is_unmarked ? min(_e37, _e38) : _e35);
        [branch] if ((!(traces) | (dot(_e20, ((1.0).xxxx - _e20)) > 0.1))) {
            const float _e49 = shadecast_bilinear(_e16, _e18);
            bool _e52 = SHADECAST_HAS_GLASS;
            verdict.lit_ = ((_e52 & traces) ? -1.0 : _e49);
            bool _e58 = SHADECAST_HAS_GLASS;
            verdict.past_untraced = (_e58 ? _e49 : 1.0);
        }
    }
    ShadecastVerdict _e61 = verdict;
    const ShadecastVerdict shadecastverdict = _e61;
    return shadecastverdict;
}

uint2 shadecast_layers(ShadecastReceiver receiver_2)
{
    const uint4 _e8 = shadecast_table_texel(((receiver_2.first_view - (SHADECAST_FACE_TEXELS * receiver_2.face)) - 1u));
    return _e8.xy;
}

float3 shadecast_shade(ShadecastReceiver receiver_3, float3 position, float3 normal)
{
    float3 lit_ = (float3)0;
    const ShadecastVerdict _e3 = shadecast_map_verdict(receiver_3);
    lit_ = (_e3.lit_).xxx;
    [branch] if ((_e3.lit_ < 0.0)) {
        const float _e10 = shadecast_ray_offset(position, normal);
        float t_max = ((_e3.t_max * 0.99999905) - _e10);
        const uint2 _e18 = shadecast_layers(receiver_3);
        ShadecastRay ray = shadecast_ConstructShadecastRay((position + (normal * _e10)), receiver_3.to_light, t_max, _e18, normal, receiver_3.interpolation_error);
        const float3 _e21 = shadecast_trace(ray);
        lit_ = (_e21 * _e3.past_untraced);
    }
    float3 _e24 = lit_;
    return _e24;
}

bool shadecast_needs_ray(ShadecastReceiver receiver_4)
{
    const ShadecastVerdict _e1 = shadecast_map_verdict(receiver_4);
    return (_e1.lit_ < 0.0);
}
