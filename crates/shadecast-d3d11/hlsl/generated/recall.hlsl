// Generated from shadecast's `screen/recall.wgsl` by `cargo xtask shaders`. Do not edit.

struct Recall {
    ShadecastSite window;
    uint4 sources;
};

Recall shadecast_ConstructRecall(ShadecastSite arg0, uint4 arg1) {
    Recall ret = (Recall)0;
    ret.window = arg0;
    ret.sources = arg1;
    return ret;
}

uint even_pixels(ShadecastSite window, uint last_slot, uint x, uint y)
{
    const ShadecastSide _e4 = last_side();
    const ShadecastSite _e5 = beside(window, x, y);
    const uint _e6 = shadecast_block_at(_e4, last_slot, _e5);
    const uint4 _e16 = unpack_bytes((((_e6 >> 24u) == SHADECAST_EVEN_BLOCK) ? ((_e6 & 255u) * 16843009u) : _e6));
    uint4 bits = ((uint4((_e16 == (252u).xxxx)) | (uint4((_e16 == (0u).xxxx)) << (16u).xxxx)) << uint4(0u, 1u, 4u, 5u));
    return ((((_e6 >> 24u) == SHADECAST_LINKED_BLOCK) ? 0u : (((bits.x | bits.y) | bits.z) | bits.w)) << ((4u * y) + x));
}

float4 recalled_values(Recall recall, Page page, float4 values)
{
    float4 known = (float4)0;
    const uint _e3 = last_slot_of(page);
    bool4 is_asked = ((values < (0.0).xxxx) & (recall.sources != (0u).xxxx));
    known = values;
    [branch] if (((_e3 != 0u) & any(is_asked))) {
        const uint _e22 = even_pixels(recall.window, (_e3 - 1u), 0u, 0u);
        const uint _e28 = even_pixels(recall.window, (_e3 - 1u), 2u, 0u);
        uint above = (_e22 | _e28);
        const uint _e35 = even_pixels(recall.window, (_e3 - 1u), 0u, 2u);
        const uint _e42 = even_pixels(recall.window, (_e3 - 1u), 2u, 2u);
        uint even = ((above | _e35) | _e42);
        float4 _e44 = known;
        known = ((is_asked & (((even).xxxx & recall.sources) == recall.sources)) ? (1.0).xxxx : _e44);
        float4 _e54 = known;
        known = ((is_asked & ((((even >> 16u)).xxxx & recall.sources) == recall.sources)) ? (0.0).xxxx : _e54);
    }
    float4 _e66 = known;
    return _e66;
}

uint2 first_source(ShadecastSite site, Seen seen)
{
    const Past _e2 = past_of(site, seen);
    ShadecastSite first_1 = shadecast_ConstructShadecastSite(shadecast_naga_f2u32((_e2.exists ? _e2.corner : (0.0).xx)), site.layer);
    const float _e11 = pixels_off_surface(_e2, seen, first_1);
    const ShadecastSite _e14 = beside(first_1, 1u, 0u);
    const float _e15 = pixels_off_surface(_e2, seen, _e14);
    float2 above_1 = float2(_e11, _e15);
    const ShadecastSite _e19 = beside(first_1, 0u, 1u);
    const float _e20 = pixels_off_surface(_e2, seen, _e19);
    const ShadecastSite _e23 = beside(first_1, 1u, 1u);
    const float _e24 = pixels_off_surface(_e2, seen, _e23);
    float2 below = float2(_e20, _e24);
    float2 within = ((_e2.place.xy - (0.5).xx) - _e2.corner);
    float2 columns = lerp(above_1, below, within.y);
    bool is_same = (all((max(abs(above_1), abs(below)) < (0.5).xx)) & (abs(lerp(columns.x, columns.y, within.x)) < 0.02));
    float3 _e54 = shadecast_globals.eye;
    float _e58 = shadecast_globals.shadow_distance;
    bool is_unfaded = (distance(seen.surface.position, _e54) < (0.7 * _e58));
    return (((_e2.exists & is_same) & is_unfaded) ? first_1.pixel : (1048576u).xx);
}

uint sources_in(uint2 window_1, uint2 first)
{
    uint2 within_1 = (first - window_1);
    return (all((within_1 <= (2u).xx)) ? (51u << (((4u * within_1.y) + within_1.x) & 15u)) : 0u);
}

Recall recall_block(ShadecastSite site_1, Block block)
{
    const uint2 _e3 = first_source(site_1, block.a);
    const ShadecastSite _e6 = beside(site_1, 1u, 0u);
    const uint2 _e8 = first_source(_e6, block.b);
    const ShadecastSite _e11 = beside(site_1, 0u, 1u);
    const uint2 _e13 = first_source(_e11, block.c);
    const ShadecastSite _e16 = beside(site_1, 1u, 1u);
    const uint2 _e18 = first_source(_e16, block.d);
    uint2 _e24 = shadecast_globals.screen_size;
    uint2 window_2 = (min(min(min(_e3, _e8), min(_e13, _e18)), _e24) & (4294967294u).xx);
    const uint _e29 = sources_in(window_2, _e3);
    const uint _e30 = sources_in(window_2, _e8);
    const uint _e31 = sources_in(window_2, _e13);
    const uint _e32 = sources_in(window_2, _e18);
    uint4 sources = uint4(_e29, _e30, _e31, _e32);
    const ScreenConstants _e36 = screen_constants();
    const bool _e38 = is_probed(site_1, _e36.run_number);
    const Recall recall_1 = shadecast_ConstructRecall(shadecast_ConstructShadecastSite(window_2, site_1.layer), (sources * uint(!(_e38))));
    return recall_1;
}
