// Generated from shadecast's `lookup/surface.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastFootprint {
    float3 across;
    int _pad1_0;
    float3 down;
    int _end_pad_0;
};

ShadecastFootprint shadecast_ConstructShadecastFootprint(float3 arg0, float3 arg1) {
    ShadecastFootprint ret = (ShadecastFootprint)0;
    ret.across = arg0;
    ret.down = arg1;
    return ret;
}

struct ShadecastSurface {
    float3 position;
    int _pad1_0;
    float3 normal;
    bool is_given;
    bool may_be_smooth;
    ShadecastFootprint footprint;
};

ShadecastSurface shadecast_ConstructShadecastSurface(float3 arg0, float3 arg1, bool arg2, bool arg3, ShadecastFootprint arg4) {
    ShadecastSurface ret = (ShadecastSurface)0;
    ret.position = arg0;
    ret.normal = arg1;
    ret.is_given = arg2;
    ret.may_be_smooth = arg3;
    ret.footprint = arg4;
    return ret;
}

static const uint SHADECAST_BITS_OF_FARTHEST = 1594541859u;

float3 shadecast_unit(float3 v)
{
    float3 scaled = (v / (max(dot(abs(v), (1.0).xxx), 1e-30)).xxx);
    return (scaled * rsqrt(max(dot(scaled, scaled), 1e-30)));
}

float3 shadecast_to_eye(float3 position)
{
    float3 _e3 = shadecast_globals.backwards;
    float3 _e6 = shadecast_globals.eye;
    float _e11 = shadecast_globals.pixel_size.y;
    const float3 _e15 = shadecast_unit(((_e11 > 0.0) ? (_e6 - position) : _e3));
    return _e15;
}

float shadecast_length(float3 v_1)
{
    float size = max(dot(abs(v_1), (1.0).xxx), 1e-30);
    return (size * length((v_1 / (size).xxx)));
}

float shadecast_pixel_size(float from_eye)
{
    float _e4 = shadecast_globals.pixel_size.x;
    float _e8 = shadecast_globals.pixel_size.y;
    return (_e4 + (_e8 * from_eye));
}

bool shadecast_is_finite(float3 v_2)
{
    return all(((asuint(v_2) & (2147483647u).xxx) < (1594541859u).xxx));
}

float3 shadecast_finite_or_zero(float3 v_3)
{
    const bool _e4 = shadecast_is_finite(v_3);
    return asfloat((asuint(v_3) & ((_e4 ? 4294967295u : 0u)).xxx));
}

float3 shadecast_footprint_side(float3 position_1, float3 step_, float divisor)
{
    float3 _e5 = shadecast_globals.eye;
    const float _e7 = shadecast_pixel_size(distance(position_1, _e5));
    float longest = (16.0 * _e7);
    const float _e10 = shadecast_length(step_);
    float least_divisor = max((_e10 / max(longest, 1e-30)), 1e-30);
    const float3 _e26 = shadecast_finite_or_zero(((step_ * ((divisor >= 0.0) ? 1.0 : -1.0)) / (max(abs(divisor), least_divisor)).xxx));
    return _e26;
}

ShadecastFootprint shadecast_footprint(float3 position_2, float3 normal)
{
    float4x4 _e4 = shadecast_globals.clip_from_position;
    float4x4 rows = transpose(_e4);
    float4x4 _e8 = shadecast_globals.clip_from_position;
    float4 clip_ = mul(float4(position_2, 1.0), _e8);
    float w = max(abs(clip_.w), 1e-30);
    float3 per_x = (rows[0].xyz - (rows[3].xyz * (clip_.x / w)));
    float3 per_y = (rows[1].xyz - (rows[3].xyz * (clip_.y / w)));
    const float3 _e33 = shadecast_unit(cross(per_y, normal));
    const float3 _e35 = shadecast_unit(cross(per_x, normal));
    float2 _e38 = shadecast_globals.pixel_in_device_coordinates;
    float2 pixel = (_e38 * w);
    const float3 _e43 = shadecast_footprint_side(position_2, (_e33 * pixel.x), dot(per_x, _e33));
    const float3 _e47 = shadecast_footprint_side(position_2, (_e35 * pixel.y), dot(per_y, _e35));
    const ShadecastFootprint shadecastfootprint_2 = shadecast_ConstructShadecastFootprint(_e43, _e47);
    return shadecastfootprint_2;
}

float3 shadecast_unpack_normal(uint bits)
{
    return ((float3((((bits).xxx >> uint3(0u, 10u, 20u)) & (1023u).xxx)) / (511.0).xxx) - (1.0).xxx);
}

ShadecastSurface shadecast_point(float3 position_3, float3 normal_1)
{
    const ShadecastSurface shadecastsurface = shadecast_ConstructShadecastSurface(position_3, normal_1, (dot(normal_1, normal_1) > 0.0), false, shadecast_ConstructShadecastFootprint((0.0).xxx, (0.0).xxx));
    return shadecastsurface;
}

float2 shadecast_snapping_of(float3 position_4)
{
    float4x4 _e3 = shadecast_globals.clip_from_position;
    float4 clip_1 = mul(float4(position_4, 1.0), _e3);
    float2 _e19 = shadecast_globals.pixel_in_device_coordinates;
    float2 to_centre = ((0.5).xx - frac((((clip_1.xy / (max(abs(clip_1.w), 1e-30)).xx) + (1.0).xx) / _e19)));
    return (all((abs(to_centre) < (0.125).xx)) ? to_centre : (0.0).xx);
}

ShadecastSurface shadecast_surface(float3 position_5, float3 normal_2)
{
    ShadecastSurface surface = (ShadecastSurface)0;
    const float3 _e2 = shadecast_finite_or_zero(position_5);
    const float3 _e3 = shadecast_finite_or_zero(normal_2);
    const float3 _e4 = shadecast_unit(_e3);
    const ShadecastSurface _e5 = shadecast_point(_e2, _e4);
    surface = _e5;
    bool _e9 = surface.is_given;
    surface.may_be_smooth = _e9;
    uint _e12 = shadecast_globals.packets;
    [branch] if ((_e12 != 0u)) {
        float3 _e17 = surface.position;
        float3 _e19 = surface.position;
        const float3 _e20 = shadecast_to_eye(_e19);
        float3 _e22 = surface.normal;
        bool _e24 = surface.is_given;
        const ShadecastFootprint _e26 = shadecast_footprint(_e17, (_e24 ? _e22 : _e20));
        surface.footprint = _e26;
        float3 _e28 = surface.position;
        const float2 _e29 = shadecast_snapping_of(_e28);
        float3 _e31 = surface.position;
        float3 _e34 = surface.footprint.across;
        float3 _e39 = surface.footprint.down;
        const float3 _e43 = shadecast_finite_or_zero(((_e34 * _e29.x) + (_e39 * _e29.y)));
        surface.position = (_e31 + _e43);
    }
    ShadecastSurface _e45 = surface;
    const ShadecastSurface shadecastsurface_1 = _e45;
    return shadecastsurface_1;
}

uint shadecast_pack_normal(float3 normal_3)
{
    uint3 fields = (shadecast_naga_f2u32(((normal_3 * 511.0) + (511.5).xxx)) << uint3(0u, 10u, 20u));
    return ((fields.x | fields.y) | fields.z);
}
