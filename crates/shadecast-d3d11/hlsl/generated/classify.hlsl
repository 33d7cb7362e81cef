// Generated from shadecast's `screen/classify.wgsl` by `cargo xtask shaders`. Do not edit.

struct Turn {
    uint next;
    bool is_found;
    Listed listed;
    uint behind;
};

float3 faded(ShadecastReceiver receiver, float3 light)
{
    float _e4 = shadecast_globals.outside;
    return lerp(light, (_e4).xxx, receiver.faded);
}

Turn next_turn(uint thread, Seen seen, uint start)
{
    Turn turn = (Turn)0;
    turn.next = start;
    [loop] while(true) {
        bool _e6 = turn.is_found;
        bool _e9 = turn.listed.is_last;
        [branch] if (!((_e6 | _e9))) {
        } else {
            break;
        }
        {
            uint _e14 = turn.next;
            const Listed _e15 = listed_light(thread, _e14);
            turn.listed = _e15;
            uint _e18 = turn.next;
            turn.next = (_e18 + 1u);
            uint _e23 = turn.listed.light;
            const uint4 _e25 = shadecast_mask_texel((2u * _e23));
            float4 place = asfloat(_e25);
            const float3 _e28 = shadecast_to_place(place, seen.position);
            bool is_in_range = ((place.w < 0.0) | (dot(_e28, _e28) <= place.w));
            bool is_behind = (dot(seen.smooth_normal.xyz, _e28) < 0.0);
            turn.is_found = (is_in_range & !(is_behind));
            uint _e45 = turn.behind;
            ShadecastField _e49 = turn.listed.field;
            const uint _e50 = shadecast_field_mask(_e49);
            turn.behind = (_e45 | ((is_in_range & is_behind) ? _e50 : 0u));
        }
    }
    Turn _e54 = turn;
    const Turn turn_1 = _e54;
    return turn_1;
}

float sure_value(ShadecastReceiver receiver_1)
{
    float value = (float)0;
    value = receiver_1.settled;
    float _e3 = value;
    [branch] if ((_e3 < 0.0)) {
        const ScreenBatch _e6 = screen_batch();
        const ShadecastVerdict _e10 = shadecast_map_verdict(receiver_1, (_e6.traces != 0u));
        float verdict = _e10.lit_;
        const float3 _e13 = faded(receiver_1, (verdict).xxx);
        value = ((verdict < 0.0) ? -1.0 : _e13.x);
    }
    float _e19 = value;
    return _e19;
}

[numthreads(64, 1, 1)]
void classify(uint3 id : SV_DispatchThreadID)
{
    uint word = (uint)0;
    uint next = 0u;
    bool goes_on = (bool)0;
    const uint _e2 = listed_thread(id.x);
    const Site _e3 = site_of(_e2);
    const Seen _e4 = seen_at(_e3);
    const ScreenBatch _e5 = screen_batch();
    const uint _e15 = screen_word(((_e5.tile_list + (2u * shadecast_naga_div(id.x, TILE_PIXELS))) + 1u));
    word = _e15;
    goes_on = _e4.exists;
    [loop] while(true) {
        bool _e21 = goes_on;
        [branch] if (_e21) {
        } else {
            break;
        }
        {
            uint _e22 = next;
            const Turn _e23 = next_turn(_e2, _e4, _e22);
            next = _e23.next;
            uint _e25 = word;
            word = (_e25 & ~(_e23.behind));
            [branch] if (_e23.is_found) {
                const ShadecastLight _e32 = shadecast_light(_e23.listed.light);
                const Lit _e33 = lit_by(_e32, _e4);
                const float _e35 = sure_value(_e33.receiver);
                [branch] if ((_e35 < 0.0)) {
                    uint _e38 = next;
                    list_ray(_e2, (_e38 - 1u));
                }
                uint _e41 = word;
                const uint _e46 = with_field(_e41, _e23.listed.field, max(_e35, 0.0));
                word = _e46;
            }
            goes_on = !(_e23.listed.is_last);
        }
    }
    const bool _e50 = is_on_screen(_e3);
    [branch] if (_e50) {
        const uint _e51 = word_of(_e3);
        uint _e52 = word;
        set_screen_word(_e51, _e52);
        return;
    } else {
        return;
    }
}

[numthreads(64, 1, 1)]
void trace_listed(uint3 id_1 : SV_DispatchThreadID)
{
    const Task _e3 = task_at(id_1.x, false);
    [branch] if (_e3.exists) {
        const Seen _e6 = seen_at(_e3.site);
        const ShadecastLight _e9 = shadecast_light(_e3.listed.light);
        const Lit _e10 = lit_by(_e9, _e6);
        const ShadecastVerdict _e13 = shadecast_map_verdict(_e10.receiver, true);
        const ShadecastRay _e16 = ray_from(_e10, _e6, _e13.t_max);
        const float3 _e17 = shadecast_trace(_e16);
        const float3 _e20 = faded(_e10.receiver, (_e17 * _e13.past_untraced));
        const uint _e23 = pack_field(_e3.listed.field, _e20);
        [branch] if ((_e23 != 0u)) {
            const uint _e27 = word_of(_e3.site);
            flip_screen_bits(_e27, _e23);
            return;
        } else {
            return;
        }
    } else {
        return;
    }
}
