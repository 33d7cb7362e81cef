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

static const uint COUNT_SHIFT = 24u;

static const float2 RESAMPLED_RAYS = float2(12.0, 24.0);

static const uint EVEN_FRAMES = 16u;

Gathered unpack_gathered(uint word_1)
{
    const Gathered gathered_1 = shadecast_ConstructGathered((float3((((word_1).xxx >> uint3(0u, 8u, 16u)) & (255u).xxx)) / (255.0).xxx), min((word_1 >> COUNT_SHIFT), CONVERGED_RAYS));
    return gathered_1;
}

uint pack_gathered(Gathered gathered, float rounding)
{
    const uint _e3 = pack_color(gathered.light, rounding);
    return (_e3 | (gathered.count << COUNT_SHIFT));
}

uint offset_of(Site site)
{
    const uint _e1 = word_of(site);
    const ScreenBatch _e2 = screen_batch();
    return (_e1 - _e2.slice);
}

float3 last_place(float3 place)
{
    const ScreenBatch _e1 = screen_batch();
    float4 point_ = mul(float4(place, 1.0), _e1.last_pixel_from_pixel);
    return ((point_.w > 0.0) ? (point_.xyz / (point_.w).xxx) : (-1.0).xxx);
}

float4 cubic_weights(float t)
{
    return (float4(0.0, 1.0, 0.0, 0.0) + (t * (float4(-0.5, 0.0, 0.5, 0.0) + (t * (float4(1.0, -2.5, 2.0, -0.5) + (t * float4(-0.5, 1.5, -1.5, 0.5)))))));
}

float3 cubic_light(float2 place_1, uint layer, uint last_slice)
{
    float3 sum = (0.0).xxx;
    uint index = 0u;
    float2 corner = floor((place_1 - (0.5).xx));
    const float4 _e12 = cubic_weights(((place_1.x - 0.5) - corner.x));
    const float4 _e18 = cubic_weights(((place_1.y - 0.5) - corner.y));
    bool loop_init_9 = true;
    [loop] while(true) {
        [branch] if (!loop_init_9) {
            uint _e81 = index;
            index = (_e81 + 1u);
        }
        loop_init_9 = false;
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
            const uint _e73 = offset_of(shadecast_ConstructSite(shadecast_naga_f2u32(pixel), layer));
            const uint _e75 = screen_word((last_slice + _e73));
            const Gathered _e76 = unpack_gathered(_e75);
            sum = (_e70 + (_e76.light * weight));
        }
    }
    float3 _e83 = sum;
    return _e83;
}

Gathered resample(Site site_1, Seen seen, uint last_slice_1)
{
    float4 sum_1 = (0.0).xxxx;
    uint count = CONVERGED_RAYS;
    float3 least = (1.0).xxx;
    float3 greatest = (0.0).xxx;
    uint index_1 = 0u;
    float3 light = (float3)0;
    const float _e5 = depth_of(site_1);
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
    bool loop_init_10 = true;
    [loop] while(true) {
        [branch] if (!loop_init_10) {
            uint _e163 = index_1;
            index_1 = (_e163 + 1u);
        }
        loop_init_10 = false;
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
            const uint _e118 = offset_of(shadecast_ConstructSite(shadecast_naga_f2u32(pixel_1), site_1.layer));
            const ScreenBatch _e119 = screen_batch();
            const uint _e122 = screen_word((_e119.last_depths + _e118));
            float depth = asfloat(_e122);
            const bool _e124 = has_surface(depth);
            [branch] if ((_e124 & ((abs(((depth - _e7.z) - dot(slope, step_))) * seen.pixels_per_depth) < 0.5))) {
                const uint _e136 = screen_word((last_slice_1 + _e118));
                const Gathered _e137 = unpack_gathered(_e136);
                float4 _e138 = sum_1;
                sum_1 = (_e138 + (float4(_e137.light, 1.0) * ((1.0 - abs(step_.x)) * (1.0 - abs(step_.y)))));
                uint _e153 = count;
                count = min(_e153, _e137.count);
                float3 _e156 = least;
                least = min(_e156, _e137.light);
                float3 _e159 = greatest;
                greatest = max(_e159, _e137.light);
            }
        }
    }
    float3 _e165 = greatest;
    float3 _e166 = least;
    float3 range = (_e165 - _e166);
    float contrast = max(max(range.x, range.y), range.z);
    float most = clamp((0.35 / max((contrast * contrast), 1e-6)), 12.0, 24.0);
    float3 _e183 = least;
    float3 _e184 = least;
    bool is_even = ((contrast == 0.0) & all(((_e183 * ((1.0).xxx - _e184)) < (0.001).xxx)));
    const ScreenBatch _e194 = screen_batch();
    bool is_probed = (shadecast_naga_mod(((_e194.noise_frame + shadecast_naga_div(site_1.pixel.x, TILE)) + (5u * shadecast_naga_div(site_1.pixel.y, TILE))), EVEN_FRAMES) == 0u);
    uint _e212 = count;
    uint kept = (is_even ? (CONVERGED_RAYS - uint(is_probed)) : min(_e212, shadecast_naga_f2u32(most)));
    float4 _e219 = sum_1;
    float _e222 = sum_1.w;
    light = saturate((_e219.xyz / (max(_e222, 0.05)).xxx));
    float _e232 = sum_1.w;
    [branch] if (((contrast > 0.2) & (_e232 > 0.999))) {
        const float3 _e238 = cubic_light(_e7.xy, site_1.layer, last_slice_1);
        float3 _e239 = least;
        float3 _e240 = greatest;
        light = clamp(_e238, _e239, _e240);
    }
    float3 _e242 = light;
    float _e245 = sum_1.w;
    const Gathered gathered_2 = shadecast_ConstructGathered(_e242, ((_e245 > 0.05) ? kept : 0u));
    return gathered_2;
}

