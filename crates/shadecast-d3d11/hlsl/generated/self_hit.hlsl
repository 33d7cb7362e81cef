// Generated from shadecast's `rays/self_hit.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastHit {
    uint rays;
    uint caster;
    int _pad2_0;
    int _pad2_1;
    ShadecastMeshRay local;
    row_major float3x3 rows;
    int _pad4_0;
    uint magnitudes;
    int _pad5_0;
    int _pad5_1;
    int _pad5_2;
    row_major float3x3 corners;
    int _pad6_0;
    bool is_reversed;
    bool has_mask;
    int _pad8_0;
    int _pad8_1;
    int _pad8_2;
    uint4 header;
};

ShadecastHit shadecast_ConstructShadecastHit(uint arg0, uint arg1, ShadecastMeshRay arg2, float3x3 arg3, uint arg4, float3x3 arg5, bool arg6, bool arg7, uint4 arg8) {
    ShadecastHit ret = (ShadecastHit)0;
    ret.rays = arg0;
    ret.caster = arg1;
    ret.local = arg2;
    ret.rows = arg3;
    ret.magnitudes = arg4;
    ret.corners = arg5;
    ret.is_reversed = arg6;
    ret.has_mask = arg7;
    ret.header = arg8;
    return ret;
}

struct ShadecastFacet {
    float3 normal;
    float above;
    float2 rise;
    float rounding;
    float projection_error;
    float pixels_wide;
    int _pad6_0;
    int _pad6_1;
    int _pad6_2;
    row_major float3x3 corners;
    int _pad7_0;
    ShadecastFootprint footprint;
};

float shadecast_apparent_width(float3 first, float3 second, float3x3 rows, float3 sight)
{
    float3 across = cross(mul(rows, sight), first);
    return (abs(dot(across, second)) / max((length(mul(across, rows)) + length(mul(cross(mul(rows, sight), second), rows))), 1e-30));
}

float3 shadecast_to_viewer(ShadecastRay ray)
{
    const float3 _e2 = shadecast_to_eye(ray.origin);
    return ((ray.is_given & (dot(_e2, ray.normal) < -0.5)) ? -(_e2) : _e2);
}

float shadecast_pixel_size_at(ShadecastRay ray_1)
{
    return (ray_1.interpolation_error / 0.04);
}

ShadecastFacet shadecast_facet(ShadecastRay ray_2, ShadecastHit hit)
{
    ShadecastFacet facet = (ShadecastFacet)0;
    const float3 _e8 = shadecast_finished((hit.corners[1] - hit.corners[0]));
    const float3 _e14 = shadecast_finished((hit.corners[2] - hit.corners[0]));
    const float3 _e17 = shadecast_to_viewer(ray_2);
    const float _e18 = shadecast_apparent_width(_e8, _e14, hit.rows, _e17);
    const float _e19 = shadecast_pixel_size_at(ray_2);
    facet.pixels_wide = (_e18 / _e19);
    float3 wound = cross(_e8, _e14);
    const float _e28 = shadecast_length(mul(wound, hit.rows));
    float3 normal_1 = (wound * ((hit.is_reversed ? -1.0 : 1.0) / max(_e28, 1e-30)));
    facet.normal = mul(normal_1, hit.rows);
    const float3 _e39 = shadecast_mesh_magnitude(hit.magnitudes);
    facet.rounding = (4.7683716e-7 * dot(abs(normal_1), _e39));
    float3 a = (hit.corners[0] - hit.local.origin);
    float3 b = (hit.corners[1] - hit.local.origin);
    float3 c = (hit.corners[2] - hit.local.origin);
    facet.above = -(dot(normal_1, a));
    const ShadecastFootprint _e63 = shadecast_unpack_footprint(hit.local.footprint);
    facet.rise = float2(dot(normal_1, _e63.across), dot(normal_1, _e63.down));
    facet.projection_error = ((4.7683716e-7 * dot(max(max(abs(a), abs(b)), abs(c)), (1.0).xxx)) * dot(abs(normal_1), (1.0).xxx));
    const float3x3 _e88 = shadecast_ray_axes(hit.local.direction);
    facet.corners = float3x3(mul(_e88, a), mul(_e88, b), mul(_e88, c));
    const ShadecastFootprint _e97 = shadecast_footprint_in(hit.local.footprint, _e88);
    facet.footprint = _e97;
    ShadecastFacet _e98 = facet;
    const ShadecastFacet shadecastfacet = _e98;
    return shadecastfacet;
}

bool shadecast_may_form_crease(ShadecastRay ray_3, ShadecastFacet facet_1)
{
    ShadecastFootprint footprint = facet_1.footprint;
    const float _e3 = shadecast_pixel_size_at(ray_3);
    float reach = (8.0 * _e3);
    const float3 _e7 = shadecast_unit(footprint.across);
    const float3 _e9 = shadecast_unit(footprint.down);
    float3 plane = cross(_e7, _e9);
    float3 over_plane = mul(facet_1.corners, (plane * sign(plane.z)));
    float3 along = transpose(facet_1.corners)[2];
    bool is_low = (min(min(over_plane.x, over_plane.y), over_plane.z) <= (reach * abs(plane.z)));
    return ((ray_3.is_packet & is_low) & (min(min(along.x, along.y), along.z) < ((0.5 * (abs(footprint.across.z) + abs(footprint.down.z))) + reach)));
}

