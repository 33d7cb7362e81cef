// Generated from shadecast's `lookup/visibility_buffer.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastSite {
    uint2 pixel;
    uint layer;
    int _end_pad_0;
};

ShadecastSite shadecast_ConstructShadecastSite(uint2 arg0, uint arg1) {
    ShadecastSite ret = (ShadecastSite)0;
    ret.pixel = arg0;
    ret.layer = arg1;
    return ret;
}

struct ShadecastSide {
    uint entries;
    uint pool;
};

ShadecastSide shadecast_ConstructShadecastSide(uint arg0, uint arg1) {
    ShadecastSide ret = (ShadecastSide)0;
    ret.entries = arg0;
    ret.pool = arg1;
    return ret;
}

static const uint SHADECAST_FULL_LIGHT = 252u;

static const uint SHADECAST_EVEN_BLOCK = 254u;

static const uint SHADECAST_LINKED_BLOCK = 255u;

static const uint SHADECAST_COUNT_SHIFT = 24u;

static const uint SHADECAST_LEAST_DEPTH_BITS = 805306368u;

static const uint SHADECAST_DEPTH_MASK = 268435455u;

uint2 shadecast_screen_tiles()
{
    uint2 _e2 = shadecast_globals.screen_size;
    return shadecast_naga_div(((_e2 + (8u).xx) - (1u).xx), (8u).xx);
}

uint shadecast_tile_count()
{
    const uint2 _e0 = shadecast_screen_tiles();
    uint _e6 = shadecast_globals.screen_layers;
    return ((_e0.x * _e0.y) * _e6);
}

uint shadecast_block_at(ShadecastSide side, uint slot, ShadecastSite site)
{
    uint block = (uint)0;
    const uint2 _e3 = shadecast_screen_tiles();
    uint tile = ((((site.layer * _e3.y) + shadecast_naga_div(site.pixel.y, SHADECAST_TILE)) * _e3.x) + shadecast_naga_div(site.pixel.x, SHADECAST_TILE));
    const uint _e23 = shadecast_tile_count();
    uint entry = (side.entries + (SHADECAST_ENTRY_WORDS * ((shadecast_naga_div(slot, SHADECAST_GROUP_SLOTS) * _e23) + tile)));
    const uint _e28 = shadecast_visibility_word(entry);
    uint bit = (1u << shadecast_naga_mod(slot, SHADECAST_GROUP_SLOTS));
    block = (4261478144u | (((_e28 & (bit << SHADECAST_GROUP_SLOTS)) != 0u) ? 0u : SHADECAST_FULL_LIGHT));
    [branch] if (((_e28 & bit) != 0u)) {
        const uint _e49 = shadecast_visibility_word((entry + 1u));
        uint page = (_e49 + countbits((_e28 & (bit - 1u))));
        uint2 spread = (((site.pixel >> (1u).xx) & (1u).xx) | (site.pixel & (4u).xx));
        const uint _e77 = shadecast_visibility_word((((side.pool + (SHADECAST_PAGE_WORDS * page)) + spread.x) + (2u * spread.y)));
        block = _e77;
    }
    uint _e78 = block;
    return _e78;
}

uint shadecast_pixel_in(uint pool, uint block_1, uint index, bool may_link)
{
    uint word = (uint)0;
    bool is_even = ((block_1 >> 24u) == SHADECAST_EVEN_BLOCK);
    uint grey = ((block_1 >> (is_even ? 0u : (8u * index))) & 255u);
    word = ((grey * 65793u) + (is_even ? ((block_1 & 65280u) << 16u) : 0u));
    [branch] if ((may_link & ((block_1 >> 24u) == SHADECAST_LINKED_BLOCK))) {
        const uint _e36 = shadecast_visibility_word(((pool + (4u * (block_1 & 16777215u))) + index));
        word = _e36;
    }
    uint _e37 = word;
    return _e37;
}

uint shadecast_pixel_at(ShadecastSide side_1, uint slot_1, ShadecastSite site_1, bool may_link_1)
{
    const uint _e5 = shadecast_block_at(side_1, slot_1, site_1);
    const uint _e17 = shadecast_pixel_in(side_1.pool, _e5, ((site_1.pixel.x & 1u) + (2u * (site_1.pixel.y & 1u))), may_link_1);
    return _e17;
}

float3 shadecast_unpack_color(uint word_1)
{
    return (float3((((word_1).xxx >> uint3(0u, 8u, 16u)) & (255u).xxx)) / (252.0).xxx);
}

