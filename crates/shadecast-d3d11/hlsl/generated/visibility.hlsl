// Generated from shadecast's `lookup/visibility.wgsl` by `cargo xtask shaders`. Do not edit.

float shadecast_mean(float3 light)
{
    bool _e10 = SHADECAST_HAS_GLASS;
    return (_e10 ? (((light.x + light.y) + light.z) / 3.0) : light.x);
}

float3 shadecast_unblurred(ShadecastLight light_1, float3 position, float3 normal)
{
    float3 lit_ = (float3)0;
    const ShadecastReceiver _e3 = shadecast_receiver(light_1, position, normal);
    lit_ = (_e3.settled).xxx;
    [branch] if ((_e3.settled < 0.0)) {
        const float3 _e10 = shadecast_shade(_e3, position, normal);
        float _e13 = shadecast_globals.outside;
        lit_ = lerp(_e10, (_e13).xxx, _e3.faded);
    }
    float3 _e17 = lit_;
    return _e17;
}

float3 shadecast_with_blur(float3 sharp, float blurred)
{
    const float _e2 = shadecast_mean(sharp);
    float3 hue = ((_e2 > 0.001) ? (sharp / (_e2).xxx) : (1.0).xxx);
    return ((blurred < 0.0) ? sharp : saturate((hue * blurred)));
}

float3 shadecast_transmittance(uint light_2, float3 position_1, float3 normal_1)
{
    float3 lit_1 = (float3)0;
    const float _e3 = shadecast_read_blurred(light_2, position_1, normal_1);
    lit_1 = (_e3).xxx;
    bool _e9 = SHADECAST_HAS_GLASS;
    [branch] if (((_e3 < 0.0) | _e9)) {
        const ShadecastLight _e11 = shadecast_light(light_2);
        const float3 _e12 = shadecast_unblurred(_e11, position_1, normal_1);
        bool _e14 = SHADECAST_HAS_GLASS;
        const float3 _e17 = shadecast_with_blur(_e12, (_e14 ? _e3 : -1.0));
        lit_1 = _e17;
    }
    float3 _e18 = lit_1;
    return _e18;
}

float shadecast_lift(float facing, float bulge)
{
    return ((bulge > 0.0) ? (1.0 - smoothstep(0.3, 0.6, facing)) : 0.0);
}

float3 shadecast_smooth_transmittance(uint light_3, float3 position_2, float3 normal_2, float3 smooth_normal, float bulge_1)
{
    float3 lit_2 = (float3)0;
    const ShadecastLight _e5 = shadecast_light(light_3);
    const float3 _e6 = shadecast_to_light(_e5, position_2);
    const float _e8 = shadecast_lift(dot(normal_2, _e6), bulge_1);
    const float _e9 = shadecast_read_blurred(light_3, position_2, normal_2);
    float blurred_1 = ((_e8 > 0.0) ? -1.0 : _e9);
    lit_2 = (blurred_1).xxx;
    bool _e19 = SHADECAST_HAS_GLASS;
    [branch] if (((blurred_1 < 0.0) | _e19)) {
        float3 lifted_normal = ((_e8 > 0.0) ? normalize(lerp(normal_2, smooth_normal, _e8)) : normal_2);
        const float3 _e29 = shadecast_unblurred(_e5, (position_2 + (smooth_normal * (bulge_1 * _e8))), lifted_normal);
        bool _e31 = SHADECAST_HAS_GLASS;
        const float3 _e34 = shadecast_with_blur(_e29, (_e31 ? blurred_1 : -1.0));
        lit_2 = _e34;
    }
    float3 _e35 = lit_2;
    return _e35;
}

float shadecast_visibility(uint light_4, float3 position_3, float3 normal_3)
{
    const float3 _e3 = shadecast_transmittance(light_4, position_3, normal_3);
    const float _e4 = shadecast_mean(_e3);
    return _e4;
}

float shadecast_smooth_visibility(uint light_5, float3 position_4, float3 normal_4, float3 smooth_normal_1, float bulge_2)
{
    const float3 _e5 = shadecast_smooth_transmittance(light_5, position_4, normal_4, smooth_normal_1, bulge_2);
    const float _e6 = shadecast_mean(_e5);
    return _e6;
}
