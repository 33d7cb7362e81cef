// Generated from shadecast's `lookup/visibility_buffer.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastField {
    uint shift;
    uint bits;
};

ShadecastField shadecast_ConstructShadecastField(uint arg0, uint arg1) {
    ShadecastField ret = (ShadecastField)0;
    ret.shift = arg0;
    ret.bits = arg1;
    return ret;
}

struct ShadecastVisibilityPixel {
    bool is_held;
    uint index;
};

ShadecastVisibilityPixel shadecast_ConstructShadecastVisibilityPixel(bool arg0, uint arg1) {
    ShadecastVisibilityPixel ret = (ShadecastVisibilityPixel)0;
    ret.is_held = arg0;
    ret.index = arg1;
    return ret;
}

ShadecastField shadecast_field(uint packed)
{
    const ShadecastField shadecastfield = shadecast_ConstructShadecastField((packed & 31u), ((packed >> 5u) & 31u));
    return shadecastfield;
}

uint shadecast_field_bits(ShadecastField field)
{
    return (((1u << field.bits) - 1u) << field.shift);
}

float shadecast_full_light(ShadecastField field_1)
{
    return float(((1u << min(field_1.bits, 8u)) - 1u));
}

float3 shadecast_unpack_field(ShadecastField field_2, uint word)
{
    const uint _e2 = shadecast_field_bits(field_2);
    uint value = ((word & _e2) >> field_2.shift);
    bool _e13 = SHADECAST_HAS_GLASS;
    uint3 shifts = ((_e13 & (field_2.bits == 24u)) ? uint3(0u, 8u, 16u) : (0u).xxx);
    const float _e25 = shadecast_full_light(field_2);
    return (float3((((value).xxx >> shifts) & (255u).xxx)) / (max(_e25, 1.0)).xxx);
}

uint shadecast_visibility_word(uint address)
{
    const uint4 _e3 = shadecast_visibility_texel((address >> 2u));
    uint2 pair = (((address & 2u) != 0u) ? _e3.zw : _e3.xy);
    return (((address & 1u) != 0u) ? pair.y : pair.x);
}

bool shadecast_is_in_rectangle(uint4 record, uint2 pixel)
{
    uint2 least = uint2((record.x & 65535u), (record.x >> 16u));
    return (all((pixel >= least)) & all((pixel < uint2((record.y & 65535u), (record.y >> 16u)))));
}

float3 shadecast_to_place(float4 place, float3 position)
{
    return ((place.w < 0.0) ? place.xyz : (place.xyz - position));
}

uint4 shadecast_screen_record(uint light)
{
    uint _e3 = shadecast_globals.screen_lights;
    bool exists = (light < _e3);
    const uint4 _e13 = shadecast_visibility_texel((exists ? ((2u * light) + 1u) : 0u));
    return (exists ? _e13 : (0u).xxxx);
}

ShadecastVisibilityPixel shadecast_visibility_pixel(uint4 record_1, float2 pixel_1)
{
    uint2 _e5 = shadecast_globals.screen_corner;
    uint2 at_1 = (shadecast_naga_f2u32(pixel_1) - _e5);
    const bool _e7 = shadecast_is_in_rectangle(record_1, at_1);
    uint _e13 = shadecast_globals.screen_size.x;
    const ShadecastVisibilityPixel shadecastvisibilitypixel = shadecast_ConstructShadecastVisibilityPixel(_e7, (_e7 ? ((at_1.y * _e13) + at_1.x) : 0u));
    return shadecastvisibilitypixel;
}

float3 shadecast_visibility_value(uint4 record_2, ShadecastVisibilityPixel pixel_2)
{
    const ShadecastField _e3 = shadecast_field(record_2.w);
    const uint _e7 = shadecast_visibility_word((record_2.z + pixel_2.index));
    const float3 _e8 = shadecast_unpack_field(_e3, _e7);
    return (pixel_2.is_held ? _e8 : (float(((record_2.w & SHADECAST_DARK_OUTSIDE) == 0u))).xxx);
}

float shadecast_record_radius(uint4 record_3)
{
    return asfloat((record_3.w & 4294901760u));
}

float shadecast_light_height(float3 to_light, float3 normal)
{
    return (any((normal != (0.0).xxx)) ? (dot(normal, to_light) - (0.001 * length(to_light))) : 1e30);
}

float3 shadecast_screen_transmittance(uint light_1, float2 pixel_3, float3 position_1, float3 normal_1)
{
    ShadecastVisibilityPixel at = (ShadecastVisibilityPixel)0;
    uint _e9 = shadecast_globals.screen_lights;
    const uint4 _e12 = shadecast_visibility_texel(((light_1 < _e9) ? (2u * light_1) : 0u));
    float4 place_1 = asfloat(_e12);
    const uint4 _e14 = shadecast_screen_record(light_1);
    const ShadecastVisibilityPixel _e15 = shadecast_visibility_pixel(_e14, pixel_3);
    at = _e15;
    bool _e18 = at.is_held;
    uint _e21 = shadecast_globals.screen_thresholds;
    [branch] if ((_e18 & (_e21 != 0u))) {
        float4x4 _e27 = shadecast_globals.clip_from_position;
        float4 clip_ = mul(float4(position_1, 1.0), _e27);
        uint _e33 = shadecast_globals.screen_thresholds;
        uint _e35 = at.index;
        const uint _e37 = shadecast_visibility_word((_e33 + _e35));
        float threshold = asfloat(_e37);
        uint _e40 = at.index;
        uint _e45 = shadecast_globals.screen_size.x;
        uint _e49 = shadecast_globals.screen_size.y;
        at.index = (_e40 + ((clip_.z > (threshold * clip_.w)) ? (_e45 * _e49) : 0u));
    }
    const float3 _e57 = shadecast_to_place(place_1, position_1);
    bool is_in_range = ((place_1.w < 0.0) | (dot(_e57, _e57) <= place_1.w));
    const float3 _e65 = shadecast_finite_or_zero(normal_1);
    const float3 _e66 = shadecast_unit(_e65);
    const float _e67 = shadecast_light_height(_e57, _e66);
    ShadecastVisibilityPixel _e68 = at;
    const float3 _e69 = shadecast_visibility_value(_e14, _e68);
    const float _e70 = shadecast_record_radius(_e14);
    const float _e71 = shadecast_share_above(_e67, _e70);
    bool _e73 = at.is_held;
    return min(_e69, (((_e73 & is_in_range) ? _e71 : 1.0)).xxx);
}

float shadecast_screen_visibility(uint light_2, float2 pixel_4, float3 position_2, float3 normal_2)
{
    const float3 _e4 = shadecast_screen_transmittance(light_2, pixel_4, position_2, normal_2);
    const float _e5 = shadecast_mean(_e4);
    return _e5;
}
