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

struct Turn {
    uint next;
    Listed listed;
    bool4 is_reached;
    int _pad3_0;
    int _pad3_1;
    uint4 behind;
};

static const uint OUT_OF_REACH = 0u;

static const uint REACHED = 2u;

static const uint BEHIND = 1u;

uint reach_of(float4 place, Seen seen)
{
    const float3 _e3 = shadecast_to_place(place, seen.position);
    bool is_in_range = ((place.w < 0.0) | (dot(_e3, _e3) <= place.w));
    bool is_behind = (dot(seen.smooth_normal.xyz, _e3) < 0.0);
    return ((seen.exists & is_in_range) ? (is_behind ? BEHIND : REACHED) : OUT_OF_REACH);
}

float3 faded(ShadecastReceiver receiver, float3 light)
{
    float _e4 = shadecast_globals.outside;
    return lerp(light, (_e4).xxx, receiver.faded);
}

float3 arriving(Lit lit_, Seen seen_1)
{
    float3 light_1 = (float3)0;
    const ScreenBatch _e3 = screen_batch();
    const ShadecastVerdict _e7 = shadecast_map_verdict(lit_.receiver, (_e3.traces != 0u));
    light_1 = (_e7.lit_).xxx;
    [branch] if ((_e7.lit_ < 0.0)) {
        const ShadecastRay _e15 = ray_from(lit_, seen_1, _e7.t_max);
        const float3 _e16 = shadecast_trace(_e15);
        const float _e17 = shadecast_past_untraced(_e7);
        light_1 = (_e16 * _e17);
    }
    float3 _e20 = light_1;
    const float3 _e21 = faded(lit_.receiver, _e20);
    return _e21;
}

Turn next_turn(uint thread, Block block, uint start)
{
    Turn turn = (Turn)0;
    turn.next = start;
    [loop] while(true) {
        bool4 _e6 = turn.is_reached;
        bool _e10 = turn.listed.is_last;
        [branch] if (!((any(_e6) | _e10))) {
        } else {
            break;
        }
        {
            uint _e15 = turn.next;
            const Listed _e16 = listed_light(thread, _e15);
            turn.listed = _e16;
            uint _e19 = turn.next;
            turn.next = (_e19 + 1u);
            Listed _e22 = turn.listed;
            const float4 _e23 = place_of(_e22);
            const uint _e25 = reach_of(_e23, block.a);
            const uint _e27 = reach_of(_e23, block.b);
            const uint _e29 = reach_of(_e23, block.c);
            const uint _e31 = reach_of(_e23, block.d);
            uint4 reach = uint4(_e25, _e27, _e29, _e31);
            turn.is_reached = (reach == (2u).xxxx);
            uint4 _e38 = turn.behind;
            ShadecastField _e43 = turn.listed.field;
            const uint _e44 = shadecast_field_mask(_e43);
            turn.behind = (_e38 | ((reach == (1u).xxxx) ? (_e44).xxxx : (0u).xxxx));
        }
    }
    Turn _e51 = turn;
    const Turn turn_2 = _e51;
    return turn_2;
}

float sure_value(ShadecastReceiver receiver_1, uint face, ShadecastView view, ShadecastMap map)
{
    const ShadecastView _e4 = shadecast_place_in(receiver_1, view);
    const ScreenBatch _e5 = screen_batch();
    const ShadecastVerdict _e9 = shadecast_view_verdict(receiver_1, _e4, map, (_e5.traces != 0u));
    float verdict = _e9.lit_;
    bool is_sure = ((_e4.found & (receiver_1.face == face)) & (verdict >= 0.0));
    const float3 _e19 = faded(receiver_1, (verdict).xxx);
    return ((receiver_1.settled >= 0.0) ? receiver_1.settled : (is_sure ? _e19.x : -1.0));
}

float4 sure_values(Block block_1, Turn turn_1)
{
    ShadecastReceiver first = (ShadecastReceiver)0;
    float4 values = (float4)0;
    const ShadecastLight _e4 = shadecast_light(turn_1.listed.light);
    const Lit _e6 = lit_by(_e4, block_1.a);
    ShadecastReceiver a = _e6.receiver;
    const Lit _e9 = lit_by(_e4, block_1.b);
    ShadecastReceiver b = _e9.receiver;
    const Lit _e12 = lit_by(_e4, block_1.c);
    ShadecastReceiver c = _e12.receiver;
    const Lit _e15 = lit_by(_e4, block_1.d);
    ShadecastReceiver d = _e15.receiver;
    bool4 needs_map = (turn_1.is_reached & (float4(a.settled, b.settled, c.settled, d.settled) < (0.0).xxxx));
    first = d;
    [branch] if (needs_map.x) {
        first = a;
    } else {
        [branch] if (needs_map.y) {
            first = b;
        } else {
            [branch] if (needs_map.z) {
                first = c;
            }
        }
    }
    values = float4(a.settled, b.settled, c.settled, d.settled);
    [branch] if (any(needs_map)) {
        ShadecastReceiver _e38 = first;
        uint _e40 = first.first_view;
        const ShadecastView _e41 = shadecast_find_view(_e38, _e40);
        const ShadecastMap _e43 = shadecast_map(_e41.address);
        uint face_1 = first.face;
        const float _e46 = sure_value(a, face_1, _e41, _e43);
        const float _e47 = sure_value(b, face_1, _e41, _e43);
        const float _e48 = sure_value(c, face_1, _e41, _e43);
        const float _e49 = sure_value(d, face_1, _e41, _e43);
        values = float4(_e46, _e47, _e48, _e49);
    }
    float4 _e51 = values;
    return _e51;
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
            const Turn _e38 = next_turn(_e14, block_2, _e37);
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
    const Task _e3 = task_at(id_1.x, false);
    const Seen _e5 = seen_at(_e3.site);
    const ShadecastLight _e8 = shadecast_light(_e3.listed.light);
    const Lit _e9 = lit_by(_e8, _e5);
    [branch] if (_e3.exists) {
        const float3 _e13 = arriving(_e9, _e5);
        const uint _e14 = pack_field(_e3.listed.field, _e13);
        [branch] if ((_e14 != 0u)) {
            const uint _e18 = word_of(_e3.site);
            flip_screen_bits(_e18, _e14);
            return;
        } else {
            return;
        }
    } else {
        return;
    }
}
