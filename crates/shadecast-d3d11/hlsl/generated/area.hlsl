// Generated from shadecast's `screen/area.wgsl` by `cargo xtask shaders`. Do not edit.

static const uint FRESH_FRAMES = 8u;

static const uint MOST_FRESH_RAYS = 32u;

float2 pixel_shift(uint2 pixel)
{
    const ScreenConstants _e1 = screen_constants();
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
    bool loop_init_9 = true;
    [loop] while(true) {
        [branch] if (!loop_init_9) {
            uint _e85 = index_1;
            index_1 = (_e85 + 1u);
        }
        loop_init_9 = false;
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

uint gather(ShadecastSite site, uint slot, Gathered before)
{
    Gathered gathered = (Gathered)0;
    float past_untraced = 1.0;
    const Seen _e4 = seen_at(site, false);
    const Slot _e5 = slot_at(slot);
    const ShadecastLight _e7 = shadecast_light(_e5.light);
    const ShadecastReceiver _e8 = receiver_of(_e7, _e4);
    const float2 _e10 = pixel_shift(site.pixel);
    gathered = shadecast_ConstructGathered((_e8.settled).xxx, CONVERGED_RAYS);
    [branch] if ((_e8.settled < 0.0)) {
        const ScreenConstants _e20 = screen_constants();
        uint fresh = min((FRESH_FRAMES * _e20.area_rays), MOST_FRESH_RAYS);
        const ScreenConstants _e26 = screen_constants();
        uint count_1 = clamp((before.count + _e26.area_rays), fresh, CONVERGED_RAYS);
        uint rays = (count_1 - before.count);
        bool _e36 = HAS_UNTRACED;
        [branch] if (_e36) {
            const ShadecastVerdict _e38 = shadecast_map_verdict(_e8, true);
            past_untraced = _e38.filtered;
        }
        const float3 _e41 = cast_at_disc(_e8, _e4, before.count, rays, _e10);
        float _e42 = past_untraced;
        const float3 _e46 = faded(_e8, (_e41 * (_e42 / float(rays))));
        gathered = shadecast_ConstructGathered(lerp(before.light, _e46, (float(rays) / float(count_1))), count_1);
        const uint _e54 = add_to_counter(SHADECAST_RAY_COUNT, rays);
    }
    Gathered _e55 = gathered;
    uint _e60 = gathered.count;
    const uint _e70 = pack_gathered(_e55, (0.01 + (0.98 * frac(((_e10.x + _e10.y) + (float(_e60) * 0.618034))))));
    return _e70;
}

uint recalled(ShadecastSite site_1, Page page)
{
    uint word = (uint)0;
    const Seen _e3 = seen_at(site_1, false);
    const float4 _e5 = place_of(page.slot);
    const Slot _e7 = slot_at(page.slot);
    const uint _e9 = reach_of(_e5, _e7.radius, _e3);
    float _e12 = shadecast_globals.outside;
    const uint _e21 = pack_gathered(shadecast_ConstructGathered((((_e9 == BEHIND) ? 0.0 : _e12)).xxx, CONVERGED_RAYS), 0.5);
    word = _e21;
    [branch] if ((_e9 == REACHED)) {
        const uint _e25 = history_at(site_1, _e3, page);
        word = _e25;
    }
    uint _e26 = word;
    return _e26;
}

uint history_block(uint4 pixels, uint pages)
{
    uint block = (uint)0;
    uint4 colors = (pixels & (16777215u).xxxx);
    uint4 counts = (pixels >> (24u).xxxx);
    block = ((4261412864u | (min(min(counts.x, counts.y), min(counts.z, counts.w)) << 8u)) | (colors.x & 255u));
    [branch] if ((!(all((colors == (0u).xxxx))) & !(all((colors == (16579836u).xxxx))))) {
        const uint _e35 = whole_block(pixels, pages);
        block = _e35;
    }
    uint _e36 = block;
    return _e36;
}

[numthreads(64, 1, 1)]
void trace_area(uint3 id : SV_GroupID, uint thread : SV_GroupIndex)
{
    const uint _e2 = page_count();
    const uint _e4 = workgroup_number(id, _e2, 1u);
    const Page _e5 = page_at(_e4, _e2);
    const bool _e8 = is_soft(_e5.slot);
    bool is_area = (_e5.exists & _e8);
    [branch] if ((thread < 2u)) {
        clear_shared_counter(thread);
    }
    wait_for_workgroup();
    [branch] if (is_area) {
        const ShadecastSite _e13 = site_of(_e5.tile, thread);
        const uint _e14 = recalled(_e13, _e5);
        set_shared_word(thread, _e14);
        uint count_2 = (_e14 >> SHADECAST_COUNT_SHIFT);
        [branch] if ((count_2 < CONVERGED_RAYS)) {
            const uint _e23 = add_to_shared_counter(uint((count_2 == 0u)), 1u);
            set_shared_word((TASKS + ((count_2 == 0u) ? (63u - _e23) : _e23)), thread);
        }
    }
    wait_for_workgroup();
    const uint _e32 = shared_counter(0u);
    const uint _e34 = shared_counter(1u);
    [branch] if ((thread < (_e32 + _e34))) {
        const uint _e44 = shared_word((TASKS + ((thread >= _e32) ? (63u - (thread - _e32)) : thread)));
        const ShadecastSite _e46 = site_of(_e5.tile, _e44);
        const uint _e48 = shared_word(_e44);
        const Gathered _e49 = unpack_gathered(_e48);
        const uint _e50 = gather(_e46, _e5.slot, _e49);
        set_shared_word(_e44, _e50);
    }
    wait_for_workgroup();
    [branch] if ((is_area & (thread < TILE_BLOCKS))) {
        const ScreenConstants _e54 = screen_constants();
        const uint4 _e59 = shared_block(thread);
        const uint _e60 = history_block(_e59, _e2);
        set_visibility_word(((_e54.pool + _e5.address) + thread), _e60);
        return;
    } else {
        return;
    }
}
