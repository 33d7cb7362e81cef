// Generated from shadecast's `filters/linear.wgsl` by `cargo xtask shaders`. Do not edit.

float shadecast_lit_texel(ShadecastPlane plane, float2 texel)
{
    const float _e3 = shadecast_read_depth(plane.tile, texel);
    const float4 _e5 = shadecast_heights((_e3).xxxx);
    float above_receiver = (_e5.x - plane.height);
    float allowed = ((dot(plane.slope, (texel - plane.texel)) + plane.error_bound) + plane.slope_error);
    return float((above_receiver <= max(allowed, 0.0)));
}

float shadecast_filter(ShadecastReceiver receiver, ShadecastView view)
{
    float lit_ = (float)0;
    const ShadecastPlane _e2 = shadecast_plane(receiver, view);
    bool _e10 = SHADECAST_READS_ONE_TEXEL;
    float2 texel_1 = (_e10 ? (floor(_e2.texel) + (0.5).xx) : _e2.texel);
    bool _e14 = SHADECAST_HAS_PLANE_BIAS;
    [branch] if (!(_e14)) {
        const float _e20 = shadecast_compare(_e2.tile, texel_1, saturate(-(_e2.height)));
        bool _e23 = SHADECAST_READS_ONE_TEXEL;
        lit_ = (_e23 ? round(_e20) : _e20);
    } else {
        bool _e26 = SHADECAST_READS_ONE_TEXEL;
        [branch] if (_e26) {
            const float _e27 = shadecast_lit_texel(_e2, texel_1);
            lit_ = _e27;
        } else {
            const float2 _e28 = shadecast_nearest_corner(_e2);
            const ShadecastQuad _e29 = shadecast_quad(_e2, _e28);
            const float _e30 = shadecast_bilinear(_e2, _e29);
            lit_ = _e30;
        }
    }
    float _e31 = lit_;
    return _e31;
}