uint shadecast_depth_address(uint depths, ShadecastSite site_2)
{
    uint _e7 = shadecast_globals.screen_size.x;
    uint _e14 = shadecast_globals.screen_layers;
    return ((depths + (((site_2.pixel.y * _e7) + site_2.pixel.x) * _e14)) + site_2.layer);
}

float shadecast_unpack_depth(uint word_2)
{
    uint bits = (word_2 & SHADECAST_DEPTH_MASK);
    return asfloat(((bits == 0u) ? 0u : (bits + SHADECAST_LEAST_DEPTH_BITS)));
}

uint shadecast_layer_of(uint2 pixel, float3 position)
{
    uint _e4 = shadecast_globals.screen_depths;
    const uint _e7 = shadecast_depth_address(_e4, shadecast_ConstructShadecastSite(pixel, 0u));
    const uint _e8 = shadecast_visibility_word(_e7);
    const float _e9 = shadecast_unpack_depth(_e8);
    const uint _e12 = shadecast_visibility_word((_e7 + 1u));
    const float _e13 = shadecast_unpack_depth(_e12);
    float4x4 _e16 = shadecast_globals.clip_from_position;
    float4 clip_ = mul(float4(position, 1.0), _e16);
    return uint(((_e13 > 0.0) & (clip_.z > ((0.5 * (_e9 + _e13)) * clip_.w))));
}

float3 shadecast_to_place(float4 place, float3 position_1)
{
    return ((place.w < 0.0) ? place.xyz : (place.xyz - position_1));
}

float shadecast_light_height(float3 to_light, float3 normal)
{
    return (any((normal != (0.0).xxx)) ? (dot(normal, to_light) - (0.001 * length(to_light))) : 1e30);
}

float3 shadecast_screen_transmittance(uint light, float2 pixel_1, float3 position_2, float3 normal_1)
{
    ShadecastSite site_3 = (ShadecastSite)0;
    float3 lit_ = (float3)0;
    uint _e6 = shadecast_globals.light_count;
    uint _e10 = shadecast_globals.screen_layers;
    bool exists = ((light < _e6) & (_e10 != 0u));
    uint address = (exists ? ((SHADECAST_LIGHT_TEXELS * light) + SHADECAST_SCREEN_TEXEL) : 0u);
    const uint4 _e20 = shadecast_table_texel(address);
    float4 place_1 = asfloat(_e20);
    const uint4 _e24 = shadecast_table_texel((address + 1u));
    uint2 _e28 = shadecast_globals.screen_corner;
    site_3 = shadecast_ConstructShadecastSite((shadecast_naga_f2u32(pixel_1) - _e28), 0u);
    lit_ = (float((!(exists) | (_e24.z == 0u)))).xxx;
    uint slot_2 = (_e24.x - 1u);
    uint _e46 = shadecast_globals.screen_slots;
    uint2 _e50 = site_3.pixel;
    uint2 _e53 = shadecast_globals.screen_size;
    [branch] if (((exists & (slot_2 < _e46)) & all((_e50 < _e53)))) {
        uint _e59 = shadecast_globals.screen_layers;
        [branch] if ((_e59 > 1u)) {
            uint2 _e64 = site_3.pixel;
            const uint _e65 = shadecast_layer_of(_e64, position_2);
            site_3.layer = _e65;
        }
        uint _e68 = shadecast_globals.screen_entries;
        uint _e71 = shadecast_globals.screen_pool;
        ShadecastSide side_2 = shadecast_ConstructShadecastSide(_e68, _e71);
        const float3 _e73 = shadecast_to_place(place_1, position_2);
        bool is_in_range = ((place_1.w < 0.0) | (dot(_e73, _e73) <= place_1.w));
        const float3 _e81 = shadecast_finite_or_zero(normal_1);
        const float3 _e82 = shadecast_unit(_e81);
        const float _e83 = shadecast_light_height(_e73, _e82);
        const float _e86 = shadecast_share_above(_e83, asfloat(_e24.y));
        float above = (is_in_range ? _e86 : 1.0);
        ShadecastSite _e89 = site_3;
        bool _e91 = SHADECAST_HAS_GLASS;
        const uint _e92 = shadecast_pixel_at(side_2, slot_2, _e89, _e91);
        const float3 _e93 = shadecast_unpack_color(_e92);
        lit_ = min(_e93, (above).xxx);
    }
    float3 _e96 = lit_;
    return _e96;
}

float shadecast_screen_visibility(uint light_1, float2 pixel_2, float3 position_3, float3 normal_2)
{
    const float3 _e4 = shadecast_screen_transmittance(light_1, pixel_2, position_3, normal_2);
    const float _e5 = shadecast_mean(_e4);
    return _e5;
}
