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
    bool may_be_smooth;
};

TileBounds shadecast_ConstructTileBounds(bool arg0, float2 arg1, float2 arg2, float2 arg3, float3 arg4, float3 arg5, bool arg6) {
    TileBounds ret = (TileBounds)0;
    ret.exists = arg0;
    ret.corner = arg1;
    ret.slope = arg2;
    ret.depths = arg3;
    ret.least_normal = arg4;
    ret.greatest_normal = arg5;
    ret.may_be_smooth = arg6;
    return ret;
}

TileBounds tile_bounds(ShadecastSite first)
{
    float2 plain = float2(1.0, 0.0);
    float2 sloped = float2(1e30, -1e30);
    float3 least = (1.0).xxx;
    float4 greatest = float4(-1.0, -1.0, -1.0, 0.0);
    uint index = 0u;
    const float _e1 = depth_of(first);
    const ShadecastSite _e4 = beside(first, 7u, 0u);
    const float _e5 = depth_of(_e4);
    const ShadecastSite _e8 = beside(first, 0u, 7u);
    const float _e9 = depth_of(_e8);
    float3 ends = float3(_e1, _e5, _e9);
    const bool _e21 = is_surface(ends.x);
    const bool _e23 = is_surface(ends.y);
    const bool _e26 = is_surface(ends.z);
    float2 slope = (((_e21 & _e23) & _e26) ? ((ends.yz - (ends.x).xx) / (7.0).xx) : (0.0).xx);
    bool loop_init_13 = true;
    [loop] while(true) {
        [branch] if (!loop_init_13) {
            uint _e111 = index;
            index = (_e111 + 1u);
        }
        loop_init_13 = false;
        uint _e48 = index;
        [branch] if ((_e48 < TILE_PIXELS)) {
        } else {
            break;
        }
        {
            uint _e51 = index;
            uint _e54 = index;
            uint2 within = uint2(shadecast_naga_mod(_e51, SHADECAST_TILE), shadecast_naga_div(_e54, SHADECAST_TILE));
            const float3 _e62 = depth_and_offset(int2((first.pixel + within)), first.layer);
            const float _e65 = toward_camera(_e62.x);
            float depth = (_e62.x + _e65);
            float at_corner = (depth - dot(slope, ((float2(within) + (0.5).xx) + _e62.yz)));
            const bool _e76 = is_surface(_e62.x);
            uint2 _e81 = shadecast_globals.screen_size;
            [branch] if ((_e76 & all(((first.pixel + within) < _e81)))) {
                float _e86 = plain.x;
                float _e89 = plain.y;
                plain = float2(min(_e86, depth), max(_e89, depth));
                float _e93 = sloped.x;
                float _e96 = sloped.y;
                sloped = float2(min(_e93, at_corner), max(_e96, at_corner));
                bool _e100 = HAS_SMOOTH_NORMALS;
                [branch] if (_e100) {
                    const float4 _e104 = host_normal(int2((first.pixel + within)));
                    float3 _e105 = least;
                    least = min(_e105, _e104.xyz);
                    float4 _e108 = greatest;
                    greatest = max(_e108, _e104);
                }
            }
        }
    }
    float2 rise = (8.0 * slope);
    float2 _e115 = sloped;
    float2 reach = (_e115 + float2((min(rise.x, 0.0) + min(rise.y, 0.0)), (max(rise.x, 0.0) + max(rise.y, 0.0))));
    float _e133 = sloped.y;
    float _e135 = sloped.x;
    float _e138 = plain.y;
    float _e140 = plain.x;
    const bool _e144 = is_surface(reach.x);
    const bool _e147 = is_surface(reach.y);
    bool is_sloped = ((((_e133 - _e135) < (_e138 - _e140)) & _e144) & _e147);
    const ScreenConstants _e149 = screen_constants();
    bool _e154 = HAS_SMOOTH_NORMALS;
    float _e157 = greatest.w;
    bool may_be_smooth = ((_e149.is_flat_shaded == 0u) & (!(_e154) | (_e157 != 0.0)));
    float _e163 = sloped.x;
    float _e165 = sloped.y;
    float2 _e172 = plain;
    float2 _e173 = sloped;
    float3 _e175 = least;
    float4 _e176 = greatest;
    const TileBounds tilebounds = shadecast_ConstructTileBounds((_e163 <= _e165), float2(first.pixel), (is_sloped ? slope : (0.0).xx), (is_sloped ? _e173 : _e172), _e175, _e176.xyz, may_be_smooth);
    return tilebounds;
}

float3 tile_point(TileBounds bounds, float3 at)
{
    float2 within_1 = (at.xy * 8.0);
    const float3 _e17 = position_at_place(float3((bounds.corner + within_1), (lerp(bounds.depths.x, bounds.depths.y, at.z) + dot(bounds.slope, within_1))));
    return _e17;
}

float3 tile_corner(TileBounds bounds_1, uint index_1)
{
    const float3 _e12 = tile_point(bounds_1, float3((((index_1).xxx >> uint3(0u, 1u, 2u)) & (1u).xxx)));
    return _e12;
}
