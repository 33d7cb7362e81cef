// Generated from shadecast's `rays/volume.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastPaths {
    uint rays;
    int _pad1_0;
    int _pad1_1;
    int _pad1_2;
    float3 depth;
    int _pad2_0;
    float3 unfinished;
    int _end_pad_0;
};

ShadecastPaths shadecast_ConstructShadecastPaths(uint arg0, float3 arg1, float3 arg2) {
    ShadecastPaths ret = (ShadecastPaths)0;
    ret.rays = arg0;
    ret.depth = arg1;
    ret.unfinished = arg2;
    return ret;
}

float shadecast_count_of(uint rays)
{
    const bool4 _e1 = shadecast_has_rays(rays);
    const bool4 _e5 = shadecast_has_rays((rays >> 4u));
    const float _e8 = shadecast_sum((float4(_e1) + float4(_e5)));
    return _e8;
}

ShadecastPaths shadecast_cross_volume(ShadecastPaths before, ShadecastRay ray, ShadecastFacet facet, float3 absorption, uint rays_1)
{
    const float _e5 = shadecast_count_of(rays_1);
    const float3 _e6 = shadecast_start_of(rays_1);
    float2 start = (_e6.xy / (max(_e5, 1.0)).xx);
    float rise = dot(facet.rise, start);
    float cosine = dot(facet.normal, ray.direction);
    const float _e17 = shadecast_hit_distance(ray, facet);
    float spread = (1.0 - (_e17 * ray.convergence));
    float ahead = (dot(float2(facet.footprint.across.z, facet.footprint.down.z), start) * spread);
    const float _e36 = shadecast_distance_to_plane(facet, (facet.above + rise), (cosine - (rise * ray.convergence)), ahead);
    float3 leaving = (absorption * (((cosine + (facet.above * ray.convergence)) > 0.0) ? _e5 : -(_e5)));
    const ShadecastPaths shadecastpaths = shadecast_ConstructShadecastPaths((before.rays | rays_1), (before.depth + (leaving * _e36)), (before.unfinished - leaving));
    return shadecastpaths;
}

float3 shadecast_unabsorbed(ShadecastPaths paths, ShadecastRay ray_1)
{
    float3 depth = (paths.depth + (max(paths.unfinished, (0.0).xxx) * ((ray_1.convergence > 0.0) ? ray_1.t_max : 0.0)));
    const float _e20 = shadecast_count_of(paths.rays);
    return exp((-(max(depth, (0.0).xxx)) / (max(_e20, 1.0)).xxx));
}
