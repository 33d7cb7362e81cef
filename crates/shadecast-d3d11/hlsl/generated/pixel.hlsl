// Generated from shadecast's `screen/pixel.wgsl` by `cargo xtask shaders`. Do not edit.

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
    float3 position;
    int _pad4_0;
    float3 to_eye;
    int _pad5_0;
    float3 normal;
    float pixels_per_depth;
    float4 smooth_normal;
};

struct Lit {
    ShadecastReceiver receiver;
    float3 position;
    int _end_pad_0;
};

Lit shadecast_ConstructLit(ShadecastReceiver arg0, float3 arg1) {
    Lit ret = (Lit)0;
    ret.receiver = arg0;
    ret.position = arg1;
    return ret;
}

float4 depth_texel(int2 pixel)
{
    uint2 _e5 = shadecast_globals.screen_size;
    const float4 _e11 = source_texel(clamp(pixel, (int(0)).xx, asint(asuint(int2(_e5)) - asuint((int(1)).xx))));
    const ScreenBatch _e17 = screen_batch();
    return ((_e17.samples != 0u) ? _e11 : float4(_e11.x, 0.0, 0.0, 0.0));
}

uint word_of(Site site)
{
    uint2 size = shadecast_globals.screen_size;
    const ScreenBatch _e4 = screen_batch();
    return ((_e4.plane + (((site.layer * size.y) + site.pixel.y) * size.x)) + site.pixel.x);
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

bool is_on_screen(Site site_1)
{
    uint2 _e4 = shadecast_globals.screen_size;
    return all((site_1.pixel < _e4));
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

float toward_camera(float depth_1)
{
    const ScreenBatch _e1 = screen_batch();
    const ScreenBatch _e5 = screen_batch();
    return ((depth_1 * _e1.depth_error.x) + _e5.depth_error.y);
}

float3 unit_vector(float3 v)
{
    float3 scaled = (v / (max(dot(abs(v), (1.0).xxx), 1e-30)).xxx);
    return (scaled * rsqrt(max(dot(scaled, scaled), 1e-30)));
}

Seen seen_at(Site site_2)
{
    Seen seen = (Seen)0;
    int2 pixel_2 = int2(site_2.pixel);
    const float4 _e3 = depth_texel(pixel_2);
    float2 own = ((site_2.layer != 0u) ? _e3.yw : _e3.xz);
    uint2 _e12 = shadecast_globals.screen_size;
    uint2 last = (_e12 - (1u).xx);
    const float4 _e20 = depth_texel(asint(asuint(pixel_2) + asuint(int2(int(1), int(0)))));
    const float4 _e26 = depth_texel(asint(asuint(pixel_2) + asuint(int2(int(0), int(1)))));
    float2 ahead = ((float2(_e20.x, _e26.x) - (own.x).xx) + float2((site_2.pixel == last)));
    const float4 _e41 = depth_texel(asint(asuint(pixel_2) - asuint(int2(int(1), int(0)))));
    const float4 _e47 = depth_texel(asint(asuint(pixel_2) - asuint(int2(int(0), int(1)))));
    float2 behind = (((own.x).xx - float2(_e41.x, _e47.x)) + float2((site_2.pixel == (0u).xx)));
    const bool _e60 = is_on_screen(site_2);
    const bool _e62 = has_surface(own.x);
    seen.exists = (_e60 & _e62);
    const float2 _e72 = sample_offset(shadecast_naga_f2u32(own.y));
    const float _e76 = toward_camera(own.x);
    seen.place = float3(((float2(site_2.pixel) + (0.5).xx) + _e72), (own.x + _e76));
    const float2 _e80 = gentler(ahead, behind);
    seen.slope = _e80;
    bool _e82 = HAS_UNTRACED;
    [branch] if (_e82) {
        const float2 _e88 = straighter(pixel_2, int2(int(1), int(0)), own.x);
        const float2 _e94 = straighter(pixel_2, int2(int(0), int(1)), own.x);
        seen.slope = float2(_e88.x, _e94.x);
    }
    const ScreenBatch _e97 = screen_batch();
    float4x4 matrix_ = _e97.eye_from_pixel;
    float3 _e100 = seen.place;
    float4 point_ = mul(float4(_e100, 1.0), matrix_);
    float3 from_eye = (point_.xyz / (point_.w).xxx);
    float3 per_x = ((matrix_[0].xyz - (from_eye * matrix_[0].w)) / (point_.w).xxx);
    float3 per_y = ((matrix_[1].xyz - (from_eye * matrix_[1].w)) / (point_.w).xxx);
    float3 per_depth = ((matrix_[2].xyz - (from_eye * matrix_[2].w)) / (point_.w).xxx);
    float3 _e138 = shadecast_globals.eye;
    seen.position = (_e138 + from_eye);
    const float3 _e141 = unit_vector(per_depth);
    const ScreenBatch _e142 = screen_batch();
    seen.to_eye = (_e141 * sign(_e142.depth_error.x));
    float scale = (1.0 / dot(abs(per_y), (1.0).xxx));
    float _e155 = seen.slope.x;
    float _e161 = seen.slope.y;
    const float3 _e166 = unit_vector(cross(((per_x + (per_depth * _e155)) * scale), ((per_y + (per_depth * _e161)) * scale)));
    float3 _e170 = seen.to_eye;
    seen.normal = ((dot(_e166, _e170) < 0.0) ? -(_e166) : _e166);
    seen.pixels_per_depth = (abs(dot(per_depth, _e166)) * scale);
    bool _e180 = HAS_SMOOTH_NORMALS;
    [branch] if (_e180) {
        uint2 _e183 = shadecast_globals.screen_corner;
        const float4 _e186 = smooth_normal_texel(asint(asuint(pixel_2) + asuint(int2(_e183))));
        const float3 _e189 = unit_vector(_e186.xyz);
        seen.smooth_normal = float4(_e189, _e186.w);
    }
    Seen _e192 = seen;
    const Seen seen_3 = _e192;
    return seen_3;
}

float3 position_at_place(float3 place)
{
    const ScreenBatch _e1 = screen_batch();
    float4 point_1 = mul(float4(place, 1.0), _e1.eye_from_pixel);
    float3 _e8 = shadecast_globals.eye;
    return (_e8 + (point_1.xyz / (point_1.w).xxx));
}

Lit lit_by(ShadecastLight light, Seen seen_1)
{
    Lit lit_ = (Lit)0;
    const float3 _e3 = shadecast_to_light(light, seen_1.position);
    const float _e9 = shadecast_lift(dot(seen_1.smooth_normal.xyz, _e3), seen_1.smooth_normal.w);
    float3 position = (seen_1.position + (seen_1.smooth_normal.xyz * (seen_1.smooth_normal.w * _e9)));
    bool _e22 = HAS_SMOOTH_NORMALS;
    float3 normal = (_e22 ? seen_1.smooth_normal.xyz : seen_1.normal);
    float3 guide = ((dot(normal, _e3) > 0.002) ? normal : (0.0).xxx);
    const ShadecastReceiver _e30 = shadecast_receiver(light, position, guide);
    lit_ = shadecast_ConstructLit(_e30, position);
    float _e35 = lit_.receiver.interpolation_error;
    lit_.receiver.interpolation_error = (_e35 + (1.1920929e-7 * dot(abs(position), (1.0).xxx)));
    bool is_at_a_sample = any((frac(seen_1.place.xy) != (0.5).xx));
    float _e52 = lit_.receiver.interpolation_error;
    lit_.receiver.interpolation_error = (_e52 * (is_at_a_sample ? 8.0 : 1.0));
    Lit _e57 = lit_;
    const Lit lit_2 = _e57;
    return lit_2;
}

ShadecastRay ray_from(Lit lit_1, Seen seen_2, float t_max)
{
    ShadecastRay ray = (ShadecastRay)0;
    const ShadecastRay _e6 = shadecast_ray(lit_1.receiver, lit_1.position, seen_2.to_eye, t_max);
    ray = _e6;
    ray.is_normal_known = false;
    ShadecastRay _e10 = ray;
    const ShadecastRay shadecastray_1 = _e10;
    return shadecastray_1;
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
