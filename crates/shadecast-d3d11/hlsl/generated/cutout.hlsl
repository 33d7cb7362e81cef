// Generated from shadecast's `rays/cutout.wgsl` by `cargo xtask shaders`. Do not edit.

static const uint SHADECAST_OPAQUE = 1u;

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

bool shadecast_is_solid(uint address, uint kind, float cutoff, float3 weights)
{
    const uint4 _e6 = shadecast_geometry_texel((address + 3u));
    float4 first = asfloat(_e6);
    const uint4 _e10 = shadecast_geometry_texel((address + 4u));
    float2 uv = (((first.xy * weights.x) + (first.zw * weights.y)) + (asfloat(_e10.xy) * weights.z));
    uint2 size = uint2((_e10.w & 65535u), (_e10.w >> 16u));
    const float _e35 = shadecast_wrap(uv.x, ((kind >> 3u) & 3u));
    const float _e41 = shadecast_wrap(uv.y, ((kind >> 5u) & 3u));
    float2 at = ((float2(_e35, _e41) * float2(size)) + (0.5).xx);
    const float4 _e51 = shadecast_mask_quad(_e10.z, size.x, shadecast_naga_f2u32(at));
    float2 blend = (((kind & 4u) != 0u) ? step((0.5).xx, frac(at)) : frac(at));
    float2 rows = lerp(_e51.xz, _e51.yw, blend.x);
    return (lerp(rows.x, rows.y, blend.y) >= cutoff);
}
