// Generated from shadecast's `lookup/classic_bias.wgsl` by `cargo xtask shaders`. Do not edit.

float shadecast_normal_offset(ShadecastReceiver receiver, ShadecastView view, ShadecastMap map)
{
    const float2 _e3 = shadecast_texel_size(receiver, view);
    float texel = max(_e3.x, _e3.y);
    float derived = (((0.125 * texel) + receiver.rounding_error) + (2.0 * map.caster_rounding));
    float _e18 = shadecast_globals.bias.y;
    bool _e21 = SHADECAST_HAS_SLOPE_BIAS;
    return (_e21 ? derived : (_e18 * texel));
}

float shadecast_slope_bias(ShadecastReceiver receiver_1, ShadecastView view_1, ShadecastMap map_1)
{
    bool _e4 = SHADECAST_READS_ONE_TEXEL;
    float kernel_radius = ((_e4 ? 0.5 : 1.0) + 0.03125);
    float facing = (receiver_1.perspective ? -(dot(receiver_1.normal, receiver_1.point_)) : -(receiver_1.normal.z));
    float least_facing = (receiver_1.perspective ? 1e-20 : 0.02);
    float rise = (((kernel_radius * abs(map_1.scale)) * dot(abs(receiver_1.normal.xy), ((1.0).xx / view_1.scale))) / max(facing, least_facing));
    float _e41 = shadecast_globals.depth_step;
    return (min(rise, 1.0) + (2.0 * _e41));
}

float shadecast_angle_bias(ShadecastReceiver receiver_2)
{
    float cosine = (receiver_2.perspective ? -(dot(receiver_2.normal, normalize(receiver_2.point_))) : -(receiver_2.normal.z));
    float _e14 = shadecast_globals.bias.x;
    return -(clamp((_e14 / max(acos(saturate(cosine)), 1e-6)), 0.0, 0.1));
}

float shadecast_depth_bias(ShadecastReceiver receiver_3, ShadecastView view_2, ShadecastMap map_2)
{
    float bias = (float)0;
    float _e6 = shadecast_globals.bias.x;
    bias = _e6;
    bool _e9 = SHADECAST_HAS_SLOPE_BIAS;
    [branch] if (_e9) {
        const float _e10 = shadecast_slope_bias(receiver_3, view_2, map_2);
        bias = _e10;
    } else {
        bool _e12 = SHADECAST_HAS_ANGLE_BIAS;
        [branch] if (_e12) {
            const float _e13 = shadecast_angle_bias(receiver_3);
            bias = _e13;
        }
    }
    float _e14 = bias;
    return _e14;
}
