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
    bool loop_init_10 = true;
    [loop] while(true) {
        [branch] if (!loop_init_10) {
            uint _e19 = index;
            index = (_e19 + 1u);
        }
        loop_init_10 = false;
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
    const float3 _e40 = unit_vector((_e34 - _e38));
    const float3 _e44 = tile_point(bounds, float3(0.5, 1.0, far));
    const float3 _e48 = tile_point(bounds, float3(0.5, 0.0, far));
    const float3 _e50 = unit_vector((_e44 - _e48));
    const float3 _e52 = unit_vector(cross(_e40, _e50));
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

bool is_behind_tile(TileBounds bounds_1, TileShape shape, float4 place)
{
    const float3 _e4 = shadecast_to_place(place, shape.centre);
    float3 spread = ((place.w < 0.0) ? (0.0).xxx : shape.half_size);
    float3 most = max((bounds_1.least_normal * _e4), (bounds_1.greatest_normal * _e4));
    float3 largest = max(abs(bounds_1.least_normal), abs(bounds_1.greatest_normal));
    bool _e23 = HAS_SMOOTH_NORMALS;
    return (_e23 & (dot((most + (largest * spread)), (1.0).xxx) < 0.0));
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
    bool loop_init_11 = true;
    [loop] while(true) {
        [branch] if (!loop_init_11) {
            uint _e59 = index_1;
            index_1 = (_e59 + 1u);
        }
        loop_init_11 = false;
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

float tile_verdict(uint index_2, TileBounds bounds_2, TileShape shape_3, bool is_area)
{
    float3 least_1 = (1e30).xxx;
    float3 greatest_1 = (-1e30).xxx;
    bool is_alike = (bool)0;
    uint number = 0u;
    float2 reach = (float2)0;
    float margin = (float)0;
    bool is_lit = (bool)0;
    bool is_dark = (bool)0;
    float2 at = (0.0).xx;
    const ShadecastLight _e4 = shadecast_light(index_2);
    const float3 _e7 = shadecast_to_light(_e4, shape_3.point_);
    bool faces = (dot(shape_3.normal, _e7) > 0.002);
    const ShadecastReceiver _e16 = shadecast_receiver(_e4, shape_3.point_, (faces ? shape_3.normal : (0.0).xxx));
    const ShadecastView _e18 = shadecast_find_view(_e16, _e16.first_view);
    const ShadecastMap _e20 = shadecast_map(_e18.address);
    const ShadecastPlane _e21 = shadecast_plane(_e16, _e18);
    bool _e30 = SHADECAST_HAS_PLANE_BIAS;
    is_alike = (_e18.found & _e30);
    bool loop_init_12 = true;
    [loop] while(true) {
        [branch] if (!loop_init_12) {
            uint _e110 = number;
            number = (_e110 + 1u);
        }
        loop_init_12 = false;
        uint _e35 = number;
        [branch] if ((_e35 < 8u)) {
        } else {
            break;
        }
        {
            uint _e38 = number;
            const float3 _e39 = tile_corner(bounds_2, _e38);
            const ShadecastReceiver _e42 = shadecast_receiver(_e4, _e39, (0.0).xxx);
            float depth = (_e16.perspective ? max(_e42.point_.z, 1e-30) : 1.0);
            float2 shift = ((_e42.point_.xy / (depth).xx) - (_e16.point_.xy / ((_e16.perspective ? _e16.point_.z : 1.0)).xx));
            float3 at_1 = float3((_e18.texel + (shift * _e18.scale)), (((_e16.perspective ? (1.0 / depth) : _e42.point_.z) * _e20.scale) + _e20.offset));
            float3 _e79 = least_1;
            least_1 = min(_e79, at_1);
            float3 _e81 = greatest_1;
            greatest_1 = max(_e81, at_1);
            bool _e83 = is_alike;
            is_alike = (_e83 & (((_e42.settled < 0.0) & (_e42.faded == 0.0)) & (_e42.face == _e16.face)));
            bool _e96 = is_alike;
            is_alike = (_e96 & ((_e42.point_.z >= _e18.depths.x) & (_e42.point_.z <= _e18.depths.y)));
        }
    }
    const float2 _e113 = shadecast_texel_size(_e16, _e18);
    float2 lifted = ((bounds_2.bulge).xx / _e113);
    reach = lifted;
    margin = _e18.margin;
    [branch] if (is_area) {
        float2 _e119 = reach;
        const uint4 _e120 = area_texel(index_2);
        const float2 _e123 = widest_penumbra(_e16, _e18, shape_3, asfloat(_e120.x));
        reach = (_e119 + _e123);
        margin = 3.0;
    }
    float3 _e126 = least_1;
    float2 _e128 = reach;
    float2 first = floor(((_e126.xy - _e128) + (0.5).xx));
    float3 _e134 = greatest_1;
    float2 _e136 = reach;
    float2 last = floor(((_e134.xy + _e136) + (0.5).xx));
    float2 quads = (floor((0.5 * ((last - first) + (1.0).xx))) + (1.0).xx);
    float _e152 = margin;
    float _e157 = margin;
    bool is_inside = (all((first >= (_e152).xx)) & all((last <= ((_e18.size - _e157)).xx)));
    bool _e163 = is_alike;
    bool is_read = ((_e163 & is_inside) & ((quads.x * quads.y) <= 256.0));
    float _e172 = greatest_1.z;
    const float _e180 = shadecast_texel_width(_e21);
    float dark_from = ((_e172 + _e21.error_bound) + ((2.0 + max(lifted.x, lifted.y)) * _e180));
    const float _e185 = shadecast_snapping_error(_e21.slope, 0.046875);
    float lit_up_to = -(_e185);
    is_lit = (is_read & faces);
    is_dark = is_read;
    [branch] if (is_read) {
        [loop] while(true) {
            float2 _e193 = at;
            float2 corner = min((first + (2.0 * _e193)), last);
            const float4 _e199 = shadecast_gather_marks(_e21.tile, corner);
            bool is_unmarked = all((_e199 == (0.0).xxxx));
            const float4 _e205 = shadecast_gather_depths(_e21.tile, corner);
            const float4 _e206 = shadecast_heights(_e205);
            bool _e207 = is_lit;
            const ShadecastQuad _e208 = shadecast_quad_of(_e21, corner, _e206);
            is_lit = (_e207 & (is_unmarked & all((_e208.above_plane <= (lit_up_to).xxxx))));
            bool _e215 = is_dark;
            is_dark = (_e215 & (is_unmarked & all((_e206 > (dark_from).xxxx))));
            float _e222 = at.y;
            float _e228 = at.x;
            float _e232 = at.y;
            float _e235 = at.x;
            at = (((_e235 + 1.0) < quads.x) ? float2((_e228 + 1.0), _e232) : float2(0.0, (_e222 + 1.0)));
            bool _e241 = is_lit;
            bool _e242 = is_dark;
            float _e246 = at.y;
            [branch] if ((!((_e241 | _e242)) | (_e246 >= quads.y))) {
                break;
            }
        }
    }
    bool _e250 = is_lit;
    bool _e252 = is_lit;
    bool _e253 = is_dark;
    return ((_e252 | _e253) ? float(_e250) : -1.0);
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
            const uint4 _e30 = shadecast_mask_texel(_e29);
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
            const bool _e62 = is_behind_tile(_e8, _e9, _e37);
            bool is_dark_1 = (_e62 & ((_e37.w < 0.0) | (dot(farthest, farthest) <= _e37.w)));
            uint _e71 = word;
            const uint _e74 = shadecast_field_mask(_e36.field);
            word = (_e71 & ~(((reaches & is_dark_1) ? _e74 : 0u)));
            [branch] if ((reaches & !(is_dark_1))) {
                Listing _e81 = reaching;
                uint _e83 = entry.z;
                const Listing _e84 = with_listed(_e81, _e83);
                reaching = _e84;
            }
            uint _e86 = entry.w;
            [branch] if ((_e86 != 0u)) {
                break;
            }
        }
        const uint _e89 = list_of(thread);
        unsure = shadecast_ConstructListing(_e89, 0u);
        uint _e94 = reaching.waiting;
        [branch] if ((_e94 != 0u)) {
            uint _e98 = reaching.address;
            uint _e100 = reaching.waiting;
            set_screen_word(_e98, _e100);
            uint _e102 = unsure.address;
            address = _e102;
            [loop] while(true) {
                uint _e103 = address;
                const uint _e104 = screen_word(_e103);
                const Listed _e105 = unpack_listed(_e104);
                const float _e107 = tile_verdict(_e105.light, _e8, _e9, is_area_1);
                [branch] if ((_e107 < 0.0)) {
                    flags = 0u;
                    [branch] if (is_area_1) {
                        const ShadecastLight _e115 = shadecast_light(_e105.light);
                        const bool _e116 = has_changed(_e115, _e9);
                        flags = (_e116 ? HAS_CHANGED : 0u);
                    }
                    Listing _e118 = unsure;
                    uint _e119 = flags;
                    const Listing _e121 = with_listed(_e118, (_e104 | _e119));
                    unsure = _e121;
                } else {
                    uint _e122 = word;
                    const uint _e124 = with_field(_e122, _e105.field, _e107);
                    word = _e124;
                }
                uint _e126 = address;
                address = (_e126 + 1u);
                uint _e128 = address;
                uint _e130 = reaching.address;
                [branch] if ((_e128 > _e130)) {
                    break;
                }
            }
        }
        uint _e133 = unsure.waiting;
        [branch] if ((_e133 != 0u)) {
            uint _e137 = unsure.address;
            uint _e139 = unsure.waiting;
            set_screen_word(_e137, _e139);
            uint _e140 = word;
            list_tile(thread, _e140);
        }
        uint _e142 = unsure.waiting;
        const ScreenBatch _e143 = screen_batch();
        [branch] if (((_e142 | _e143.edge_rays) == 0u)) {
            bool loop_init_13 = true;
            [loop] while(true) {
                [branch] if (!loop_init_13) {
                    uint _e164 = index_3;
                    index_3 = (_e164 + 1u);
                }
                loop_init_13 = false;
                uint _e150 = index_3;
                [branch] if ((_e150 < TILE_PIXELS)) {
                } else {
                    break;
                }
                {
                    uint _e153 = index_3;
                    uint _e156 = index_3;
                    const Site _e159 = beside(_e7, shadecast_naga_mod(_e153, TILE), shadecast_naga_div(_e156, TILE));
                    const bool _e160 = is_on_screen(_e159);
                    [branch] if (_e160) {
                        const uint _e161 = word_of(_e159);
                        uint _e162 = word;
                        set_screen_word(_e161, _e162);
                    }
                }
            }
            return;
        } else {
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
