// Generated from shadecast's `passes/instance.wgsl` by `cargo xtask shaders`. Do not edit.

struct Instance {
    float4 clip_x : LOC2;
    float4 clip_y : LOC3;
    float4 clip_z : LOC4;
    float4 clip_w : LOC5;
    float4 viewport_from_tile : LOC6;
    float2 texel_depth : LOC7;
    uint4 tile : LOC8;
    float4 tint : LOC9;
};

float4x4 clip_from_mesh(Instance instance)
{
    return float4x4(instance.clip_x, instance.clip_y, instance.clip_z, instance.clip_w);
}

float4 viewport_from_tile(Instance instance_1, float4 in_tile)
{
    return float4(((in_tile.xy * instance_1.viewport_from_tile.xy) + (instance_1.viewport_from_tile.zw * in_tile.w)), in_tile.zw);
}

float4 inside_sides(float4 in_tile_1, float half_size)
{
    return (((in_tile_1.w * half_size)).xxxx + float4(in_tile_1.xy, -(in_tile_1.xy)));
}
