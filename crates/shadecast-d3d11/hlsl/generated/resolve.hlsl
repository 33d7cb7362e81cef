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
    float2 off_plane = (0.0).xx;
    float sum = 0.0;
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
    bool loop_init_16 = true;
    [loop] while(true) {
        [branch] if (!loop_init_16) {
            uint _e103 = index;
            index = (_e103 + 1u);
        }
        loop_init_16 = false;
        uint _e56 = index;
        const ScreenBatch _e57 = screen_batch();
        [branch] if ((_e56 < _e57.samples)) {
        } else {
            break;
        }
        {
            uint _e60 = index;
            const float _e61 = host_depth(pixel_1, _e60);
            uint _e62 = index;
            const uint _e63 = sample_place(_e62);
            float2 own = float2(_e61, float(_e63));
            float2 _e66 = least;
            const bool _e68 = has_surface(own.x);
            float _e71 = least.x;
            least = ((_e68 & (own.x < _e71)) ? own : _e66);
            float2 _e75 = greatest;
            const bool _e77 = has_surface(own.x);
            float _e80 = greatest.x;
            greatest = ((_e77 & (own.x > _e80)) ? own : _e75);
            uint _e86 = index;
            const uint _e87 = sample_place(_e86);
            const float2 _e88 = sample_offset(_e87);
            float off = ((own.x - centre) - dot(_e35, _e88));
            float _e91 = sum;
            sum = (_e91 + (own.x - _e4));
            float _e96 = off_plane.x;
            float _e99 = off_plane.y;
            off_plane = float2(min(_e96, off), max(_e99, off));
        }
    }
    const ScreenBatch _e105 = screen_batch();
    const ScreenBatch _e109 = screen_batch();
    float noise_ = abs(((_e105.depth_error.x * _e4) + _e109.depth_error.y));
    float _e115 = off_plane.x;
    float _e118 = off_plane.y;
    float farthest = max(-(_e115), _e118);
    float allowed = ((2.0 * noise_) + (0.01125 * length(_e35)));
    bool is_flat = (farthest <= allowed);
    float _e127 = sum;
    const ScreenBatch _e128 = screen_batch();
    float mean = (_e4 + (_e127 / float(_e128.samples)));
    bool is_within_plane = (all((abs((ahead - behind)) <= ((2.0 * allowed)).xx)) & (farthest <= (2.0 * dot(abs(_e35), (1.0).xx))));
    const float3x3 _e153 = position_steps(float3((float2(pixel_1) + (0.5).xx), _e4));
    const float _e155 = shadecast_length(_e153[1]);
    const float _e157 = shadecast_length(_e153[2]);
    float depth_per_pixel = length(float3(_e35, (_e155 / _e157)));
    uint _e163 = shadecast_globals.packets;
    bool is_gentle = ((_e163 != 0u) & (farthest < (0.3 * depth_per_pixel)));
    const bool _e170 = has_surface(_e4);
    bool is_one_plane = (_e170 & ((is_flat | is_within_plane) | is_gentle));
    float _e175 = off_plane.x;
    float _e177 = off_plane.y;
    const ScreenBatch _e178 = screen_batch();
    float raised = (centre + (is_flat ? 0.0 : ((_e178.depth_error.x > 0.0) ? _e177 : _e175)));
    float _e188 = least.x;
    float _e190 = greatest.x;
    float _e192 = greatest.x;
    float _e194 = least.x;
    float _e199 = least.y;
    float _e201 = greatest.y;
    float4 layers = float4(_e188, ((_e192 > _e194) ? _e190 : 0.0), _e199, _e201);
    float4 texel = (is_one_plane ? float4(((is_within_plane & !(is_flat)) ? mean : raised), 0.0, 0.0, 0.0) : layers);
    uint2 _e214 = shadecast_globals.screen_size;
    [branch] if (all((thread.xy < _e214))) {
        set_resolved_texel(thread.xy, texel);
        uint _e220 = shadecast_globals.screen_thresholds;
        [branch] if ((_e220 != 0u)) {
            float threshold = ((texel.y > 0.0) ? (0.5 * (texel.x + texel.y)) : 2.0);
            uint _e235 = shadecast_globals.screen_thresholds;
            uint _e240 = shadecast_globals.screen_size.x;
            set_screen_word(((_e235 + (thread.y * _e240)) + thread.x), asuint(threshold));
            return;
        } else {
            return;
        }
    } else {
        return;
    }
}
