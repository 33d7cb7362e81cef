// Generated from shadecast's `lookup/plane.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastPlane {
    ShadecastTile tile;
    float2 texel;
    float height;
    int _pad3_0;
    float2 slope;
    float error_bound;
    float slope_error;
    float2 texel_height;
    float height_scale;
    int _end_pad_0;
};

ShadecastPlane shadecast_level_plane(float3 point_, bool perspective, ShadecastView view, ShadecastMap map)
{
    ShadecastPlane plane = (ShadecastPlane)0;
    float inverse_z = (perspective ? (1.0 / point_.z) : 1.0);
    plane.tile = map.tile;
    plane.texel = view.texel;
    plane.height = (((perspective ? inverse_z : point_.z) * map.scale) + map.offset);
    plane.height_scale = abs(map.scale);
    plane.texel_height = (((abs(map.scale) * inverse_z)).xx / view.scale);
    ShadecastPlane _e31 = plane;
    const ShadecastPlane shadecastplane = _e31;
    return shadecastplane;
}

ShadecastPlane shadecast_tangent_plane(ShadecastReceiver receiver, ShadecastView view_1, ShadecastMap map_1)
{
    ShadecastPlane plane_1 = (ShadecastPlane)0;
    float3 normal = receiver.normal;
    float inverse_z_1 = (receiver.perspective ? (1.0 / receiver.point_.z) : 1.0);
    float cosine = (receiver.perspective ? (-(dot(normal, receiver.point_)) * inverse_z_1) : -(normal.z));
    float secant = (1.0 / max(cosine, ((dot(normal, normal) > 0.0) ? 0.001 : 1.0)));
    float height_per_z = ((abs(map_1.scale) * inverse_z_1) * inverse_z_1);
    const ShadecastPlane _e34 = shadecast_level_plane(receiver.point_, receiver.perspective, view_1, map_1);
    plane_1 = _e34;
    float2 _e41 = plane_1.texel_height;
    plane_1.slope = ((-(normal.xy) * secant) * _e41);
    float2 _e45 = plane_1.texel_height;
    const float _e46 = shadecast_slope_error(secant, _e45);
    plane_1.slope_error = _e46;
    float2 _e49 = plane_1.slope;
    const float _e51 = shadecast_snapping_error(_e49, 0.0625);
    const float _e55 = shadecast_position_error(receiver.rounding_error, receiver.interpolation_error, map_1.caster_rounding, secant, height_per_z);
    float _e58 = plane_1.height;
    const float _e60 = shadecast_format_error(_e58, map_1.offset);
    plane_1.error_bound = ((_e51 + _e55) + _e60);
    ShadecastPlane _e62 = plane_1;
    const ShadecastPlane shadecastplane_1 = _e62;
    return shadecastplane_1;
}

ShadecastPlane shadecast_offset_plane(ShadecastReceiver receiver_1, ShadecastView view_2, ShadecastMap map_2)
{
    ShadecastPlane plane_2 = (ShadecastPlane)0;
    float3 point_1 = receiver_1.point_;
    const float _e5 = shadecast_normal_offset(receiver_1, view_2, map_2);
    float3 moved = (point_1 + (receiver_1.normal * _e5));
    const ShadecastPlane _e9 = shadecast_level_plane(moved, receiver_1.perspective, view_2, map_2);
    plane_2 = _e9;
    float _e12 = plane_2.height;
    const float _e13 = shadecast_depth_bias(receiver_1, view_2, map_2);
    plane_2.height = (_e12 + _e13);
    bool _e16 = SHADECAST_HAS_ANGLE_BIAS;
    [branch] if (!(_e16)) {
        float2 shift = (receiver_1.perspective ? ((moved.xy / (moved.z).xx) - (point_1.xy / (point_1.z).xx)) : (moved.xy - point_1.xy));
        plane_2.texel = clamp((view_2.texel + (shift * view_2.scale)), (view_2.margin).xx, ((view_2.size - view_2.margin)).xx);
    }
    ShadecastPlane _e44 = plane_2;
    const ShadecastPlane shadecastplane_2 = _e44;
    return shadecastplane_2;
}

ShadecastPlane shadecast_plane_in(ShadecastReceiver receiver_2, ShadecastView view_3, ShadecastMap map_3)
{
    ShadecastPlane plane_3 = (ShadecastPlane)0;
    bool _e5 = SHADECAST_HAS_PLANE_BIAS;
    [branch] if (_e5) {
        const ShadecastPlane _e6 = shadecast_tangent_plane(receiver_2, view_3, map_3);
        plane_3 = _e6;
    } else {
        const ShadecastPlane _e7 = shadecast_offset_plane(receiver_2, view_3, map_3);
        plane_3 = _e7;
    }
    ShadecastPlane _e8 = plane_3;
    const ShadecastPlane shadecastplane_3 = _e8;
    return shadecastplane_3;
}

ShadecastPlane shadecast_plane(ShadecastReceiver receiver_3, ShadecastView view_4)
{
    const ShadecastMap _e3 = shadecast_map(view_4.address);
    const ShadecastPlane _e4 = shadecast_plane_in(receiver_3, view_4, _e3);
    const ShadecastPlane shadecastplane_4 = _e4;
    return shadecastplane_4;
}
