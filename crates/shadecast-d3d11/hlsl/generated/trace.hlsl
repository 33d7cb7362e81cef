// Generated from shadecast's `rays/trace.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastTraversal {
    uint tlas_node;
    uint blas_node;
    int _pad2_0;
    int _pad2_1;
    ShadecastGridRay world;
    ShadecastMeshRay local;
    uint leaf;
    uint link;
    bool is_in_blas;
    int _pad7_0;
    float4 a;
    float4 b;
    float4 c;
    uint hits;
    int _end_pad_0;
    int _end_pad_1;
    int _end_pad_2;
};

bool shadecast_next_leaf(ShadecastRay ray, inout ShadecastTraversal walk)
{
    bool loop_init_4 = true;
    [loop] while(true) {
        [branch] if (!loop_init_4) {
            uint _e60 = walk.link;
            uint _e64 = walk.tlas_node;
            uint _e66 = walk.blas_node;
            [branch] if (((_e60 >= SHADECAST_LEAF) | ((_e64 | _e66) == 0u))) {
                break;
            }
        }
        loop_init_4 = false;
        uint _e3 = walk.blas_node;
        bool is_in_blas = (_e3 != 0u);
        uint _e7 = walk.tlas_node;
        uint _e9 = walk.blas_node;
        uint address = (is_in_blas ? _e9 : _e7);
        const uint4 _e11 = shadecast_geometry_texel(address);
        float3 _e14 = walk.world.origin;
        float3 _e18 = walk.local.on_grid.origin;
        float3 origin = (is_in_blas ? _e18 : _e14);
        float3 _e22 = walk.world.inverse;
        float3 _e26 = walk.local.on_grid.inverse;
        const bool _e29 = shadecast_meets_box(_e11, origin, (is_in_blas ? _e26 : _e22), ray.t_max);
        uint skip = ((_e29 & (_e11.w < SHADECAST_LEAF)) ? 1u : (_e11.w & SHADECAST_SKIP));
        uint next = ((skip == 0u) ? 0u : ((address + skip) & SHADECAST_SKIP));
        uint _e48 = walk.tlas_node;
        walk.tlas_node = (is_in_blas ? _e48 : next);
        walk.blas_node = (is_in_blas ? next : 0u);
        walk.leaf = address;
        walk.link = (_e29 ? _e11.w : 0u);
        walk.is_in_blas = is_in_blas;
    }
    uint _e72 = walk.link;
    return (_e72 >= SHADECAST_LEAF);
}

void shadecast_visit_leaf(ShadecastRay ray_1, inout ShadecastTraversal walk_1)
{
    uint _e3 = walk_1.leaf;
    const uint4 _e6 = shadecast_geometry_texel((_e3 + 1u));
    float4 a = asfloat(_e6);
    uint _e9 = walk_1.leaf;
    const uint4 _e12 = shadecast_geometry_texel((_e9 + 2u));
    float4 b = asfloat(_e12);
    uint _e15 = walk_1.leaf;
    const uint4 _e18 = shadecast_geometry_texel((_e15 + 3u));
    float4 c = asfloat(_e18);
    bool _e21 = walk_1.is_in_blas;
    [branch] if (_e21) {
        ShadecastMeshRay _e23 = walk_1.local;
        const float3 _e25 = shadecast_across_ray(_e23, a.xyz);
        ShadecastMeshRay _e27 = walk_1.local;
        const float3 _e29 = shadecast_across_ray(_e27, c.xyz);
        ShadecastMeshRay _e31 = walk_1.local;
        const float3 _e33 = shadecast_across_ray(_e31, b.xyz);
        const ShadecastCrossing _e35 = shadecast_cross_triangle(_e25, _e33, _e29, ray_1.t_max);
        ShadecastMeshRay _e37 = walk_1.local;
        const float3 _e42 = shadecast_across_ray(_e37, float3(a.w, b.w, c.w));
        const ShadecastCrossing _e44 = shadecast_cross_triangle(_e25, _e42, _e29, ray_1.t_max);
        uint _e52 = walk_1.link;
        walk_1.hits = (uint(_e35.is_hit) | ((_e44.is_hit & ((_e52 & SHADECAST_PAIR) != 0u)) ? 2u : 0u));
    } else {
        uint _e61 = walk_1.leaf;
        const uint4 _e64 = shadecast_geometry_texel((_e61 + 4u));
        uint _e67 = walk_1.leaf;
        const ShadecastMeshRay _e68 = shadecast_enter_caster(ray_1, a, b, c, _e64, _e67);
        walk_1.local = _e68;
        walk_1.blas_node = (all((((_e64.z).xx & ray_1.layers) != (0u).xx)) ? _e64.x : 0u);
    }
    walk_1.a = a;
    walk_1.b = b;
    walk_1.c = c;
    return;
}

