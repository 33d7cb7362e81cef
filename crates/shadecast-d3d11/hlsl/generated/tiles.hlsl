// Generated from shadecast's `screen/tiles.wgsl` by `cargo xtask shaders`. Do not edit.

struct TileShape {
    float3 centre;
    int _pad1_0;
    float3 half_size;
    int _pad2_0;
    float3 point_;
    int _pad3_0;
    float3 normal;
    int _end_pad_0;
};

TileShape shadecast_ConstructTileShape(float3 arg0, float3 arg1, float3 arg2, float3 arg3) {
    TileShape ret = (TileShape)0;
    ret.centre = arg0;
    ret.half_size = arg1;
    ret.point_ = arg2;
    ret.normal = arg3;
    return ret;
}

struct GroupStates {
    uint unsure;
    uint dark;
    uint changed;
};

GroupStates shadecast_ConstructGroupStates(uint arg0, uint arg1, uint arg2) {
    GroupStates ret = (GroupStates)0;
    ret.unsure = arg0;
    ret.dark = arg1;
    ret.changed = arg2;
    return ret;
}

TileShape tile_shape(TileBounds bounds)
{
    float3 least = (1e30).xxx;
    float3 greatest = (-1e30).xxx;
    uint index = 0u;
    bool loop_init_14 = true;
    [loop] while(true) {
        [branch] if (!loop_init_14) {
            uint _e19 = index;
            index = (_e19 + 1u);
        }
        loop_init_14 = false;
        uint _e9 = index;
        [branch] if ((_e9 < 8u)) {
        } else {
            break;
        }
        {
            uint _e12 = index;
            const float3 _e13 = tile_corner(bounds, _e12);
            float3 _e14 = least;
            least = min(_e14, _e13);
            float3 _e16 = greatest;
            greatest = max(_e16, _e13);
        }
    }
    const ScreenConstants _e21 = screen_constants();
    float far = float((_e21.depth_error.x < 0.0));
    const float3 _e30 = tile_point(bounds, float3(0.5, 0.5, far));
    const float3 _e34 = tile_point(bounds, float3(1.0, 0.5, far));
    const float3 _e38 = tile_point(bounds, float3(0.0, 0.5, far));
    const float3 _e40 = shadecast_unit((_e34 - _e38));
    const float3 _e44 = tile_point(bounds, float3(0.5, 1.0, far));
    const float3 _e48 = tile_point(bounds, float3(0.5, 0.0, far));
    const float3 _e50 = shadecast_unit((_e44 - _e48));
    const float3 _e52 = shadecast_unit(cross(_e40, _e50));
    const ScreenConstants _e53 = screen_constants();
    float3 _e59 = shadecast_globals.eye;
    const ScreenConstants _e61 = screen_constants();
    float3 to_eye = (_e53.eye_from_pixel[2].xyz - ((_e30 - _e59) * _e61.eye_from_pixel[2].w));
    const ScreenConstants _e67 = screen_constants();
    float w = dot(transpose(_e67.eye_from_pixel)[3], float4(bounds.corner, bounds.depths.x, 1.0));
    const ScreenConstants _e82 = screen_constants();
    float3 normal = (((_e52 * sign(dot(_e52, to_eye))) * sign(w)) * sign(_e82.depth_error.x));
    float3 _e87 = least;
    float3 _e88 = greatest;
    float3 _e92 = greatest;
    float3 _e93 = least;
    const TileShape tileshape = shadecast_ConstructTileShape((0.5 * (_e87 + _e88)), (0.5 * (_e92 - _e93)), _e30, normal);
    return tileshape;
}

bool is_behind_tile(TileBounds bounds_1, TileShape shape, float4 place, float radius)
{
    const float3 _e5 = shadecast_to_place(place, shape.centre);
    float3 spread = (((place.w < 0.0) ? (0.0).xxx : shape.half_size) + (radius).xxx);
    float3 most = max((bounds_1.least_normal * _e5), (bounds_1.greatest_normal * _e5));
    float3 largest = max(abs(bounds_1.least_normal), abs(bounds_1.greatest_normal));
    bool _e26 = HAS_SMOOTH_NORMALS;
    return (_e26 & (dot((most + (largest * spread)), (1.0).xxx) < 0.0));
}

