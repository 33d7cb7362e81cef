// Generated from shadecast's `screen/hard.wgsl` by `cargo xtask shaders`. Do not edit.

struct Course {
    float3 step_;
    float bend;
};

Course shadecast_ConstructCourse(float3 arg0, float arg1) {
    Course ret = (Course)0;
    ret.step_ = arg0;
    ret.bend = arg1;
    return ret;
}

Course course_along(int2 pixel, int2 axis, Seen seen, float3 per_pixel, float3 per_depth)
{
    const float3 _e6 = depth_and_offset(pixel, 0u);
    const float2 _e8 = straighter(pixel, axis, _e6.x);
    float bend_1 = (_e8.y * seen.pixels_per_depth);
    bool is_known = ((bend_1 < 0.5) & all((_e6.yz == (0.0).xx)));
    float3 step_ = (is_known ? (per_pixel + (per_depth * _e8.x)) : (per_pixel * 0.0625));
    const float3 _e29 = shadecast_footprint_side(seen.surface.position, step_, 1.0);
    const Course course = shadecast_ConstructCourse(_e29, (is_known ? bend_1 : 0.0));
    return course;
}

float3 traced_light(ShadecastSite site, uint slot, bool antialiases)
{
    Seen seen_1 = (Seen)0;
    float bend = 0.0;
    ShadecastReceiver receiver = (ShadecastReceiver)0;
    const Seen _e4 = seen_at(site, false);
    seen_1 = _e4;
    [branch] if (antialiases) {
        float3 _e9 = seen_1.place;
        const float3x3 _e10 = position_steps(_e9);
        Seen _e16 = seen_1;
        const Course _e19 = course_along(int2(site.pixel), int2(int(1), int(0)), _e16, _e10[0], _e10[2]);
        Seen _e25 = seen_1;
        const Course _e28 = course_along(int2(site.pixel), int2(int(0), int(1)), _e25, _e10[1], _e10[2]);
        seen_1.surface.footprint = shadecast_ConstructShadecastFootprint(_e19.step_, _e28.step_);
        bend = (_e19.bend + _e28.bend);
    } else {
        seen_1.surface.footprint = shadecast_ConstructShadecastFootprint((0.0).xxx, (0.0).xxx);
    }
    const Slot _e44 = slot_at(slot);
    const ShadecastLight _e46 = shadecast_light(_e44.light);
    Seen _e47 = seen_1;
    const ShadecastReceiver _e48 = receiver_of(_e46, _e47);
    receiver = _e48;
    float _e51 = receiver.interpolation_error;
    float _e52 = bend;
    receiver.interpolation_error = (_e51 * (1.0 + (_e52 / 0.125)));
    uint _e61 = shadecast_globals.packets;
    uint packets = (antialiases ? max(_e61, 1u) : 0u);
    ShadecastReceiver _e65 = receiver;
    ShadecastReceiver _e66 = receiver;
    ShadecastSurface _e68 = seen_1.surface;
    const ScreenConstants _e69 = screen_constants();
    const float3 _e73 = shadecast_shade_by(_e66, _e68, (_e69.traces != 0u), packets);
    const float3 _e74 = faded(_e65, _e73);
    return _e74;
}

void list_waiting(uint block, bool4 waits)
{
    uint4 counts = uint4(waits);
    const uint _e12 = add_to_shared_counter(0u, (((counts.x + counts.y) + counts.z) + counts.w));
    uint first = (TASKS + _e12);
    [branch] if (waits.x) {
        set_shared_word(first, (4u * block));
    }
    [branch] if (waits.y) {
        set_shared_word((first + counts.x), ((4u * block) + 1u));
    }
    [branch] if (waits.z) {
        set_shared_word(((first + counts.x) + counts.y), ((4u * block) + 2u));
    }
    [branch] if (waits.w) {
        set_shared_word((((first + counts.x) + counts.y) + counts.z), ((4u * block) + 3u));
        return;
    } else {
        return;
    }
}

void trace_pages(uint3 id_2, uint thread_2, bool antialiases_1)
{
    uint index = (uint)0;
    uint traced = (uint)0;
    const uint _e3 = page_count();
    const uint _e5 = workgroup_number(id_2, _e3, WORKGROUP_TILES);
    uint first_page = (_e5 * WORKGROUP_TILES);
    const Page _e11 = page_at((first_page + shadecast_naga_div(thread_2, TILE_BLOCKS)), _e3);
    const ScreenConstants _e12 = screen_constants();
    uint address = ((_e12.pool + _e11.address) + shadecast_naga_mod(thread_2, TILE_BLOCKS));
    const uint _e20 = shadecast_visibility_word(address);
    const bool _e23 = is_soft(_e11.slot);
    uint block_1 = ((_e11.exists & !(_e23)) ? _e20 : 0u);
    [branch] if ((thread_2 == 0u)) {
        clear_shared_counter(0u);
    }
    wait_for_workgroup();
    const uint4 _e30 = unpack_bytes(block_1);
    [branch] if (any((_e30 == (253u).xxxx))) {
        const uint4 _e35 = unpack_bytes(block_1);
        list_waiting(thread_2, (_e35 == (253u).xxxx));
    }
    wait_for_workgroup();
    const uint _e40 = shared_counter(0u);
    [branch] if ((thread_2 < _e40)) {
        index = thread_2;
        [loop] while(true) {
            uint _e44 = index;
            const uint _e46 = shared_word((TASKS + _e44));
            const Page _e50 = page_at((first_page + shadecast_naga_div(_e46, TILE_PIXELS)), _e3);
            const ShadecastSite _e54 = site_of(_e50.tile, shadecast_naga_mod(_e46, TILE_PIXELS));
            const float3 _e56 = traced_light(_e54, _e50.slot, antialiases_1);
            const uint _e58 = pack_color(_e56, 0.5);
            set_shared_word(_e46, _e58);
            uint _e59 = index;
            index = (_e59 + TILE_PIXELS);
            uint _e62 = index;
            [branch] if ((_e62 >= _e40)) {
                break;
            }
        }
    }
    wait_for_workgroup();
    const uint4 _e64 = unpack_bytes(block_1);
    bool4 waited = (_e64 == (253u).xxxx);
    [branch] if (any(waited)) {
        const uint4 _e69 = unpack_bytes(block_1);
        const uint4 _e72 = shared_block(thread_2);
        uint4 pixels = (waited ? _e72 : (_e69 * 65793u));
        const uint _e74 = grey_block(pixels);
        traced = _e74;
        const bool _e76 = has_color(pixels);
        [branch] if (_e76) {
            const uint _e77 = whole_block(pixels, _e3);
            traced = _e77;
        }
        uint _e78 = traced;
        set_visibility_word(address, _e78);
    }
    [branch] if (((thread_2 == 0u) & (_e40 != 0u))) {
        uint _e88 = shadecast_globals.packets;
        const uint _e93 = add_to_counter(SHADECAST_RAY_COUNT, (_e40 * max((8u * _e88), 1u)));
        return;
    } else {
        return;
    }
}

[numthreads(64, 1, 1)]
void trace_centres(uint3 id : SV_GroupID, uint thread : SV_GroupIndex)
{
    trace_pages(id, thread, false);
    return;
}

[numthreads(64, 1, 1)]
void trace_footprints(uint3 id_1 : SV_GroupID, uint thread_1 : SV_GroupIndex)
{
    trace_pages(id_1, thread_1, true);
    return;
}
