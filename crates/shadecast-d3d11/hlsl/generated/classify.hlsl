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

struct BlockLight {
    uint next;
    Listed listed;
    bool4 is_reached;
    int _pad3_0;
    int _pad3_1;
    uint4 behind;
};

static const uint OUT_OF_REACH = 0u;

static const uint BEHIND = 1u;

static const uint REACHED = 2u;

float3 faded(ShadecastReceiver receiver, float3 light)
{
    float _e4 = shadecast_globals.outside;
    return lerp(light, (_e4).xxx, receiver.faded);
}

void finish_task(Task task, ShadecastReceiver receiver_1, Seen seen_1, uint packets)
{
    [branch] if (task.exists) {
        const ScreenBatch _e6 = screen_batch();
        const float3 _e10 = shadecast_shade_by(receiver_1, seen_1.surface, (_e6.traces != 0u), packets);
        const float3 _e13 = faded(receiver_1, _e10);
        const uint _e14 = pack_field(task.listed.field, _e13);
        [branch] if ((_e14 != 0u)) {
            const uint _e18 = word_of(task.site);
            flip_screen_bits(_e18, _e14);
            return;
        } else {
            return;
        }
    } else {
        return;
    }
}

uint reach_of(float4 place, float radius, Seen seen_2)
{
    const float3 _e5 = shadecast_to_place(place, seen_2.surface.position);
    bool is_in_range = ((place.w < 0.0) | (dot(_e5, _e5) <= place.w));
    bool _e14 = HAS_SMOOTH_NORMALS;
    const float _e17 = shadecast_light_height(_e5, seen_2.surface.normal);
    bool is_behind = (_e14 & (_e17 < -(radius)));
    return ((seen_2.exists & is_in_range) ? (is_behind ? BEHIND : REACHED) : OUT_OF_REACH);
}

BlockLight next_block_light(uint thread, Block block, uint start)
{
    BlockLight reaching = (BlockLight)0;
    reaching.next = start;
    [loop] while(true) {
        bool4 _e6 = reaching.is_reached;
        bool _e10 = reaching.listed.is_last;
        [branch] if (!((any(_e6) | _e10))) {
        } else {
            break;
        }
        {
            uint _e15 = reaching.next;
            const Listed _e16 = listed_light(thread, _e15);
            reaching.listed = _e16;
            uint _e19 = reaching.next;
            reaching.next = (_e19 + 1u);
            Listed _e22 = reaching.listed;
            const float4 _e23 = place_of(_e22);
            const uint _e26 = reach_of(_e23, 0.0, block.a);
            const uint _e29 = reach_of(_e23, 0.0, block.b);
            const uint _e32 = reach_of(_e23, 0.0, block.c);
            const uint _e35 = reach_of(_e23, 0.0, block.d);
            uint4 reach = uint4(_e26, _e29, _e32, _e35);
            reaching.is_reached = (reach == (2u).xxxx);
            uint4 _e42 = reaching.behind;
            ShadecastField _e47 = reaching.listed.field;
            const uint _e48 = shadecast_field_bits(_e47);
            reaching.behind = (_e42 | ((reach == (1u).xxxx) ? (_e48).xxxx : (0u).xxxx));
        }
    }
    BlockLight _e55 = reaching;
    const BlockLight blocklight = _e55;
    return blocklight;
}

float sure_value(ShadecastReceiver receiver_2, uint face, ShadecastView view, ShadecastMap map)
{
    const ShadecastView _e4 = shadecast_place_in(receiver_2, view);
    const ScreenBatch _e5 = screen_batch();
    const ShadecastVerdict _e10 = shadecast_view_verdict(receiver_2, _e4, map, (_e5.traces != 0u), false);
    float verdict = _e10.lit_;
    bool is_sure = ((_e4.found & (receiver_2.face == face)) & (verdict >= 0.0));
    const float3 _e20 = faded(receiver_2, (verdict).xxx);
    return ((receiver_2.settled >= 0.0) ? receiver_2.settled : (is_sure ? _e20.x : -1.0));
}

float4 sure_values(Block block_1, BlockLight reaching_1)
{
    ShadecastReceiver first = (ShadecastReceiver)0;
    float4 values = (float4)0;
    const ShadecastLight _e4 = shadecast_light(reaching_1.listed.light);
    const ShadecastReceiver _e6 = receiver_of(_e4, block_1.a);
    const ShadecastReceiver _e8 = receiver_of(_e4, block_1.b);
    const ShadecastReceiver _e10 = receiver_of(_e4, block_1.c);
    const ShadecastReceiver _e12 = receiver_of(_e4, block_1.d);
    bool4 needs_map = (reaching_1.is_reached & (float4(_e6.settled, _e8.settled, _e10.settled, _e12.settled) < (0.0).xxxx));
    first = _e12;
    [branch] if (needs_map.x) {
        first = _e6;
    } else {
        [branch] if (needs_map.y) {
            first = _e8;
        } else {
            [branch] if (needs_map.z) {
                first = _e10;
            }
        }
    }
    values = float4(_e6.settled, _e8.settled, _e10.settled, _e12.settled);
    [branch] if (any(needs_map)) {
        ShadecastReceiver _e34 = first;
        uint _e36 = first.first_view;
        const ShadecastView _e37 = shadecast_find_view(_e34, _e36);
        const ShadecastMap _e39 = shadecast_map(_e37.address);
        uint face_1 = first.face;
        const float _e42 = sure_value(_e6, face_1, _e37, _e39);
        const float _e43 = sure_value(_e8, face_1, _e37, _e39);
        const float _e44 = sure_value(_e10, face_1, _e37, _e39);
        const float _e45 = sure_value(_e12, face_1, _e37, _e39);
        values = float4(_e42, _e43, _e44, _e45);
    }
    float4 _e47 = values;
    return _e47;
}

