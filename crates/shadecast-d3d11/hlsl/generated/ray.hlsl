// Generated from shadecast's `rays/ray.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastRay {
    float3 origin;
    int _pad1_0;
    float3 direction;
    float t_max;
    uint2 layers;
    int _pad4_0;
    int _pad4_1;
    float3 normal;
    float interpolation_error;
};

ShadecastRay shadecast_ConstructShadecastRay(float3 arg0, float3 arg1, float arg2, uint2 arg3, float3 arg4, float arg5) {
    ShadecastRay ret = (ShadecastRay)0;
    ret.origin = arg0;
    ret.direction = arg1;
    ret.t_max = arg2;
    ret.layers = arg3;
    ret.normal = arg4;
    ret.interpolation_error = arg5;
    return ret;
}

float3 shadecast_inverse(float3 direction)
{
    float least = (1e-15 * dot(abs(direction), (1.0).xxx));
    return ((1.0).xxx / ((abs(direction) < (least).xxx) ? (least).xxx : direction));
}

bool shadecast_meets_box(uint4 low, uint4 high, float3 origin, float3 inverse, float t_max)
{
    float3 a = ((asfloat(low.xyz) - origin) * inverse);
    float3 b = ((asfloat(high.xyz) - origin) * inverse);
    float3 enter = min(a, b);
    float3 leave = max(a, b);
    return (max(max(enter.x, enter.y), max(enter.z, 0.0)) <= (min(min(leave.x, leave.y), min(leave.z, t_max)) * 1.000001));
}