float2 widest_penumbra(ShadecastReceiver receiver, ShadecastView view, TileShape shape_1, Slot slot)
{
    float under_sun = ((slot.top - dot(shape_1.centre, receiver.to_light)) + length(shape_1.half_size));
    float2 off_axis = (receiver.point_.xy / (receiver.point_.z).xx);
    float under_lamp = (((1.0 / view.depths.x) - (1.0 / (receiver.point_.z + length(shape_1.half_size)))) * (1.0 + dot(off_axis, off_axis)));
    return ((max((receiver.perspective ? under_lamp : under_sun), 0.0) * slot.radius) * view.scale);
}

bool has_changed(ShadecastLight light, TileShape shape_2)
{
    bool meets = false;
    uint index_1 = 0u;
    const bool _e3 = shadecast_has(light, SHADECAST_PERSPECTIVE);
    const float3 _e5 = shadecast_to_light(light, shape_2.centre);
    float end = (_e3 ? distance(light.anchor, shape_2.centre) : 1e30);
    float slope = (light.radius / (_e3 ? max(end, 1e-30) : 1.0));
    bool loop_init_15 = true;
    [loop] while(true) {
        [branch] if (!loop_init_15) {
            uint _e54 = index_1;
            index_1 = (_e54 + 1u);
        }
        loop_init_15 = false;
        bool _e21 = meets;
        uint _e23 = index_1;
        const ScreenConstants _e24 = screen_constants();
        [branch] if ((!(_e21) & (_e23 < _e24.sphere_count))) {
        } else {
            break;
        }
        {
            uint _e28 = index_1;
            const float4 _e29 = changed_sphere(_e28);
            float along = clamp(dot((_e29.xyz - shape_2.centre), _e5), 0.0, end);
            float reach_1 = (((_e29.w + length(shape_2.half_size)) * sqrt((1.0 + (slope * slope)))) + (along * slope));
            meets = (distance(_e29.xyz, (shape_2.centre + (_e5 * along))) <= reach_1);
        }
    }
    bool _e56 = meets;
    return _e56;
}

float3 grazed_normal(TileBounds bounds_2, TileShape shape_3, float3 to_light)
{
    bool _e10 = HAS_SMOOTH_NORMALS;
    float3 normal_1 = (_e10 ? (0.5 * (bounds_2.least_normal + bounds_2.greatest_normal)) : shape_3.normal);
    bool _e20 = HAS_SMOOTH_NORMALS;
    float spread_1 = (_e20 ? (0.5 * dot((bounds_2.greatest_normal - bounds_2.least_normal), abs(to_light))) : 0.2);
    const float3 _e25 = shadecast_unit(normal_1);
    return ((bounds_2.may_be_smooth & ((abs(dot(normal_1, to_light)) - spread_1) < 0.5)) ? _e25 : (0.0).xxx);
}

