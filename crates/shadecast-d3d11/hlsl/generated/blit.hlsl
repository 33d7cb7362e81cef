// Generated from shadecast's `passes/blit.wgsl` by `cargo xtask shaders`. Do not edit.

struct Corner {
    float4 clip_ : SV_Position;
    nointerpolation int2 shift : LOC0;
};

struct FragmentInput_copy_marks {
    nointerpolation int2 shift : LOC0;
    float4 clip_ : SV_Position;
};

struct FragmentInput_copy_depth {
    nointerpolation int2 shift_1 : LOC0;
    float4 clip_1 : SV_Position;
};

float4 clear_marks() : SV_Target0
{
    return (0.0).xxxx;
}

float4 mark_zone() : SV_Target0
{
    return (0.5).xxxx;
}

float4 copy_marks(FragmentInput_copy_marks fragmentinput_copy_marks) : SV_Target0
{
    Corner fragment = { fragmentinput_copy_marks.clip_, fragmentinput_copy_marks.shift };
    const float4 _e6 = source_texel(asint(asuint(shadecast_naga_f2i32(fragment.clip_.xy)) + asuint(fragment.shift)));
    return _e6;
}

float copy_depth(FragmentInput_copy_depth fragmentinput_copy_depth) : SV_Depth
{
    Corner fragment_1 = { fragmentinput_copy_depth.clip_1, fragmentinput_copy_depth.shift_1 };
    const float4 _e6 = source_texel(asint(asuint(shadecast_naga_f2i32(fragment_1.clip_.xy)) + asuint(fragment_1.shift)));
    return _e6.x;
}
