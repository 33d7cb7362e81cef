// Generated from shadecast's `rays/ray.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastRay {
    float3 origin;
    int _pad1_0;
    float3 direction;
    float t_max;
    uint layers;
    bool is_packet;
    int _pad5_0;
    int _pad5_1;
    uint3 footprint;
    float convergence;
    float3 normal;
    bool is_given;
    bool may_be_smooth;
    float interpolation_error;
    int _end_pad_0;
    int _end_pad_1;
    int _end_pad_2;
};

struct ShadecastGridRay {
    float3 origin;
    int _pad1_0;
    float3 inverse;
    int _pad2_0;
    float3 spread;
    int _end_pad_0;
};

ShadecastGridRay shadecast_ConstructShadecastGridRay(float3 arg0, float3 arg1, float3 arg2) {
    ShadecastGridRay ret = (ShadecastGridRay)0;
    ret.origin = arg0;
    ret.inverse = arg1;
    ret.spread = arg2;
    return ret;
}

ShadecastFootprint shadecast_unpack_footprint(uint3 halves)
{
    const ShadecastFootprint shadecastfootprint = shadecast_ConstructShadecastFootprint(asfloat((halves & (4294901760u).xxx)), asfloat((halves << (16u).xxx)));
    return shadecastfootprint;
}

float3 shadecast_inverse(float3 direction)
{
    float least = (1e-15 * dot(abs(direction), (1.0).xxx));
    return ((1.0).xxx / ((abs(direction) < (least).xxx) ? (least).xxx : direction));
}

ShadecastGridRay shadecast_grid_ray(uint packed_grid, float3 origin, float3 direction_1, ShadecastFootprint footprint)
{
    const ShadecastGrid _e4 = shadecast_grid(packed_grid);
    float3 spread = ((abs(footprint.across) + abs(footprint.down)) * (0.4375 * _e4.steps_per_unit));
    const float3 _e14 = shadecast_grid_steps(_e4, origin);
    const float3 _e15 = shadecast_inverse(direction_1);
    const ShadecastGridRay shadecastgridray = shadecast_ConstructShadecastGridRay(_e14, (_e15 / (_e4.steps_per_unit).xxx), spread);
    return shadecastgridray;
}

bool shadecast_meets_box(uint4 node, ShadecastGridRay ray, float t_max)
{
    float3 centre = float3((asint(node.xyz) >> (10u).xxx));
    float3 half_size = (asfloat((((node.xyz & (1023u).xxx) << (18u).xxx) + (1065353216u).xxx)) + ray.spread);
    float3 middle = ((centre - ray.origin) * ray.inverse);
    int3 enter = asint((middle - (half_size * abs(ray.inverse))));
    int3 leave = asint((middle + (half_size * abs(ray.inverse))));
    bool overlap = (asint(asuint(max(max(enter.x, enter.y), max(enter.z, int(0)))) - asuint(int(16))) <= min(min(leave.x, leave.y), min(leave.z, asint(t_max))));
    return (overlap | ((node.w & SHADECAST_UNBOUNDED) != 0u));
}

uint3 shadecast_pack_footprint(ShadecastFootprint footprint_1)
{
    return (((asuint(footprint_1.across) + (32768u).xxx) & (4294901760u).xxx) | ((asuint(footprint_1.down) + (32768u).xxx) >> (16u).xxx));
}

bool shadecast_shares_layers(ShadecastRay ray_1, uint layers)
{
    uint _e8 = shadecast_globals.camera_layers;
    return (((layers & ray_1.layers) != 0u) & ((layers & _e8) != 0u));
}
