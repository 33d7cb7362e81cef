// Generated from shadecast's `lookup/blurred.wgsl` by `cargo xtask shaders`. Do not edit.

uint2 shadecast_screen_size()
{
    const uint2 _e0 = shadecast_blurred_size();
    uint _e4 = shadecast_globals.blurred_pictures;
    return shadecast_naga_div(_e0, uint2(1u, max(_e4, 1u)));
}

float3 shadecast_unproject(float2 pixel, uint2 size, float depth)
{
    float2 ndc = ((((pixel / float2(size)) * 2.0) - (1.0).xx) * float2(1.0, -1.0));
    float4x4 _e16 = shadecast_globals.position_from_clip;
    float4 point_ = mul(float4(ndc, depth, 1.0), _e16);
    return (point_.xyz / (point_.w).xxx);
}

bool shadecast_shares_surface(uint4 texel, float2 pixel_1, uint2 size_1, float3 position, float3 normal, float slack)
{
    const float3 _e8 = shadecast_unproject(pixel_1, size_1, asfloat(texel.x));
    const float3 _e15 = shadecast_unproject((pixel_1 + float2(0.0, 1.0)), size_1, asfloat(texel.x));
    float pixel_size = distance(_e8, _e15);
    const float3 _e18 = shadecast_unpack_normal(texel.y);
    bool faces_alike = (dot(_e18, normal) > 0.9);
    return (((texel.y != 0u) & faces_alike) & (abs(dot((position - _e8), normal)) < (slack * pixel_size)));
}

float shadecast_read_blurred(uint light, float3 position_1, float3 normal_1)
{
    float visibility = -1.0;
    const uint2 _e3 = shadecast_screen_size();
    float4x4 _e6 = shadecast_globals.clip_from_position;
    float4 projected = mul(float4(position_1, 1.0), _e6);
    float2 pixel_2 = floor(((((projected.xy / (projected.w).xx) * float2(0.5, -0.5)) + (0.5).xx) * float2(_e3)));
    uint picture = shadecast_naga_div(light, 8u);
    bool is_on_screen = (((projected.w > 0.0) & all((pixel_2 >= (0.0).xx))) & all((pixel_2 < float2(_e3))));
    uint _e42 = shadecast_globals.blurred_pictures;
    [branch] if ((is_on_screen & (picture < _e42))) {
        const uint4 _e52 = shadecast_blurred_texel(int2((shadecast_naga_f2u32(pixel_2) + uint2(0u, (picture * _e3.y)))));
        uint byte = (((((light & 4u) != 0u) ? _e52.w : _e52.z) >> (8u * (light & 3u))) & 255u);
        const bool _e71 = shadecast_shares_surface(_e52, (pixel_2 + (0.5).xx), _e3, position_1, normal_1, 1.5);
        visibility = (_e71 ? (float(byte) / 255.0) : -1.0);
    }
    float _e77 = visibility;
    return _e77;
}
