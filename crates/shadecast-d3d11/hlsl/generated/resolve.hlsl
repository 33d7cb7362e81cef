// Generated from shadecast's `screen/resolve.wgsl` by `cargo xtask shaders`. Do not edit.

float host_depth(int2 pixel, uint index_1)
{
    uint2 _e6 = shadecast_globals.screen_size;
    int2 at = clamp(pixel, (int(0)).xx, asint(asuint(int2(_e6)) - asuint((int(1)).xx)));
    uint2 _e14 = shadecast_globals.screen_corner;
    const float _e17 = depth_sample(asint(asuint(at) + asuint(int2(_e14))), index_1);
    return _e17;
}

uint sample_place(uint index_2)
{
    const ScreenBatch _e1 = screen_batch();
    return ((_e1.sample_places[(index_2 >> 2u)] >> (8u * (index_2 & 3u))) & 255u);
}

[numthreads(8, 8, 1)]
void resolve_depth(uint3 thread : SV_DispatchThreadID)
{
    float2 least = float2(1.0, 0.0);
    float2 greatest = float2(0.0, 0.0);
    float off_plane = 0.0;
    uint index = 0u;
    int2 pixel_1 = int2(thread.xy);
    const float _e4 = host_depth(pixel_1, 0u);
    const float _e10 = host_depth(asint(asuint(pixel_1) + asuint(int2(int(1), int(0)))), 0u);
    const float _e16 = host_depth(asint(asuint(pixel_1) + asuint(int2(int(0), int(1)))), 0u);
    float2 ahead = (float2(_e10, _e16) - (_e4).xx);
    const float _e25 = host_depth(asint(asuint(pixel_1) - asuint(int2(int(1), int(0)))), 0u);
    const float _e31 = host_depth(asint(asuint(pixel_1) - asuint(int2(int(0), int(1)))), 0u);
    float2 behind = ((_e4).xx - float2(_e25, _e31));
    const float2 _e35 = gentler(ahead, behind);
    const uint _e37 = sample_place(0u);
    const float2 _e38 = sample_offset(_e37);
    float centre = (_e4 - dot(_e35, _e38));
    bool loop_init_14 = true;
    [loop] while(true) {
        [branch] if (!loop_init_14) {
            uint _e92 = index;
            index = (_e92 + 1u);
        }
        loop_init_14 = false;
        uint _e53 = index;
        const ScreenBatch _e54 = screen_batch();
        [branch] if ((_e53 < _e54.samples)) {
        } else {
            break;
        }
        {
            uint _e57 = index;
            const float _e58 = host_depth(pixel_1, _e57);
            uint _e59 = index;
            const uint _e60 = sample_place(_e59);
            float2 own = float2(_e58, float(_e60));
            float2 _e63 = least;
            const bool _e65 = has_surface(own.x);
            float _e68 = least.x;
            least = ((_e65 & (own.x < _e68)) ? own : _e63);
            float2 _e72 = greatest;
            const bool _e74 = has_surface(own.x);
            float _e77 = greatest.x;
            greatest = ((_e74 & (own.x > _e77)) ? own : _e72);
            float _e81 = off_plane;
            uint _e84 = index;
            const uint _e85 = sample_place(_e84);
            const float2 _e86 = sample_offset(_e85);
            off_plane = max(_e81, abs(((own.x - centre) - dot(_e35, _e86))));
        }
    }
    const ScreenBatch _e94 = screen_batch();
    const ScreenBatch _e98 = screen_batch();
    float noise_ = abs(((_e94.depth_error.x * _e4) + _e98.depth_error.y));
    const bool _e103 = has_surface(_e4);
    float _e104 = off_plane;
    bool is_one_plane = (_e103 & (_e104 <= ((2.0 * noise_) + (0.01125 * length(_e35)))));
    float _e114 = least.x;
    float _e116 = greatest.x;
    float _e118 = greatest.x;
    float _e120 = least.x;
    float _e125 = least.y;
    float _e127 = greatest.y;
    float4 layers = float4(_e114, ((_e118 > _e120) ? _e116 : 0.0), _e125, _e127);
    float4 texel = (is_one_plane ? float4(centre, 0.0, 0.0, 0.0) : layers);
    uint2 _e137 = shadecast_globals.screen_size;
    [branch] if (all((thread.xy < _e137))) {
        set_resolved_texel(thread.xy, texel);
        uint _e143 = shadecast_globals.screen_thresholds;
        [branch] if ((_e143 != 0u)) {
            float threshold = ((texel.y > 0.0) ? (0.5 * (texel.x + texel.y)) : 2.0);
            uint _e158 = shadecast_globals.screen_thresholds;
            uint _e163 = shadecast_globals.screen_size.x;
            set_screen_word(((_e158 + (thread.y * _e163)) + thread.x), asuint(threshold));
            return;
        } else {
            return;
        }
    } else {
        return;
    }
}
