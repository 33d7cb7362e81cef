// Generated from shadecast's `lookup/visibility.wgsl` by `cargo xtask shaders`. Do not edit.

float shadecast_unblurred(ShadecastLight light, float3 position, float3 normal)
{
    float visibility = (float)0;
    const ShadecastReceiver _e3 = shadecast_receiver(light, position, normal);
    visibility = _e3.settled;
    float _e6 = visibility;
    [branch] if ((_e6 < 0.0)) {
        const float _e9 = shadecast_shade(_e3, position, normal);
        float _e12 = shadecast_globals.outside;
        visibility = lerp(_e9, _e12, _e3.faded);
    }
    float _e15 = visibility;
    return _e15;
}

float shadecast_visibility(uint light_1, float3 position_1, float3 normal_1)
{
    float visibility_1 = (float)0;
    const float _e3 = shadecast_read_blurred(light_1, position_1, normal_1);
    visibility_1 = _e3;
    float _e5 = visibility_1;
    [branch] if ((_e5 < 0.0)) {
        const ShadecastLight _e8 = shadecast_light(light_1);
        const float _e9 = shadecast_unblurred(_e8, position_1, normal_1);
        visibility_1 = _e9;
    }
    float _e10 = visibility_1;
    return _e10;
}

float shadecast_smooth_visibility(uint light_2, float3 position_2, float3 normal_2, float3 smooth_normal, float bulge)
{
    float visibility_2 = (float)0;
    const ShadecastLight _e5 = shadecast_light(light_2);
    const float3 _e6 = shadecast_to_light(_e5, position_2);
    float facing = dot(normal_2, _e6);
    float lift = ((bulge > 0.0) ? (1.0 - smoothstep(0.3, 0.6, facing)) : 0.0);
    const float _e17 = shadecast_read_blurred(light_2, position_2, normal_2);
    visibility_2 = _e17;
    float _e19 = visibility_2;
    [branch] if (((_e19 < 0.0) | (lift > 0.0))) {
        float3 lifted_normal = ((lift > 0.0) ? normalize(lerp(normal_2, smooth_normal, lift)) : normal_2);
        const float _e33 = shadecast_unblurred(_e5, (position_2 + (smooth_normal * (bulge * lift))), lifted_normal);
        visibility_2 = _e33;
    }
    float _e34 = visibility_2;
    return _e34;
}
