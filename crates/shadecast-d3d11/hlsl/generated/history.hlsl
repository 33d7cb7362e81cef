// Generated from shadecast's `screen/history.wgsl` by `cargo xtask shaders`. Do not edit.

struct Gathered {
    float3 light;
    uint count;
};

Gathered shadecast_ConstructGathered(float3 arg0, uint arg1) {
    Gathered ret = (Gathered)0;
    ret.light = arg0;
    ret.count = arg1;
    return ret;
}

static const uint CONVERGED_RAYS = 128u;

static const float2 RESAMPLED_RAYS = float2(12.0, 24.0);

uint pack_gathered(Gathered gathered, float rounding)
{
    const uint _e3 = pack_color(gathered.light, rounding);
    return (_e3 | (gathered.count << SHADECAST_COUNT_SHIFT));
}

uint last_word(uint last_slot, ShadecastSite site)
{
    const ShadecastSide _e2 = last_side();
    const uint _e4 = shadecast_pixel_at(_e2, last_slot, site, true);
    return _e4;
}

Gathered unpack_gathered(uint word)
{
    const float3 _e1 = shadecast_unpack_color(word);
    const Gathered gathered_1 = shadecast_ConstructGathered(_e1, min((word >> SHADECAST_COUNT_SHIFT), CONVERGED_RAYS));
    return gathered_1;
}

float4 cubic_weights(float t)
{
    return (float4(0.0, 1.0, 0.0, 0.0) + (t * (float4(-0.5, 0.0, 0.5, 0.0) + (t * (float4(1.0, -2.5, 2.0, -0.5) + (t * float4(-0.5, 1.5, -1.5, 0.5)))))));
}

float3 cubic_light(float2 place, uint layer, uint last_slot_1)
{
    float3 sum = (0.0).xxx;
    uint index = 0u;
    float2 corner = floor((place - (0.5).xx));
    const float4 _e12 = cubic_weights(((place.x - 0.5) - corner.x));
    const float4 _e18 = cubic_weights(((place.y - 0.5) - corner.y));
    bool loop_init_10 = true;
    [loop] while(true) {
        [branch] if (!loop_init_10) {
            uint _e79 = index;
            index = (_e79 + 1u);
        }
        loop_init_10 = false;
        uint _e24 = index;
        [branch] if ((_e24 < 16u)) {
        } else {
            break;
        }
        {
            uint _e27 = index;
            uint _e30 = index;
            uint2 within = uint2((_e27 & 3u), (_e30 >> 2u));
            uint2 _e43 = shadecast_globals.screen_size;
            float2 pixel = clamp(((corner + float2(within)) - (1.0).xx), (0.0).xx, float2((_e43 - (1u).xx)));
            float weight = (dot(_e12, float4(((within.x).xxxx == uint4(0u, 1u, 2u, 3u)))) * dot(_e18, float4(((within.y).xxxx == uint4(0u, 1u, 2u, 3u)))));
            float3 _e70 = sum;
            const uint _e73 = last_word(last_slot_1, shadecast_ConstructShadecastSite(shadecast_naga_f2u32(pixel), layer));
            const Gathered _e74 = unpack_gathered(_e73);
            sum = (_e70 + (_e74.light * weight));
        }
    }
    float3 _e81 = sum;
    return _e81;
}

Gathered resample(ShadecastSite site_1, Seen seen, uint last_slot_2)
{
    float4 sum_1 = (0.0).xxxx;
    uint count = CONVERGED_RAYS;
    float3 least = (1.0).xxx;
    float3 greatest = (0.0).xxx;
    uint index_1 = 0u;
    float3 light = (float3)0;
    const Past _e3 = past_of(site_1, seen);
    bool loop_init_11 = true;
    [loop] while(true) {
        [branch] if (!loop_init_11) {
            uint _e72 = index_1;
            index_1 = (_e72 + 1u);
        }
        loop_init_11 = false;
        uint _e18 = index_1;
        [branch] if ((_e3.exists & (_e18 < 4u))) {
        } else {
            break;
        }
        {
            uint _e23 = index_1;
            uint _e26 = index_1;
            float2 pixel_1 = (_e3.corner + float2(uint2((_e23 & 1u), (_e26 >> 1u))));
            float2 step_ = ((pixel_1 + (0.5).xx) - _e3.place.xy);
            ShadecastSite tapped = shadecast_ConstructShadecastSite(shadecast_naga_f2u32(pixel_1), site_1.layer);
            const float _e41 = pixels_off_surface(_e3, seen, tapped);
            [branch] if ((abs(_e41) < 0.5)) {
                const uint _e45 = last_word(last_slot_2, tapped);
                const Gathered _e46 = unpack_gathered(_e45);
                float4 _e47 = sum_1;
                sum_1 = (_e47 + (float4(_e46.light, 1.0) * ((1.0 - abs(step_.x)) * (1.0 - abs(step_.y)))));
                uint _e62 = count;
                count = min(_e62, _e46.count);
                float3 _e65 = least;
                least = min(_e65, _e46.light);
                float3 _e68 = greatest;
                greatest = max(_e68, _e46.light);
            }
        }
    }
    float3 _e74 = greatest;
    float3 _e75 = least;
    float3 range = (_e74 - _e75);
    float contrast = max(max(range.x, range.y), range.z);
    float most = clamp((0.35 / max((contrast * contrast), 1e-6)), 12.0, 24.0);
    float3 _e92 = least;
    float3 _e93 = least;
    bool is_even = ((contrast == 0.0) & all(((_e92 * ((1.0).xxx - _e93)) < (0.001).xxx)));
    uint _e103 = count;
    const ScreenConstants _e107 = screen_constants();
    const bool _e109 = is_probed(site_1, _e107.noise_frame);
    uint kept = (is_even ? (CONVERGED_RAYS - uint(_e109)) : min(_e103, shadecast_naga_f2u32(most)));
    float4 _e113 = sum_1;
    float _e116 = sum_1.w;
    light = saturate((_e113.xyz / (max(_e116, 0.05)).xxx));
    float _e126 = sum_1.w;
    [branch] if (((contrast > 0.2) & (_e126 > 0.999))) {
        const float3 _e133 = cubic_light(_e3.place.xy, site_1.layer, last_slot_2);
        float3 _e134 = least;
        float3 _e135 = greatest;
        light = clamp(_e133, _e134, _e135);
    }
    float3 _e137 = light;
    float _e140 = sum_1.w;
    const Gathered gathered_2 = shadecast_ConstructGathered(_e137, ((_e140 > 0.05) ? kept : 0u));
    return gathered_2;
}

uint history_at(ShadecastSite site_2, Seen seen_1, Page page)
{
    uint word_1 = 0u;
    const uint _e3 = last_slot_of(page);
    const ScreenConstants _e8 = screen_constants();
    [branch] if (((_e3 != 0u) & (_e8.is_still != 0u))) {
        const uint _e16 = last_word((_e3 - 1u), site_2);
        const float _e17 = last_depth(site_2);
        const float _e18 = depth_of(site_2);
        word_1 = ((_e17 == _e18) ? _e16 : 0u);
    }
    const ScreenConstants _e23 = screen_constants();
    [branch] if (((_e3 != 0u) & (_e23.is_still == 0u))) {
        const Gathered _e30 = resample(site_2, seen_1, (_e3 - 1u));
        const uint _e32 = pack_gathered(_e30, 0.5);
        word_1 = _e32;
    }
    uint _e33 = word_1;
    return _e33;
}
