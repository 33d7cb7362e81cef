// Generated from shadecast's `passes/cutouts.wgsl` by `cargo xtask shaders`. Do not edit.

struct FragmentInput_cut_holes {
    float2 uv_1 : LOC0;
};

struct FragmentInput_mark_rim {
    float2 uv_2 : LOC0;
};

struct FragmentInput_outline_rim {
    float2 uv_3 : LOC0;
};

float solidity(float2 uv)
{
    const float _e1 = mask_alpha(uv);
    float _e4 = mask_settings.x;
    return (_e1 - _e4);
}

void cut_holes(FragmentInput_cut_holes fragmentinput_cut_holes)
{
    CasterFragment fragment = { fragmentinput_cut_holes.uv_1 };
    const bool _e1 = is_outside_tile(fragment);
    const float _e3 = solidity(fragment.uv);
    [branch] if ((_e1 | (_e3 < 0.0))) {
        discard;
    } else {
        return;
    }
}

float4 mark_rim(FragmentInput_mark_rim fragmentinput_mark_rim) : SV_Target0
{
    CasterFragment fragment_1 = { fragmentinput_mark_rim.uv_2 };
    bool may_hold_rim = (bool)0;
    float2 uv_4 = fragment_1.uv;
    float2 _e2 = ddx(uv_4);
    float2 _e4 = ddy(uv_4);
    float2 half_uv = (0.5 * (abs(_e2) + abs(_e4)));
    const float2 _e9 = mask_size();
    float2 half_texels = (half_uv * _e9);
    float radius = max(half_texels.x, half_texels.y);
    const float _e22 = mask_coverage(uv_4, max(ceil((log2((radius + 0.5)) + 1.0)), 1.0));
    may_hold_rim = ((_e22 > 0.0) & (_e22 < 1.0));
    [branch] if ((radius < 0.25)) {
        float2 other = (half_uv * float2(1.0, -1.0));
        const float _e36 = solidity((uv_4 - half_uv));
        const float _e38 = solidity((uv_4 + half_uv));
        const float _e40 = solidity((uv_4 - other));
        const float _e42 = solidity((uv_4 + other));
        float4 corners = float4(_e36, _e38, _e40, _e42);
        float _e46 = mask_settings.y;
        float peak = ((_e46 > 0.0) ? 0.0 : radius);
        bool _e51 = may_hold_rim;
        may_hold_rim = (_e51 & (any((corners >= (-(peak)).xxxx)) & any((corners < (peak).xxxx))));
    }
    const bool _e61 = is_outside_tile(fragment_1);
    bool _e62 = may_hold_rim;
    [branch] if ((_e61 | !(_e62))) {
        discard;
    }
    return (1.0).xxxx;
}

float4 outline_rim(FragmentInput_outline_rim fragmentinput_outline_rim) : SV_Target0
{
    CasterFragment fragment_2 = { fragmentinput_outline_rim.uv_3 };
    float2 uv_5 = fragment_2.uv;
    float2 _e2 = ddx(uv_5);
    float2 across = (0.5 * _e2);
    float2 _e5 = ddy(uv_5);
    float2 down = (0.5 * _e5);
    const float _e9 = solidity((uv_5 + across));
    const float _e11 = solidity((uv_5 - across));
    const float _e14 = solidity((uv_5 + down));
    const float _e16 = solidity((uv_5 - down));
    float2 gradient = float2((_e9 - _e11), (_e14 - _e16));
    float steepness = length(gradient);
    const float _e20 = solidity(uv_5);
    float texels = (-(_e20) / steepness);
    const bool _e23 = is_outside_tile(fragment_2);
    [branch] if ((_e23 | !(((steepness > 0.0) & (abs(texels) < 0.75))))) {
        discard;
    }
    const float4 _e34 = encode_edge((gradient / (steepness).xx), texels);
    return _e34;
}
