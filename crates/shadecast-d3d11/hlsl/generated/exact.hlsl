// Generated from shadecast's `filters/exact.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastVerdict {
    float lit_;
    float t_max;
    float filtered;
};

ShadecastVerdict shadecast_ConstructShadecastVerdict(float arg0, float arg1, float arg2) {
    ShadecastVerdict ret = (ShadecastVerdict)0;
    ret.lit_ = arg0;
    ret.t_max = arg1;
    ret.filtered = arg2;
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

float shadecast_distance_to_surface(ShadecastReceiver receiver, ShadecastView view, ShadecastPlane plane_2, ShadecastQuad quad_2)
{
    float highest = max(max(quad_2.above_plane.x, quad_2.above_plane.y), max(quad_2.above_plane.z, quad_2.above_plane.w));
    float plane_rise = ((plane_2.error_bound + abs(plane_2.slope.x)) + abs(plane_2.slope.y));
    const float _e29 = shadecast_texel_width(plane_2);
    float rise = (((2.0 * (max(highest, 0.0) + plane_rise)) + (4.0 * _e29)) / plane_2.height_scale);
    float under_sun = ((rise >= (receiver.point_.z - view.depths.x)) ? 1e30 : rise);
    return (receiver.perspective ? ((rise * receiver.point_.z) * length(receiver.point_)) : under_sun);
}

ShadecastVerdict shadecast_view_verdict(ShadecastReceiver receiver_1, ShadecastView view_1, ShadecastMap map, bool traces)
{
    ShadecastVerdict verdict = (ShadecastVerdict)0;
    const ShadecastPlane _e4 = shadecast_plane_in(receiver_1, view_1, map);
    const float2 _e5 = shadecast_nearest_corner(_e4);
    const ShadecastQuad _e6 = shadecast_quad(_e4, _e5);
    const float4 _e8 = shadecast_gather_marks(_e4.tile, _e5);
    bool is_unmarked = all((_e8 == (0.0).xxxx));
    const bool _e13 = shadecast_is_surely_lit(_e4, _e6);
    uint _e16 = shadecast_globals.marks_write_depth;
    bool is_bounded = (is_unmarked | (_e16 != 0u));
    const float _e21 = shadecast_distance_to_surface(receiver_1, view_1, _e4, _e6);
    float t_max_1 = min(receiver_1.t_max, (is_bounded ? _e21 : 1e30));
    const bool _e26 = shadecast_is_surely_dark(_e4, _e6);
    verdict = shadecast_ConstructShadecastVerdict(((is_unmarked & (_e13 | _e26)) ? float(_e13) : -1.0), t_max_1, 1.0);
    [branch] if ((!(traces) | (dot(_e8, ((1.0).xxxx - _e8)) > 0.1))) {
        const float _e43 = shadecast_bilinear(_e4, _e6);
        verdict.filtered = _e43;
        float _e46 = verdict.filtered;
        bool _e48 = SHADECAST_HAS_GLASS;
        verdict.lit_ = ((_e48 & traces) ? -1.0 : _e46);
    }
    ShadecastVerdict _e52 = verdict;
    const ShadecastVerdict shadecastverdict = _e52;
    return shadecastverdict;
}

ShadecastVerdict shadecast_map_verdict(ShadecastReceiver receiver_2, bool traces_1)
{
    ShadecastVerdict verdict_1 = (ShadecastVerdict)0;
    const ShadecastView _e3 = shadecast_find_view(receiver_2, receiver_2.first_view);
    verdict_1 = shadecast_ConstructShadecastVerdict((traces_1 ? -1.0 : 1.0), receiver_2.t_max, 1.0);
    [branch] if (_e3.found) {
        const ShadecastMap _e13 = shadecast_map(_e3.address);
        const ShadecastVerdict _e14 = shadecast_view_verdict(receiver_2, _e3, _e13, traces_1);
        verdict_1 = _e14;
    }
    ShadecastVerdict _e15 = verdict_1;
    const ShadecastVerdict shadecastverdict_1 = _e15;
    return shadecastverdict_1;
}

float shadecast_past_untraced(ShadecastVerdict verdict_2)
{
    bool _e3 = SHADECAST_HAS_GLASS;
    return (_e3 ? verdict_2.filtered : 1.0);
}

uint2 shadecast_layers(ShadecastReceiver receiver_3)
{
    const uint4 _e8 = shadecast_table_texel(((receiver_3.first_view - (SHADECAST_FACE_TEXELS * receiver_3.face)) - 1u));
    return _e8.xy;
}

ShadecastRay shadecast_ray(ShadecastReceiver receiver_4, float3 position, float3 normal, float t_max)
{
    const float _e4 = shadecast_ray_offset(position, normal);
    float end = ((t_max * 0.99999905) - _e4);
    const uint2 _e11 = shadecast_layers(receiver_4);
    const ShadecastRay shadecastray = shadecast_ConstructShadecastRay((position + (normal * _e4)), receiver_4.to_light, end, _e11, normal, true, receiver_4.interpolation_error);
    return shadecastray;
}

float3 shadecast_shade(ShadecastReceiver receiver_5, float3 position_1, float3 normal_1)
{
    float3 lit_ = (float3)0;
    uint _e5 = shadecast_globals.traces;
    const ShadecastVerdict _e8 = shadecast_map_verdict(receiver_5, (_e5 != 0u));
    lit_ = (_e8.lit_).xxx;
    [branch] if ((_e8.lit_ < 0.0)) {
        const ShadecastRay _e16 = shadecast_ray(receiver_5, position_1, normal_1, _e8.t_max);
        const float3 _e17 = shadecast_trace(_e16);
        const float _e18 = shadecast_past_untraced(_e8);
        lit_ = (_e17 * _e18);
    }
    float3 _e20 = lit_;
    return _e20;
}

bool shadecast_needs_ray(ShadecastReceiver receiver_6)
{
    uint _e3 = shadecast_globals.traces;
    const ShadecastVerdict _e6 = shadecast_map_verdict(receiver_6, (_e3 != 0u));
    return (_e6.lit_ < 0.0);
}
