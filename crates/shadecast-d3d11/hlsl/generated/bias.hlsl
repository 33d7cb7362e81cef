// Generated from shadecast's `lookup/bias.wgsl` by `cargo xtask shaders`. Do not edit.

float shadecast_snapping_error(float2 slope, float snap)
{
    return (snap * (abs(slope.x) + abs(slope.y)));
}

float shadecast_tolerated_distance(float tolerance, float cosine)
{
    return ((2.0 * tolerance) / max(abs(cosine), 0.05));
}

float shadecast_slope_error(float secant, float2 texel_height)
{
    return (((0.0004 * secant) * secant) * max(texel_height.x, texel_height.y));
}

float shadecast_position_error(float rounding, float interpolation, float caster_rounding, float secant_1, float height_per_z)
{
    return ((((rounding + (0.25 * interpolation)) + (2.0 * caster_rounding)) * secant_1) * height_per_z);
}

float shadecast_format_error(float height, float offset)
{
    float _e4 = shadecast_globals.depth_step;
    return (_e4 + (2.3841858e-7 * (abs(height) + abs(offset))));
}

float shadecast_ray_offset(float3 position, float3 normal)
{
    float3 _e4 = shadecast_globals.eye;
    return (1.1920929e-7 * ((4.0 * distance(position, _e4)) + (2.0 * dot(abs(normal), abs(position)))));
}

float shadecast_rounding_error(float3 position_1, float3 normal_1, float from_light, float from_eye)
{
    return (1.1920929e-7 * (((3.0 * from_light) + (2.0 * from_eye)) + (3.0 * dot(abs(normal_1), abs(position_1)))));
}

float shadecast_interpolation_error(float from_eye_1)
{
    const float _e1 = shadecast_pixel_size(from_eye_1);
    return (0.04 * _e1);
}
