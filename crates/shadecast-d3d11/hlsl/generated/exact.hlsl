// Generated from shadecast's `filters/exact.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastVerdict {
    float lit_;
    float t_max;
};

ShadecastVerdict shadecast_ConstructShadecastVerdict(float arg0, float arg1) {
    ShadecastVerdict ret = (ShadecastVerdict)0;
    ret.lit_ = arg0;
    ret.t_max = arg1;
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
    verdict = shadecast_ConstructShadecastVerdict((traces ? -1.0 : 1.0), receiver_1.t_max);
    [branch] if (_e2.found) {
        const ShadecastPlane _e15 = shadecast_plane(receiver_1, _e2);
        const float2 _e16 = shadecast_nearest_corner(_e15);
        const ShadecastQuad _e17 = shadecast_quad(_e15, _e16);
        const float4 _e19 = shadecast_gather_marks(_e15.tile, _e16);
        bool is_unmarked = all((_e19 == (0.0).xxxx));
        const bool _e24 = shadecast_is_surely_lit(_e15, _e17);
        const bool _e27 = shadecast_is_surely_dark(_e15, _e17);
        verdict.lit_ = ((is_unmarked & (_e24 | _e27)) ? float(_e24) : -1.0);
        float _e34 = verdict.t_max;
        float _e36 = verdict.t_max;
        const float _e37 = shadecast_distance_to_surface(receiver_1, _e15, _e17);
        verdict.t_max = (is_unmarked ? min(_e36, _e37) : _e34);
        [branch] if ((!(traces) | (dot(_e19, ((1.0).xxxx - _e19)) > 0.1))) {
            const float _e49 = shadecast_bilinear(_e15, _e17);
            verdict.lit_ = _e49;
        }
    }
    ShadecastVerdict _e50 = verdict;
    const ShadecastVerdict shadecastverdict = _e50;
    return shadecastverdict;
}

uint2 shadecast_layers(ShadecastReceiver receiver_2)
{
    const uint4 _e8 = shadecast_table_texel(((receiver_2.first_view - (SHADECAST_FACE_TEXELS * receiver_2.face)) - 1u));
    return _e8.xy;
}

float shadecast_shade(ShadecastReceiver receiver_3, float3 position, float3 normal)
{
    float lit_ = (float)0;
    const ShadecastVerdict _e3 = shadecast_map_verdict(receiver_3);
    lit_ = _e3.lit_;
    float _e6 = lit_;
    [branch] if ((_e6 < 0.0)) {
        const float _e9 = shadecast_ray_offset(position, normal);
        float t_max = ((_e3.t_max * 0.99999905) - _e9);
        const uint2 _e17 = shadecast_layers(receiver_3);
        ShadecastRay ray = shadecast_ConstructShadecastRay((position + (normal * _e9)), receiver_3.to_light, t_max, _e17, normal, receiver_3.interpolation_error);
        const bool _e20 = shadecast_is_blocked(ray);
        lit_ = float(!(_e20));
    }
    float _e23 = lit_;
    return _e23;
}

bool shadecast_needs_ray(ShadecastReceiver receiver_4)
{
    const ShadecastVerdict _e1 = shadecast_map_verdict(receiver_4);
    return (_e1.lit_ < 0.0);
}