float tile_verdict(Slot slot_1, TileBounds bounds_3, TileShape shape_4, bool has_area)
{
    ShadecastReceiver receiver_1 = (ShadecastReceiver)0;
    float3 least_1 = (1e30).xxx;
    float3 greatest_1 = (-1e30).xxx;
    bool is_alike = (bool)0;
    uint number = 0u;
    float2 reach = (0.0).xx;
    float margin = (float)0;
    bool is_lit = (bool)0;
    bool is_dark = (bool)0;
    float2 at = (0.0).xx;
    const ShadecastLight _e5 = shadecast_light(slot_1.light);
    const float3 _e8 = shadecast_to_light(_e5, shape_4.point_);
    bool faces = (dot(shape_4.normal, _e8) > 0.002);
    const ShadecastReceiver _e17 = shadecast_receiver(_e5, shape_4.point_, (faces ? shape_4.normal : (0.0).xxx));
    receiver_1 = _e17;
    ShadecastReceiver _e20 = receiver_1;
    float3 _e22 = receiver_1.to_light;
    const float3 _e23 = grazed_normal(bounds_3, shape_4, _e22);
    const float3 _e24 = shadecast_in_view(_e5, _e20, _e23);
    receiver_1.smooth_normal = _e24;
    ShadecastReceiver _e25 = receiver_1;
    uint _e27 = receiver_1.first_view;
    const ShadecastView _e28 = shadecast_find_view(_e25, _e27);
    const ShadecastMap _e30 = shadecast_map(_e28.address);
    ShadecastReceiver _e31 = receiver_1;
    const ShadecastPlane _e32 = shadecast_plane(_e31, _e28);
    bool _e41 = SHADECAST_HAS_PLANE_BIAS;
    is_alike = (_e28.found & _e41);
    bool loop_init_16 = true;
    [loop] while(true) {
        [branch] if (!loop_init_16) {
            uint _e127 = number;
            number = (_e127 + 1u);
        }
        loop_init_16 = false;
        uint _e46 = number;
        [branch] if ((_e46 < 8u)) {
        } else {
            break;
        }
        {
            uint _e49 = number;
            const float3 _e50 = tile_corner(bounds_3, _e49);
            const ShadecastReceiver _e53 = shadecast_receiver(_e5, _e50, (0.0).xxx);
            bool _e59 = receiver_1.perspective;
            float depth = (_e59 ? max(_e53.point_.z, 1e-30) : 1.0);
            float3 _e67 = receiver_1.point_;
            float _e71 = receiver_1.point_.z;
            bool _e73 = receiver_1.perspective;
            float2 shift = ((_e53.point_.xy / (depth).xx) - (_e67.xy / ((_e73 ? _e71 : 1.0)).xx));
            bool _e88 = receiver_1.perspective;
            float3 at_1 = float3((_e28.texel + (shift * _e28.scale)), (((_e88 ? (1.0 / depth) : _e53.point_.z) * _e30.scale) + _e30.offset));
            float3 _e95 = least_1;
            least_1 = min(_e95, at_1);
            float3 _e97 = greatest_1;
            greatest_1 = max(_e97, at_1);
            bool _e99 = is_alike;
            uint _e109 = receiver_1.face;
            is_alike = (_e99 & (((_e53.settled < 0.0) & (_e53.faded == 0.0)) & (_e53.face == _e109)));
            bool _e113 = is_alike;
            is_alike = (_e113 & ((_e53.point_.z >= _e28.depths.x) & (_e53.point_.z <= _e28.depths.y)));
        }
    }
    margin = _e28.margin;
    [branch] if ((has_area & (slot_1.radius > 0.0))) {
        ShadecastReceiver _e138 = receiver_1;
        const float2 _e139 = widest_penumbra(_e138, _e28, shape_4, slot_1);
        reach = _e139;
        margin = 3.0;
    }
    float3 _e141 = least_1;
    float2 _e143 = reach;
    float2 first = floor(((_e141.xy - _e143) + (0.5).xx));
    float3 _e149 = greatest_1;
    float2 _e151 = reach;
    float2 last = floor(((_e149.xy + _e151) + (0.5).xx));
    float2 quads = (floor((0.5 * ((last - first) + (1.0).xx))) + (1.0).xx);
    float _e167 = margin;
    float _e172 = margin;
    bool is_inside = (all((first >= (_e167).xx)) & all((last <= ((_e28.size - _e172)).xx)));
    bool _e178 = is_alike;
    bool is_read = ((_e178 & is_inside) & ((quads.x * quads.y) <= 256.0));
    float _e187 = greatest_1.z;
    const float _e190 = shadecast_texel_width(_e32);
    float dark_from = ((_e187 + _e32.error_bound) + (2.0 * _e190));
    ShadecastReceiver _e194 = receiver_1;
    float _e196 = greatest_1.z;
    const float _e197 = shadecast_z_of(_e194, _e30, _e196);
    const float _e200 = shadecast_snapping_error(_e32.slope, 0.046875);
    float lit_up_to = -(_e200);
    is_lit = (is_read & faces);
    is_dark = is_read;
    [branch] if (is_read) {
        [loop] while(true) {
            float2 _e208 = at;
            float2 corner = min((first + (2.0 * _e208)), last);
            const float4 _e214 = shadecast_gather_marks(_e32.tile, corner);
            bool is_unmarked = all((_e214 == (0.0).xxxx));
            const float4 _e220 = shadecast_gather_depths(_e32.tile, corner);
            const float4 _e221 = shadecast_heights(_e220);
            bool _e222 = is_lit;
            const ShadecastQuad _e223 = shadecast_quad_of(_e32, corner, _e221);
            is_lit = (_e222 & (is_unmarked & all((_e223.above_plane <= (lit_up_to).xxxx))));
            bool _e230 = is_dark;
            ShadecastReceiver _e235 = receiver_1;
            const bool _e236 = shadecast_may_be_excused(_e235, _e30, _e32, _e221, _e197);
            is_dark = (_e230 & ((is_unmarked & all((_e221 > (dark_from).xxxx))) & !(_e236)));
            float _e241 = at.y;
            float _e247 = at.x;
            float _e251 = at.y;
            float _e254 = at.x;
            at = (((_e254 + 1.0) < quads.x) ? float2((_e247 + 1.0), _e251) : float2(0.0, (_e241 + 1.0)));
            bool _e260 = is_lit;
            bool _e261 = is_dark;
            float _e265 = at.y;
            [branch] if ((!((_e260 | _e261)) | (_e265 >= quads.y))) {
                break;
            }
        }
    }
    bool _e269 = is_lit;
    bool _e271 = is_lit;
    bool _e272 = is_dark;
    return ((_e271 | _e272) ? float(_e269) : -1.0);
}

