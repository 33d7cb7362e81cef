// Generated from shadecast's `rays/cutout.wgsl` by `cargo xtask shaders`. Do not edit.

float shadecast_wrap(float coordinate, uint mode)
{
    float mirrored = (1.0 - abs(((2.0 * frac((0.5 * coordinate))) - 1.0)));
    return ((mode == 0u) ? frac(coordinate) : ((mode == 1u) ? saturate(coordinate) : mirrored));
}

float4 shadecast_mask_quad(uint mask_address, uint width, uint2 corner)
{
    uint index = ((corner.y * (width + 1u)) + corner.x);
    const uint4 _e12 = shadecast_geometry_texel((mask_address + (index >> 2u)));
    uint2 pair = (((index & 2u) != 0u) ? _e12.zw : _e12.xy);
    uint word = (((index & 1u) != 0u) ? pair.y : pair.x);
    return (float4((((word).xxxx >> uint4(0u, 8u, 16u, 24u)) & (255u).xxxx)) / (255.0).xxxx);
}

bool shadecast_is_solid(uint4 header, float2 uv)
{
    uint2 size = uint2((header.y & 65535u), (header.y >> 16u));
    const float _e13 = shadecast_wrap(uv.x, (header.z & 3u));
    const float _e20 = shadecast_wrap(uv.y, ((header.z >> 2u) & 3u));
    float2 at = ((float2(_e13, _e20) * float2(size)) + (0.5).xx);
    const float4 _e30 = shadecast_mask_quad(header.x, size.x, shadecast_naga_f2u32(at));
    float2 blend = (((header.z & 16u) != 0u) ? step((0.5).xx, frac(at)) : frac(at));
    float2 rows = lerp(_e30.xz, _e30.yw, blend.x);
    return (lerp(rows.x, rows.y, blend.y) >= asfloat(header.w));
}