float shadecast_distance_to_plane(ShadecastFacet facet_2, float above, float cosine, float ahead)
{
    float3 along_1 = transpose(facet_2.corners)[2];
    float to_plane = ((above * ((cosine < 0.0) ? 1.0 : -1.0)) / max(abs(cosine), 1e-6));
    return clamp((ahead + to_plane), min(min(along_1.x, along_1.y), along_1.z), max(max(along_1.x, along_1.y), along_1.z));
}

float shadecast_hit_distance(ShadecastRay ray_4, ShadecastFacet facet_3)
{
    const float _e7 = shadecast_distance_to_plane(facet_3, facet_3.above, dot(facet_3.normal, ray_4.direction), 0.0);
    return _e7;
}

float shadecast_lamp_error(ShadecastRay ray_5, float3 normal)
{
    float to_lamp = (1.0 / max(ray_5.convergence, 1e-30));
    float3 _e9 = shadecast_globals.origin;
    float3 in_world = abs(((_e9 + ray_5.origin) + (ray_5.direction * to_lamp)));
    const float _e27 = shadecast_ray_offset(ray_5.origin, ray_5.normal);
    return ((1.1920929e-7 * ((2.0 * dot(abs(normal), in_world)) + (8.0 * to_lamp))) + _e27);
}

uint shadecast_hindered_rays(ShadecastRay ray_6, ShadecastHit hit_1, ShadecastFacet facet_4)
{
    const bool _e3 = shadecast_may_form_crease(ray_6, facet_4);
    const float3 _e4 = shadecast_to_viewer(ray_6);
    const float _e5 = shadecast_pixel_size_at(ray_6);
    float from_plane = abs(facet_4.above);
    float viewer_side = dot(facet_4.normal, (_e4 + (ray_6.normal * ((ray_6.is_packet & ray_6.is_given) ? 0.6 : 0.0))));
    float light_side = (dot(facet_4.normal, ray_6.direction) + (facet_4.above * ray_6.convergence));
    bool leaves = ((facet_4.above > 0.0) == (light_side > 0.0));
    bool by_rounding = (from_plane <= (facet_4.rounding + (leaves ? facet_4.projection_error : 0.0)));
    bool by_interpolation = (ray_6.is_given & ((from_plane * max(facet_4.pixels_wide, 1.0)) < ray_6.interpolation_error));
    bool is_drawn = (((hit_1.magnitudes & SHADECAST_UNSEEN_BACKS) == 0u) | (viewer_side > 0.0));
    bool shows_lit_side = ((viewer_side > 0.0) == (light_side > 0.0));
    bool is_parallel = (ray_6.is_given & (dot(abs(cross(facet_4.normal, ray_6.normal)), (1.0).xxx) < (0.05 * abs(dot(facet_4.normal, ray_6.normal)))));
    bool is_neighbour = (!(is_parallel) | (facet_4.pixels_wide < 2.0));
    float overlap = (is_neighbour ? ((0.125 * _e5) + (ray_6.is_given ? 0.0 : facet_4.projection_error)) : 0.0);
    float3 heights = float3(facet_4.rise, facet_4.above);
    float uncut = clamp((1.0 / max((16.0 * abs(dot(_e4, ray_6.normal))), 1e-30)), 1.0, 8.0);
    float spread = (_e3 ? (uncut * (abs(heights.x) + abs(heights.y))) : 0.0);
    bool by_hiding = ((is_drawn & shows_lit_side) & (from_plane < (overlap + spread)));
    bool is_own = ((((!(ray_6.is_given) & ray_6.may_be_smooth) & is_drawn) & (from_plane < overlap)) & (abs(dot(facet_4.normal, ray_6.normal)) > 0.7));
    const float _e131 = shadecast_mesh_tolerance(hit_1.header);
    float least_cosine = min(abs(dot(ray_6.normal, ray_6.direction)), abs(dot(facet_4.normal, ray_6.direction)));
    const float _e143 = shadecast_hit_distance(ray_6, facet_4);
    const float _e144 = shadecast_tolerated_distance(_e131, least_cosine);
    bool by_tolerance = ((_e131 > 0.0) & (_e143 < _e144));
    const float _e153 = shadecast_lamp_error(ray_6, facet_4.normal);
    bool holds_lamp = ((ray_6.convergence > 0.0) & (abs(light_side) <= ((facet_4.rounding + _e153) * ray_6.convergence)));
    bool casts_nothing = (((hit_1.magnitudes & SHADECAST_ONE_SIDED) != 0u) & (light_side < 0.0));
    bool is_wall = ((_e3 & !(hit_1.has_mask)) & (facet_4.pixels_wide > 2.0));
    const uint _e175 = shadecast_rays_under((heights * viewer_side));
    uint rays = (hit_1.rays | (((is_wall & is_drawn) & !(shows_lit_side)) ? _e175 : 0u));
    return (((((((by_rounding | by_interpolation) | by_hiding) | is_own) | by_tolerance) | holds_lamp) | casts_nothing) ? 0u : rays);
}
