// Generated from shadecast's `screen/tile_bounds.wgsl` by `cargo xtask shaders`. Do not edit.

struct TileBounds {
    bool exists;
    int _pad1_0;
    float2 corner;
    float2 slope;
    float2 depths;
    float3 least_normal;
    int _pad5_0;
    float3 greatest_normal;
    float bulge;
};

TileBounds shadecast_ConstructTileBounds(bool arg0, float2 arg1, float2 arg2, float2 arg3, float3 arg4, float3 arg5, float arg6) {
    TileBounds ret = (TileBounds)0;
    ret.exists = arg0;
    ret.corner = arg1;
    ret.slope = arg2;
    ret.depths = arg3;
    ret.least_normal = arg4;
    ret.greatest_normal = arg5;
    ret.bulge = arg6;
    return ret;
}

float tile_depth(Site first, uint2 within)
{
    const float4 _e5 = depth_texel(int2((first.pixel + within)));
    return ((first.layer != 0u) ? _e5.y : _e5.x);
}

TileBounds tile_bounds(Site first_1)
{
    float2 plain = float2(1.0, 0.0);
    float2 sloped = float2(1e30, -1e30);
    float3 least = (1.0).xxx;
    float4 greatest = float4(-1.0, -1.0, -1.0, 0.0);
    uint index = 0u;
    const float _e3 = tile_depth(first_1, (0u).xx);
    const float _e7 = tile_depth(first_1, uint2(7u, 0u));
    const float _e11 = tile_depth(first_1, uint2(0u, 7u));
    float3 ends = float3(_e3, _e7, _e11);
    const bool _e23 = has_surface(ends.x);
    const bool _e25 = has_surface(ends.y);
    const bool _e28 = has_surface(ends.z);
    float2 slope = (((_e23 & _e25) & _e28) ? ((ends.yz - (ends.x).xx) / (7.0).xx) : (0.0).xx);
    bool loop_init_7 = true;
    [loop] while(true) {
        [branch] if (!loop_init_7) {
            uint _e124 = index;
            index = (_e124 + 1u);
        }
        loop_init_7 = false;
        uint _e50 = index;
        [branch] if ((_e50 < TILE_PIXELS)) {
        } else {
            break;
        }
        {
            uint _e53 = index;
            uint _e56 = index;
            uint2 within_1 = uint2(shadecast_naga_mod(_e53, TILE), shadecast_naga_div(_e56, TILE));
            const float4 _e63 = depth_texel(int2((first_1.pixel + within_1)));
            float2 own = ((first_1.layer != 0u) ? _e63.yw : _e63.xz);
            const float _e72 = toward_camera(own.x);
            float depth = (own.x + _e72);
            const float2 _e80 = sample_offset(shadecast_naga_f2u32(own.y));
            float at_corner = (depth - dot(slope, ((float2(within_1) + (0.5).xx) + _e80)));
            const bool _e85 = has_surface(own.x);
            uint2 _e90 = shadecast_globals.screen_size;
            [branch] if ((_e85 & all(((first_1.pixel + within_1) < _e90)))) {
                float _e95 = plain.x;
                float _e98 = plain.y;
                plain = float2(min(_e95, depth), max(_e98, depth));
                float _e102 = sloped.x;
                float _e105 = sloped.y;
                sloped = float2(min(_e102, at_corner), max(_e105, at_corner));
                bool _e109 = HAS_SMOOTH_NORMALS;
                [branch] if (_e109) {
                    uint2 _e114 = shadecast_globals.screen_corner;
                    const float4 _e117 = smooth_normal_texel(int2(((first_1.pixel + within_1) + _e114)));
                    float3 _e118 = least;
                    least = min(_e118, _e117.xyz);
                    float4 _e121 = greatest;
                    greatest = max(_e121, _e117);
                }
            }
        }
    }
    float2 rise = (8.0 * slope);
    float2 _e128 = sloped;
    float2 reach = (_e128 + float2((min(rise.x, 0.0) + min(rise.y, 0.0)), (max(rise.x, 0.0) + max(rise.y, 0.0))));
    float _e146 = sloped.y;
    float _e148 = sloped.x;
    float _e151 = plain.y;
    float _e153 = plain.x;
    const bool _e157 = has_surface(reach.x);
    const bool _e160 = has_surface(reach.y);
    bool is_sloped = ((((_e146 - _e148) < (_e151 - _e153)) & _e157) & _e160);
    float _e163 = sloped.x;
    float _e165 = sloped.y;
    float2 _e172 = plain;
    float2 _e173 = sloped;
    float3 _e175 = least;
    float4 _e176 = greatest;
    float _e179 = greatest.w;
    const TileBounds tilebounds = shadecast_ConstructTileBounds((_e163 <= _e165), float2(first_1.pixel), (is_sloped ? slope : (0.0).xx), (is_sloped ? _e173 : _e172), _e175, _e176.xyz, _e179);
    return tilebounds;
}

float3 tile_point(TileBounds bounds, float3 at)
{
    float2 within_2 = (at.xy * 8.0);
    const float3 _e17 = position_at_place(float3((bounds.corner + within_2), (lerp(bounds.depths.x, bounds.depths.y, at.z) + dot(bounds.slope, within_2))));
    return _e17;
}

float3 tile_corner(TileBounds bounds_1, uint index_1)
{
    const float3 _e12 = tile_point(bounds_1, float3((((index_1).xxx >> uint3(0u, 1u, 2u)) & (1u).xxx)));
    return _e12;
}