GroupStates group_states(uint group, TileBounds bounds_4, TileShape shape_5, bool has_area_1)
{
    GroupStates states = (GroupStates)0;
    uint reaching = 0u;
    uint slot_2 = (uint)0;
    float _e9 = shadecast_globals.outside;
    states = shadecast_ConstructGroupStates(0u, ((_e9 > 0.5) ? 0u : 65535u), 0u);
    uint first_1 = (group * SHADECAST_GROUP_SLOTS);
    slot_2 = first_1;
    bool loop_init_17 = true;
    [loop] while(true) {
        [branch] if (!loop_init_17) {
            uint _e82 = slot_2;
            slot_2 = (_e82 + 1u);
        }
        loop_init_17 = false;
        uint _e21 = slot_2;
        uint _e26 = shadecast_globals.screen_slots;
        [branch] if ((_e21 < min((first_1 + SHADECAST_GROUP_SLOTS), _e26))) {
        } else {
            break;
        }
        {
            uint _e29 = slot_2;
            const float4 _e30 = place_of(_e29);
            float3 offset = abs((_e30.xyz - shape_5.centre));
            float3 nearest = max((offset - shape_5.half_size), (0.0).xxx);
            float3 farthest = (offset + shape_5.half_size);
            bool reaches = (bounds_4.exists & ((_e30.w < 0.0) | (dot(nearest, nearest) <= _e30.w)));
            uint _e51 = slot_2;
            const Slot _e52 = slot_at(_e51);
            const bool _e56 = is_behind_tile(bounds_4, shape_5, _e30, (has_area_1 ? _e52.radius : 0.0));
            bool is_dark_1 = (_e56 & ((_e30.w < 0.0) | (dot(farthest, farthest) <= _e30.w)));
            uint _e66 = states.dark;
            uint _e69 = slot_2;
            states.dark = (_e66 | (uint((reaches & is_dark_1)) << (_e69 - first_1)));
            uint _e73 = reaching;
            uint _e77 = slot_2;
            reaching = (_e73 | (uint((reaches & !(is_dark_1))) << (_e77 - first_1)));
        }
    }
    uint _e85 = states.dark;
    uint _e86 = reaching;
    states.dark = (_e85 & ~(_e86));
    uint _e89 = reaching;
    [branch] if ((_e89 != 0u)) {
        [loop] while(true) {
            uint _e92 = reaching;
            const uint _e93 = shadecast_lowest_bit(_e92);
            const uint _e94 = slot_of(group, _e93);
            const Slot _e95 = slot_at(_e94);
            const float _e96 = tile_verdict(_e95, bounds_4, shape_5, has_area_1);
            uint _e98 = states.unsure;
            states.unsure = (_e98 | ((_e96 < 0.0) ? _e93 : 0u));
            uint _e105 = states.dark;
            states.dark = (_e105 | ((_e96 == 0.0) ? _e93 : 0u));
            [branch] if ((_e96 < 0.0)) {
                uint _e114 = states.changed;
                const ShadecastLight _e117 = shadecast_light(_e95.light);
                const bool _e118 = has_changed(_e117, shape_5);
                states.changed = (_e114 | (_e118 ? _e93 : 0u));
            }
            uint _e121 = reaching;
            reaching = (_e121 ^ _e93);
            uint _e123 = reaching;
            [branch] if ((_e123 == 0u)) {
                break;
            }
        }
    }
    GroupStates _e126 = states;
    const GroupStates groupstates = _e126;
    return groupstates;
}