bool shadecast_next_hit(ShadecastRay ray_2, inout ShadecastTraversal walk_2)
{
    uint _e6 = walk_2.hits;
    walk_2.hits = ((_e6 == 3u) ? 2u : 0u);
    [loop] while(true) {
        uint _e11 = walk_2.hits;
        uint _e15 = walk_2.tlas_node;
        uint _e17 = walk_2.blas_node;
        [branch] if (((_e11 == 0u) & ((_e15 | _e17) != 0u))) {
        } else {
            break;
        }
        {
            const bool _e22 = shadecast_next_leaf(ray_2, walk_2);
            [branch] if (_e22) {
                shadecast_visit_leaf(ray_2, walk_2);
            }
        }
    }
    uint _e24 = walk_2.hits;
    return (_e24 != 0u);
}

bool shadecast_hit_blocks(ShadecastRay ray_3, ShadecastTraversal walk_3)
{
    bool blocks = (bool)0;
    bool is_second = (walk_3.hits == 2u);
    float3 middle = (is_second ? float3(walk_3.a.w, walk_3.b.w, walk_3.c.w) : walk_3.b.xyz);
    const bool _e20 = shadecast_is_self_hit(ray_3, walk_3.local, walk_3.a.xyz, middle, walk_3.c.xyz);
    blocks = !(_e20);
    bool _e23 = blocks;
    [branch] if ((_e23 & ((walk_3.link & SHADECAST_CUTOUT) != 0u))) {
        const float3 _e33 = shadecast_across_ray(walk_3.local, walk_3.a.xyz);
        const float3 _e37 = shadecast_across_ray(walk_3.local, walk_3.c.xyz);
        const float3 _e39 = shadecast_across_ray(walk_3.local, middle);
        const ShadecastCrossing _e41 = shadecast_cross_triangle(_e33, _e39, _e37, ray_3.t_max);
        float3 weights = _e41.weights;
        const uint4 _e46 = shadecast_geometry_texel((walk_3.leaf + 4u));
        float4 a_and_b = asfloat(_e46);
        const uint4 _e51 = shadecast_geometry_texel((walk_3.leaf + 5u));
        float4 c_and_d = asfloat(_e51);
        float2 uv = (((a_and_b.xy * weights.x) + ((is_second ? c_and_d.zw : a_and_b.zw) * weights.y)) + (c_and_d.xy * weights.z));
        const uint4 _e68 = shadecast_geometry_texel(walk_3.local.mask);
        const bool _e69 = shadecast_is_solid(_e68, uv);
        blocks = _e69;
    }
    bool _e70 = blocks;
    return _e70;
}

bool shadecast_is_blocked(ShadecastRay ray_4)
{
    ShadecastTraversal walk_4 = (ShadecastTraversal)0;
    bool is_blocked = false;
    uint _e5 = shadecast_globals.tlas_root;
    walk_4.tlas_node = _e5;
    uint _e9 = shadecast_globals.tlas_grid;
    float3 _e13 = shadecast_globals.origin;
    const ShadecastGridRay _e16 = shadecast_grid_ray(_e9, (ray_4.origin + _e13), ray_4.direction);
    walk_4.world = _e16;
    [loop] while(true) {
        const bool _e19 = shadecast_next_hit(ray_4, walk_4);
        [branch] if (_e19) {
        } else {
            break;
        }
        {
            ShadecastTraversal _e20 = walk_4;
            const bool _e21 = shadecast_hit_blocks(ray_4, _e20);
            is_blocked = _e21;
            bool _e22 = is_blocked;
            [branch] if (_e22) {
                break;
            }
        }
    }
    bool _e23 = is_blocked;
    return _e23;
}
