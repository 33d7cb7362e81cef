// Generated from shadecast's `lookup/screen_mask.wgsl` by `cargo xtask shaders`. Do not edit.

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

static const uint SHADECAST_DARK_OUTSIDE = 1024u;

ShadecastField shadecast_field(uint packed)
{
    const ShadecastField shadecastfield = shadecast_ConstructShadecastField((packed & 31u), ((packed >> 5u) & 31u));
    return shadecastfield;
}

uint shadecast_field_mask(ShadecastField field)
{
    return (((1u << field.bits) - 1u) << field.shift);
}

float3 shadecast_unpack_field(ShadecastField field_1, uint word)
{
    const uint _e2 = shadecast_field_mask(field_1);
    uint value = ((word & _e2) >> field_1.shift);
    bool _e13 = SHADECAST_HAS_GLASS;
    uint3 shifts = ((_e13 & (field_1.bits == 24u)) ? uint3(0u, 8u, 16u) : (0u).xxx);
    return (float3((((value).xxx >> shifts) & (255u).xxx)) * ((field_1.bits == 1u) ? 1.0 : 0.003921569));
}

uint shadecast_mask_word(uint address)
{
    const uint4 _e3 = shadecast_mask_texel((address >> 2u));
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

float3 shadecast_screen_transmittance(uint light, float2 pixel_1, float3 position_1, float3 normal)
{
    uint index = (uint)0;
    uint _e6 = shadecast_globals.screen_lights;
    bool exists = (light < _e6);
    const uint4 _e12 = shadecast_mask_texel((exists ? (2u * light) : 0u));
    float4 place_1 = asfloat(_e12);
    const uint4 _e20 = shadecast_mask_texel((exists ? ((2u * light) + 1u) : 0u));
    uint2 size = shadecast_globals.screen_size;
    uint2 _e27 = shadecast_globals.screen_corner;
    uint2 at = (shadecast_naga_f2u32(pixel_1) - _e27);
    const bool _e29 = shadecast_is_in_rectangle(_e20, at);
    bool is_held = (exists & _e29);
    index = (is_held ? ((at.y * size.x) + at.x) : 0u);
    uint _e41 = shadecast_globals.screen_thresholds;
    [branch] if ((is_held & (_e41 != 0u))) {
        float4x4 _e47 = shadecast_globals.clip_from_position;
        float4 clip_ = mul(float4(position_1, 1.0), _e47);
        uint _e53 = shadecast_globals.screen_thresholds;
        uint _e54 = index;
        const uint _e56 = shadecast_mask_word((_e53 + _e54));
        float threshold = asfloat(_e56);
        uint _e58 = index;
        index = (_e58 + ((clip_.z > (threshold * clip_.w)) ? (size.x * size.y) : 0u));
    }
    const ShadecastField _e70 = shadecast_field(_e20.w);
    uint _e72 = index;
    const uint _e74 = shadecast_mask_word((_e20.z + _e72));
    const float3 _e75 = shadecast_unpack_field(_e70, _e74);
    const float3 _e76 = shadecast_to_place(place_1, position_1);
    bool faces_away = ((dot(normal, _e76) < 0.0) & ((place_1.w < 0.0) | (dot(_e76, _e76) <= place_1.w)));
    bool is_dark_outside = (exists & ((_e20.w & SHADECAST_DARK_OUTSIDE) != 0u));
    return (is_held ? (faces_away ? (0.0).xxx : _e75) : (float(!(is_dark_outside))).xxx);
}

float shadecast_screen_visibility(uint light_1, float2 pixel_2, float3 position_2, float3 normal_1)
{
    const float3 _e4 = shadecast_screen_transmittance(light_1, pixel_2, position_2, normal_1);
    const float _e5 = shadecast_mean(_e4);
    return _e5;
}
