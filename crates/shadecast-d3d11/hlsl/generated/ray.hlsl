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
    bool is_normal_known;
    float interpolation_error;
    int _end_pad_0;
    int _end_pad_1;
    int _end_pad_2;
};

ShadecastRay shadecast_ConstructShadecastRay(float3 arg0, float3 arg1, float arg2, uint2 arg3, float3 arg4, bool arg5, float arg6) {
    ShadecastRay ret = (ShadecastRay)0;
    ret.origin = arg0;
    ret.direction = arg1;
    ret.t_max = arg2;
    ret.layers = arg3;
    ret.normal = arg4;
    ret.is_normal_known = arg5;
    ret.interpolation_error = arg6;
    return ret;
}

struct ShadecastGridRay {
    float3 origin;
    int _pad1_0;
    float3 inverse;
    int _end_pad_0;
};

ShadecastGridRay shadecast_ConstructShadecastGridRay(float3 arg0, float3 arg1) {
    ShadecastGridRay ret = (ShadecastGridRay)0;
    ret.origin = arg0;
    ret.inverse = arg1;
    return ret;
}

float3 shadecast_inverse(float3 direction)
{
    float least = (1e-15 * dot(abs(direction), (1.0).xxx));
    return ((1.0).xxx / ((abs(direction) < (least).xxx) ? (least).xxx : direction));
}

ShadecastGridRay shadecast_grid_ray(uint packed_grid, float3 origin, float3 direction_1)
{
    const ShadecastGrid _e3 = shadecast_grid(packed_grid);
    const float3 _e4 = shadecast_grid_steps(_e3, origin);
    const float3 _e5 = shadecast_inverse(direction_1);
    const ShadecastGridRay shadecastgridray = shadecast_ConstructShadecastGridRay(_e4, (_e5 / (_e3.steps_per_unit).xxx));
    return shadecastgridray;
}

bool shadecast_meets_box(uint4 node, float3 origin_1, float3 inverse, float t_max)
{
    float3 centre = float3((asint(node.xyz) >> (10u).xxx));
    float3 half_size = asfloat((((node.xyz & (1023u).xxx) << (18u).xxx) + (1065353216u).xxx));
    float3 middle = ((centre - origin_1) * inverse);
    int3 enter = asint((middle - (half_size * abs(inverse))));
    int3 leave = asint((middle + (half_size * abs(inverse))));
    bool overlap = (asint(asuint(max(max(enter.x, enter.y), max(enter.z, int(0)))) - asuint(int(16))) <= min(min(leave.x, leave.y), min(leave.z, asint(t_max))));
    return (overlap | ((node.w & SHADECAST_UNBOUNDED) != 0u));
}
