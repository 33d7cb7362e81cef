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

struct Site {
    uint2 pixel;
    uint layer;
    int _end_pad_0;
};

Site shadecast_ConstructSite(uint2 arg0, uint arg1) {
    Site ret = (Site)0;
    ret.pixel = arg0;
    ret.layer = arg1;
    return ret;
}

float4 depth_texel(int2 pixel)
{
    uint2 _e5 = shadecast_globals.screen_size;
    const float4 _e11 = source_texel(clamp(pixel, (int(0)).xx, asint(asuint(int2(_e5)) - asuint((int(1)).xx))));
    const ScreenBatch _e17 = screen_batch();
    return ((_e17.samples != 0u) ? _e11 : float4(_e11.x, 0.0, 0.0, 0.0));
}

float2 straighter(int2 pixel_1, int2 step_, float depth)
{
    const float4 _e4 = depth_texel(asint(asuint(pixel_1) + asuint(step_)));
    const float4 _e7 = depth_texel(asint(asuint(pixel_1) - asuint(step_)));
    float2 near = float2(_e4.x, _e7.x);
    const float4 _e13 = depth_texel(asint(asuint(pixel_1) + asuint(asint(asuint(int(2)) * asuint(step_)))));
    const float4 _e18 = depth_texel(asint(asuint(pixel_1) - asuint(asint(asuint(int(2)) * asuint(step_)))));
    float2 far = float2(_e13.x, _e18.x);
    uint along = uint(dot(pixel_1, step_));
    uint2 _e27 = shadecast_globals.screen_size;
    bool2 is_cut_off = bool2(((along + 2u) >= dot(_e27, uint2(step_))), (along < 2u));
    float2 bends = (abs(((far - (2.0 * near)) + (depth).xx)) + float2(is_cut_off));
    return ((bends.x < bends.y) ? float2((near.x - depth), bends.x) : float2((depth - near.y), bends.y));
}

Site site_of(uint thread)
{
    const ScreenBatch _e1 = screen_batch();
    uint2 tiles = _e1.tiles;
    const ScreenBatch _e3 = screen_batch();
    uint tile = (_e3.first_tile + shadecast_naga_div(thread, TILE_PIXELS));
    uint layer = uint((tile >= (tiles.x * tiles.y)));
    uint index = (tile - ((layer * tiles.x) * tiles.y));
    uint row = shadecast_naga_div(index, tiles.x);
    uint2 bits = uint2(thread, (thread >> 1u));
    uint2 within = (((bits & (1u).xx) | ((bits >> (1u).xx) & (2u).xx)) | ((bits >> (2u).xx) & (4u).xx));
    const Site site_5 = shadecast_ConstructSite(((uint2((index - (row * tiles.x)), row) * TILE) + within), layer);
    return site_5;
}

bool is_on_screen(Site site)
{
    uint2 _e4 = shadecast_globals.screen_size;
    return all((site.pixel < _e4));
}

float toward_camera(float depth_1)
{
    const ScreenBatch _e1 = screen_batch();
    const ScreenBatch _e5 = screen_batch();
    return ((depth_1 * _e1.depth_error.x) + _e5.depth_error.y);
}

float3 position_at_place(float3 place)
{
    const ScreenBatch _e1 = screen_batch();
    float4 point_ = mul(float4(place, 1.0), _e1.eye_from_pixel);
    float3 _e8 = shadecast_globals.eye;
    return (_e8 + (point_.xyz / (point_.w).xxx));
}

float4 host_normal(int2 pixel_2)
{
    uint2 _e3 = shadecast_globals.screen_corner;
    const float4 _e6 = smooth_normal_texel(asint(asuint(pixel_2) + asuint(int2(_e3))));
    const float3 _e8 = shadecast_finite_or_zero(_e6.xyz);
    return float4(_e8, float((_e6.w != 0.0)));
}

