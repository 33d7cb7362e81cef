// Generated from shadecast's `lookup/light.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastLight {
    uint flags;
    int _pad1_0;
    int _pad1_1;
    int _pad1_2;
    float3 anchor;
    int _pad2_0;
    float3 right;
    int _pad3_0;
    float3 down;
    float range;
    float radius;
    int _pad6_0;
    int _pad6_1;
    int _pad6_2;
    float4 domain;
};

ShadecastLight shadecast_ConstructShadecastLight(uint arg0, float3 arg1, float3 arg2, float3 arg3, float arg4, float arg5, float4 arg6) {
    ShadecastLight ret = (ShadecastLight)0;
    ret.flags = arg0;
    ret.anchor = arg1;
    ret.right = arg2;
    ret.down = arg3;
    ret.range = arg4;
    ret.radius = arg5;
    ret.domain = arg6;
    return ret;
}

bool shadecast_has(ShadecastLight light, uint flag)
{
    return ((light.flags & flag) != 0u);
}

float3 shadecast_to_light(ShadecastLight light_1, float3 position)
{
    const float3 _e4 = shadecast_finished((light_1.anchor - position));
    float3 to_lamp = (_e4 / (max(length(_e4), 1e-30)).xxx);
    const bool _e14 = shadecast_has(light_1, SHADECAST_PERSPECTIVE);
    return (_e14 ? to_lamp : cross(light_1.down, light_1.right));
}

uint shadecast_face(float3 point_)
{
    float3 size = abs(point_);
    uint not_x = ((size.y > size.z) ? (2u + uint((point_.y > 0.0))) : (4u + uint((point_.z < 0.0))));
    return ((size.x > max(size.y, size.z)) ? uint((point_.x < 0.0)) : not_x);
}

uint shadecast_first_view(ShadecastLight light_2)
{
    return (light_2.flags >> SHADECAST_FIRST_VIEW_SHIFT);
}

float3 shadecast_face_from_light(uint face, float3 v)
{
    float side = (((face & 1u) == 1u) ? -1.0 : 1.0);
    float3 not_x_1 = ((face < 4u) ? float3(v.x, (side * v.z), (-(side) * v.y)) : float3((side * v.x), v.y, (side * v.z)));
    return ((face < 2u) ? float3((-(side) * v.z), v.y, (side * v.x)) : not_x_1);
}

ShadecastLight shadecast_light(uint index)
{
    uint _e3 = shadecast_globals.light_count;
    bool exists = (index < _e3);
    uint address = (exists ? (SHADECAST_LIGHT_TEXELS * index) : 0u);
    const uint4 _e9 = shadecast_table_texel(address);
    const uint4 _e12 = shadecast_table_texel((address + 1u));
    float4 right = asfloat(_e12);
    const uint4 _e16 = shadecast_table_texel((address + 2u));
    float4 down = asfloat(_e16);
    const uint4 _e20 = shadecast_table_texel((address + 3u));
    float4 domain = asfloat(_e20);
    const ShadecastLight shadecastlight = shadecast_ConstructShadecastLight((exists ? _e9.w : 0u), asfloat(_e9.xyz), right.xyz, down.xyz, right.w, down.w, domain);
    return shadecastlight;
}