void write_entry(uint tile, uint group_1, GroupStates states_1)
{
    uint paged = 0u;
    uint page = (uint)0;
    const uint _e3 = shadecast_tile_count();
    uint entry = ((group_1 * _e3) + tile);
    uint _e8 = shadecast_globals.screen_entries;
    uint address = (_e8 + (SHADECAST_ENTRY_WORDS * entry));
    [branch] if ((states_1.unsure != 0u)) {
        const uint _e20 = add_to_counter(SHADECAST_PAGE_COUNT, countbits(states_1.unsure));
        page = _e20;
        uint _e24 = page;
        set_visibility_word((address + 1u), _e24);
        [loop] while(true) {
            uint _e25 = paged;
            uint _e28 = page;
            const uint _e29 = most_pages();
            [branch] if (((_e25 != states_1.unsure) & (_e28 < _e29))) {
            } else {
                break;
            }
            {
                uint _e33 = paged;
                const uint _e35 = shadecast_lowest_bit((states_1.unsure ^ _e33));
                const uint _e36 = slot_of(group_1, _e35);
                uint last_1 = ((tile | (_e36 << SLOT_SHIFT)) | (((states_1.changed & _e35) != 0u) ? HAS_CHANGED : 0u));
                const ScreenConstants _e48 = screen_constants();
                uint _e51 = page;
                set_visibility_word(((_e48.pool + (SHADECAST_PAGE_WORDS * _e51)) + TILE_BLOCKS), last_1);
                uint _e56 = paged;
                paged = (_e56 | _e35);
                uint _e59 = page;
                page = (_e59 + 1u);
            }
        }
        uint _e61 = paged;
        const uint _e62 = hard_slots(group_1);
        [branch] if (((_e61 & _e62) != 0u)) {
            const ScreenConstants _e66 = screen_constants();
            const uint _e70 = add_to_counter(SHADECAST_LISTED_COUNT, 1u);
            set_visibility_word((_e66.list + _e70), entry);
        }
    }
    uint _e72 = paged;
    set_visibility_word(address, (_e72 | (states_1.dark << SHADECAST_GROUP_SLOTS)));
    return;
}

void settle_tile(uint tile_1, bool has_area_2)
{
    uint group_2 = 0u;
    const uint _e2 = shadecast_tile_count();
    [branch] if ((tile_1 < _e2)) {
        const ShadecastSite _e5 = site_of(tile_1, 0u);
        const TileBounds _e6 = tile_bounds(_e5);
        const TileShape _e7 = tile_shape(_e6);
        [loop] while(true) {
            uint _e10 = group_2;
            uint _e11 = group_2;
            const GroupStates _e12 = group_states(_e11, _e6, _e7, has_area_2);
            write_entry(tile_1, _e10, _e12);
            uint _e14 = group_2;
            group_2 = (_e14 + 1u);
            uint _e16 = group_2;
            uint _e21 = shadecast_globals.screen_slots;
            [branch] if (((_e16 * SHADECAST_GROUP_SLOTS) >= _e21)) {
                break;
            }
        }
        return;
    } else {
        return;
    }
}

[numthreads(64, 1, 1)]
void settle_tiles(uint3 id : SV_DispatchThreadID)
{
    settle_tile(id.x, false);
    return;
}

[numthreads(64, 1, 1)]
void settle_area_tiles(uint3 id_1 : SV_DispatchThreadID)
{
    settle_tile(id_1.x, true);
    return;
}