uint history_at(Site site_2, Seen seen_1, Listed listed)
{
    uint word_2 = 0u;
    const uint4 _e4 = area_texel(listed.light);
    uint last_slice_2 = (listed.has_changed ? 0u : _e4.y);
    const ScreenBatch _e13 = screen_batch();
    [branch] if (((last_slice_2 != 0u) & (_e13.is_still != 0u))) {
        const ScreenBatch _e18 = screen_batch();
        const uint _e20 = offset_of(site_2);
        const uint _e22 = screen_word((_e18.last_depths + _e20));
        const float _e23 = depth_of(site_2);
        bool is_same = (_e22 == asuint(_e23));
        const uint _e27 = offset_of(site_2);
        const uint _e29 = screen_word((last_slice_2 + _e27));
        word_2 = (is_same ? _e29 : 0u);
    }
    const ScreenBatch _e33 = screen_batch();
    [branch] if (((last_slice_2 != 0u) & (_e33.is_still == 0u))) {
        const Gathered _e38 = resample(site_2, seen_1, last_slice_2);
        const uint _e40 = pack_gathered(_e38, 0.5);
        word_2 = _e40;
    }
    uint _e41 = word_2;
    return _e41;
}

[numthreads(64, 1, 1)]
void reproject_area(uint3 id : SV_DispatchThreadID)
{
    uint word = (uint)0;
    const uint _e2 = listed_thread(id.x);
    const Site _e3 = site_of(_e2);
    const Seen _e4 = seen_at(_e3);
    const Listed _e6 = listed_light(_e2, 0u);
    const float4 _e7 = place_of(_e6);
    const float _e8 = radius_of(_e6);
    const uint _e9 = reach_of(_e7, _e8, _e4);
    const uint _e11 = listed_word(id.x);
    const uint _e14 = shadecast_field_bits(_e6.field);
    word = (_e11 & ~(((_e9 == BEHIND) ? _e14 : 0u)));
    [branch] if ((_e9 == REACHED)) {
        const uint _e23 = history_at(_e3, _e4, _e6);
        word = _e23;
        uint _e24 = word;
        uint count_1 = (_e24 >> COUNT_SHIFT);
        [branch] if ((count_1 == 0u)) {
            list_long_task(_e2);
        } else {
            [branch] if ((count_1 < CONVERGED_RAYS)) {
                list_ray(_e2, 0u);
            }
        }
    }
    const bool _e32 = is_on_screen(_e3);
    [branch] if (_e32) {
        const uint _e33 = word_of(_e3);
        uint _e34 = word;
        set_screen_word(_e33, _e34);
        return;
    } else {
        return;
    }
}
