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

TileBounds tile_bounds(Site first)
{
    float2 plain = float2(1.0, 0.0);
    float2 sloped = float2(1e30, -1e30);
    float3 least = (1.0).xxx;
    float4 greatest = float4(-1.0, -1.0, -1.0, 0.0);
    uint index = 0u;
    const float _e1 = depth_of(first);
    const Site _e4 = beside(first, 7u, 0u);
    const float _e5 = depth_of(_e4);
    const Site _e8 = beside(first, 0u, 7u);
    const float _e9 = depth_of(_e8);
    float3 ends = float3(_e1, _e5, _e9);
    const bool _e21 = has_surface(ends.x);
    const bool _e23 = has_surface(ends.y);
    const bool _e26 = has_surface(ends.z);
    float2 slope = (((_e21 & _e23) & _e26) ? ((ends.yz - (ends.x).xx) / (7.0).xx) : (0.0).xx);
    bool loop_init_11 = true;
    [loop] while(true) {
        [branch] if (!loop_init_11) {
            uint _e118 = index;
            index = (_e118 + 1u);
        }
        loop_init_11 = false;
        uint _e48 = index;
        [branch] if ((_e48 < TILE_PIXELS)) {
        } else {
            break;
        }
        {
            uint _e51 = index;
            uint _e54 = index;
            uint2 within = uint2(shadecast_naga_mod(_e51, TILE), shadecast_naga_div(_e54, TILE));
            const float4 _e61 = depth_texel(int2((first.pixel + within)));
            float2 own = ((first.layer != 0u) ? _e61.yw : _e61.xz);
            const float _e70 = toward_camera(own.x);
            float depth = (own.x + _e70);
            const float2 _e78 = sample_offset(shadecast_naga_f2u32(own.y));
            float at_corner = (depth - dot(slope, ((float2(within) + (0.5).xx) + _e78)));
            const bool _e83 = has_surface(own.x);
            uint2 _e88 = shadecast_globals.screen_size;
            [branch] if ((_e83 & all(((first.pixel + within) < _e88)))) {
                float _e93 = plain.x;
                float _e96 = plain.y;
                plain = float2(min(_e93, depth), max(_e96, depth));
                float _e100 = sloped.x;
                float _e103 = sloped.y;
                sloped = float2(min(_e100, at_corner), max(_e103, at_corner));
                bool _e107 = HAS_SMOOTH_NORMALS;
                [branch] if (_e107) {
                    const float4 _e111 = host_normal(int2((first.pixel + within)));
                    float3 _e112 = least;
                    least = min(_e112, _e111.xyz);
                    float4 _e115 = greatest;
                    greatest = max(_e115, _e111);
                }
            }
        }
    }
    float2 rise = (8.0 * slope);
    float2 _e122 = sloped;
    float2 reach = (_e122 + float2((min(rise.x, 0.0) + min(rise.y, 0.0)), (max(rise.x, 0.0) + max(rise.y, 0.0))));
    float _e140 = sloped.y;
    float _e142 = sloped.x;
    float _e145 = plain.y;
    float _e147 = plain.x;
    const bool _e151 = has_surface(reach.x);
    const bool _e154 = has_surface(reach.y);
    bool is_sloped = ((((_e140 - _e142) < (_e145 - _e147)) & _e151) & _e154);
    const ScreenBatch _e156 = screen_batch();
    bool _e161 = HAS_SMOOTH_NORMALS;
    float _e164 = greatest.w;
    bool may_be_smooth = ((_e156.is_flat_shaded == 0u) & (!(_e161) | (_e164 != 0.0)));
    float _e170 = sloped.x;
    float _e172 = sloped.y;
    float2 _e179 = plain;
    float2 _e180 = sloped;
    float3 _e182 = least;
    float4 _e183 = greatest;
    const TileBounds tilebounds = shadecast_ConstructTileBounds((_e170 <= _e172), float2(first.pixel), (is_sloped ? slope : (0.0).xx), (is_sloped ? _e180 : _e179), _e182, _e183.xyz, may_be_smooth);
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
