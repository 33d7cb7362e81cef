// Generated from shadecast's `rays/self_hit.wgsl` by `cargo xtask shaders`. Do not edit.

float3 shadecast_line_of_sight(float3 position)
{
    float4x4 _e3 = shadecast_globals.clip_from_position;
    float3 orthographic = transpose(_e3)[2].xyz;
    float3 _e9 = shadecast_globals.eye;
    float _e14 = shadecast_globals.pixel_size.y;
    return normalize(((_e14 > 0.0) ? (position - _e9) : orthographic));
}

float shadecast_apparent_width(float3 first, float3 second, float3x3 rows, float3 sight)
{
    float3 across = cross(mul(rows, sight), first);
    return (abs(dot(across, second)) / max((length(mul(across, rows)) + length(mul(cross(mul(rows, sight), second), rows))), 1e-30));
}

float shadecast_length(float3 v)
{
    float size = max(dot(abs(v), (1.0).xxx), 1e-30);
    return (size * length((v / (size).xxx)));
}

bool shadecast_is_self_hit(ShadecastRay ray, ShadecastMeshRay local, float3 a, float3 b, float3 c, bool can_hide)
{
    float3 normal = cross((b - a), (c - a));
    float above = dot(normal, (local.origin - a));
    float3 world_normal = mul(normal, local.rows);
    const float3 _e15 = shadecast_line_of_sight(ray.origin);
    float pixel_size = (ray.interpolation_error / 0.04);
    const float _e22 = shadecast_apparent_width((b - a), (c - a), local.rows, _e15);
    float pixels_wide = (_e22 / pixel_size);
    float cosine = abs(dot(world_normal, ray.normal));
    bool is_parallel = (ray.is_normal_known & (dot(abs(cross(world_normal, ray.normal)), (1.0).xxx) < (0.05 * cosine)));
    const float3 _e40 = shadecast_mesh_magnitude(local);
    bool by_rounding = (abs(above) <= (4.7683716e-7 * dot(abs(normal), _e40)));
    bool by_interpolation = (is_parallel & ((abs(above) * max(pixels_wide, 1.0)) < (ray.interpolation_error * cosine)));
    float3 to_eye = (_e15 * sign(dot(_e15, ray.normal)));
    bool would_hide = (can_hide & ((above < 0.0) == (dot(world_normal, to_eye) > 0.0)));
    bool leaves = (!(ray.is_normal_known) & ((above > 0.0) == (dot(world_normal, ray.direction) > 0.0)));
    bool is_neighbour = (!(is_parallel) | (pixels_wide < 2.0));
    float3 farthest = max(max(abs((a - local.origin)), abs((b - local.origin))), abs((c - local.origin)));
    float projection_error = (ray.is_normal_known ? 0.0 : ((4.7683716e-7 * dot(farthest, (1.0).xxx)) * dot(abs(normal), (1.0).xxx)));
    const float _e104 = shadecast_length(world_normal);
    float overlap = (((0.125 * pixel_size) * _e104) + projection_error);
    bool by_snapping = ((is_neighbour & (would_hide | leaves)) & (abs(above) < overlap));
    return ((by_rounding | by_interpolation) | by_snapping);
}

bool shadecast_ignores_hit(ShadecastRay ray_1, ShadecastMeshRay local_1, float3 a_1, float3 b_1, float3 c_1, bool is_reversed)
{
    bool is_back = ((dot(cross((b_1 - a_1), (c_1 - a_1)), (local_1.origin - a_1)) > 0.0) != is_reversed);
    uint flags = (is_back ? local_1.magnitudes : 0u);
    const bool _e26 = shadecast_is_self_hit(ray_1, local_1, a_1, b_1, c_1, ((flags & SHADECAST_UNSEEN_BACKS) == 0u));
    return (((flags & SHADECAST_ONE_SIDED) != 0u) | _e26);
}
