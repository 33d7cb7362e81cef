// Generated from shadecast's `lookup/no_visibility_buffer.wgsl` by `cargo xtask shaders`. Do not edit.

float3 shadecast_screen_transmittance(uint light, float2 pixel, float3 position, float3 normal)
{
    const float3 _e4 = shadecast_look_up(light, position, normal);
    return _e4;
}

float shadecast_screen_visibility(uint light_1, float2 pixel_1, float3 position_1, float3 normal_1)
{
    const float3 _e4 = shadecast_look_up(light_1, position_1, normal_1);
    const float _e5 = shadecast_mean(_e4);
    return _e5;
}
