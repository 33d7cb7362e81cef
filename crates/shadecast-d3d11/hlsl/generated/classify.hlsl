// Generated from shadecast's `screen/classify.wgsl` by `cargo xtask shaders`. Do not edit.

struct Block {
    Seen a;
    Seen b;
    Seen c;
    Seen d;
};

Block shadecast_ConstructBlock(Seen arg0, Seen arg1, Seen arg2, Seen arg3) {
    Block ret = (Block)0;
    ret.a = arg0;
    ret.b = arg1;
    ret.c = arg2;
    ret.d = arg3;
    return ret;
}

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

uint classified(Block block_1, uint slot)
{
    float4 values_1 = (float4)0;
    const float4 _e2 = place_of(slot);
    const uint _e5 = reach_of(_e2, 0.0, block_1.a);
    const uint _e8 = reach_of(_e2, 0.0, block_1.b);
    const uint _e11 = reach_of(_e2, 0.0, block_1.c);
    const uint _e14 = reach_of(_e2, 0.0, block_1.d);
    uint4 reach = uint4(_e5, _e8, _e11, _e14);
    bool4 is_reached_1 = (reach == (2u).xxxx);
    float _e25 = shadecast_globals.outside;
    values_1 = (float4((reach == (0u).xxxx)) * _e25);
    [branch] if (any(is_reached_1)) {
        float4 _e29 = values_1;
        const Slot _e30 = slot_at(slot);
        const ShadecastLight _e32 = shadecast_light(_e30.light);
        const float4 _e33 = sure_values(block_1, _e32, is_reached_1);
        values_1 = (is_reached_1 ? _e33 : _e29);
    }
    float4 _e35 = values_1;
    uint4 bytes = shadecast_naga_f2u32(((max(_e35, (0.0).xxxx) * 252.0) + (0.5).xxxx));
    float4 _e47 = values_1;
    const uint _e52 = pack_bytes(((_e47 < (0.0).xxxx) ? (253u).xxxx : bytes));
    return _e52;
}

[numthreads(64, 1, 1)]
void classify(uint3 id : SV_GroupID, uint thread : SV_GroupIndex)
{
    uint left = (uint)0;
    uint page = (uint)0;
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
        uint _e46 = shadecast_globals.screen_entries;
        uint address = (_e46 + (SHADECAST_ENTRY_WORDS * _e15));
        const uint _e50 = shadecast_visibility_word(address);
        const uint _e51 = hard_slots(group);
        left = (_e50 & _e51);
        const uint _e56 = shadecast_visibility_word((address + 1u));
        uint _e57 = left;
        const uint _e58 = shadecast_lowest_bit(_e57);
        page = (_e56 + countbits((_e50 & (_e58 - 1u))));
        [loop] while(true) {
            uint _e65 = left;
            const uint _e66 = shadecast_lowest_bit(_e65);
            const ScreenConstants _e67 = screen_constants();
            uint _e70 = page;
            const uint _e76 = slot_of(group, _e66);
            const uint _e77 = classified(block_2, _e76);
            set_visibility_word(((_e67.pool + (SHADECAST_PAGE_WORDS * _e70)) + shadecast_naga_mod(thread, TILE_BLOCKS)), _e77);
            uint _e79 = page;
            page = (_e79 + 1u);
            uint _e81 = left;
            left = (_e81 ^ _e66);
            uint _e83 = left;
            [branch] if ((_e83 == 0u)) {
                break;
            }
        }
        return;
    } else {
        return;
    }
}
