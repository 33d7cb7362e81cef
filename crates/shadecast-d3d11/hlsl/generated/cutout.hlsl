// Generated from shadecast's `rays/cutout.wgsl` by `cargo xtask shaders`. Do not edit.

uint2 shadecast_mask_size(uint4 header)
{
    return uint2((header.y & 65535u), (header.y >> 16u));
}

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

float shadecast_read_mask(uint4 header_1, uint channel, float2 uv)
{
    const uint2 _e3 = shadecast_mask_size(header_1);
    const float _e8 = shadecast_wrap(uv.x, (header_1.z & 3u));
    const float _e15 = shadecast_wrap(uv.y, ((header_1.z >> 2u) & 3u));
    float2 at = ((float2(_e8, _e15) * float2(_e3)) + (0.5).xx);
    uint texels_in_a_channel = ((((_e3.x + 1u) * (_e3.y + 1u)) + 3u) >> 2u);
    const float4 _e38 = shadecast_mask_quad((header_1.x + (channel * texels_in_a_channel)), _e3.x, shadecast_naga_f2u32(at));
    float2 blend = (((header_1.z & SHADECAST_NEAREST) != 0u) ? step((0.5).xx, frac(at)) : frac(at));
    float2 rows = lerp(_e38.xz, _e38.yw, blend.x);
    return lerp(rows.x, rows.y, blend.y);
}

float3 shadecast_let_through(uint4 header_2, float2 uv_1, float4 vertex_color)
{
    float3 color = (float3)0;
    color = vertex_color.xyz;
    bool _e6 = SHADECAST_HAS_GLASS;
    [branch] if ((_e6 & ((header_2.z & SHADECAST_COLORED) != 0u))) {
        float3 _e13 = color;
        const float _e15 = shadecast_read_mask(header_2, 1u, uv_1);
        const float _e17 = shadecast_read_mask(header_2, 2u, uv_1);
        const float _e19 = shadecast_read_mask(header_2, 3u, uv_1);
        color = (_e13 * float3(_e15, _e17, _e19));
    }
    const float _e24 = shadecast_read_mask(header_2, 0u, uv_1);
    float alpha = (vertex_color.w * _e24);
    bool _e31 = SHADECAST_HAS_GLASS;
    float covered = ((_e31 & ((header_2.z & SHADECAST_BLENDED) != 0u)) ? alpha : float((alpha >= asfloat(header_2.w))));
    float3 _e39 = color;
    return saturate(((1.0).xxx - (covered * ((1.0).xxx - _e39))));
}

float3x4 shadecast_no_colors()
{
    return float3x4(float4(0.0, 0.0, 0.0, 1.0), float4(0.0, 0.0, 0.0, 1.0), float4(0.0, 0.0, 0.0, 1.0));
}
