// Generated from shadecast's `passes/pose.wgsl` by `cargo xtask shaders`. Do not edit.

[numthreads(64, 1, 1)]
void skin_vertices(uint3 workgroup : SV_GroupID, uint lane : SV_GroupIndex)
{
    uint item = (uint)0;
    float3 morphed = (float3)0;
    uint morph = (uint)0;
    float3 skinned = (float3)0;
    uint index = (uint)0;
    const Span _e3 = read_span(workgroup.x);
    const uint _e7 = work_word((_e3.job + JOB_VERTICES));
    const uint _e11 = work_word((_e3.job + JOB_SOURCE));
    const uint _e15 = work_word((_e3.job + JOB_BINDINGS));
    const uint _e19 = work_word((_e3.job + JOB_STRIDE));
    const uint _e27 = work_word((_e3.job + JOB_MORPH_COUNT));
    uint joints = ((_e3.job + JOB_MORPHS) + (2u * _e27));
    item = (_e3.first + lane);
    bool loop_init_11 = true;
    [loop] while(true) {
        [branch] if (!loop_init_11) {
            uint _e126 = item;
            item = (_e126 + WORKGROUP_SIZE);
        }
        loop_init_11 = false;
        uint _e33 = item;
        [branch] if ((_e33 < _e3.end)) {
        } else {
            break;
        }
        {
            uint _e37 = item;
            const float3 _e40 = input_vector((_e11 + (3u * _e37)));
            morphed = _e40;
            morph = (_e3.job + JOB_MORPHS);
            bool loop_init_12 = true;
            [loop] while(true) {
                [branch] if (!loop_init_12) {
                    uint _e62 = morph;
                    morph = (_e62 + 2u);
                }
                loop_init_12 = false;
                uint _e46 = morph;
                [branch] if ((_e46 < joints)) {
                } else {
                    break;
                }
                {
                    float3 _e48 = morphed;
                    uint _e49 = morph;
                    const float _e52 = work_float((_e49 + 1u));
                    uint _e53 = morph;
                    const uint _e54 = work_word(_e53);
                    uint _e56 = item;
                    const float3 _e59 = input_vector((_e54 + (3u * _e56)));
                    morphed = (_e48 + (_e52 * _e59));
                }
            }
            float3 _e67 = morphed;
            skinned = ((_e19 == 0u) ? _e67 : (0.0).xxx);
            index = 0u;
            bool loop_init_13 = true;
            [loop] while(true) {
                [branch] if (!loop_init_13) {
                    uint _e119 = index;
                    index = (_e119 + 1u);
                }
                loop_init_13 = false;
                uint _e74 = index;
                [branch] if ((_e74 < _e19)) {
                } else {
                    break;
                }
                {
                    uint _e77 = item;
                    uint _e79 = index;
                    uint influence = (_e15 + (2u * ((_e77 * _e19) + _e79)));
                    const uint _e85 = input_word((influence + 1u));
                    float weight = asfloat(_e85);
                    [branch] if ((weight > 0.0)) {
                        const uint _e90 = input_word(influence);
                        uint joint = (joints + (12u * _e90));
                        const float3 _e93 = work_vector(joint);
                        float _e95 = morphed.x;
                        const float3 _e99 = work_vector((joint + 3u));
                        float _e101 = morphed.y;
                        const float3 _e106 = work_vector((joint + 6u));
                        float _e108 = morphed.z;
                        float3 turned = (((_e93 * _e95) + (_e99 * _e101)) + (_e106 * _e108));
                        float3 _e111 = skinned;
                        const float3 _e114 = work_vector((joint + 9u));
                        skinned = (_e111 + (weight * (turned + _e114)));
                    }
                }
            }
            uint _e122 = item;
            float3 _e125 = skinned;
            set_output_vector((_e7 + (3u * _e122)), _e125);
        }
    }
    return;
}

[numthreads(64, 1, 1)]
void gather_vertices(uint3 workgroup_1 : SV_GroupID, uint lane_1 : SV_GroupIndex)
{
    uint item_1 = (uint)0;
    const Span _e3 = read_span(workgroup_1.x);
    const uint _e7 = work_word((_e3.job + JOB_VERTICES));
    const uint _e11 = work_word((_e3.job + JOB_SOURCE));
    const uint _e15 = work_word((_e3.job + JOB_BINDINGS));
    const uint _e19 = work_word((_e3.job + JOB_STRIDE));
    item_1 = (_e3.first + lane_1);
    bool loop_init_14 = true;
    [loop] while(true) {
        [branch] if (!loop_init_14) {
            uint _e36 = item_1;
            item_1 = (_e36 + WORKGROUP_SIZE);
        }
        loop_init_14 = false;
        uint _e23 = item_1;
        [branch] if ((_e23 < _e3.end)) {
        } else {
            break;
        }
        {
            uint _e27 = item_1;
            uint _e30 = item_1;
            const uint _e32 = input_word((_e15 + _e30));
            const float3 _e35 = work_vector((_e11 + (_e19 * _e32)));
            set_output_vector((_e7 + (3u * _e27)), _e35);
        }
    }
    return;
}

[numthreads(64, 1, 1)]
void copy_words(uint3 workgroup_2 : SV_GroupID, uint lane_2 : SV_GroupIndex)
{
    uint item_2 = (uint)0;
    const Span _e3 = read_span(workgroup_2.x);
    const uint _e7 = work_word((_e3.job + JOB_VERTICES));
    const uint _e11 = work_word((_e3.job + JOB_SOURCE));
    item_2 = (_e3.first + lane_2);
    bool loop_init_15 = true;
    [loop] while(true) {
        [branch] if (!loop_init_15) {
            uint _e23 = item_2;
            item_2 = (_e23 + WORKGROUP_SIZE);
        }
        loop_init_15 = false;
        uint _e15 = item_2;
        [branch] if ((_e15 < _e3.end)) {
        } else {
            break;
        }
        {
            uint _e18 = item_2;
            uint _e20 = item_2;
            const uint _e22 = input_word((_e11 + _e20));
            set_output_word((_e7 + _e18), _e22);
        }
    }
    return;
}
