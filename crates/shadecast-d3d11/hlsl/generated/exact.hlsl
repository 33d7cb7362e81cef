// Generated from shadecast's `filters/exact.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastVerdict {
    float lit_;
    float t_max;
    float past_untraced;
    float filtered;
};

ShadecastVerdict shadecast_ConstructShadecastVerdict(float arg0, float arg1, float arg2, float arg3) {
    ShadecastVerdict ret = (ShadecastVerdict)0;
    ret.lit_ = arg0;
    ret.t_max = arg1;
    ret.past_untraced = arg2;
    ret.filtered = arg3;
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

ShadecastVerdict shadecast_map_verdict(ShadecastReceiver receiver_1, bool traces)
{
    ShadecastVerdict verdict = (ShadecastVerdict)0;
    const ShadecastView _e3 = shadecast_find_view(receiver_1, receiver_1.first_view);
    verdict = shadecast_ConstructShadecastVerdict((traces ? -1.0 : 1.0), receiver_1.t_max, 1.0, 1.0);
    [branch] if (_e3.found) {
        const ShadecastPlane _e13 = shadecast_plane(receiver_1, _e3);
        const float2 _e14 = shadecast_nearest_corner(_e13);
        const ShadecastQuad _e15 = shadecast_quad(_e13, _e14);
        const float4 _e17 = shadecast_gather_marks(_e13.tile, _e14);
        bool is_unmarked = all((_e17 == (0.0).xxxx));
        const bool _e22 = shadecast_is_surely_lit(_e13, _e15);
        const bool _e25 = shadecast_is_surely_dark(_e13, _e15);
        verdict.lit_ = ((is_unmarked & (_e22 | _e25)) ? float(_e22) : -1.0);
        uint _e32 = shadecast_globals.marks_write_depth;
        bool is_bounded = (is_unmarked | (_e32 != 0u));
        float _e38 = verdict.t_max;
        const float _e39 = shadecast_distance_to_surface(receiver_1, _e3, _e13, _e15);
        verdict.t_max = min(_e38, (is_bounded ? _e39 : 1e30));
        [branch] if ((!(traces) | (dot(_e17, ((1.0).xxxx - _e17)) > 0.1))) {
            const float _e52 = shadecast_bilinear(_e13, _e15);
            verdict.filtered = _e52;
            float _e55 = verdict.filtered;
            bool _e57 = SHADECAST_HAS_GLASS;
            verdict.lit_ = ((_e57 & traces) ? -1.0 : _e55);
            float _e63 = verdict.filtered;
            bool _e65 = SHADECAST_HAS_GLASS;
            verdict.past_untraced = (_e65 ? _e63 : 1.0);
        }
    }
    ShadecastVerdict _e68 = verdict;
    const ShadecastVerdict shadecastverdict = _e68;
    return shadecastverdict;
}

uint2 shadecast_layers(ShadecastReceiver receiver_2)
{
    const uint4 _e8 = shadecast_table_texel(((receiver_2.first_view - (SHADECAST_FACE_TEXELS * receiver_2.face)) - 1u));
    return _e8.xy;
}

ShadecastRay shadecast_ray(ShadecastReceiver receiver_3, float3 position, float3 normal, float t_max)
{
    const float _e4 = shadecast_ray_offset(position, normal);
    float end = ((t_max * 0.99999905) - _e4);
    const uint2 _e11 = shadecast_layers(receiver_3);
    const ShadecastRay shadecastray = shadecast_ConstructShadecastRay((position + (normal * _e4)), receiver_3.to_light, end, _e11, normal, true, receiver_3.interpolation_error);
    return shadecastray;
}

float3 shadecast_shade(ShadecastReceiver receiver_4, float3 position_1, float3 normal_1)
{
    float3 lit_ = (float3)0;
    uint _e5 = shadecast_globals.traces;
    const ShadecastVerdict _e8 = shadecast_map_verdict(receiver_4, (_e5 != 0u));
    lit_ = (_e8.lit_).xxx;
    [branch] if ((_e8.lit_ < 0.0)) {
        const ShadecastRay _e16 = shadecast_ray(receiver_4, position_1, normal_1, _e8.t_max);
        const float3 _e17 = shadecast_trace(_e16);
        lit_ = (_e17 * _e8.past_untraced);
    }
    float3 _e20 = lit_;
    return _e20;
}

bool shadecast_needs_ray(ShadecastReceiver receiver_5)
{
    uint _e3 = shadecast_globals.traces;
    const ShadecastVerdict _e6 = shadecast_map_verdict(receiver_5, (_e3 != 0u));
    return (_e6.lit_ < 0.0);
}
