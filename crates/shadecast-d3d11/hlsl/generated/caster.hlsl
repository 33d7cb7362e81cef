// Generated from shadecast's `rays/caster.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastMeshRay {
    float3 origin;
    int _pad1_0;
    float3 direction;
    int _pad2_0;
    uint3 footprint;
    int _end_pad_0;
};

ShadecastMeshRay shadecast_ConstructShadecastMeshRay(float3 arg0, float3 arg1, uint3 arg2) {
    ShadecastMeshRay ret = (ShadecastMeshRay)0;
    ret.origin = arg0;
    ret.direction = arg1;
    ret.footprint = arg2;
    return ret;
}

ShadecastFootprint shadecast_footprint_in(uint3 packed, float3x3 axes)
{
    const ShadecastFootprint _e2 = shadecast_unpack_footprint(packed);
    const ShadecastFootprint shadecastfootprint_1 = shadecast_ConstructShadecastFootprint(mul(axes, _e2.across), mul(axes, _e2.down));
    return shadecastfootprint_1;
}

float3 shadecast_from_caster(float3 position, float3 host_origin, float3 translation)
{
    const float3 _e4 = shadecast_finished((host_origin - translation));
    const float3 _e6 = shadecast_finished((_e4 + position));
    return _e6;
}

ShadecastMeshRay shadecast_enter_caster(ShadecastRay ray, float4 x, float4 y, float4 z)
{
    float3x3 rows = float3x3(x.xyz, y.xyz, z.xyz);
    float3 _e11 = shadecast_globals.origin;
    const float3 _e16 = shadecast_from_caster(ray.origin, _e11, float3(x.w, y.w, z.w));
    float3 origin = mul(rows, _e16);
    const ShadecastFootprint _e21 = shadecast_footprint_in(ray.footprint, rows);
    const uint3 _e22 = shadecast_pack_footprint(_e21);
    const ShadecastMeshRay shadecastmeshray = shadecast_ConstructShadecastMeshRay(origin, mul(rows, ray.direction), _e22);
    return shadecastmeshray;
}

float3 shadecast_mesh_magnitude(uint magnitudes)
{
    return asfloat(((((magnitudes).xxx >> uint3(0u, 10u, 20u)) & (1023u).xxx) << (21u).xxx));
}

float shadecast_mesh_tolerance(uint4 header)
{
    return asfloat((header.z & 4294967040u));
}
