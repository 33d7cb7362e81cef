// Generated from shadecast's `rays/triangle.wgsl` by `cargo xtask shaders`. Do not edit.

float3x3 shadecast_ray_axes(float3 direction)
{
    float3 size = abs(direction);
    float3 y_or_z = ((size.y > size.z) ? float3(0.0, 1.0, 0.0) : float3(0.0, 0.0, 1.0));
    float3 longest = ((size.x > max(size.y, size.z)) ? float3(1.0, 0.0, 0.0) : y_or_z);
    float3 along = (longest / (dot(longest, direction)).xxx);
    return float3x3((longest.zxy - (along * dot(longest.zxy, direction))), (longest.yzx - (along * dot(longest.yzx, direction))), along);
}

bool shadecast_cross_triangle(float3 p, float3 q, float3 r, float t_max)
{
    float3 left = float3((q.x * r.y), (r.x * p.y), (p.x * q.y));
    float3 right = float3((q.y * r.x), (r.y * p.x), (p.y * q.x));
    bool is_inside = (all((left >= right)) | all((left <= right)));
    float3 areas = (left - right);
    float area = ((areas.x + areas.y) + areas.z);
    float t = dot((areas / (area).xxx), float3(p.z, q.z, r.z));
    return (((is_inside & (area != 0.0)) & (t > 0.0)) & (t < t_max));
}
