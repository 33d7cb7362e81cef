// Generated from shadecast's `lookup/visibility.wgsl` by `cargo xtask shaders`. Do not edit.

float shadecast_mean(float3 light)
{
    bool _e10 = SHADECAST_HAS_GLASS;
    return (_e10 ? (((light.x + light.y) + light.z) / 3.0) : light.x);
}

float3 shadecast_with_blur(float3 sharp, float blurred)
{
    const float _e2 = shadecast_mean(sharp);
    float3 hue = ((_e2 > 0.001) ? (sharp / (_e2).xxx) : (1.0).xxx);
    return ((blurred < 0.0) ? sharp : saturate((hue * blurred)));
}

float3 shadecast_unblurred(ShadecastLight light_1, ShadecastSurface surface)
{
    ShadecastReceiver receiver = (ShadecastReceiver)0;
    float3 lit_ = (float3)0;
    receiver.settled = 1.0;
    const bool _e6 = shadecast_has(light_1, SHADECAST_SHADOWED);
    [branch] if (_e6) {
        const ShadecastReceiver _e7 = shadecast_receiver_on(light_1, surface);
        receiver = _e7;
    }
    float _e9 = receiver.settled;
    lit_ = (_e9).xxx;
    float _e13 = receiver.settled;
    [branch] if ((_e13 < 0.0)) {
        ShadecastReceiver _e16 = receiver;
        const float3 _e17 = shadecast_shade(_e16, surface);
        float _e20 = shadecast_globals.outside;
        float _e23 = receiver.faded;
        lit_ = lerp(_e17, (_e20).xxx, _e23);
    }
    float3 _e25 = lit_;
    return _e25;
}

float3 shadecast_look_up(uint light_2, float3 position, float3 normal)
{
    float3 lit_1 = (float3)0;
    const ShadecastSurface _e3 = shadecast_surface(position, normal);
    const float _e6 = shadecast_read_blurred(light_2, _e3.position, _e3.normal);
    lit_1 = (_e6).xxx;
    bool _e12 = SHADECAST_HAS_GLASS;
    [branch] if (((_e6 < 0.0) | _e12)) {
        const ShadecastLight _e14 = shadecast_light(light_2);
        const float3 _e15 = shadecast_unblurred(_e14, _e3);
        bool _e17 = SHADECAST_HAS_GLASS;
        const float3 _e20 = shadecast_with_blur(_e15, (_e17 ? _e6 : -1.0));
        lit_1 = _e20;
    }
    float _e23 = shadecast_globals.outside;
    float3 _e25 = lit_1;
    const bool _e26 = shadecast_is_finite(position);
    return (_e26 ? _e25 : (_e23).xxx);
}
