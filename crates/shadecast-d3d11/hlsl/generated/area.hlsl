// Generated from shadecast's `screen/area.wgsl` by `cargo xtask shaders`. Do not edit.

static const uint FRESH_FRAMES = 8u;

static const uint MOST_FRESH_RAYS = 32u;

static const uint UNFILTERED_RAYS = 96u;

float2 pixel_shift(uint2 pixel)
{
    const ScreenBatch _e1 = screen_batch();
    uint noise_frame = _e1.noise_frame;
    uint2 fixed = (uint2(((pixel.x * 3242174889u) + (pixel.y * 2447445414u)), ((pixel.x * 1779033704u) + (pixel.y * 3144134278u))) + (noise_frame * uint2(2654435769u, 1013904243u)));
    return (float2((fixed >> (8u).xx)) / (16777216.0).xx);
}

float2 disc_point(uint index, float2 shift)
{
    float2 place = frac((((float((reversebits(index) >> 24u)) / 256.0) * float2(39.0, 1.0)) + shift));
    return (float2(cos((6.2831855 * place.x)), sin((6.2831855 * place.x))) * sqrt(place.y));
}

float3 cast_at_disc(ShadecastReceiver receiver, Seen seen, uint first, uint count, float2 shift_1)
{
    float3 sum = (0.0).xxx;
    uint index_1 = (uint)0;
    ShadecastRay ray = (ShadecastRay)0;
    const ShadecastRay _e7 = shadecast_ray(receiver, seen.surface, receiver.t_max);
    float spread = (receiver.light_radius * (receiver.perspective ? _e7.convergence : 1.0));
    float3 right = normalize(cross(_e7.direction, ((abs(_e7.direction.x) > 0.7) ? float3(0.0, 1.0, 0.0) : float3(1.0, 0.0, 0.0))));
    float3 up = cross(_e7.direction, right);
    index_1 = first;
    bool loop_init_7 = true;
    [loop] while(true) {
        [branch] if (!loop_init_7) {
            uint _e85 = index_1;
            index_1 = (_e85 + 1u);
        }
        loop_init_7 = false;
        uint _e37 = index_1;
        [branch] if ((_e37 < (first + count))) {
        } else {
            break;
        }
        {
            uint _e40 = index_1;
            const float2 _e41 = disc_point(_e40, shift_1);
            float2 point_ = (_e41 * spread);
            float stretch = sqrt((1.0 + dot(point_, point_)));
            ray = _e7;
            ray.direction = (((_e7.direction + (right * point_.x)) + (up * point_.y)) / (stretch).xxx);
            ray.t_max = min((_e7.t_max * stretch), 1e30);
            ray.convergence = (_e7.convergence / stretch);
            bool _e67 = HAS_SMOOTH_NORMALS;
            float3 _e71 = ray.direction;
            bool is_under_surface = (_e67 & (dot(seen.surface.normal, _e71) < 0.0));
            float3 _e76 = sum;
            ShadecastRay _e77 = ray;
            const float3 _e79 = shadecast_mean_light(_e77, 1u);
            sum = (_e76 + (is_under_surface ? (0.0).xxx : _e79));
        }
    }
    float3 _e87 = sum;
    return _e87;
}

float3 denoised(Site site, Gathered own)
{
    float4 sum_1 = (float4)0;
    uint index_2 = 0u;
    const Seen _e2 = seen_at(site);
    const float _e3 = depth_of(site);
    float noise_ = (0.8 * pow(float(own.count), -0.75));
    sum_1 = float4(own.light, 1.0);
    bool loop_init_8 = true;
    [loop] while(true) {
        [branch] if (!loop_init_8) {
            uint _e97 = index_2;
            index_2 = (_e97 + 1u);
        }
        loop_init_8 = false;
        uint _e17 = index_2;
        [branch] if ((_e17 < shadecast_naga_div((5u * 5u), 2u))) {
        } else {
            break;
        }
        {
            uint _e22 = index_2;
            uint _e24 = index_2;
            int2 step_ = asint(asuint(int2(uint2(shadecast_naga_mod(_e22, 5u), shadecast_naga_div(_e24, 5u)))) - asuint((int(2)).xx));
            Site ahead = shadecast_ConstructSite(uint2(asint(asuint(int2(site.pixel)) + asuint(step_))), site.layer);
            Site behind = shadecast_ConstructSite(uint2(asint(asuint(int2(site.pixel)) - asuint(step_))), site.layer);
            const bool _e43 = is_on_screen(ahead);
            const bool _e44 = is_on_screen(behind);
            [branch] if ((_e43 & _e44)) {
                float rise = dot(_e2.slope, float2(step_));
                const float _e49 = depth_of(ahead);
                const float _e53 = depth_of(behind);
                float off_plane = (max(abs(((_e49 - _e3) - rise)), abs(((_e53 - _e3) + rise))) * _e2.pixels_per_depth);
                const uint _e60 = word_of(ahead);
                const uint _e61 = screen_word(_e60);
                const Gathered _e62 = unpack_gathered(_e61);
                float3 one = _e62.light;
                const uint _e64 = word_of(behind);
                const uint _e65 = screen_word(_e64);
                const Gathered _e66 = unpack_gathered(_e65);
                float3 other = _e66.light;
                float3 mean = (0.5 * (one + other));
                float3 difference = ((mean - own.light) / (noise_).xxx);
                float3 apart = (one - other);
                float weight = (2.0 * exp(((-(dot(difference, difference)) / 6.0) - (4.0 * dot(apart, apart)))));
                float4 _e87 = sum_1;
                sum_1 = (_e87 + (float4(mean, 1.0) * ((off_plane < 1.0) ? weight : 0.0)));
            }
        }
    }
    float4 _e99 = sum_1;
    float _e102 = sum_1.w;
    return (_e99.xyz / (_e102).xxx);
}

