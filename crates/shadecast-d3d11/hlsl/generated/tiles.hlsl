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
    uint index_1 = 0u;
    bool loop_init_4 = true;
    [loop] while(true) {
        [branch] if (!loop_init_4) {
            uint _e19 = index_1;
            index_1 = (_e19 + 1u);
        }
        loop_init_4 = false;
        uint _e9 = index_1;
        [branch] if ((_e9 < 8u)) {
        } else {
            break;
        }
        {
            uint _e12 = index_1;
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

float tile_verdict(ShadecastLight light, TileBounds bounds_2, TileShape shape_1)
{
    float3 least_1 = (1e30).xxx;
    float3 greatest_1 = (-1e30).xxx;
    bool is_alike = (bool)0;
    uint index_2 = 0u;
    bool is_lit = (bool)0;
    bool is_dark = (bool)0;
    float2 at = (0.0).xx;
    const float3 _e5 = shadecast_to_light(light, shape_1.point_);
    bool faces = (dot(shape_1.normal, _e5) > 0.002);
    const ShadecastReceiver _e14 = shadecast_receiver(light, shape_1.point_, (faces ? shape_1.normal : (0.0).xxx));
    const ShadecastView _e16 = shadecast_find_view(_e14, _e14.first_view);
    const ShadecastMap _e18 = shadecast_map(_e16.address);
    const ShadecastPlane _e19 = shadecast_plane(_e14, _e16);
    bool _e28 = SHADECAST_HAS_PLANE_BIAS;
    is_alike = (_e16.found & _e28);
    bool loop_init_5 = true;
    [loop] while(true) {
        [branch] if (!loop_init_5) {
            uint _e108 = index_2;
            index_2 = (_e108 + 1u);
        }
        loop_init_5 = false;
        uint _e33 = index_2;
        [branch] if ((_e33 < 8u)) {
        } else {
            break;
        }
        {
            uint _e36 = index_2;
            const float3 _e37 = tile_corner(bounds_2, _e36);
            const ShadecastReceiver _e40 = shadecast_receiver(light, _e37, (0.0).xxx);
            float depth = (_e14.perspective ? max(_e40.point_.z, 1e-30) : 1.0);
            float2 shift = ((_e40.point_.xy / (depth).xx) - (_e14.point_.xy / ((_e14.perspective ? _e14.point_.z : 1.0)).xx));
            float3 at_1 = float3((_e16.texel + (shift * _e16.scale)), (((_e14.perspective ? (1.0 / depth) : _e40.point_.z) * _e18.scale) + _e18.offset));
            float3 _e77 = least_1;
            least_1 = min(_e77, at_1);
            float3 _e79 = greatest_1;
            greatest_1 = max(_e79, at_1);
            bool _e81 = is_alike;
            is_alike = (_e81 & (((_e40.settled < 0.0) & (_e40.faded == 0.0)) & (_e40.face == _e14.face)));
            bool _e94 = is_alike;
            is_alike = (_e94 & ((_e40.point_.z >= _e16.depths.x) & (_e40.point_.z <= _e16.depths.y)));
        }
    }
    const float2 _e111 = shadecast_texel_size(_e14, _e16);
    float2 lifted = ((bounds_2.bulge).xx / _e111);
    float3 _e114 = least_1;
    float2 first = floor(((_e114.xy - lifted) + (0.5).xx));
    float3 _e121 = greatest_1;
    float2 last = floor(((_e121.xy + lifted) + (0.5).xx));
    float2 quads = (floor((0.5 * ((last - first) + (1.0).xx))) + (1.0).xx);
    bool is_inside = (all((first >= (_e16.margin).xx)) & all((last <= ((_e16.size - _e16.margin)).xx)));
    bool _e149 = is_alike;
    bool is_read = ((_e149 & is_inside) & ((quads.x * quads.y) <= 256.0));
    float _e158 = greatest_1.z;
    const float _e166 = shadecast_texel_width(_e19);
    float dark_from = ((_e158 + _e19.error_bound) + ((2.0 + max(lifted.x, lifted.y)) * _e166));
    const float _e171 = shadecast_snapping_error(_e19.slope, 0.046875);
    float lit_up_to = -(_e171);
    is_lit = (is_read & faces);
    is_dark = is_read;
    [branch] if (is_read) {
        [loop] while(true) {
            float2 _e179 = at;
            float2 corner = min((first + (2.0 * _e179)), last);
            const float4 _e185 = shadecast_gather_marks(_e19.tile, corner);
            bool is_unmarked = all((_e185 == (0.0).xxxx));
            const float4 _e191 = shadecast_gather_depths(_e19.tile, corner);
            const float4 _e192 = shadecast_heights(_e191);
            bool _e193 = is_lit;
            const ShadecastQuad _e194 = shadecast_quad_of(_e19, corner, _e192);
            is_lit = (_e193 & (is_unmarked & all((_e194.above_plane <= (lit_up_to).xxxx))));
            bool _e201 = is_dark;
            is_dark = (_e201 & (is_unmarked & all((_e192 > (dark_from).xxxx))));
            float _e208 = at.y;
            float _e214 = at.x;
            float _e218 = at.y;
            float _e221 = at.x;
            at = (((_e221 + 1.0) < quads.x) ? float2((_e214 + 1.0), _e218) : float2(0.0, (_e208 + 1.0)));
            bool _e227 = is_lit;
            bool _e228 = is_dark;
            float _e232 = at.y;
            [branch] if ((!((_e227 | _e228)) | (_e232 >= quads.y))) {
                break;
            }
        }
    }
    bool _e236 = is_lit;
    bool _e238 = is_lit;
    bool _e239 = is_dark;
    return ((_e238 | _e239) ? float(_e236) : -1.0);
}

Listing with_listed(Listing listing, uint item)
{
    [branch] if ((listing.waiting != 0u)) {
        set_screen_word(listing.address, (listing.waiting | HAS_NEXT));
    }
    const Listing listing_1 = shadecast_ConstructListing((listing.address + uint((listing.waiting != 0u))), (item & 2147483647u));
    return listing_1;
}

[numthreads(64, 1, 1)]
void settle_tiles(uint3 id : SV_DispatchThreadID)
{
    uint word = (uint)0;
    Listing reaching = (Listing)0;
    uint address = (uint)0;
    uint4 entry = (uint4)0;
    Listing unsure = (Listing)0;
    uint index = 0u;
    const ScreenBatch _e2 = screen_batch();
    [branch] if ((id.x < _e2.tile_count)) {
        uint thread = (id.x * TILE_PIXELS);
        const Site _e8 = site_of(thread);
        const TileBounds _e9 = tile_bounds(_e8);
        const TileShape _e10 = tile_shape(_e9);
        float _e15 = shadecast_globals.outside;
        word = ((_e15 > 0.5) ? 4294967295u : 0u);
        const uint _e20 = list_of(thread);
        reaching = shadecast_ConstructListing(_e20, 0u);
        const ScreenBatch _e24 = screen_batch();
        address = _e24.first_entry;
        [loop] while(true) {
            uint _e28 = address;
            const uint4 _e29 = shadecast_mask_texel(_e28);
            entry = _e29;
            uint _e31 = address;
            address = (_e31 + 1u);
            uint _e35 = entry.x;
            const uint4 _e37 = shadecast_mask_texel((2u * _e35));
            float4 place_1 = asfloat(_e37);
            uint _e41 = entry.x;
            const uint4 _e45 = shadecast_mask_texel(((2u * _e41) + 1u));
            float3 offset = abs((place_1.xyz - _e10.centre));
            float3 nearest = max((offset - _e10.half_size), (0.0).xxx);
            float3 farthest = (offset + _e10.half_size);
            const bool _e59 = shadecast_is_in_rectangle(_e45, _e8.pixel);
            bool reaches = ((_e9.exists & _e59) & ((place_1.w < 0.0) | (dot(nearest, nearest) <= place_1.w)));
            const bool _e69 = is_behind_tile(_e9, _e10, place_1);
            bool is_dark_1 = (_e69 & ((place_1.w < 0.0) | (dot(farthest, farthest) <= place_1.w)));
            uint _e78 = word;
            const ShadecastField _e81 = shadecast_field(_e45.w);
            const uint _e82 = shadecast_field_mask(_e81);
            word = (_e78 & ~(((reaches & is_dark_1) ? _e82 : 0u)));
            [branch] if ((reaches & !(is_dark_1))) {
                Listing _e89 = reaching;
                uint _e91 = entry.x;
                const Listing _e98 = with_listed(_e89, ((_e91 << 10u) | (_e45.w & 1023u)));
                reaching = _e98;
            }
            uint _e100 = entry.y;
            [branch] if ((_e100 != 0u)) {
                break;
            }
        }
        const uint _e103 = list_of(thread);
        unsure = shadecast_ConstructListing(_e103, 0u);
        uint _e108 = reaching.waiting;
        [branch] if ((_e108 != 0u)) {
            uint _e112 = reaching.address;
            uint _e114 = reaching.waiting;
            set_screen_word(_e112, _e114);
            uint _e116 = unsure.address;
            address = _e116;
            [loop] while(true) {
                uint _e117 = address;
                const uint _e118 = screen_word(_e117);
                const Listed _e119 = unpack_listed(_e118);
                const ShadecastLight _e121 = shadecast_light(_e119.light);
                const float _e122 = tile_verdict(_e121, _e9, _e10);
                [branch] if ((_e122 < 0.0)) {
                    Listing _e125 = unsure;
                    const Listing _e126 = with_listed(_e125, _e118);
                    unsure = _e126;
                } else {
                    uint _e127 = word;
                    const uint _e129 = with_field(_e127, _e119.field, _e122);
                    word = _e129;
                }
                uint _e131 = address;
                address = (_e131 + 1u);
                uint _e133 = address;
                uint _e135 = reaching.address;
                [branch] if ((_e133 > _e135)) {
                    break;
                }
            }
        }
        uint _e138 = unsure.waiting;
        [branch] if ((_e138 != 0u)) {
            uint _e142 = unsure.address;
            uint _e144 = unsure.waiting;
            set_screen_word(_e142, _e144);
            const ScreenBatch _e145 = screen_batch();
            const uint _e150 = add_to_screen_word(TILES_LISTED, 1u);
            uint item_1 = (_e145.tile_list + (2u * _e150));
            set_screen_word(item_1, thread);
            uint _e155 = word;
            set_screen_word((item_1 + 1u), _e155);
        }
        uint _e157 = unsure.waiting;
        const ScreenBatch _e158 = screen_batch();
        [branch] if (((_e157 | _e158.edge_rays) == 0u)) {
            bool loop_init_6 = true;
            [loop] while(true) {
                [branch] if (!loop_init_6) {
                    uint _e183 = index;
                    index = (_e183 + 1u);
                }
                loop_init_6 = false;
                uint _e165 = index;
                [branch] if ((_e165 < TILE_PIXELS)) {
                } else {
                    break;
                }
                {
                    uint _e169 = index;
                    uint _e172 = index;
                    Site site_1 = shadecast_ConstructSite((_e8.pixel + uint2(shadecast_naga_mod(_e169, TILE), shadecast_naga_div(_e172, TILE))), _e8.layer);
                    const bool _e179 = is_on_screen(site_1);
                    [branch] if (_e179) {
                        const uint _e180 = word_of(site_1);
                        uint _e181 = word;
                        set_screen_word(_e180, _e181);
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
