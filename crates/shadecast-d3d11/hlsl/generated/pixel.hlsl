// Generated from shadecast's `screen/pixel.wgsl` by `cargo xtask shaders`. Do not edit.

struct Seen {
    bool exists;
    int _pad1_0;
    int _pad1_1;
    int _pad1_2;
    float3 place;
    int _pad2_0;
    float2 slope;
    int _pad3_0;
    int _pad3_1;
    ShadecastSurface surface;
    float pixels_per_depth;
    int _end_pad_0;
    int _end_pad_1;
    int _end_pad_2;
};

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

static const uint OUT_OF_REACH = 0u;

static const uint REACHED = 2u;

static const uint BEHIND = 1u;

float3 depth_and_offset(int2 pixel, uint layer)
{
    float3 found = (0.0).xxx;
    bool _e6 = IS_MULTISAMPLED;
    [branch] if (_e6) {
        uint _e9 = shadecast_globals.screen_depths;
        const int2 _e10 = on_screen(pixel);
        const uint _e13 = shadecast_depth_address(_e9, shadecast_ConstructShadecastSite(uint2(_e10), layer));
        const uint _e14 = shadecast_visibility_word(_e13);
        const float _e15 = shadecast_unpack_depth(_e14);
        const float2 _e18 = place_offset((_e14 >> PLACE_SHIFT));
        found = float3(_e15, _e18);
    } else {
        const float _e22 = host_depth(pixel, 0u);
        found.x = _e22;
    }
    float3 _e23 = found;
    return _e23;
}

float first_depth(int2 pixel_1)
{
    const float3 _e2 = depth_and_offset(pixel_1, 0u);
    return _e2.x;
}

bool is_on_screen(ShadecastSite site)
{
    uint2 _e4 = shadecast_globals.screen_size;
    return all((site.pixel < _e4));
}

float toward_camera(float depth)
{
    const ScreenConstants _e1 = screen_constants();
    const ScreenConstants _e5 = screen_constants();
    return ((depth * _e1.depth_error.x) + _e5.depth_error.y);
}

float2 straighter(int2 pixel_2, int2 step_, float depth_1)
{
    const float _e4 = first_depth(asint(asuint(pixel_2) + asuint(step_)));
    const float _e6 = first_depth(asint(asuint(pixel_2) - asuint(step_)));
    float2 near = float2(_e4, _e6);
    const float _e11 = first_depth(asint(asuint(pixel_2) + asuint(asint(asuint(int(2)) * asuint(step_)))));
    const float _e15 = first_depth(asint(asuint(pixel_2) - asuint(asint(asuint(int(2)) * asuint(step_)))));
    float2 far = float2(_e11, _e15);
    uint along = uint(dot(pixel_2, step_));
    uint2 _e23 = shadecast_globals.screen_size;
    bool2 is_cut_off = bool2(((along + 2u) >= dot(_e23, uint2(step_))), (along < 2u));
    float2 bends = (abs(((far - (2.0 * near)) + (depth_1).xx)) + float2(is_cut_off));
    return ((bends.x < bends.y) ? float2((near.x - depth_1), bends.x) : float2((depth_1 - near.y), bends.y));
}

float3 position_at_place(float3 place)
{
    const ScreenConstants _e1 = screen_constants();
    float4 point_ = mul(float4(place, 1.0), _e1.eye_from_pixel);
    float3 _e8 = shadecast_globals.eye;
    return (_e8 + (point_.xyz / (point_.w).xxx));
}

float4 host_normal(int2 pixel_3)
{
    uint2 _e3 = shadecast_globals.screen_corner;
    const float4 _e6 = smooth_normal_texel(asint(asuint(pixel_3) + asuint(int2(_e3))));
    const float3 _e8 = shadecast_finite_or_zero(_e6.xyz);
    return float4(_e8, float((_e6.w != 0.0)));
}

