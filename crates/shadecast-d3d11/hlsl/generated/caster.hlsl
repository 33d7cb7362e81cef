// Generated from shadecast's `rays/caster.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastMeshRay {
    row_major float3x3 rows;
    int _pad1_0;
    float3 origin;
    int _pad2_0;
    float3 inverse;
    int _pad3_0;
    row_major float3x3 axes;
    int _pad4_0;
    float3 magnitude;
    uint blas_root;
};

ShadecastMeshRay shadecast_ConstructShadecastMeshRay(float3x3 arg0, float3 arg1, float3 arg2, float3x3 arg3, float3 arg4, uint arg5) {
    ShadecastMeshRay ret = (ShadecastMeshRay)0;
    ret.rows = arg0;
    ret.origin = arg1;
    ret.inverse = arg2;
    ret.axes = arg3;
    ret.magnitude = arg4;
    ret.blas_root = arg5;
    return ret;
}

ShadecastMeshRay shadecast_enter_caster(ShadecastRay ray, uint address)
{
    const uint4 _e4 = shadecast_geometry_texel((address + 2u));
    float4 x = asfloat(_e4);
    const uint4 _e8 = shadecast_geometry_texel((address + 3u));
    float4 y = asfloat(_e8);
    const uint4 _e12 = shadecast_geometry_texel((address + 4u));
    float4 z = asfloat(_e12);
    const uint4 _e16 = shadecast_geometry_texel((address + 5u));
    float3x3 rows = float3x3(x.xyz, y.xyz, z.xyz);
    float3 _e23 = shadecast_globals.origin;
    float3 origin = mul(rows, ((_e23 - float3(x.w, y.w, z.w)) + ray.origin));
    float3 direction = mul(rows, ray.direction);
    const float3 _e34 = shadecast_inverse(direction);
    const float3x3 _e35 = shadecast_ray_axes(direction);
    const ShadecastMeshRay shadecastmeshray = shadecast_ConstructShadecastMeshRay(rows, origin, _e34, _e35, asfloat(_e16.xyz), _e16.w);
    return shadecastmeshray;
}
