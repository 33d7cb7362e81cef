// Generated from shadecast's `lookup/receiver.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastReceiver {
    float settled;
    float faded;
    bool perspective;
    uint first_view;
    uint face;
    int _pad5_0;
    int _pad5_1;
    int _pad5_2;
    float3 point_;
    int _pad6_0;
    float3 normal;
    int _pad7_0;
    float3 to_light;
    float t_max;
    float rounding_error;
    float interpolation_error;
    float light_radius;
    int _end_pad_0;
};

bool shadecast_is_out_of_domain(ShadecastLight light, float3 point_, float from_light)
{
    const bool _e7 = shadecast_has(light, SHADECAST_PERSPECTIVE);
    float2 half_size = (light.domain.xy * (_e7 ? point_.z : 1.0));
    bool off_frustum = ((any((abs(point_.xy) > half_size)) | (point_.z < light.domain.z)) | (point_.z > light.domain.w));
    bool off_cone = (point_.z < (light.domain.x * from_light));
    const bool _e31 = shadecast_has(light, SHADECAST_FRUSTUM);
    const bool _e34 = shadecast_has(light, SHADECAST_CONE);
    return (((_e31 & off_frustum) | (_e34 & off_cone)) | (from_light > light.range));
}

float shadecast_t_max(ShadecastLight light_1, float3 point_1, float from_light_1)
{
    const bool _e4 = shadecast_has(light_1, SHADECAST_PERSPECTIVE);
    float to_near_plane = ((point_1.z - light_1.domain.z) * (_e4 ? (from_light_1 / max(point_1.z, 1e-30)) : 1.0));
    const bool _e19 = shadecast_has(light_1, SHADECAST_FRUSTUM);
    return (_e19 ? to_near_plane : (_e4 ? from_light_1 : 1e30));
}

ShadecastReceiver shadecast_receiver(ShadecastLight light_2, float3 position, float3 normal)
{
    ShadecastReceiver receiver = (ShadecastReceiver)0;
    float3x3 axes = float3x3(light_2.right, light_2.down, cross(light_2.right, light_2.down));
    float3 offset = (position - light_2.anchor);
    float3 point_2 = mul(axes, offset);
    float from_light_2 = length(offset);
    float3 _e15 = shadecast_globals.eye;
    float from_eye = distance(position, _e15);
    const bool _e18 = shadecast_has(light_2, SHADECAST_FACES);
    const uint _e20 = shadecast_face(point_2);
    uint face = (_e18 ? _e20 : 4u);
    const bool _e25 = shadecast_has(light_2, SHADECAST_PERSPECTIVE);
    receiver.perspective = _e25;
    receiver.face = (_e18 ? face : 0u);
    const uint _e30 = shadecast_first_view(light_2);
    uint _e33 = receiver.face;
    receiver.first_view = (_e30 + (SHADECAST_FACE_TEXELS * _e33));
    const float3 _e37 = shadecast_face_from_light(face, point_2);
    receiver.point_ = _e37;
    const float3 _e40 = shadecast_face_from_light(face, mul(axes, normal));
    receiver.normal = _e40;
    const float3 _e42 = shadecast_to_light(light_2, position);
    receiver.to_light = _e42;
    const float _e44 = shadecast_t_max(light_2, point_2, from_light_2);
    receiver.t_max = _e44;
    const float _e46 = shadecast_rounding_error(position, normal, from_light_2, from_eye);
    receiver.rounding_error = _e46;
    const float _e48 = shadecast_interpolation_error(from_eye);
    receiver.interpolation_error = _e48;
    receiver.light_radius = light_2.radius;
    float _e56 = shadecast_globals.shadow_distance;
    receiver.faded = saturate((((10.0 * from_eye) / _e56) - 9.0));
    float3 _e62 = receiver.to_light;
    bool faces_away = (dot(normal, _e62) < (0.001 * dot(normal, normal)));
    const bool _e68 = shadecast_is_out_of_domain(light_2, point_2, from_light_2);
    float _e70 = receiver.faded;
    bool is_outside = (_e68 | (_e70 >= 1.0));
    float _e79 = shadecast_globals.outside;
    float settled = (is_outside ? _e79 : (faces_away ? 0.0 : -1.0));
    const bool _e83 = shadecast_has(light_2, SHADECAST_SHADOWED);
    receiver.settled = (_e83 ? settled : 1.0);
    ShadecastReceiver _e86 = receiver;
    const ShadecastReceiver shadecastreceiver = _e86;
    return shadecastreceiver;
}
