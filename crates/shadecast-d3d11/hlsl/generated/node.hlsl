// Generated from shadecast's `rays/node.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastGrid {
    float3 origin;
    float steps_per_unit;
};

ShadecastGrid shadecast_ConstructShadecastGrid(float3 arg0, float arg1) {
    ShadecastGrid ret = (ShadecastGrid)0;
    ret.origin = arg0;
    ret.steps_per_unit = arg1;
    return ret;
}

static const uint SHADECAST_ADDRESS = 268435455u;

static const uint SHADECAST_BITS_OF_ONE = 1065353216u;

ShadecastGrid shadecast_grid(uint word)
{
    int3 units = (asint(((word).xxx << uint3(24u, 16u, 8u))) >> (24u).xxx);
    const ShadecastGrid shadecastgrid = shadecast_ConstructShadecastGrid((float3(units) * 1048576.0), asfloat(((word >> 24u) << 23u)));
    return shadecastgrid;
}

float3 shadecast_grid_steps(ShadecastGrid grid, float3 position)
{
    return ((position * grid.steps_per_unit) - grid.origin);
}