[numthreads(64, 1, 1)]
void trace_area(uint3 id : SV_DispatchThreadID)
{
    Gathered gathered = (Gathered)0;
    float past_untraced = 1.0;
    const Task _e3 = task_at(id.x, true);
    [branch] if (_e3.exists) {
        const Seen _e6 = seen_at(_e3.site);
        const ShadecastLight _e9 = shadecast_light(_e3.listed.light);
        const ShadecastReceiver _e10 = receiver_of(_e9, _e6);
        const float2 _e13 = pixel_shift(_e3.site.pixel);
        gathered = shadecast_ConstructGathered((_e10.settled).xxx, CONVERGED_RAYS);
        [branch] if ((_e10.settled < 0.0)) {
            const uint _e23 = word_of(_e3.site);
            const uint _e24 = screen_word(_e23);
            const Gathered _e25 = unpack_gathered(_e24);
            const ScreenBatch _e27 = screen_batch();
            uint fresh = min((FRESH_FRAMES * _e27.area_rays), MOST_FRESH_RAYS);
            const ScreenBatch _e33 = screen_batch();
            uint count_1 = clamp((_e25.count + _e33.area_rays), fresh, CONVERGED_RAYS);
            uint rays = (count_1 - _e25.count);
            bool _e43 = HAS_UNTRACED;
            [branch] if (_e43) {
                const ShadecastVerdict _e45 = shadecast_map_verdict(_e10, true);
                past_untraced = _e45.filtered;
            }
            const float3 _e48 = cast_at_disc(_e10, _e6, _e25.count, rays, _e13);
            float _e49 = past_untraced;
            const float3 _e53 = faded(_e10, (_e48 * (_e49 / float(rays))));
            gathered = shadecast_ConstructGathered(lerp(_e25.light, _e53, (float(rays) / float(count_1))), count_1);
            const uint _e63 = add_to_screen_word(RAYS_CAST, (rays - 1u));
        }
        uint _e68 = gathered.count;
        float rounding = (0.01 + (0.98 * frac(((_e13.x + _e13.y) + (float(_e68) * 0.618034)))));
        const uint _e79 = word_of(_e3.site);
        Gathered _e80 = gathered;
        const uint _e81 = pack_gathered(_e80, rounding);
        set_screen_word(_e79, _e81);
        return;
    } else {
        return;
    }
}

[numthreads(64, 1, 1)]
void filter_area(uint3 id_1 : SV_DispatchThreadID)
{
    uint word = (uint)0;
    const Site _e2 = site_of(id_1.x);
    const bool _e3 = is_on_screen(_e2);
    [branch] if (_e3) {
        const uint _e4 = word_of(_e2);
        const uint _e5 = screen_word(_e4);
        word = _e5;
        uint _e7 = word;
        const Gathered _e8 = unpack_gathered(_e7);
        [branch] if ((_e8.count < UNFILTERED_RAYS)) {
            const float3 _e12 = denoised(_e2, _e8);
            const uint _e16 = pack_gathered(shadecast_ConstructGathered(_e12, 0u), 0.5);
            word = _e16;
        }
        const ScreenBatch _e17 = screen_batch();
        const uint _e19 = offset_of(_e2);
        uint _e21 = word;
        set_screen_word((_e17.shown_slice + _e19), _e21);
        const ScreenBatch _e22 = screen_batch();
        const uint _e24 = offset_of(_e2);
        const float _e26 = depth_of(_e2);
        set_screen_word((_e22.depths + _e24), asuint(_e26));
        return;
    } else {
        return;
    }
}
