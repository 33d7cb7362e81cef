// Generated from shadecast's `passes/glass.wgsl` by `cargo xtask shaders`. Do not edit.

struct FragmentInput_cut_tinted_holes {
    float2 uv_1 : LOC0;
    float4 color_3 : LOC2;
};

struct FragmentInput_mark_tinted {
    float2 uv_2 : LOC0;
};

struct FragmentInput_absorb {
    float2 uv_3 : LOC0;
    float4 color_4 : LOC2;
    float4 in_tile_1 : LOC3;
};

float3 absorbed(float2 uv, float4 color_2)
{
    const float _e3 = mask_alpha(uv);
    float alpha = (color_2.w * _e3);
    float _e7 = mask_settings.x;
    float _e12 = mask_settings.z;
    return (((_e12 > 0.0) ? alpha : float((alpha >= _e7))) * ((1.0).xxx - color_2.xyz));
}

void cut_tinted_holes(FragmentInput_cut_tinted_holes fragmentinput_cut_tinted_holes)
{
    CasterFragment fragment = { fragmentinput_cut_tinted_holes.uv_1 };
    float4 color = fragmentinput_cut_tinted_holes.color_3;
    const bool _e2 = is_outside_tile(fragment);
    const float3 _e4 = absorbed(fragment.uv, color);
    [branch] if ((_e2 | (dot(_e4, (1.0).xxx) < 1.5))) {
        discard;
    } else {
        return;
    }
}

float4 mark_tinted(FragmentInput_mark_tinted fragmentinput_mark_tinted) : SV_Target0
{
    CasterFragment fragment_1 = { fragmentinput_mark_tinted.uv_2 };
    const bool _e1 = is_outside_tile(fragment_1);
    [branch] if (_e1) {
        discard;
    }
    return (1.0).xxxx;
}

float4 absorb(FragmentInput_absorb fragmentinput_absorb) : SV_Target0
{
    CasterFragment fragment_2 = { fragmentinput_absorb.uv_3 };
    float4 color_1 = fragmentinput_absorb.color_4;
    float4 in_tile = fragmentinput_absorb.in_tile_1;
    const float3 _e6 = mask_color(fragment_2.uv);
    float _e9 = mask_settings.w;
    float3 texel = ((_e9 > 0.0) ? _e6 : (1.0).xxx);
    const float3 _e17 = absorbed(fragment_2.uv, (color_1 * float4(texel, 1.0)));
    const bool _e18 = is_outside_tile(fragment_2);
    [branch] if ((_e18 | all((_e17 < (0.00390625).xxx)))) {
        discard;
    }
    float depth = saturate((in_tile.z / in_tile.w));
    float _e31 = TOWARDS_LIGHT;
    float nearness = ((_e31 > 0.0) ? depth : (1.0 - depth));
    return float4(_e17, (nearness * 32768.0));
}
