// Generated from shadecast's `lookup/numbers.wgsl` by `cargo xtask shaders`. Do not edit.

float3 shadecast_finished(float3 value)
{
    return max(value, (-1e30).xxx);
}
