// Generated from shadecast's `lookup/tile.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastTile {
    uint bits;
    int _pad1_0;
    float2 corner;
    float2 texel;
};

ShadecastTile shadecast_ConstructShadecastTile(uint arg0, float2 arg1, float2 arg2) {
    ShadecastTile ret = (ShadecastTile)0;
    ret.bits = arg0;
    ret.corner = arg1;
    ret.texel = arg2;
    return ret;
}

struct ShadecastEdges {
    float4 lengths;
    float4 angles;
};

ShadecastTile shadecast_tile(uint bits)
{
    float2 _e9 = shadecast_globals.atlas_texel;
    const ShadecastTile shadecasttile = shadecast_ConstructShadecastTile(bits, float2(uint2((bits & 65535u), (bits >> 16u))), _e9);
    return shadecasttile;
}

float2 shadecast_atlas_uv(ShadecastTile tile, float2 texel)
{
    return ((tile.corner + texel) * tile.texel);
}

bool shadecast_is_cube(ShadecastTile tile_1)
{
    return (tile_1.bits >= 2147483648u);
}

uint shadecast_cube_index(ShadecastTile tile_2)
{
    return shadecast_naga_div((tile_2.bits & 65535u), 6u);
}

float3 shadecast_cube_direction(ShadecastTile tile_3, float2 texel_1, float size)
{
    float2 at = (((texel_1 / (size).xx) * 2.0) - (1.0).xx);
    uint face = shadecast_naga_mod((tile_3.bits & 65535u), 6u);
    float side = (((face & 1u) == 1u) ? -1.0 : 1.0);
    float3 along_x = float3(side, -(at.y), (-(side) * at.x));
    float3 along_y = float3(at.x, side, (side * at.y));
    float3 along_z = float3((side * at.x), -(at.y), side);
    return ((face < 2u) ? along_x : ((face < 4u) ? along_y : along_z));
}