Seen seen_at(Site site_1)
{
    Seen seen = (Seen)0;
    int2 pixel_3 = int2(site_1.pixel);
    const float4 _e3 = depth_texel(pixel_3);
    float2 own = ((site_1.layer != 0u) ? _e3.yw : _e3.xz);
    uint2 _e12 = shadecast_globals.screen_size;
    uint2 last = (_e12 - (1u).xx);
    const float4 _e20 = depth_texel(asint(asuint(pixel_3) + asuint(int2(int(1), int(0)))));
    const float4 _e26 = depth_texel(asint(asuint(pixel_3) + asuint(int2(int(0), int(1)))));
    float2 ahead = ((float2(_e20.x, _e26.x) - (own.x).xx) + float2((site_1.pixel == last)));
    const float4 _e41 = depth_texel(asint(asuint(pixel_3) - asuint(int2(int(1), int(0)))));
    const float4 _e47 = depth_texel(asint(asuint(pixel_3) - asuint(int2(int(0), int(1)))));
    float2 behind = (((own.x).xx - float2(_e41.x, _e47.x)) + float2((site_1.pixel == (0u).xx)));
    const bool _e60 = is_on_screen(site_1);
    const bool _e62 = has_surface(own.x);
    seen.exists = (_e60 & _e62);
    const float2 _e72 = sample_offset(shadecast_naga_f2u32(own.y));
    const float _e76 = toward_camera(own.x);
    seen.place = float3(((float2(site_1.pixel) + (0.5).xx) + _e72), (own.x + _e76));
    const float2 _e80 = gentler(ahead, behind);
    seen.slope = _e80;
    bool _e82 = HAS_UNTRACED;
    [branch] if (_e82) {
        const float2 _e88 = straighter(pixel_3, int2(int(1), int(0)), own.x);
        const float2 _e94 = straighter(pixel_3, int2(int(0), int(1)), own.x);
        seen.slope = float2(_e88.x, _e94.x);
    }
    float3 _e98 = seen.place;
    const float3x3 _e99 = position_steps(_e98);
    float3 _e101 = seen.place;
    const float3 _e102 = position_at_place(_e101);
    float _e107 = seen.slope.x;
    float3 across = (_e99[0] + (_e99[2] * _e107));
    float _e114 = seen.slope.y;
    float3 down = (_e99[1] + (_e99[2] * _e114));
    float scale = (1.0 / dot(abs(_e99[1]), (1.0).xxx));
    const float3 _e127 = shadecast_unit(cross((across * scale), (down * scale)));
    seen.pixels_per_depth = (abs(dot(_e99[2], _e127)) * scale);
    seen.surface.position = _e102;
    const ScreenBatch _e140 = screen_batch();
    seen.surface.normal = (((dot(_e127, _e99[2]) * _e140.depth_error.x) < 0.0) ? -(_e127) : _e127);
    const ScreenBatch _e149 = screen_batch();
    seen.surface.may_be_smooth = (_e149.is_flat_shaded == 0u);
    bool _e154 = HAS_SMOOTH_NORMALS;
    [branch] if (_e154) {
        const float4 _e155 = host_normal(pixel_3);
        const float3 _e159 = shadecast_unit(_e155.xyz);
        seen.surface.normal = _e159;
        bool _e162 = seen.surface.may_be_smooth;
        seen.surface.may_be_smooth = (_e162 & (_e155.w != 0.0));
    }
    uint _e169 = shadecast_globals.packets;
    const ScreenBatch _e172 = screen_batch();
    float has_footprint = float(((_e169 != 0u) & (_e172.area_rays == 0u)));
    seen.surface.footprint = shadecast_ConstructShadecastFootprint((across * has_footprint), (down * has_footprint));
    Seen _e183 = seen;
    const Seen seen_2 = _e183;
    return seen_2;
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

uint word_of(Site site_2)
{
    uint2 size = shadecast_globals.screen_size;
    const ScreenBatch _e4 = screen_batch();
    return ((_e4.slice + (((site_2.layer * size.y) + site_2.pixel.y) * size.x)) + site_2.pixel.x);
}

float depth_of(Site site_3)
{
    const float4 _e3 = depth_texel(int2(site_3.pixel));
    return ((site_3.layer != 0u) ? _e3.y : _e3.x);
}

Site beside(Site site_4, uint x, uint y)
{
    const Site site_6 = shadecast_ConstructSite((site_4.pixel + uint2(x, y)), site_4.layer);
    return site_6;
}
