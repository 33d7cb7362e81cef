// Generated from shadecast's `lookup/sharp.wgsl` by `cargo xtask shaders`. Do not edit.

float shadecast_read_blurred(uint light, float3 position, float3 normal)
{
    return -1.0;
}
