// Generated from shadecast's `rays/caster.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastMeshRay {
    row_major float3x3 rows;
    int _pad1_0;
    float3 origin;
    int _pad2_0;
    ShadecastGridRay on_grid;
    row_major float3x3 axes;
    int _pad4_0;
    uint magnitudes;
    uint mask;
    int _end_pad_0;
    int _end_pad_1;
};

ShadecastMeshRay shadecast_ConstructShadecastMeshRay(float3x3 arg0, float3 arg1, ShadecastGridRay arg2, float3x3 arg3, uint arg4, uint arg5) {
    ShadecastMeshRay ret = (ShadecastMeshRay)0;
    ret.rows = arg0;
    ret.origin = arg1;
    ret.on_grid = arg2;
    ret.axes = arg3;
    ret.magnitudes = arg4;
    ret.mask = arg5;
    return ret;
}

static const uint SHADECAST_ONE_SIDED = 1073741824u;

static const uint SHADECAST_UNSEEN_BACKS = 2147483648u;

static const uint SHADECAST_MASK_TEXEL = 4u;

float3 shadecast_mesh_magnitude(ShadecastMeshRay local)
{
    return asfloat(((((local.magnitudes).xxx >> uint3(0u, 10u, 20u)) & (1023u).xxx) << (21u).xxx));
}

float3 shadecast_across_ray(ShadecastMeshRay local_1, float3 corner)
{
    return mul(local_1.axes, (corner - local_1.origin));
}

ShadecastMeshRay shadecast_enter_caster(ShadecastRay ray, float4 x, float4 y, float4 z, uint4 rest, uint address)
{
    float3x3 rows = float3x3(x.xyz, y.xyz, z.xyz);
    float3 _e12 = shadecast_globals.origin;
    float3 origin = mul(rows, ((_e12 - float3(x.w, y.w, z.w)) + ray.origin));
    float3 direction = mul(rows, ray.direction);
    const ShadecastGridRay _e24 = shadecast_grid_ray(rest.y, origin, direction);
    const float3x3 _e25 = shadecast_ray_axes(direction);
    const ShadecastMeshRay shadecastmeshray = shadecast_ConstructShadecastMeshRay(rows, origin, _e24, _e25, rest.w, (address + SHADECAST_MASK_TEXEL));
    return shadecastmeshray;
}

uint shadecast_caster_address(ShadecastMeshRay local_2)
{
    return (local_2.mask - SHADECAST_MASK_TEXEL);
}

float3x3 shadecast_caster_rows(uint address_1)
{
    const uint4 _e1 = shadecast_geometry_texel(address_1);
    float3 x_1 = asfloat(_e1.xyz);
    const uint4 _e6 = shadecast_geometry_texel((address_1 + 1u));
    float3 y_1 = asfloat(_e6.xyz);
    const uint4 _e11 = shadecast_geometry_texel((address_1 + 2u));
    return float3x3(x_1, y_1, asfloat(_e11.xyz));
}
