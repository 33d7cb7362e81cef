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

struct Listing {
    uint address;
    uint waiting;
};

Listing shadecast_ConstructListing(uint arg0, uint arg1) {
    Listing ret = (Listing)0;
    ret.address = arg0;
    ret.waiting = arg1;
    return ret;
}

TileShape tile_shape(TileBounds bounds)
{
    float3 least = (1e30).xxx;
    float3 greatest = (-1e30).xxx;
    uint index = 0u;
    bool loop_init_12 = true;
    [loop] while(true) {
        [branch] if (!loop_init_12) {
            uint _e19 = index;
            index = (_e19 + 1u);
        }
        loop_init_12 = false;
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
    const ScreenBatch _e21 = screen_batch();
    float far = float((_e21.depth_error.x < 0.0));
    const float3 _e30 = tile_point(bounds, float3(0.5, 0.5, far));
    const float3 _e34 = tile_point(bounds, float3(1.0, 0.5, far));
    const float3 _e38 = tile_point(bounds, float3(0.0, 0.5, far));
    const float3 _e40 = shadecast_unit((_e34 - _e38));
    const float3 _e44 = tile_point(bounds, float3(0.5, 1.0, far));
    const float3 _e48 = tile_point(bounds, float3(0.5, 0.0, far));
    const float3 _e50 = shadecast_unit((_e44 - _e48));
    const float3 _e52 = shadecast_unit(cross(_e40, _e50));
    const ScreenBatch _e53 = screen_batch();
    float3 _e59 = shadecast_globals.eye;
    const ScreenBatch _e61 = screen_batch();
    float3 to_eye = (_e53.eye_from_pixel[2].xyz - ((_e30 - _e59) * _e61.eye_from_pixel[2].w));
    const ScreenBatch _e67 = screen_batch();
    float w = dot(transpose(_e67.eye_from_pixel)[3], float4(bounds.corner, bounds.depths.x, 1.0));
    const ScreenBatch _e82 = screen_batch();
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

float2 widest_penumbra(ShadecastReceiver receiver, ShadecastView view, TileShape shape_1, float top)
{
    float under_sun = ((top - dot(shape_1.centre, receiver.to_light)) + length(shape_1.half_size));
    float2 off_axis = (receiver.point_.xy / (receiver.point_.z).xx);
    float under_lamp = (((1.0 / view.depths.x) - (1.0 / (receiver.point_.z + length(shape_1.half_size)))) * (1.0 + dot(off_axis, off_axis)));
    return ((max((receiver.perspective ? under_lamp : under_sun), 0.0) * receiver.light_radius) * view.scale);
}

bool has_changed(ShadecastLight light, TileShape shape_2)
{
    bool meets = false;
    uint index_1 = 0u;
    const bool _e3 = shadecast_has(light, SHADECAST_PERSPECTIVE);
    const float3 _e5 = shadecast_to_light(light, shape_2.centre);
    float end = (_e3 ? distance(light.anchor, shape_2.centre) : 1e30);
    float slope = (light.radius / (_e3 ? max(end, 1e-30) : 1.0));
    bool loop_init_13 = true;
    [loop] while(true) {
        [branch] if (!loop_init_13) {
            uint _e59 = index_1;
            index_1 = (_e59 + 1u);
        }
        loop_init_13 = false;
        bool _e21 = meets;
        uint _e23 = index_1;
        const ScreenBatch _e24 = screen_batch();
        [branch] if ((!(_e21) & (_e23 < _e24.sphere_count))) {
        } else {
            break;
        }
        {
            uint _e30 = shadecast_globals.screen_lights;
            uint _e31 = index_1;
            const uint4 _e33 = area_texel((_e30 + _e31));
            float4 sphere = asfloat(_e33);
            float along = clamp(dot((sphere.xyz - shape_2.centre), _e5), 0.0, end);
            float reach_1 = (((sphere.w + length(shape_2.half_size)) * sqrt((1.0 + (slope * slope)))) + (along * slope));
            meets = (distance(sphere.xyz, (shape_2.centre + (_e5 * along))) <= reach_1);
        }
    }
    bool _e61 = meets;
    return _e61;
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

float tile_verdict(uint index_2, TileBounds bounds_3, TileShape shape_4, bool is_area)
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
    const ShadecastLight _e4 = shadecast_light(index_2);
    const float3 _e7 = shadecast_to_light(_e4, shape_4.point_);
    bool faces = (dot(shape_4.normal, _e7) > 0.002);
    const ShadecastReceiver _e16 = shadecast_receiver(_e4, shape_4.point_, (faces ? shape_4.normal : (0.0).xxx));
    receiver_1 = _e16;
    ShadecastReceiver _e19 = receiver_1;
    float3 _e21 = receiver_1.to_light;
    const float3 _e22 = grazed_normal(bounds_3, shape_4, _e21);
    const float3 _e23 = shadecast_in_view(_e4, _e19, _e22);
    receiver_1.smooth_normal = _e23;
    ShadecastReceiver _e24 = receiver_1;
    uint _e26 = receiver_1.first_view;
    const ShadecastView _e27 = shadecast_find_view(_e24, _e26);
    const ShadecastMap _e29 = shadecast_map(_e27.address);
    ShadecastReceiver _e30 = receiver_1;
    const ShadecastPlane _e31 = shadecast_plane(_e30, _e27);
    bool _e40 = SHADECAST_HAS_PLANE_BIAS;
    is_alike = (_e27.found & _e40);
    bool loop_init_14 = true;
    [loop] while(true) {
        [branch] if (!loop_init_14) {
            uint _e126 = number;
            number = (_e126 + 1u);
        }
        loop_init_14 = false;
        uint _e45 = number;
        [branch] if ((_e45 < 8u)) {
        } else {
            break;
        }
        {
            uint _e48 = number;
            const float3 _e49 = tile_corner(bounds_3, _e48);
            const ShadecastReceiver _e52 = shadecast_receiver(_e4, _e49, (0.0).xxx);
            bool _e58 = receiver_1.perspective;
            float depth = (_e58 ? max(_e52.point_.z, 1e-30) : 1.0);
            float3 _e66 = receiver_1.point_;
            float _e70 = receiver_1.point_.z;
            bool _e72 = receiver_1.perspective;
            float2 shift = ((_e52.point_.xy / (depth).xx) - (_e66.xy / ((_e72 ? _e70 : 1.0)).xx));
            bool _e87 = receiver_1.perspective;
            float3 at_1 = float3((_e27.texel + (shift * _e27.scale)), (((_e87 ? (1.0 / depth) : _e52.point_.z) * _e29.scale) + _e29.offset));
            float3 _e94 = least_1;
            least_1 = min(_e94, at_1);
            float3 _e96 = greatest_1;
            greatest_1 = max(_e96, at_1);
            bool _e98 = is_alike;
            uint _e108 = receiver_1.face;
            is_alike = (_e98 & (((_e52.settled < 0.0) & (_e52.faded == 0.0)) & (_e52.face == _e108)));
            bool _e112 = is_alike;
            is_alike = (_e112 & ((_e52.point_.z >= _e27.depths.x) & (_e52.point_.z <= _e27.depths.y)));
        }
    }
    margin = _e27.margin;
    [branch] if (is_area) {
        ShadecastReceiver _e133 = receiver_1;
        const uint4 _e134 = area_texel(index_2);
        const float2 _e137 = widest_penumbra(_e133, _e27, shape_4, asfloat(_e134.x));
        reach = _e137;
        margin = 3.0;
    }
    float3 _e139 = least_1;
    float2 _e141 = reach;
    float2 first = floor(((_e139.xy - _e141) + (0.5).xx));
    float3 _e147 = greatest_1;
    float2 _e149 = reach;
    float2 last = floor(((_e147.xy + _e149) + (0.5).xx));
    float2 quads = (floor((0.5 * ((last - first) + (1.0).xx))) + (1.0).xx);
    float _e165 = margin;
    float _e170 = margin;
    bool is_inside = (all((first >= (_e165).xx)) & all((last <= ((_e27.size - _e170)).xx)));
    bool _e176 = is_alike;
    bool is_read = ((_e176 & is_inside) & ((quads.x * quads.y) <= 256.0));
    float _e185 = greatest_1.z;
    const float _e188 = shadecast_texel_width(_e31);
    float dark_from = ((_e185 + _e31.error_bound) + (2.0 * _e188));
    ShadecastReceiver _e192 = receiver_1;
    float _e194 = greatest_1.z;
    const float _e195 = shadecast_z_of(_e192, _e29, _e194);
    const float _e198 = shadecast_snapping_error(_e31.slope, 0.046875);
    float lit_up_to = -(_e198);
    is_lit = (is_read & faces);
    is_dark = is_read;
    [branch] if (is_read) {
        [loop] while(true) {
            float2 _e206 = at;
            float2 corner = min((first + (2.0 * _e206)), last);
            const float4 _e212 = shadecast_gather_marks(_e31.tile, corner);
            bool is_unmarked = all((_e212 == (0.0).xxxx));
            const float4 _e218 = shadecast_gather_depths(_e31.tile, corner);
            const float4 _e219 = shadecast_heights(_e218);
            bool _e220 = is_lit;
            const ShadecastQuad _e221 = shadecast_quad_of(_e31, corner, _e219);
            is_lit = (_e220 & (is_unmarked & all((_e221.above_plane <= (lit_up_to).xxxx))));
            bool _e228 = is_dark;
            ShadecastReceiver _e233 = receiver_1;
            const bool _e234 = shadecast_may_be_excused(_e233, _e29, _e31, _e219, _e195);
            is_dark = (_e228 & ((is_unmarked & all((_e219 > (dark_from).xxxx))) & !(_e234)));
            float _e239 = at.y;
            float _e245 = at.x;
            float _e249 = at.y;
            float _e252 = at.x;
            at = (((_e252 + 1.0) < quads.x) ? float2((_e245 + 1.0), _e249) : float2(0.0, (_e239 + 1.0)));
            bool _e258 = is_lit;
            bool _e259 = is_dark;
            float _e263 = at.y;
            [branch] if ((!((_e258 | _e259)) | (_e263 >= quads.y))) {
                break;
            }
        }
    }
    bool _e267 = is_lit;
    bool _e269 = is_lit;
    bool _e270 = is_dark;
    return ((_e269 | _e270) ? float(_e267) : -1.0);
}

Listing with_listed(Listing listing, uint item)
{
    [branch] if ((listing.waiting != 0u)) {
        set_screen_word(listing.address, (listing.waiting | HAS_NEXT));
    }
    const Listing listing_1 = shadecast_ConstructListing((listing.address + uint((listing.waiting != 0u))), (item & 2147483647u));
    return listing_1;
}

void settle_tile(uint tile, bool is_area_1)
{
    uint word = (uint)0;
    Listing reaching = (Listing)0;
    uint address = (uint)0;
    uint4 entry = (uint4)0;
    Listing unsure = (Listing)0;
    uint flags = (uint)0;
    uint index_3 = 0u;
    const ScreenBatch _e2 = screen_batch();
    [branch] if ((tile < _e2.tile_count)) {
        uint thread = (tile * TILE_PIXELS);
        const Site _e7 = site_of(thread);
        const TileBounds _e8 = tile_bounds(_e7);
        const TileShape _e9 = tile_shape(_e8);
        float _e16 = shadecast_globals.outside;
        word = ((_e16 > 0.5) ? 4294967295u : (is_area_1 ? 4278190080u : 0u));
        const uint _e21 = list_of(thread);
        reaching = shadecast_ConstructListing(_e21, 0u);
        const ScreenBatch _e25 = screen_batch();
        address = _e25.first_entry;
        [loop] while(true) {
            uint _e29 = address;
            const uint4 _e30 = shadecast_visibility_texel(_e29);
            entry = _e30;
            uint _e32 = address;
            address = (_e32 + 1u);
            uint _e35 = entry.z;
            const Listed _e36 = unpack_listed(_e35);
            const float4 _e37 = place_of(_e36);
            float3 offset = abs((_e37.xyz - _e9.centre));
            float3 nearest = max((offset - _e9.half_size), (0.0).xxx);
            float3 farthest = (offset + _e9.half_size);
            uint4 _e50 = entry;
            const bool _e52 = shadecast_is_in_rectangle(_e50, _e7.pixel);
            bool reaches = ((_e8.exists & _e52) & ((_e37.w < 0.0) | (dot(nearest, nearest) <= _e37.w)));
            const float _e62 = radius_of(_e36);
            const bool _e65 = is_behind_tile(_e8, _e9, _e37, (is_area_1 ? _e62 : 0.0));
            bool is_dark_1 = (_e65 & ((_e37.w < 0.0) | (dot(farthest, farthest) <= _e37.w)));
            uint _e74 = word;
            const uint _e77 = shadecast_field_bits(_e36.field);
            word = (_e74 & ~(((reaches & is_dark_1) ? _e77 : 0u)));
            [branch] if ((reaches & !(is_dark_1))) {
                Listing _e84 = reaching;
                uint _e86 = entry.z;
                const Listing _e87 = with_listed(_e84, _e86);
                reaching = _e87;
            }
            uint _e89 = entry.w;
            [branch] if ((_e89 != 0u)) {
                break;
            }
        }
        const uint _e92 = list_of(thread);
        unsure = shadecast_ConstructListing(_e92, 0u);
        uint _e97 = reaching.waiting;
        [branch] if ((_e97 != 0u)) {
            uint _e101 = reaching.address;
            uint _e103 = reaching.waiting;
            set_screen_word(_e101, _e103);
            uint _e105 = unsure.address;
            address = _e105;
            [loop] while(true) {
                uint _e106 = address;
                const uint _e107 = screen_word(_e106);
                const Listed _e108 = unpack_listed(_e107);
                const float _e110 = tile_verdict(_e108.light, _e8, _e9, is_area_1);
                [branch] if ((_e110 < 0.0)) {
                    flags = 0u;
                    [branch] if (is_area_1) {
                        const ShadecastLight _e118 = shadecast_light(_e108.light);
                        const bool _e119 = has_changed(_e118, _e9);
                        flags = (_e119 ? HAS_CHANGED : 0u);
                    }
                    Listing _e121 = unsure;
                    uint _e122 = flags;
                    const Listing _e124 = with_listed(_e121, (_e107 | _e122));
                    unsure = _e124;
                } else {
                    uint _e125 = word;
                    const uint _e127 = with_field(_e125, _e108.field, _e110);
                    word = _e127;
                }
                uint _e129 = address;
                address = (_e129 + 1u);
                uint _e131 = address;
                uint _e133 = reaching.address;
                [branch] if ((_e131 > _e133)) {
                    break;
                }
            }
        }
        uint _e136 = unsure.waiting;
        [branch] if ((_e136 != 0u)) {
            uint _e140 = unsure.address;
            uint _e142 = unsure.waiting;
            set_screen_word(_e140, _e142);
            uint _e143 = word;
            list_tile(thread, _e143);
            return;
        } else {
            bool loop_init_15 = true;
            [loop] while(true) {
                [branch] if (!loop_init_15) {
                    uint _e160 = index_3;
                    index_3 = (_e160 + 1u);
                }
                loop_init_15 = false;
                uint _e146 = index_3;
                [branch] if ((_e146 < TILE_PIXELS)) {
                } else {
                    break;
                }
                {
                    uint _e149 = index_3;
                    uint _e152 = index_3;
                    const Site _e155 = beside(_e7, shadecast_naga_mod(_e149, TILE), shadecast_naga_div(_e152, TILE));
                    const bool _e156 = is_on_screen(_e155);
                    [branch] if (_e156) {
                        const uint _e157 = word_of(_e155);
                        uint _e158 = word;
                        set_screen_word(_e157, _e158);
                    }
                }
            }
            return;
        }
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
