// Generated from WGSL's built-in operations by `cargo xtask shaders`. Do not edit.

uint shadecast_naga_div(uint lhs, uint rhs) {
    return lhs / (rhs == 0u ? 1u : rhs);
}

uint2 shadecast_naga_div(uint2 lhs, uint2 rhs) {
    return lhs / (rhs == 0u ? 1u : rhs);
}

uint4 shadecast_naga_div(uint4 lhs, uint4 rhs) {
    return lhs / (rhs == 0u ? 1u : rhs);
}

int2 shadecast_naga_f2i32(float2 value) {
    return int2(clamp(value, -2147483600.0, 2147483500.0));
}

int3 shadecast_naga_f2i32(float3 value) {
    return int3(clamp(value, -2147483600.0, 2147483500.0));
}

uint shadecast_naga_f2u32(float value) {
    return uint(clamp(value, 0.0, 4294967000.0));
}

uint2 shadecast_naga_f2u32(float2 value) {
    return uint2(clamp(value, 0.0, 4294967000.0));
}

uint3 shadecast_naga_f2u32(float3 value) {
    return uint3(clamp(value, 0.0, 4294967000.0));
}

uint4 shadecast_naga_f2u32(float4 value) {
    return uint4(clamp(value, 0.0, 4294967000.0));
}

uint shadecast_naga_mod(uint lhs, uint rhs) {
    return lhs % (rhs == 0u ? 1u : rhs);
}

uint2 shadecast_naga_mod(uint2 lhs, uint2 rhs) {
    return lhs % (rhs == 0u ? 1u : rhs);
}
