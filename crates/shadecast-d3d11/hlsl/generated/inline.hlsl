// Generated from shadecast's `lookup/inline.wgsl` by `cargo xtask shaders`. Do not edit.

float3 shadecast_transmittance(uint light, float3 position, float3 normal)
{
    const float3 _e3 = shadecast_look_up(light, position, normal);
    return _e3;
}

float shadecast_visibility(uint light_1, float3 position_1, float3 normal_1)
{
    const float3 _e3 = shadecast_look_up(light_1, position_1, normal_1);
    const float _e4 = shadecast_mean(_e3);
    return _e4;
}
