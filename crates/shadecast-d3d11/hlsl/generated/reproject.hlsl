// Generated from shadecast's `screen/reproject.wgsl` by `cargo xtask shaders`. Do not edit.

struct Past {
    bool exists;
    int _pad1_0;
    int _pad1_1;
    int _pad1_2;
    float3 place;
    int _pad2_0;
    float2 slope;
    float2 corner;
};

Past shadecast_ConstructPast(bool arg0, float3 arg1, float2 arg2, float2 arg3) {
    Past ret = (Past)0;
    ret.exists = arg0;
    ret.place = arg1;
    ret.slope = arg2;
    ret.corner = arg3;
    return ret;
}

static const uint EVEN_RUNS = 16u;

uint last_slot_of(Page page)
{
    const uint4 _e4 = last_slots(shadecast_naga_div(page.slot, 4u));
    uint2 pair = (((page.slot & 2u) != 0u) ? _e4.zw : _e4.xy);
    return (page.has_changed ? 0u : (((page.slot & 1u) != 0u) ? pair.y : pair.x));
}

ShadecastSide last_side()
{
    const ScreenConstants _e0 = screen_constants();
    const ScreenConstants _e2 = screen_constants();
    const ShadecastSide shadecastside = shadecast_ConstructShadecastSide(_e0.last_entries, _e2.last_pool);
    return shadecastside;
}

float last_depth(ShadecastSite site)
{
    const ScreenConstants _e1 = screen_constants();
    const uint _e3 = shadecast_depth_address(_e1.last_depths, site);
    const uint _e4 = shadecast_visibility_word(_e3);
    const float _e5 = shadecast_unpack_depth(_e4);
    return _e5;
}

float3 last_place(float3 place)
{
    const ScreenConstants _e1 = screen_constants();
    float4 point_ = mul(float4(place, 1.0), _e1.last_pixel_from_pixel);
    return ((point_.w > 0.0) ? (point_.xyz / (point_.w).xxx) : (-1.0).xxx);
}

Past past_of(ShadecastSite site_1, Seen seen)
{
    const float _e4 = depth_of(site_1);
    float3 place_1 = float3(seen.place.xy, _e4);
    const float3 _e6 = last_place(place_1);
    const float3 _e13 = last_place((place_1 + float3(1.0, 0.0, seen.slope.x)));
    float3 across = (_e13 - _e6);
    const float3 _e21 = last_place((place_1 + float3(0.0, 1.0, seen.slope.y)));
    float3 down = (_e21 - _e6);
    float2 zoom = float2(length(across.xy), length(down.xy));
    float area = ((across.x * down.y) - (across.y * down.x));
    float2 slope = (float2(((across.z * down.y) - (down.z * across.y)), ((down.z * across.x) - (across.z * down.x))) / (area).xx);
    float2 corner = floor((_e6.xy - (0.5).xx));
    uint2 _e66 = shadecast_globals.screen_size;
    bool is_on_last_screen = (all((corner >= (0.0).xx)) & all(((corner + (1.0).xx) < float2(_e66))));
    const Past past_1 = shadecast_ConstructPast(((is_on_last_screen & all((zoom < (1.25).xx))) & all(((zoom * 1.25) > (1.0).xx))), _e6, slope, corner);
    return past_1;
}

float pixels_off_surface(Past past, Seen seen_1, ShadecastSite site_2)
{
    const float _e3 = last_depth(site_2);
    float off_plane = ((_e3 - past.place.z) - dot(past.slope, ((float2(site_2.pixel) + (0.5).xx) - past.place.xy)));
    const bool _e20 = is_surface(_e3);
    return (_e20 ? (off_plane * seen_1.pixels_per_depth) : 1e30);
}

bool is_probed(ShadecastSite site_3, uint run)
{
    return (shadecast_naga_mod((((reversebits(run) >> 28u) + shadecast_naga_div(site_3.pixel.x, SHADECAST_TILE)) + (5u * shadecast_naga_div(site_3.pixel.y, SHADECAST_TILE))), EVEN_RUNS) == 0u);
}
