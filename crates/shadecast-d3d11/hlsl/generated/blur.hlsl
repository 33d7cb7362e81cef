// Generated from shadecast's `passes/blur.wgsl` by `cargo xtask shaders`. Do not edit.

struct FragmentInput_shade {
    float4 at_4 : SV_Position;
};

struct FragmentInput_blur_across {
    float4 at_5 : SV_Position;
};

struct FragmentInput_blur_down {
    float4 at_6 : SV_Position;
};

float3 position_at(int2 pixel)
{
    const uint2 _e5 = source_size();
    const float _e6 = depth_at(pixel);
    const float3 _e7 = shadecast_unproject((float2(pixel) + (0.5).xx), _e5, _e6);
    return _e7;
}

float3 tangent(int2 pixel_1, int2 axis)
{
    const float _e2 = depth_at(pixel_1);
    const uint2 _e3 = source_size();
    int2 size = int2(_e3);
    const float _e6 = depth_at(asint(asuint(pixel_1) + asuint(axis)));
    const float _e12 = depth_at(asint(asuint(pixel_1) + asuint(asint(asuint(int(2)) * asuint(axis)))));
    float ahead = (abs((((2.0 * _e6) - _e12) - _e2)) + float(any((asint(asuint(pixel_1) + asuint(asint(asuint(int(2)) * asuint(axis)))) >= size))));
    const float _e24 = depth_at(asint(asuint(pixel_1) - asuint(axis)));
    const float _e30 = depth_at(asint(asuint(pixel_1) - asuint(asint(asuint(int(2)) * asuint(axis)))));
    float behind = (abs((((2.0 * _e24) - _e30) - _e2)) + float(any((asint(asuint(pixel_1) - asuint(asint(asuint(int(2)) * asuint(axis)))) < (int(0)).xx))));
    const float3 _e49 = position_at(asint(asuint(pixel_1) + asuint(asint(asuint(axis) * asuint(((ahead < behind) ? int(1) : int(-1)))))));
    const float3 _e50 = position_at(pixel_1);
    return (_e49 - _e50);
}

float3 normal_at(int2 pixel_2, float3 position)
{
    const float3 _e5 = tangent(pixel_2, int2(int(1), int(0)));
    const float3 _e10 = tangent(pixel_2, int2(int(0), int(1)));
    float3 either = normalize(cross(normalize(_e5), normalize(_e10)));
    const uint2 _e18 = source_size();
    const float3 _e20 = shadecast_unproject((float2(pixel_2) + (0.5).xx), _e18, 0.5);
    float3 sight = (position - _e20);
    float3 _e26 = shadecast_globals.eye;
    return (((dot(either, sight) * dot(sight, (position - _e26))) > 0.0) ? -(either) : either);
}

float position_error(int2 pixel_3, float3 position_1, float depth)
{
    float2 centre = (float2(pixel_3) + (0.5).xx);
    const uint2 _e7 = source_size();
    const float3 _e10 = shadecast_unproject(centre, _e7, (depth * 0.9999995));
    const uint2 _e15 = source_size();
    const float3 _e16 = shadecast_unproject((centre + float2(0.0, 1.0)), _e15, depth);
    return (distance(position_1, _e10) + (0.5 * distance(position_1, _e16)));
}

float4 unpack_bytes(uint word)
{
    return float4((((word).xxxx >> uint4(0u, 8u, 16u, 24u)) & (255u).xxxx));
}

uint pack_bytes(float4 values)
{
    uint4 bytes = (shadecast_naga_f2u32((values + (0.5).xxxx)) << uint4(0u, 8u, 16u, 24u));
    return (((bytes.x | bytes.y) | bytes.z) | bytes.w);
}

