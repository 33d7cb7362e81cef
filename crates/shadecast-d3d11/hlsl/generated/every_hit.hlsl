// Generated from shadecast's `rays/every_hit.wgsl` by `cargo xtask shaders`. Do not edit.

bool shadecast_owns_crossing(float3 p, float3 q, float3 r)
{
    bool3 is_off_edge = (float3((q.x * r.y), (r.x * p.y), (p.x * q.y)) != float3((q.y * r.x), (r.y * p.x), (p.y * q.x)));
    float winding = ((((q.x - p.x) * (r.y - p.y)) > ((q.y - p.y) * (r.x - p.x))) ? 1.0 : -1.0);
    float3 across = (float3((r.x - q.x), (p.x - r.x), (q.x - p.x)) * winding);
    float3 up = (float3((r.y - q.y), (p.y - r.y), (q.y - p.y)) * winding);
    return all(((is_off_edge | (up > (0.0).xxx)) | ((up == (0.0).xxx) & (across > (0.0).xxx))));
}

float4 shadecast_hit_color(ShadecastTraversal walk, float3 weights)
{
    const float4 _e3 = shadecast_leaf_texel(walk, 5u);
    const float4 _e10 = shadecast_leaf_texel(walk, ((walk.hits == 2u) ? 8u : 6u));
    const float4 _e12 = shadecast_leaf_texel(walk, 7u);
    return ((_e3 + ((_e10 - _e3) * weights.y)) + ((_e12 - _e3) * weights.z));
}

float3 shadecast_hit_transmittance(ShadecastRay ray, ShadecastTraversal walk_1)
{
    float4 color = float4(0.0, 0.0, 0.0, 1.0);
    bool counts = true;
    const float3x3 _e2 = shadecast_hit_corners(walk_1);
    const ShadecastCrossing _e7 = shadecast_cross_triangle(_e2[0], _e2[1], _e2[2], ray.t_max);
    float3 weights_1 = _e7.weights;
    const float2 _e9 = shadecast_hit_uv(walk_1, weights_1);
    const uint4 _e12 = shadecast_geometry_texel(walk_1.local.mask);
    [branch] if (((_e12.z & SHADECAST_TINTED) != 0u)) {
        const float4 _e26 = shadecast_hit_color(walk_1, weights_1);
        color = _e26;
        const bool _e30 = shadecast_owns_crossing(_e2[0], _e2[1], _e2[2]);
        counts = _e30;
    }
    float4 _e33 = color;
    const float3 _e34 = shadecast_let_through(_e12, _e9, _e33);
    bool _e35 = counts;
    return (_e35 ? _e34 : (1.0).xxx);
}

float3 shadecast_trace(ShadecastRay ray_1)
{
    ShadecastTraversal walk_2 = (ShadecastTraversal)0;
    float3 light = (1.0).xxx;
    float3 share = (float3)0;
    const ShadecastTraversal _e1 = shadecast_start_walk(ray_1);
    walk_2 = _e1;
    [loop] while(true) {
        const bool _e6 = shadecast_next_hit(ray_1, walk_2);
        [branch] if (_e6) {
        } else {
            break;
        }
        {
            ShadecastMeshRay _e8 = walk_2.local;
            float4 _e10 = walk_2.a;
            ShadecastTraversal _e12 = walk_2;
            const float3 _e13 = shadecast_middle_corner(_e12);
            float4 _e15 = walk_2.c;
            uint _e18 = walk_2.hits;
            const bool _e21 = shadecast_ignores_hit(ray_1, _e8, _e10.xyz, _e13, _e15.xyz, (_e18 == 2u));
            [branch] if (!(_e21)) {
                share = (0.0).xxx;
                uint _e27 = walk_2.link;
                [branch] if (((_e27 & SHADECAST_CUTOUT) != 0u)) {
                    ShadecastTraversal _e32 = walk_2;
                    const float3 _e33 = shadecast_hit_transmittance(ray_1, _e32);
                    share = _e33;
                }
                float3 _e34 = light;
                float3 _e35 = share;
                light = (_e34 * _e35);
            }
            float3 _e37 = light;
            [branch] if (all((_e37 == (0.0).xxx))) {
                break;
            }
        }
    }
    float3 _e42 = light;
    return _e42;
}
