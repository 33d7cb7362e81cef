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

static const uint EVEN_FRAMES = 16u;

uint pack_gathered(Gathered gathered, float rounding)
{
    const uint _e3 = pack_color(gathered.light, rounding);
    return (_e3 | (gathered.count << SHADECAST_COUNT_SHIFT));
}

uint last_word(uint last_slot, ShadecastSite site)
{
    const ScreenConstants _e2 = screen_constants();
    uint _e6 = shadecast_globals.screen_pool;
    const uint _e9 = shadecast_pixel_at(shadecast_ConstructShadecastSide(_e2.last_entries, _e6), last_slot, site, true);
    return _e9;
}

float last_depth(ShadecastSite site_1)
{
    const ScreenConstants _e1 = screen_constants();
    const uint _e3 = shadecast_depth_address(_e1.last_depths, site_1);
    const uint _e4 = shadecast_visibility_word(_e3);
    const float _e5 = shadecast_unpack_depth(_e4);
    return _e5;
}

float3 last_place(float3 place)
{
    const ScreenConstants _e1 = screen_constants();
    float4 point_ = mul(float4(place, 1.0), _e1.last_pixel_from_pixel);
    return ((point_.w > 0.0) ? (point_.xyz / (point_.w).xxx) : (-1.0).xxx);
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

float3 cubic_light(float2 place_1, uint layer, uint last_slot_1)
{
    float3 sum = (0.0).xxx;
    uint index = 0u;
    float2 corner = floor((place_1 - (0.5).xx));
    const float4 _e12 = cubic_weights(((place_1.x - 0.5) - corner.x));
    const float4 _e18 = cubic_weights(((place_1.y - 0.5) - corner.y));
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

Gathered resample(ShadecastSite site_2, Seen seen, uint last_slot_2)
{
    float4 sum_1 = (0.0).xxxx;
    uint count = CONVERGED_RAYS;
    float3 least = (1.0).xxx;
    float3 greatest = (0.0).xxx;
    uint index_1 = 0u;
    float3 light = (float3)0;
    const float _e5 = depth_of(site_2);
    float3 place_2 = float3(seen.place.xy, _e5);
    const float3 _e7 = last_place(place_2);
    const float3 _e14 = last_place((place_2 + float3(1.0, 0.0, seen.slope.x)));
    float3 across = (_e14 - _e7);
    const float3 _e22 = last_place((place_2 + float3(0.0, 1.0, seen.slope.y)));
    float3 down = (_e22 - _e7);
    float2 zoom = float2(length(across.xy), length(down.xy));
    float area = ((across.x * down.y) - (across.y * down.x));
    float2 slope = (float2(((across.z * down.y) - (down.z * across.y)), ((down.z * across.x) - (across.z * down.x))) / (area).xx);
    float2 corner_1 = floor((_e7.xy - (0.5).xx));
    uint2 _e67 = shadecast_globals.screen_size;
    bool is_on_last_screen = (all((corner_1 >= (0.0).xx)) & all(((corner_1 + (1.0).xx) < float2(_e67))));
    bool was_seen = ((is_on_last_screen & all((zoom < (1.25).xx))) & all(((zoom * 1.25) > (1.0).xx)));
    bool loop_init_11 = true;
    [loop] while(true) {
        [branch] if (!loop_init_11) {
            uint _e157 = index_1;
            index_1 = (_e157 + 1u);
        }
        loop_init_11 = false;
        uint _e97 = index_1;
        [branch] if ((was_seen & (_e97 < 4u))) {
        } else {
            break;
        }
        {
            uint _e101 = index_1;
            uint _e104 = index_1;
            float2 pixel_1 = (corner_1 + float2(uint2((_e101 & 1u), (_e104 >> 1u))));
            float2 step_ = ((pixel_1 + (0.5).xx) - _e7.xy);
            ShadecastSite tapped = shadecast_ConstructShadecastSite(shadecast_naga_f2u32(pixel_1), site_2.layer);
            const float _e118 = last_depth(tapped);
            const bool _e119 = is_surface(_e118);
            [branch] if ((_e119 & ((abs(((_e118 - _e7.z) - dot(slope, step_))) * seen.pixels_per_depth) < 0.5))) {
                const uint _e130 = last_word(last_slot_2, tapped);
                const Gathered _e131 = unpack_gathered(_e130);
                float4 _e132 = sum_1;
                sum_1 = (_e132 + (float4(_e131.light, 1.0) * ((1.0 - abs(step_.x)) * (1.0 - abs(step_.y)))));
                uint _e147 = count;
                count = min(_e147, _e131.count);
                float3 _e150 = least;
                least = min(_e150, _e131.light);
                float3 _e153 = greatest;
                greatest = max(_e153, _e131.light);
            }
        }
    }
    float3 _e159 = greatest;
    float3 _e160 = least;
    float3 range = (_e159 - _e160);
    float contrast = max(max(range.x, range.y), range.z);
    float most = clamp((0.35 / max((contrast * contrast), 1e-6)), 12.0, 24.0);
    float3 _e177 = least;
    float3 _e178 = least;
    bool is_even = ((contrast == 0.0) & all(((_e177 * ((1.0).xxx - _e178)) < (0.001).xxx)));
    const ScreenConstants _e188 = screen_constants();
    bool is_probed = (shadecast_naga_mod(((_e188.noise_frame + shadecast_naga_div(site_2.pixel.x, SHADECAST_TILE)) + (5u * shadecast_naga_div(site_2.pixel.y, SHADECAST_TILE))), EVEN_FRAMES) == 0u);
    uint _e206 = count;
    uint kept = (is_even ? (CONVERGED_RAYS - uint(is_probed)) : min(_e206, shadecast_naga_f2u32(most)));
    float4 _e213 = sum_1;
    float _e216 = sum_1.w;
    light = saturate((_e213.xyz / (max(_e216, 0.05)).xxx));
    float _e226 = sum_1.w;
    [branch] if (((contrast > 0.2) & (_e226 > 0.999))) {
        const float3 _e232 = cubic_light(_e7.xy, site_2.layer, last_slot_2);
        float3 _e233 = least;
        float3 _e234 = greatest;
        light = clamp(_e232, _e233, _e234);
    }
    float3 _e236 = light;
    float _e239 = sum_1.w;
    const Gathered gathered_2 = shadecast_ConstructGathered(_e236, ((_e239 > 0.05) ? kept : 0u));
    return gathered_2;
}

uint history_at(ShadecastSite site_3, Seen seen_1, Page page)
{
    uint word_1 = 0u;
    const uint4 _e6 = last_slots(shadecast_naga_div(page.slot, 4u));
    uint2 pair = (((page.slot & 2u) != 0u) ? _e6.zw : _e6.xy);
    uint number = (page.has_changed ? 0u : (((page.slot & 1u) != 0u) ? pair.y : pair.x));
    const ScreenConstants _e30 = screen_constants();
    [branch] if (((number != 0u) & (_e30.is_still != 0u))) {
        const uint _e38 = last_word((number - 1u), site_3);
        const float _e39 = last_depth(site_3);
        const float _e40 = depth_of(site_3);
        word_1 = ((_e39 == _e40) ? _e38 : 0u);
    }
    const ScreenConstants _e45 = screen_constants();
    [branch] if (((number != 0u) & (_e45.is_still == 0u))) {
        const Gathered _e52 = resample(site_3, seen_1, (number - 1u));
        const uint _e54 = pack_gathered(_e52, 0.5);
        word_1 = _e54;
    }
    uint _e55 = word_1;
    return _e55;
}
