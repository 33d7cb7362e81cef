// Generated from shadecast's `screen/denoise.wgsl` by `cargo xtask shaders`. Do not edit.

static const uint UNFILTERED_RAYS = 96u;

static const uint APRON_SIDE = 12u;

uint address_near(ShadecastSite site, int2 step_)
{
    uint2 at = uint2(asint(asuint(asint(asuint(int2(shadecast_naga_mod(site.pixel, (8u).xx))) + asuint(step_))) + asuint((int(2)).xx)));
    return ((TASKS + (at.y * APRON_SIDE)) + at.x);
}

void share_block(ShadecastSite first, uint slot, uint index)
{
    uint block_1 = 0u;
    int2 step_1 = asint(asuint(asint(asuint(int(2)) * asuint(int2(uint2(shadecast_naga_mod(index, 6u), shadecast_naga_div(index, 6u)))))) - asuint((int(2)).xx));
    ShadecastSite site_2 = shadecast_ConstructShadecastSite(uint2(asint(asuint(int2(first.pixel)) + asuint(step_1))), first.layer);
    const ScreenConstants _e20 = screen_constants();
    uint pool = _e20.pool;
    const bool _e24 = is_on_screen(site_2);
    [branch] if (_e24) {
        uint _e27 = shadecast_globals.screen_entries;
        const uint _e29 = shadecast_block_at(shadecast_ConstructShadecastSide(_e27, pool), slot, site_2);
        block_1 = _e29;
    }
    const uint _e30 = address_near(first, step_1);
    uint _e31 = block_1;
    const uint _e34 = shadecast_pixel_in(pool, _e31, 0u, true);
    set_shared_word(_e30, _e34);
    uint _e37 = block_1;
    const uint _e40 = shadecast_pixel_in(pool, _e37, 1u, true);
    set_shared_word((_e30 + 1u), _e40);
    uint _e43 = block_1;
    const uint _e46 = shadecast_pixel_in(pool, _e43, 2u, true);
    set_shared_word((_e30 + APRON_SIDE), _e46);
    uint _e51 = block_1;
    const uint _e54 = shadecast_pixel_in(pool, _e51, 3u, true);
    set_shared_word(((_e30 + APRON_SIDE) + 1u), _e54);
    return;
}

float3 denoised(ShadecastSite site_1, Gathered own)
{
    float4 sum = (float4)0;
    uint index_1 = 0u;
    const Seen _e3 = seen_at(site_1, false);
    const float _e4 = depth_of(site_1);
    float noise_ = (0.8 * pow(float(max(own.count, FRESH_FRAMES)), -0.75));
    sum = float4(own.light, 1.0);
    bool loop_init_12 = true;
    [loop] while(true) {
        [branch] if (!loop_init_12) {
            uint _e100 = index_1;
            index_1 = (_e100 + 1u);
        }
        loop_init_12 = false;
        uint _e20 = index_1;
        [branch] if ((_e20 < shadecast_naga_div((5u * 5u), 2u))) {
        } else {
            break;
        }
        {
            uint _e25 = index_1;
            uint _e27 = index_1;
            int2 step_2 = asint(asuint(int2(uint2(shadecast_naga_mod(_e25, 5u), shadecast_naga_div(_e27, 5u)))) - asuint((int(2)).xx));
            ShadecastSite ahead = shadecast_ConstructShadecastSite(uint2(asint(asuint(int2(site_1.pixel)) + asuint(step_2))), site_1.layer);
            ShadecastSite behind = shadecast_ConstructShadecastSite(uint2(asint(asuint(int2(site_1.pixel)) - asuint(step_2))), site_1.layer);
            const bool _e46 = is_on_screen(ahead);
            const bool _e47 = is_on_screen(behind);
            [branch] if ((_e46 & _e47)) {
                float rise = dot(_e3.slope, float2(step_2));
                const float _e52 = depth_of(ahead);
                const float _e56 = depth_of(behind);
                float off_plane = (max(abs(((_e52 - _e4) - rise)), abs(((_e56 - _e4) + rise))) * _e3.pixels_per_depth);
                const uint _e63 = address_near(site_1, step_2);
                const uint _e64 = shared_word(_e63);
                const float3 _e65 = shadecast_unpack_color(_e64);
                const uint _e68 = address_near(site_1, asint(asuint(step_2) * asuint(int(-1))));
                const uint _e69 = shared_word(_e68);
                const float3 _e70 = shadecast_unpack_color(_e69);
                float3 mean = (0.5 * (_e65 + _e70));
                float3 difference = ((mean - own.light) / (noise_).xxx);
                float3 apart = (_e65 - _e70);
                float weight = (2.0 * exp(((-(dot(difference, difference)) / 6.0) - (4.0 * dot(apart, apart)))));
                float4 _e90 = sum;
                sum = (_e90 + (float4(mean, 1.0) * ((off_plane < 1.0) ? weight : 0.0)));
            }
        }
    }
    float4 _e102 = sum;
    float _e105 = sum.w;
    return (_e102.xyz / (_e105).xxx);
}

[numthreads(64, 1, 1)]
void denoise_area(uint3 id : SV_GroupID, uint thread : SV_GroupIndex)
{
    uint word = (uint)0;
    uint block = (uint)0;
    const uint _e2 = page_count();
    const uint _e4 = workgroup_number(id, _e2, 1u);
    const Page _e5 = page_at(_e4, _e2);
    [branch] if ((thread < 36u)) {
        const ShadecastSite _e10 = site_of(_e5.tile, 0u);
        share_block(_e10, _e5.slot, thread);
    }
    wait_for_workgroup();
    const ShadecastSite _e13 = site_of(_e5.tile, thread);
    const uint _e16 = address_near(_e13, (int(0)).xx);
    const uint _e17 = shared_word(_e16);
    word = _e17;
    const bool _e20 = is_soft(_e5.slot);
    const bool _e21 = is_on_screen(_e13);
    uint _e23 = word;
    [branch] if (((_e20 & _e21) & ((_e23 >> SHADECAST_COUNT_SHIFT) < UNFILTERED_RAYS))) {
        uint _e29 = word;
        const Gathered _e30 = unpack_gathered(_e29);
        const float3 _e31 = denoised(_e13, _e30);
        const uint _e33 = pack_color(_e31, 0.5);
        word = _e33;
    }
    uint _e34 = word;
    set_shared_word(thread, _e34);
    wait_for_workgroup();
    [branch] if ((_e5.exists & (thread < TILE_BLOCKS))) {
        const uint4 _e39 = shared_block(thread);
        const uint _e40 = grey_block(_e39);
        block = _e40;
        const bool _e42 = has_color(_e39);
        [branch] if (_e42) {
            const ScreenConstants _e43 = screen_constants();
            const uint _e48 = shadecast_visibility_word(((_e43.pool + _e5.address) + thread));
            [branch] if (((_e48 >> 24u) == SHADECAST_LINKED_BLOCK)) {
                uint _e55 = shadecast_globals.screen_pool;
                const uint _e58 = linked_block(_e55, (_e48 & 16777215u), _e39);
                block = _e58;
            }
        }
        uint _e61 = shadecast_globals.screen_pool;
        uint _e65 = block;
        set_visibility_word(((_e61 + _e5.address) + thread), _e65);
        return;
    } else {
        return;
    }
}
