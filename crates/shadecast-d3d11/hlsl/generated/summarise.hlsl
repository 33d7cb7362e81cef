// Generated from shadecast's `passes/summarise.wgsl` by `cargo xtask shaders`. Do not edit.

static const uint SAMPLES = 8u;

struct FragmentInput_summarise {
    float4 position_1 : SV_Position;
};

float sample_depth(uint2 first, uint block, uint index_2)
{
    uint row = shadecast_naga_div(index_2, SAMPLES);
    uint column = ((shadecast_naga_mod(index_2, SAMPLES) * SAMPLES) + shadecast_naga_mod((row * 3u), SAMPLES));
    const float _e27 = depth_at(int2((first + uint2(shadecast_naga_div((column * (block - 1u)), 63u), shadecast_naga_div((row * (block - 1u)), 7u)))));
    return _e27;
}

uint4 summarise(FragmentInput_summarise fragmentinput_summarise) : SV_Target0
{
    float4 position = fragmentinput_summarise.position_1;
    float2 whole = float2(1.0, 0.0);
    uint index = 0u;
    float2 inner = float2(0.0, 1.0);
    uint index_1 = 0u;
    const uint2 _e1 = source_size();
    uint block_1 = max(shadecast_naga_div((max(_e1.x, _e1.y) + 39u), 40u), 8u);
    uint2 first_1 = (shadecast_naga_f2u32(position.xy) * block_1);
    bool loop_init_9 = true;
    [loop] while(true) {
        [branch] if (!loop_init_9) {
            uint _e36 = index;
            index = (_e36 + 1u);
        }
        loop_init_9 = false;
        uint _e20 = index;
        [branch] if ((_e20 < 64u)) {
        } else {
            break;
        }
        {
            uint _e23 = index;
            const float _e24 = sample_depth(first_1, block_1, _e23);
            float2 _e25 = whole;
            float _e27 = whole.x;
            float _e30 = whole.y;
            const bool _e33 = is_surface(_e24);
            whole = (_e33 ? float2(min(_e27, _e24), max(_e30, _e24)) : _e25);
        }
    }
    float _e39 = whole.x;
    float _e41 = whole.y;
    float middle = (0.5 * (_e39 + _e41));
    bool loop_init_10 = true;
    [loop] while(true) {
        [branch] if (!loop_init_10) {
            uint _e71 = index_1;
            index_1 = (_e71 + 1u);
        }
        loop_init_10 = false;
        uint _e51 = index_1;
        [branch] if ((_e51 < 64u)) {
        } else {
            break;
        }
        {
            uint _e54 = index_1;
            const float _e55 = sample_depth(first_1, block_1, _e54);
            float _e57 = inner.x;
            float _e59 = inner.y;
            float _e63 = inner.x;
            float _e66 = inner.y;
            inner = ((_e55 <= middle) ? float2(max(_e63, _e55), _e66) : float2(_e57, min(_e59, _e55)));
        }
    }
    float _e74 = whole.x;
    float2 _e75 = inner;
    float _e77 = whole.y;
    return asuint(float4(_e74, _e75, _e77));
}
