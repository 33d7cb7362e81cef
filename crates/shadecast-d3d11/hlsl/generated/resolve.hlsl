// Generated from shadecast's `screen/resolve.wgsl` by `cargo xtask shaders`. Do not edit.

void store_depth(uint2 pixel, uint layer, uint word)
{
    uint2 _e5 = shadecast_globals.screen_size;
    uint _e10 = shadecast_globals.screen_layers;
    [branch] if ((all((pixel < _e5)) & (layer < _e10))) {
        uint _e15 = shadecast_globals.screen_depths;
        const uint _e17 = shadecast_depth_address(_e15, shadecast_ConstructShadecastSite(pixel, layer));
        set_visibility_word(_e17, word);
        return;
    } else {
        return;
    }
}

[numthreads(8, 8, 1)]
void keep_depth(uint3 thread : SV_DispatchThreadID)
{
    const float _e6 = host_depth(int2(thread.xy), 0u);
    const uint _e8 = pack_depth(_e6, 0u);
    store_depth(thread.xy, 0u, _e8);
    return;
}

[numthreads(8, 8, 1)]
void resolve_depth(uint3 thread_1 : SV_DispatchThreadID)
{
    float2 least = float2(1.0, 0.0);
    float2 greatest = float2(0.0, 0.0);
    float2 off_plane = (0.0).xx;
    float sum = 0.0;
    uint index = 0u;
    int2 pixel_1 = int2(thread_1.xy);
    const float _e4 = host_depth(pixel_1, 0u);
    const float _e10 = host_depth(asint(asuint(pixel_1) + asuint(int2(int(1), int(0)))), 0u);
    const float _e16 = host_depth(asint(asuint(pixel_1) + asuint(int2(int(0), int(1)))), 0u);
    float2 ahead = (float2(_e10, _e16) - (_e4).xx);
    const float _e25 = host_depth(asint(asuint(pixel_1) - asuint(int2(int(1), int(0)))), 0u);
    const float _e31 = host_depth(asint(asuint(pixel_1) - asuint(int2(int(0), int(1)))), 0u);
    float2 behind = ((_e4).xx - float2(_e25, _e31));
    const float2 _e35 = gentler(ahead, behind);
    const float2 _e37 = place_offset(1u);
    float centre = (_e4 - dot(_e35, _e37));
    const ScreenConstants _e53 = screen_constants();
    uint samples = min(_e53.samples, MOST_SAMPLES);
    bool loop_init_18 = true;
    [loop] while(true) {
        [branch] if (!loop_init_18) {
            uint _e106 = index;
            index = (_e106 + 1u);
        }
        loop_init_18 = false;
        uint _e59 = index;
        [branch] if ((_e59 < samples)) {
        } else {
            break;
        }
        {
            uint _e61 = index;
            const float _e62 = host_depth(pixel_1, _e61);
            uint _e63 = index;
            float2 own = float2(_e62, float((_e63 + 1u)));
            float2 _e68 = least;
            const bool _e70 = is_surface(own.x);
            float _e73 = least.x;
            least = ((_e70 & (own.x < _e73)) ? own : _e68);
            float2 _e77 = greatest;
            const bool _e79 = is_surface(own.x);
            float _e82 = greatest.x;
            greatest = ((_e79 & (own.x > _e82)) ? own : _e77);
            uint _e88 = index;
            const float2 _e91 = place_offset((_e88 + 1u));
            float off = ((own.x - centre) - dot(_e35, _e91));
            float _e94 = sum;
            sum = (_e94 + (own.x - _e4));
            float _e99 = off_plane.x;
            float _e102 = off_plane.y;
            off_plane = float2(min(_e99, off), max(_e102, off));
        }
    }
    const ScreenConstants _e108 = screen_constants();
    const ScreenConstants _e112 = screen_constants();
    float noise_ = abs(((_e108.depth_error.x * _e4) + _e112.depth_error.y));
    float _e118 = off_plane.x;
    float _e121 = off_plane.y;
    float farthest = max(-(_e118), _e121);
    float allowed = ((2.0 * noise_) + (0.01125 * length(_e35)));
    bool is_flat = (farthest <= allowed);
    float _e130 = sum;
    float mean = (_e4 + (_e130 / float(samples)));
    bool is_within_plane = (all((abs((ahead - behind)) <= ((2.0 * allowed)).xx)) & (farthest <= (2.0 * dot(abs(_e35), (1.0).xx))));
    const float3x3 _e154 = position_steps(float3((float2(pixel_1) + (0.5).xx), _e4));
    const float _e156 = shadecast_length(_e154[1]);
    const float _e158 = shadecast_length(_e154[2]);
    float depth_per_pixel = length(float3(_e35, (_e156 / _e158)));
    uint _e164 = shadecast_globals.packets;
    bool is_gentle = ((_e164 != 0u) & (farthest < (0.3 * depth_per_pixel)));
    const bool _e171 = is_surface(_e4);
    bool is_one_plane = (_e171 & ((is_flat | is_within_plane) | is_gentle));
    float _e176 = off_plane.x;
    float _e178 = off_plane.y;
    const ScreenConstants _e179 = screen_constants();
    float raised = (centre + (is_flat ? 0.0 : ((_e179.depth_error.x > 0.0) ? _e178 : _e176)));
    float _e189 = least.x;
    float _e191 = greatest.x;
    float _e193 = greatest.x;
    float _e195 = least.x;
    float _e200 = least.y;
    float _e202 = greatest.y;
    float4 layers = float4(_e189, ((_e193 > _e195) ? _e191 : 0.0), _e200, _e202);
    float4 texel = (is_one_plane ? float4(((is_within_plane & !(is_flat)) ? mean : raised), 0.0, 0.0, 0.0) : layers);
    const uint _e217 = pack_depth(texel.x, shadecast_naga_f2u32(texel.z));
    store_depth(thread_1.xy, 0u, _e217);
    const uint _e223 = pack_depth(texel.y, shadecast_naga_f2u32(texel.w));
    store_depth(thread_1.xy, 1u, _e223);
    return;
}
