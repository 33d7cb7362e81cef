// Generated from shadecast's `lookup/receiver.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastReceiver {
    float settled;
    float faded;
    bool perspective;
    uint first_view;
    uint face;
    uint layers_address;
    int _pad6_0;
    int _pad6_1;
    float3 point_;
    int _pad7_0;
    float3 normal;
    int _pad8_0;
    float3 to_light;
    float t_max;
    float rounding_error;
    float interpolation_error;
    float light_radius;
    int _pad13_0;
    ShadecastFootprint footprint;
    float3 smooth_normal;
    float cosine;
};

static const float2 SHADECAST_GRAZING = float2(0.35, 0.5);

bool shadecast_is_grazed(bool may_be_smooth, float cosine)
{
    return (may_be_smooth & (abs(cosine) < 0.5));
}

float shadecast_t_max(ShadecastLight light, float3 point_, float from_light)
{
    const bool _e4 = shadecast_has(light, SHADECAST_PERSPECTIVE);
    float to_near_plane = ((point_.z - light.domain.z) * (_e4 ? (from_light / max(point_.z, 1e-30)) : 1.0));
    const bool _e19 = shadecast_has(light, SHADECAST_FRUSTUM);
    return (_e19 ? to_near_plane : (_e4 ? from_light : 1e30));
}

bool shadecast_is_out_of_domain(ShadecastLight light_1, float3 point_1, float from_light_1)
{
    const bool _e7 = shadecast_has(light_1, SHADECAST_PERSPECTIVE);
    float2 half_size = (light_1.domain.xy * (_e7 ? point_1.z : 1.0));
    bool off_frustum = ((any((abs(point_1.xy) > half_size)) | (point_1.z < light_1.domain.z)) | (point_1.z > light_1.domain.w));
    bool off_cone = (point_1.z < (light_1.domain.x * from_light_1));
    const bool _e31 = shadecast_has(light_1, SHADECAST_FRUSTUM);
    const bool _e34 = shadecast_has(light_1, SHADECAST_CONE);
    return (((_e31 & off_frustum) | (_e34 & off_cone)) | (from_light_1 > light_1.range));
}

ShadecastReceiver shadecast_receiver(ShadecastLight light_2, float3 position, float3 normal)
{
    ShadecastReceiver receiver = (ShadecastReceiver)0;
    float3x3 axes = float3x3(light_2.right, light_2.down, cross(light_2.right, light_2.down));
    const float3 _e11 = shadecast_finished((position - light_2.anchor));
    float3 point_2 = mul(axes, _e11);
    float from_light_2 = length(_e11);
    float3 _e16 = shadecast_globals.eye;
    float from_eye = distance(position, _e16);
    const bool _e19 = shadecast_has(light_2, SHADECAST_FACES);
    const uint _e21 = shadecast_face(point_2);
    uint face = (_e19 ? _e21 : 4u);
    const bool _e26 = shadecast_has(light_2, SHADECAST_PERSPECTIVE);
    receiver.perspective = _e26;
    receiver.face = (_e19 ? face : 0u);
    const uint _e31 = shadecast_first_view(light_2);
    uint _e34 = receiver.face;
    receiver.first_view = (_e31 + (SHADECAST_FACE_TEXELS * _e34));
    const uint _e38 = shadecast_first_view(light_2);
    receiver.layers_address = (_e38 - 1u);
    const float3 _e42 = shadecast_face_from_light(face, point_2);
    receiver.point_ = _e42;
    const float3 _e45 = shadecast_face_from_light(face, mul(axes, normal));
    receiver.normal = _e45;
    const float3 _e47 = shadecast_to_light(light_2, position);
    receiver.to_light = _e47;
    const float _e49 = shadecast_t_max(light_2, point_2, from_light_2);
    receiver.t_max = _e49;
    const float _e51 = shadecast_rounding_error(position, normal, from_light_2, from_eye);
    receiver.rounding_error = _e51;
    const float _e53 = shadecast_interpolation_error(from_eye);
    receiver.interpolation_error = _e53;
    receiver.light_radius = light_2.radius;
    float _e61 = shadecast_globals.shadow_distance;
    receiver.faded = saturate((((10.0 * from_eye) / _e61) - 9.0));
    float3 _e67 = receiver.to_light;
    bool faces_away = (dot(normal, _e67) < (0.001 * dot(normal, normal)));
    const bool _e73 = shadecast_is_out_of_domain(light_2, point_2, from_light_2);
    float _e75 = receiver.faded;
    bool is_outside = (_e73 | (_e75 >= 1.0));
    float _e84 = shadecast_globals.outside;
    float settled = (is_outside ? _e84 : (faces_away ? 0.0 : -1.0));
    const bool _e88 = shadecast_has(light_2, SHADECAST_SHADOWED);
    receiver.settled = (_e88 ? settled : 1.0);
    ShadecastReceiver _e91 = receiver;
    const ShadecastReceiver shadecastreceiver = _e91;
    return shadecastreceiver;
}

float3 shadecast_in_view(ShadecastLight light_3, ShadecastReceiver receiver_1, float3 v)
{
    float3 in_light = mul(float3x3(light_3.right, light_3.down, cross(light_3.right, light_3.down)), v);
    const bool _e13 = shadecast_has(light_3, SHADECAST_FACES);
    const float3 _e15 = shadecast_face_from_light((_e13 ? receiver_1.face : 4u), in_light);
    return _e15;
}

ShadecastReceiver shadecast_receiver_on(ShadecastLight light_4, ShadecastSurface surface)
{
    ShadecastReceiver receiver_2 = (ShadecastReceiver)0;
    const float3 _e4 = shadecast_to_light(light_4, surface.position);
    float cosine_1 = dot(surface.normal, _e4);
    bool is_guide = (surface.is_given | (cosine_1 > 0.002));
    const ShadecastReceiver _e15 = shadecast_receiver(light_4, surface.position, (is_guide ? surface.normal : (0.0).xxx));
    receiver_2 = _e15;
    ShadecastReceiver _e18 = receiver_2;
    const float3 _e21 = shadecast_in_view(light_4, _e18, surface.footprint.across);
    ShadecastReceiver _e22 = receiver_2;
    const float3 _e25 = shadecast_in_view(light_4, _e22, surface.footprint.down);
    receiver_2.footprint = shadecast_ConstructShadecastFootprint(_e21, _e25);
    ShadecastReceiver _e30 = receiver_2;
    const float3 _e32 = shadecast_in_view(light_4, _e30, surface.normal);
    const bool _e34 = shadecast_is_grazed(surface.may_be_smooth, cosine_1);
    receiver_2.smooth_normal = (_e34 ? _e32 : (0.0).xxx);
    receiver_2.cosine = cosine_1;
    ShadecastReceiver _e37 = receiver_2;
    const ShadecastReceiver shadecastreceiver_1 = _e37;
    return shadecastreceiver_1;
}

float shadecast_share_above(float height, float radius)
{
    float x = (clamp(height, -(radius), radius) / max(radius, 1e-30));
    return ((abs(height) < radius) ? (0.5 + (x * (0.6366 - ((x * x) * (0.093 + ((0.0436 * x) * x)))))) : float((height >= 0.0)));
}