Seen seen_at(ShadecastSite site_1, bool has_footprint)
{
    Seen seen = (Seen)0;
    int2 pixel_5 = int2(site_1.pixel);
    const float3 _e5 = depth_and_offset(pixel_5, site_1.layer);
    uint2 _e8 = shadecast_globals.screen_size;
    uint2 last = (_e8 - (1u).xx);
    const float _e16 = first_depth(asint(asuint(pixel_5) + asuint(int2(int(1), int(0)))));
    const float _e21 = first_depth(asint(asuint(pixel_5) + asuint(int2(int(0), int(1)))));
    float2 ahead = ((float2(_e16, _e21) - (_e5.x).xx) + float2((site_1.pixel == last)));
    const float _e35 = first_depth(asint(asuint(pixel_5) - asuint(int2(int(1), int(0)))));
    const float _e40 = first_depth(asint(asuint(pixel_5) - asuint(int2(int(0), int(1)))));
    float2 behind = (((_e5.x).xx - float2(_e35, _e40)) + float2((site_1.pixel == (0u).xx)));
    const bool _e52 = is_on_screen(site_1);
    const bool _e54 = is_surface(_e5.x);
    seen.exists = (_e52 & _e54);
    const float _e66 = toward_camera(_e5.x);
    seen.place = float3(((float2(site_1.pixel) + (0.5).xx) + _e5.yz), (_e5.x + _e66));
    const float2 _e70 = gentler(ahead, behind);
    seen.slope = _e70;
    bool _e72 = HAS_UNTRACED;
    [branch] if (_e72) {
        const float2 _e78 = straighter(pixel_5, int2(int(1), int(0)), _e5.x);
        const float2 _e84 = straighter(pixel_5, int2(int(0), int(1)), _e5.x);
        seen.slope = float2(_e78.x, _e84.x);
    }
    float3 _e88 = seen.place;
    const float3x3 _e89 = position_steps(_e88);
    float3 _e91 = seen.place;
    const float3 _e92 = position_at_place(_e91);
    float _e97 = seen.slope.x;
    float3 across = (_e89[0] + (_e89[2] * _e97));
    float _e104 = seen.slope.y;
    float3 down = (_e89[1] + (_e89[2] * _e104));
    float scale = (1.0 / dot(abs(_e89[1]), (1.0).xxx));
    const float3 _e117 = shadecast_unit(cross((across * scale), (down * scale)));
    seen.pixels_per_depth = (abs(dot(_e89[2], _e117)) * scale);
    seen.surface.position = _e92;
    const ScreenConstants _e130 = screen_constants();
    seen.surface.normal = (((dot(_e117, _e89[2]) * _e130.depth_error.x) < 0.0) ? -(_e117) : _e117);
    const ScreenConstants _e139 = screen_constants();
    seen.surface.may_be_smooth = (_e139.is_flat_shaded == 0u);
    bool _e144 = HAS_SMOOTH_NORMALS;
    [branch] if (_e144) {
        const float4 _e145 = host_normal(pixel_5);
        const float3 _e149 = shadecast_unit(_e145.xyz);
        seen.surface.normal = _e149;
        bool _e152 = seen.surface.may_be_smooth;
        seen.surface.may_be_smooth = (_e152 & (_e145.w != 0.0));
    }
    uint _e159 = shadecast_globals.packets;
    float side = float((has_footprint & (_e159 != 0u)));
    seen.surface.footprint = shadecast_ConstructShadecastFootprint((across * side), (down * side));
    Seen _e169 = seen;
    const Seen seen_3 = _e169;
    return seen_3;
}

ShadecastReceiver receiver_of(ShadecastLight light, Seen seen_1)
{
    ShadecastReceiver receiver = (ShadecastReceiver)0;
    const ShadecastReceiver _e3 = shadecast_receiver_on(light, seen_1.surface);
    receiver = _e3;
    float _e6 = receiver.interpolation_error;
    receiver.interpolation_error = (_e6 + (1.1920929e-7 * dot(abs(seen_1.surface.position), (1.0).xxx)));
    bool is_at_a_sample = any((frac(seen_1.place.xy) != (0.5).xx));
    float _e24 = receiver.interpolation_error;
    receiver.interpolation_error = (_e24 * (is_at_a_sample ? 8.0 : 1.0));
    ShadecastReceiver _e29 = receiver;
    const ShadecastReceiver shadecastreceiver_2 = _e29;
    return shadecastreceiver_2;
}

float3 faded(ShadecastReceiver receiver_1, float3 light_1)
{
    float _e4 = shadecast_globals.outside;
    return lerp(light_1, (_e4).xxx, receiver_1.faded);
}

uint reach_of(float4 place_1, float radius, Seen seen_2)
{
    const float3 _e5 = shadecast_to_place(place_1, seen_2.surface.position);
    bool is_in_range = ((place_1.w < 0.0) | (dot(_e5, _e5) <= place_1.w));
    bool _e14 = HAS_SMOOTH_NORMALS;
    const float _e17 = shadecast_light_height(_e5, seen_2.surface.normal);
    bool is_behind = (_e14 & (_e17 < -(radius)));
    return ((seen_2.exists & is_in_range) ? (is_behind ? BEHIND : REACHED) : OUT_OF_REACH);
}

float depth_of(ShadecastSite site_2)
{
    const float3 _e4 = depth_and_offset(int2(site_2.pixel), site_2.layer);
    return _e4.x;
}

ShadecastSite site_of(uint tile, uint pixel_4)
{
    const uint2 _e2 = shadecast_screen_tiles();
    uint layer_1 = uint((tile >= (_e2.x * _e2.y)));
    uint index = (tile - ((layer_1 * _e2.x) * _e2.y));
    uint row = shadecast_naga_div(index, _e2.x);
    uint2 bits = uint2(pixel_4, (pixel_4 >> 1u));
    uint2 within = (((bits & (1u).xx) | ((bits >> (1u).xx) & (2u).xx)) | ((bits >> (2u).xx) & (4u).xx));
    const ShadecastSite shadecastsite = shadecast_ConstructShadecastSite(((uint2((index - (row * _e2.x)), row) * SHADECAST_TILE) + within), layer_1);
    return shadecastsite;
}

ShadecastSite beside(ShadecastSite site_3, uint x, uint y)
{
    const ShadecastSite shadecastsite_1 = shadecast_ConstructShadecastSite((site_3.pixel + uint2(x, y)), site_3.layer);
    return shadecastsite_1;
}
