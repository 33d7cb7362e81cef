// Generated from shadecast's `rays/any_hit.wgsl` by `cargo xtask shaders`. Do not edit.

bool shadecast_hit_blocks(ShadecastRay ray, ShadecastTraversal walk)
{
    bool blocks = (bool)0;
    const float3 _e5 = shadecast_middle_corner(walk);
    const bool _e11 = shadecast_ignores_hit(ray, walk.local, walk.a.xyz, _e5, walk.c.xyz, (walk.hits == 2u));
    blocks = !(_e11);
    bool _e14 = blocks;
    [branch] if ((_e14 & ((walk.link & SHADECAST_CUTOUT) != 0u))) {
        const float3x3 _e21 = shadecast_hit_corners(walk);
        const ShadecastCrossing _e26 = shadecast_cross_triangle(_e21[0], _e21[1], _e21[2], ray.t_max);
        const float2 _e28 = shadecast_hit_uv(walk, _e26.weights);
        const uint4 _e31 = shadecast_geometry_texel(walk.local.mask);
        const float _e33 = shadecast_read_mask(_e31, 0u, _e28);
        blocks = (_e33 >= asfloat(_e31.w));
    }
    bool _e37 = blocks;
    return _e37;
}

bool shadecast_is_blocked(ShadecastRay ray_1)
{
    ShadecastTraversal walk_1 = (ShadecastTraversal)0;
    bool is_blocked = false;
    const ShadecastTraversal _e1 = shadecast_start_walk(ray_1);
    walk_1 = _e1;
    [loop] while(true) {
        const bool _e5 = shadecast_next_hit(ray_1, walk_1);
        [branch] if (_e5) {
        } else {
            break;
        }
        {
            ShadecastTraversal _e6 = walk_1;
            const bool _e7 = shadecast_hit_blocks(ray_1, _e6);
            is_blocked = _e7;
            bool _e8 = is_blocked;
            [branch] if (_e8) {
                break;
            }
        }
    }
    bool _e9 = is_blocked;
    return _e9;
}

float3 shadecast_trace(ShadecastRay ray_2)
{
    const bool _e1 = shadecast_is_blocked(ray_2);
    return (float(!(_e1))).xxx;
}
