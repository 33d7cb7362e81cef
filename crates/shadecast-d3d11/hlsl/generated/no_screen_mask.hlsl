// Generated from shadecast's `lookup/no_screen_mask.wgsl` by `cargo xtask shaders`. Do not edit.

float3 shadecast_mask_transmittance(uint light, float2 pixel, float3 position, float3 normal)
{
    const float3 _e4 = shadecast_transmittance(light, position, normal);
    return _e4;
}

float3 shadecast_screen_transmittance(uint light_1, float2 pixel_1, float3 position_1, float3 normal_1)
{
    const float3 _e4 = shadecast_transmittance(light_1, position_1, normal_1);
    return _e4;
}

float shadecast_screen_visibility(uint light_2, float2 pixel_2, float3 position_2, float3 normal_2)
{
    const float _e4 = shadecast_visibility(light_2, position_2, normal_2);
    return _e4;
}
