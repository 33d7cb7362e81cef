// Generated from shadecast's `lookup/color_map.wgsl` by `cargo xtask shaders`. Do not edit.

float3 shadecast_filter_glass(ShadecastReceiver receiver, ShadecastView view)
{
    float4 sum = (0.0).xxxx;
    float2 at = (0.0).xx;
    const ShadecastPlane _e2 = shadecast_plane(receiver, view);
    float _e8 = SHADECAST_TOWARDS_LIGHT;
    float nearness = ((_e8 > 0.0) ? _e2.height : (1.0 + _e2.height));
    float _e14 = shadecast_globals.pcf_radius;
    float radius = (_e14 + 1.0);
    float bias = (_e2.error_bound + ((2.0 * radius) * _e2.slope_error));
    float2 first = (floor(((_e2.texel - (radius).xx) + (0.5).xx)) + (0.5).xx);
    float end = ceil((2.0 * radius));
    bool loop_init_1 = true;
    [loop] while(true) {
        [branch] if (!loop_init_1) {
            float _e98 = at.y;
            [branch] if ((_e98 >= end)) {
                break;
            }
        }
        loop_init_1 = false;
        float2 _e42 = at;
        float2 offset = ((first + _e42) - _e2.texel);
        float2 _e47 = at;
        const float4 _e49 = shadecast_read_color_map(_e2.tile, (first + _e47));
        bool is_above = (((_e49.w * 3.0457973e-5) - nearness) > max((dot(_e2.slope, offset) + bias), 0.0));
        float2 tent = max(((radius).xx - abs(offset)), (0.0).xx);
        float4 _e66 = sum;
        sum = (_e66 + (float4((is_above ? _e49.xyz : (0.0).xxx), 1.0) * (tent.x * tent.y)));
        float _e79 = at.y;
        float _e85 = at.x;
        float _e89 = at.y;
        float _e92 = at.x;
        at = (((_e92 + 1.0) < end) ? float2((_e85 + 1.0), _e89) : float2(0.0, (_e79 + 1.0)));
    }
    float4 _e100 = sum;
    float _e103 = sum.w;
    return saturate(((1.0).xxx - (_e100.xyz / (_e103).xxx)));
}
