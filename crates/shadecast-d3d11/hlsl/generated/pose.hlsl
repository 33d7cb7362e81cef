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
            uint _e125 = item;
            item = (_e125 + WORKGROUP_SIZE);
        }
        loop_init_11 = false;
        uint _e33 = item;
        [branch] if ((_e33 < _e3.end)) {
        } else {
            break;
        }
        {
            uint _e37 = item;
            const float3 _e40 = work_vector((_e11 + (3u * _e37)));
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
                    const float3 _e59 = work_vector((_e54 + (3u * _e56)));
                    morphed = (_e48 + (_e52 * _e59));
                }
            }
            float3 _e67 = morphed;
            skinned = ((_e19 == 0u) ? _e67 : (0.0).xxx);
            index = 0u;
            bool loop_init_13 = true;
            [loop] while(true) {
                [branch] if (!loop_init_13) {
                    uint _e118 = index;
                    index = (_e118 + 1u);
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
                    const float _e85 = work_float((influence + 1u));
                    [branch] if ((_e85 > 0.0)) {
                        const uint _e89 = work_word(influence);
                        uint joint = (joints + (12u * _e89));
                        const float3 _e92 = work_vector(joint);
                        float _e94 = morphed.x;
                        const float3 _e98 = work_vector((joint + 3u));
                        float _e100 = morphed.y;
                        const float3 _e105 = work_vector((joint + 6u));
                        float _e107 = morphed.z;
                        float3 turned = (((_e92 * _e94) + (_e98 * _e100)) + (_e105 * _e107));
                        float3 _e110 = skinned;
                        const float3 _e113 = work_vector((joint + 9u));
                        skinned = (_e110 + (_e85 * (turned + _e113)));
                    }
                }
            }
            uint _e121 = item;
            float3 _e124 = skinned;
            set_work_vector((_e7 + (3u * _e121)), _e124);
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
            const uint _e32 = work_word((_e15 + _e30));
            const float3 _e35 = work_vector((_e11 + (_e19 * _e32)));
            set_work_vector((_e7 + (3u * _e27)), _e35);
        }
    }
    return;
}
