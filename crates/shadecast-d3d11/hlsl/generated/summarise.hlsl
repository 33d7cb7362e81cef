// Generated from shadecast's `passes/summarise.wgsl` by `cargo xtask shaders`. Do not edit.

static const uint SAMPLES = 8u;

struct FragmentInput_summarise {
    float4 position_1 : SV_Position;
};

float sample_depth(uint2 first, uint2 last, uint block, uint index)
{
    uint row = shadecast_naga_div(index, SAMPLES);
    uint column = ((shadecast_naga_mod(index, SAMPLES) * SAMPLES) + shadecast_naga_mod((row * 3u), SAMPLES));
    const float4 _e29 = source_texel(int2(min((first + uint2(shadecast_naga_div((column * (block - 1u)), 63u), shadecast_naga_div((row * (block - 1u)), 7u))), last)));
    return _e29.x;
}

uint4 summary_of(uint2 at, uint2 corner, uint2 size)
{
    float2 whole = float2(1.0, 0.0);
    uint index_1 = 0u;
    float2 inner = float2(0.0, 1.0);
    uint index_2 = 0u;
    uint block_1 = max(shadecast_naga_div((max(size.x, size.y) + 39u), 40u), 8u);
    uint2 first_1 = (corner + (at * block_1));
    uint2 last_1 = ((corner + size) - (1u).xx);
    bool loop_init_9 = true;
    [loop] while(true) {
        [branch] if (!loop_init_9) {
            uint _e40 = index_1;
            index_1 = (_e40 + 1u);
        }
        loop_init_9 = false;
        uint _e24 = index_1;
        [branch] if ((_e24 < 64u)) {
        } else {
            break;
        }
        {
            uint _e27 = index_1;
            const float _e28 = sample_depth(first_1, last_1, block_1, _e27);
            float2 _e29 = whole;
            float _e31 = whole.x;
            float _e34 = whole.y;
            const bool _e37 = is_surface(_e28);
            whole = (_e37 ? float2(min(_e31, _e28), max(_e34, _e28)) : _e29);
        }
    }
    float _e43 = whole.x;
    float _e45 = whole.y;
    float middle = (0.5 * (_e43 + _e45));
    bool loop_init_10 = true;
    [loop] while(true) {
        [branch] if (!loop_init_10) {
            uint _e75 = index_2;
            index_2 = (_e75 + 1u);
        }
        loop_init_10 = false;
        uint _e55 = index_2;
        [branch] if ((_e55 < 64u)) {
        } else {
            break;
        }
        {
            uint _e58 = index_2;
            const float _e59 = sample_depth(first_1, last_1, block_1, _e58);
            float _e61 = inner.x;
            float _e63 = inner.y;
            float _e67 = inner.x;
            float _e70 = inner.y;
            inner = ((_e59 <= middle) ? float2(max(_e67, _e59), _e70) : float2(_e61, min(_e63, _e59)));
        }
    }
    float _e78 = whole.x;
    float2 _e79 = inner;
    float _e81 = whole.y;
    return asuint(float4(_e78, _e79, _e81));
}

uint4 summarise(FragmentInput_summarise fragmentinput_summarise) : SV_Target0
{
    float4 position = fragmentinput_summarise.position_1;
    const uint2 _e5 = source_size();
    const uint4 _e6 = summary_of(shadecast_naga_f2u32(position.xy), (0u).xx, _e5);
    return _e6;
}