uint4 with_values(uint4 words_1, ShadecastField field, float4 values_1)
{
    const uint _e5 = with_field(words_1.x, field, values_1.x);
    const uint _e8 = with_field(words_1.y, field, values_1.y);
    const uint _e11 = with_field(words_1.z, field, values_1.z);
    const uint _e14 = with_field(words_1.w, field, values_1.w);
    return uint4(_e5, _e8, _e11, _e14);
}

void set_word_if(bool is_wanted, Site site, uint word)
{
    const bool _e3 = is_on_screen(site);
    [branch] if ((is_wanted & _e3)) {
        const uint _e5 = word_of(site);
        set_screen_word(_e5, word);
        return;
    } else {
        return;
    }
}

[numthreads(64, 1, 1)]
void classify(uint3 id : SV_DispatchThreadID)
{
    uint4 words = (uint4)0;
    uint next = 0u;
    bool goes_on = (bool)0;
    const uint _e7 = screen_word(TILES_LISTED);
    bool is_listed = (shadecast_naga_div((id.x * BLOCK_PIXELS), TILE_PIXELS) < _e7);
    uint pixel = (is_listed ? (id.x * BLOCK_PIXELS) : 0u);
    const uint _e14 = listed_thread(pixel);
    const Site _e15 = site_of(_e14);
    const Seen _e16 = seen_at(_e15);
    const Site _e19 = beside(_e15, 1u, 0u);
    const Seen _e20 = seen_at(_e19);
    const Site _e23 = beside(_e15, 0u, 1u);
    const Seen _e24 = seen_at(_e23);
    const Site _e27 = beside(_e15, 1u, 1u);
    const Seen _e28 = seen_at(_e27);
    Block block_2 = shadecast_ConstructBlock(_e16, _e20, _e24, _e28);
    const uint _e30 = listed_word(pixel);
    words = (_e30).xxxx;
    goes_on = is_listed;
    [loop] while(true) {
        bool _e36 = goes_on;
        [branch] if (_e36) {
        } else {
            break;
        }
        {
            uint _e37 = next;
            const BlockLight _e38 = next_block_light(_e14, block_2, _e37);
            next = _e38.next;
            uint4 _e40 = words;
            words = (_e40 & ~(_e38.behind));
            [branch] if (any(_e38.is_reached)) {
                const float4 _e46 = sure_values(block_2, _e38);
                uint _e47 = next;
                list_rays(_e14, (_e47 - 1u), (_e38.is_reached & (_e46 < (0.0).xxxx)));
                uint4 _e55 = words;
                uint4 _e56 = words;
                const uint4 _e62 = with_values(_e56, _e38.listed.field, max(_e46, (0.0).xxxx));
                words = (_e38.is_reached ? _e62 : _e55);
            }
            goes_on = !(_e38.listed.is_last);
        }
    }
    uint _e69 = words.x;
    set_word_if(is_listed, _e15, _e69);
    const Site _e72 = beside(_e15, 1u, 0u);
    uint _e74 = words.y;
    set_word_if(is_listed, _e72, _e74);
    const Site _e77 = beside(_e15, 0u, 1u);
    uint _e79 = words.z;
    set_word_if(is_listed, _e77, _e79);
    const Site _e82 = beside(_e15, 1u, 1u);
    uint _e84 = words.w;
    set_word_if(is_listed, _e82, _e84);
    return;
}

[numthreads(64, 1, 1)]
void trace_listed(uint3 id_1 : SV_DispatchThreadID)
{
    Seen seen = (Seen)0;
    const Task _e3 = task_at(id_1.x, false);
    const Seen _e5 = seen_at(_e3.site);
    seen = _e5;
    seen.surface.footprint = shadecast_ConstructShadecastFootprint((0.0).xxx, (0.0).xxx);
    const ShadecastLight _e16 = shadecast_light(_e3.listed.light);
    Seen _e17 = seen;
    const ShadecastReceiver _e18 = receiver_of(_e16, _e17);
    Seen _e19 = seen;
    finish_task(_e3, _e18, _e19, 0u);
    return;
}
