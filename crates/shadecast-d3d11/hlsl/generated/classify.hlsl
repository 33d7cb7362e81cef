// Generated from shadecast's `screen/classify.wgsl` by `cargo xtask shaders`. Do not edit.

float sure_value(ShadecastReceiver receiver, uint face, ShadecastView view, ShadecastMap map)
{
    const ShadecastView _e4 = shadecast_place_in(receiver, view);
    const ScreenConstants _e5 = screen_constants();
    const ShadecastVerdict _e10 = shadecast_view_verdict(receiver, _e4, map, (_e5.traces != 0u), false);
    float verdict = _e10.lit_;
    bool is_sure = ((_e4.found & (receiver.face == face)) & (verdict >= 0.0));
    const float3 _e20 = faded(receiver, (verdict).xxx);
    return ((receiver.settled >= 0.0) ? receiver.settled : (is_sure ? _e20.x : -1.0));
}

float4 sure_values(Block block, ShadecastLight light, bool4 is_reached)
{
    ShadecastReceiver first = (ShadecastReceiver)0;
    float4 values = (float4)0;
    const ShadecastReceiver _e4 = receiver_of(light, block.a);
    const ShadecastReceiver _e6 = receiver_of(light, block.b);
    const ShadecastReceiver _e8 = receiver_of(light, block.c);
    const ShadecastReceiver _e10 = receiver_of(light, block.d);
    bool4 needs_map = (is_reached & (float4(_e4.settled, _e6.settled, _e8.settled, _e10.settled) < (0.0).xxxx));
    first = _e10;
    [branch] if (needs_map.x) {
        first = _e4;
    } else {
        [branch] if (needs_map.y) {
            first = _e6;
        } else {
            [branch] if (needs_map.z) {
                first = _e8;
            }
        }
    }
    values = float4(_e4.settled, _e6.settled, _e8.settled, _e10.settled);
    [branch] if (any(needs_map)) {
        ShadecastReceiver _e31 = first;
        uint _e33 = first.first_view;
        const ShadecastView _e34 = shadecast_find_view(_e31, _e33);
        const ShadecastMap _e36 = shadecast_map(_e34.address);
        uint face_1 = first.face;
        const float _e39 = sure_value(_e4, face_1, _e34, _e36);
        const float _e40 = sure_value(_e6, face_1, _e34, _e36);
        const float _e41 = sure_value(_e8, face_1, _e34, _e36);
        const float _e42 = sure_value(_e10, face_1, _e34, _e36);
        values = float4(_e39, _e40, _e41, _e42);
    }
    float4 _e44 = values;
    return _e44;
}

uint classified(Block block_1, Recall recall_1, Page page)
{
    float4 values_1 = (float4)0;
    const float4 _e4 = place_of(page.slot);
    const uint _e7 = reach_of(_e4, 0.0, block_1.a);
    const uint _e10 = reach_of(_e4, 0.0, block_1.b);
    const uint _e13 = reach_of(_e4, 0.0, block_1.c);
    const uint _e16 = reach_of(_e4, 0.0, block_1.d);
    uint4 reach = uint4(_e7, _e10, _e13, _e16);
    bool4 is_reached_1 = (reach == (2u).xxxx);
    float _e27 = shadecast_globals.outside;
    values_1 = (float4((reach == (0u).xxxx)) * _e27);
    [branch] if (any(is_reached_1)) {
        float4 _e31 = values_1;
        const Slot _e33 = slot_at(page.slot);
        const ShadecastLight _e35 = shadecast_light(_e33.light);
        const float4 _e36 = sure_values(block_1, _e35, is_reached_1);
        values_1 = (is_reached_1 ? _e36 : _e31);
        float4 _e38 = values_1;
        const float4 _e39 = recalled_values(recall_1, page, _e38);
        values_1 = _e39;
    }
    float4 _e40 = values_1;
    uint4 bytes = shadecast_naga_f2u32(((max(_e40, (0.0).xxxx) * 252.0) + (0.5).xxxx));
    float4 _e52 = values_1;
    const uint _e57 = pack_bytes(((_e52 < (0.0).xxxx) ? (253u).xxxx : bytes));
    return _e57;
}

[numthreads(64, 1, 1)]
void classify(uint3 id : SV_GroupID, uint thread : SV_GroupIndex)
{
    Recall recall = (Recall)0;
    uint index = (uint)0;
    const uint _e3 = shadecast_visibility_word(SHADECAST_LISTED_COUNT);
    const uint _e5 = workgroup_number(id, _e3, WORKGROUP_TILES);
    uint item = ((_e5 * WORKGROUP_TILES) + shadecast_naga_div(thread, TILE_BLOCKS));
    [branch] if ((item < _e3)) {
        const ScreenConstants _e12 = screen_constants();
        const uint _e15 = shadecast_visibility_word((_e12.list + item));
        const uint _e16 = shadecast_tile_count();
        uint group = shadecast_naga_div(_e15, _e16);
        const uint _e18 = shadecast_tile_count();
        const ShadecastSite _e25 = site_of((_e15 - (group * _e18)), (4u * shadecast_naga_mod(thread, TILE_BLOCKS)));
        const Seen _e27 = seen_at(_e25, true);
        const ShadecastSite _e30 = beside(_e25, 1u, 0u);
        const Seen _e32 = seen_at(_e30, true);
        const ShadecastSite _e35 = beside(_e25, 0u, 1u);
        const Seen _e37 = seen_at(_e35, true);
        const ShadecastSite _e40 = beside(_e25, 1u, 1u);
        const Seen _e42 = seen_at(_e40, true);
        Block block_2 = shadecast_ConstructBlock(_e27, _e32, _e37, _e42);
        const ScreenConstants _e45 = screen_constants();
        const bool _e49 = is_on_screen(_e25);
        [branch] if (((_e45.recalls != 0u) & _e49)) {
            const Recall _e51 = recall_block(_e25, block_2);
            recall = _e51;
        }
        uint _e54 = shadecast_globals.screen_entries;
        uint address = (_e54 + (SHADECAST_ENTRY_WORDS * _e15));
        const uint _e58 = shadecast_visibility_word(address);
        uint states = (_e58 & 65535u);
        const uint _e63 = shadecast_visibility_word((address + 1u));
        const uint _e64 = hard_slots(group);
        index = (_e63 + countbits((states & ~(_e64))));
        [loop] while(true) {
            uint _e70 = index;
            uint _e71 = index;
            const Page _e74 = page_at(_e70, (_e71 + 1u));
            const ScreenConstants _e75 = screen_constants();
            Recall _e82 = recall;
            const uint _e83 = classified(block_2, _e82, _e74);
            set_visibility_word(((_e75.pool + _e74.address) + shadecast_naga_mod(thread, TILE_BLOCKS)), _e83);
            uint _e85 = index;
            index = (_e85 + 1u);
            uint _e87 = index;
            [branch] if ((_e87 >= (_e63 + countbits(states)))) {
                break;
            }
        }
        return;
    } else {
        return;
    }
}