uint4 blur(float2 at_3, int2 axis_1)
{
    float total = (float)0;
    float4 low = (float4)0;
    float4 high = (float4)0;
    int side = int(-1);
    int steps = (int)0;
    const uint2 _e2 = shadecast_screen_size();
    int2 pixel_4 = int2(shadecast_naga_mod(shadecast_naga_f2u32(at_3), _e2));
    const uint4 _e7 = shadecast_blurred_texel(shadecast_naga_f2i32(at_3));
    const float3 _e14 = shadecast_unproject((float2(pixel_4) + (0.5).xx), _e2, asfloat(_e7.x));
    const float3 _e16 = shadecast_unpack_normal(_e7.y);
    float _e19 = shadecast_globals.blur_radius;
    float kernel_radius = (_e19 + 1.0);
    total = kernel_radius;
    const float4 _e24 = unpack_bytes(_e7.z);
    low = (_e24 * kernel_radius);
    const float4 _e28 = unpack_bytes(_e7.w);
    high = (_e28 * kernel_radius);
    bool loop_init_7 = true;
    [loop] while(true) {
        [branch] if (!loop_init_7) {
            int _e84 = side;
            side = asint(asuint(_e84) + asuint(int(2)));
        }
        loop_init_7 = false;
        int _e33 = side;
        [branch] if ((_e33 <= int(1))) {
        } else {
            break;
        }
        {
            steps = int(1);
            bool loop_init_8 = true;
            [loop] while(true) {
                [branch] if (!loop_init_8) {
                    int _e82 = steps;
                    steps = asint(asuint(_e82) + asuint(int(1)));
                }
                loop_init_8 = false;
                int _e38 = steps;
                [branch] if ((float(_e38) < kernel_radius)) {
                } else {
                    break;
                }
                {
                    int _e41 = side;
                    int _e42 = steps;
                    int2 offset = asint(asuint(axis_1) * asuint(asint(asuint(_e41) * asuint(_e42))));
                    const uint4 _e47 = shadecast_blurred_texel(asint(asuint(shadecast_naga_f2i32(at_3)) + asuint(offset)));
                    bool is_on_screen = all((uint2(asint(asuint(pixel_4) + asuint(offset))) < _e2));
                    int _e52 = steps;
                    float slack = (0.5 + (0.15 * float(_e52)));
                    const bool _e63 = shadecast_shares_surface(_e47, (float2(asint(asuint(pixel_4) + asuint(offset))) + (0.5).xx), _e2, _e14, _e16, slack);
                    [branch] if (!((is_on_screen & _e63))) {
                        break;
                    }
                    int _e66 = steps;
                    float weight = (kernel_radius - float(_e66));
                    float _e69 = total;
                    total = (_e69 + weight);
                    float4 _e71 = low;
                    const float4 _e73 = unpack_bytes(_e47.z);
                    low = (_e71 + (_e73 * weight));
                    float4 _e76 = high;
                    const float4 _e78 = unpack_bytes(_e47.w);
                    high = (_e76 + (_e78 * weight));
                }
            }
        }
    }
    float4 _e88 = low;
    float _e89 = total;
    const uint _e92 = pack_bytes((_e88 / (_e89).xxxx));
    float4 _e93 = high;
    float _e94 = total;
    const uint _e97 = pack_bytes((_e93 / (_e94).xxxx));
    return uint4(_e7.xy, _e92, _e97);
}

uint4 shade(FragmentInput_shade fragmentinput_shade) : SV_Target0
{
    float4 at = fragmentinput_shade.at_4;
    uint4 texel = (0u).xxxx;
    uint2 words = (0u).xx;
    uint light = (uint)0;
    const uint2 _e1 = source_size();
    int2 pixel_5 = int2(shadecast_naga_mod(shadecast_naga_f2u32(at.xy), _e1));
    const float _e6 = depth_at(pixel_5);
    const bool _e10 = is_surface(_e6);
    [branch] if (_e10) {
        const float3 _e11 = position_at(pixel_5);
        const float3 _e12 = normal_at(pixel_5, _e11);
        const float _e13 = position_error(pixel_5, _e11, _e6);
        float3 lifted = (_e11 + (_e12 * _e13));
        uint first = (shadecast_naga_div(shadecast_naga_f2u32(at.y), _e1.y) * 8u);
        light = first;
        bool loop_init_11 = true;
        [loop] while(true) {
            [branch] if (!loop_init_11) {
                uint _e63 = light;
                light = (_e63 + 1u);
            }
            loop_init_11 = false;
            uint _e26 = light;
            uint _e31 = shadecast_globals.light_count;
            [branch] if ((_e26 < min((first + 8u), _e31))) {
            } else {
                break;
            }
            {
                uint _e34 = light;
                const ShadecastLight _e35 = shadecast_light(_e34);
                const ShadecastSurface _e36 = shadecast_point(lifted, _e12);
                const float3 _e37 = shadecast_unblurred(_e35, _e36);
                const float _e38 = shadecast_mean(_e37);
                uint _e45 = light;
                uint byte = (shadecast_naga_f2u32(((_e38 * 255.0) + 0.5)) << (8u * (_e45 & 3u)));
                uint2 _e50 = words;
                uint _e55 = light;
                words = (_e50 | (((_e55 & 4u) != 0u) ? uint2(0u, byte) : uint2(byte, 0u)));
            }
        }
        const uint _e66 = shadecast_pack_normal(_e12);
        uint2 _e67 = words;
        texel = uint4(asuint(_e6), _e66, _e67);
    }
    uint4 _e69 = texel;
    return _e69;
}

uint4 blur_across(FragmentInput_blur_across fragmentinput_blur_across) : SV_Target0
{
    float4 at_1 = fragmentinput_blur_across.at_5;
    const uint4 _e5 = blur(at_1.xy, int2(int(1), int(0)));
    return _e5;
}

uint4 blur_down(FragmentInput_blur_down fragmentinput_blur_down) : SV_Target0
{
    float4 at_2 = fragmentinput_blur_down.at_6;
    const uint4 _e5 = blur(at_2.xy, int2(int(0), int(1)));
    return _e5;
}
