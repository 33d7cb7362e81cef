// Generated from shadecast's `rays/packet.wgsl` by `cargo xtask shaders`. Do not edit.

static const uint SHADECAST_ALL_RAYS = 255u;

static const float4 SHADECAST_FIRST_X = float4(-0.4375, -0.3125, -0.1875, -0.0625);

static const float4 SHADECAST_FIRST_Y = float4(0.1875, -0.4375, -0.0625, 0.4375);

static const float4 SHADECAST_LAST_X = float4(0.0625, 0.1875, 0.3125, 0.4375);

static const float4 SHADECAST_LAST_Y = float4(0.0625, -0.3125, 0.3125, -0.1875);

uint shadecast_rays_of(ShadecastRay ray)
{
    return (ray.is_packet ? SHADECAST_ALL_RAYS : 1u);
}

float3 shadecast_homogeneous(float3 point_, float convergence, float w_at_zero)
{
    return float3(point_.xy, (w_at_zero - (point_.z * convergence)));
}

float3 shadecast_edge_function(float3 q, float3 r, ShadecastFootprint footprint, float inside)
{
    float3 edge = (cross(q, r) * inside);
    return float3(dot(edge, footprint.across), dot(edge, footprint.down), (edge.z + (1.1920929e-7 * abs((q.x * r.y)))));
}

float3x3 shadecast_edge_functions(float3x3 corners, ShadecastFootprint footprint_1, float convergence_1, float inside_1)
{
    const float3 _e6 = shadecast_homogeneous(corners[0], convergence_1, 1.0);
    const float3 _e9 = shadecast_homogeneous(corners[1], convergence_1, 1.0);
    const float3 _e12 = shadecast_homogeneous(corners[2], convergence_1, 1.0);
    const float3 _e15 = shadecast_homogeneous(footprint_1.across, convergence_1, 0.0);
    const float3 _e18 = shadecast_homogeneous(footprint_1.down, convergence_1, 0.0);
    ShadecastFootprint sides = shadecast_ConstructShadecastFootprint(_e15, _e18);
    const float3 _e20 = shadecast_edge_function(_e9, _e12, sides, inside_1);
    const float3 _e21 = shadecast_edge_function(_e12, _e6, sides, inside_1);
    const float3 _e22 = shadecast_edge_function(_e6, _e9, sides, inside_1);
    return float3x3(_e20, _e21, _e22);
}

float4 shadecast_at_first_rays(float3 terms)
{
    return ((SHADECAST_FIRST_X * terms.x) + ((SHADECAST_FIRST_Y * terms.y) + (terms.z).xxxx));
}

float4 shadecast_at_last_rays(float3 terms_1)
{
    return ((SHADECAST_LAST_X * terms_1.x) + ((SHADECAST_LAST_Y * terms_1.y) + (terms_1.z).xxxx));
}

uint shadecast_rays_where(bool4 first, bool4 last)
{
    uint4 bits_1 = ((uint4(first) * uint4(1u, 2u, 4u, 8u)) | (uint4(last) * uint4(16u, 32u, 64u, 128u)));
    return ((bits_1.x | bits_1.y) | (bits_1.z | bits_1.w));
}

uint shadecast_cross_packet(float3x3 corners_1, ShadecastFootprint footprint_2, float convergence_2, float t_max)
{
    float4 first_1 = (float4)0;
    float4 last_1 = (float4)0;
    float3 normal = cross((corners_1[1] - corners_1[0]), (corners_1[2] - corners_1[0]));
    float offset = dot(normal, corners_1[0]);
    float inside_2 = sign((normal.z - (offset * convergence_2)));
    const float3x3 _e17 = shadecast_edge_functions(corners_1, footprint_2, convergence_2, inside_2);
    float3 depth = (float3(-(dot(normal, footprint_2.across)), -(dot(normal, footprint_2.down)), offset) * inside_2);
    const float4 _e26 = shadecast_at_first_rays(depth);
    first_1 = _e26;
    const float4 _e28 = shadecast_at_last_rays(depth);
    last_1 = _e28;
    float4 _e30 = first_1;
    const float4 _e32 = shadecast_at_first_rays(_e17[0]);
    first_1 = min(_e30, _e32);
    float4 _e34 = last_1;
    const float4 _e36 = shadecast_at_last_rays(_e17[0]);
    last_1 = min(_e34, _e36);
    float4 _e38 = first_1;
    const float4 _e40 = shadecast_at_first_rays(_e17[1]);
    first_1 = min(_e38, _e40);
    float4 _e42 = last_1;
    const float4 _e44 = shadecast_at_last_rays(_e17[1]);
    last_1 = min(_e42, _e44);
    float4 _e46 = first_1;
    const float4 _e48 = shadecast_at_first_rays(_e17[2]);
    first_1 = min(_e46, _e48);
    float4 _e50 = last_1;
    const float4 _e52 = shadecast_at_last_rays(_e17[2]);
    last_1 = min(_e50, _e52);
    bool is_before_end = ((((depth.z - (0.5 * (abs(depth.x) + abs(depth.y)))) / t_max) < (normal.z * inside_2)) | (max(max(corners_1[0].z, corners_1[1].z), corners_1[2].z) < t_max));
    float4 _e78 = first_1;
    float4 _e82 = last_1;
    const uint _e86 = shadecast_rays_where((_e78 > (0.0).xxxx), (_e82 > (0.0).xxxx));
    return (is_before_end ? _e86 : 0u);
}

uint shadecast_rays_under(float3 terms_2)
{
    const float4 _e1 = shadecast_at_first_rays(terms_2);
    const float4 _e5 = shadecast_at_last_rays(terms_2);
    const uint _e9 = shadecast_rays_where((_e1 < (0.0).xxxx), (_e5 < (0.0).xxxx));
    return _e9;
}

bool4 shadecast_has_rays(uint rays)
{
    return (((rays).xxxx & uint4(1u, 2u, 4u, 8u)) != (0u).xxxx);
}

float3 shadecast_start_of(uint ray_1)
{
    const bool4 _e1 = shadecast_has_rays(ray_1);
    float4 first_2 = float4(_e1);
    const bool4 _e5 = shadecast_has_rays((ray_1 >> 4u));
    float4 last_2 = float4(_e5);
    return float3((dot(first_2, SHADECAST_FIRST_X) + dot(last_2, SHADECAST_LAST_X)), (dot(first_2, SHADECAST_FIRST_Y) + dot(last_2, SHADECAST_LAST_Y)), 1.0);
}

uint shadecast_lowest_bit(uint bits)
{
    return (bits & (~(bits) + 1u));
}

ShadecastRay shadecast_next_packet(ShadecastRay packet, uint index, uint count)
{
    ShadecastRay ray_2 = (ShadecastRay)0;
    ray_2 = packet;
    const ShadecastFootprint _e5 = shadecast_unpack_footprint(packet.footprint);
    const uint3 _e16 = shadecast_pack_footprint(shadecast_ConstructShadecastFootprint(_e5.down, (_e5.across * ((index == 3u) ? 1.0 : -1.0))));
    ray_2.footprint = _e16;
    float3 _e18 = ray_2.origin;
    ray_2.origin = (_e18 + ((_e5.across + _e5.down) / ((8.0 * float(count))).xxx));
    ShadecastRay _e28 = ray_2;
    const ShadecastRay shadecastray_2 = _e28;
    return shadecastray_2;
}
