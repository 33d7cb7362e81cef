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

float3 shadecast_middle_corner(ShadecastTraversal walk)
{
    return ((walk.hits == 2u) ? float3(walk.a.w, walk.b.w, walk.c.w) : walk.b.xyz);
}

float3x3 shadecast_hit_corners(ShadecastTraversal walk_1)
{
    const float3 _e2 = shadecast_middle_corner(walk_1);
    const float3 _e3 = shadecast_across_ray(walk_1.local, _e2);
    const float3 _e7 = shadecast_across_ray(walk_1.local, walk_1.a.xyz);
    const float3 _e11 = shadecast_across_ray(walk_1.local, walk_1.c.xyz);
    return float3x3(_e7, _e3, _e11);
}

float2 shadecast_hit_uv(ShadecastTraversal walk_2, float3 weights)
{
    const uint4 _e5 = shadecast_geometry_texel((walk_2.leaf + 4u));
    float4 a_and_b = asfloat(_e5);
    const uint4 _e10 = shadecast_geometry_texel((walk_2.leaf + 5u));
    float4 c_and_d = asfloat(_e10);
    return (((a_and_b.xy * weights.x) + (((walk_2.hits == 2u) ? c_and_d.zw : a_and_b.zw) * weights.y)) + (c_and_d.xy * weights.z));
}

ShadecastTraversal shadecast_start_walk(ShadecastRay ray)
{
    ShadecastTraversal walk_3 = (ShadecastTraversal)0;
    uint _e5 = shadecast_globals.tlas_root;
    walk_3.tlas_node = _e5;
    uint _e9 = shadecast_globals.tlas_grid;
    float3 _e13 = shadecast_globals.origin;
    const ShadecastGridRay _e16 = shadecast_grid_ray(_e9, (ray.origin + _e13), ray.direction);
    walk_3.world = _e16;
    ShadecastTraversal _e17 = walk_3;
    const ShadecastTraversal shadecasttraversal = _e17;
    return shadecasttraversal;
}

bool shadecast_walks_on(inout ShadecastTraversal walk_4)
{
    uint _e2 = walk_4.hits;
    uint _e6 = walk_4.tlas_node;
    uint _e8 = walk_4.blas_node;
    return ((_e2 == 0u) & ((_e6 | _e8) != 0u));
}

bool shadecast_next_leaf(ShadecastRay ray_1, inout ShadecastTraversal walk_5)
{
    bool loop_init_4 = true;
    [loop] while(true) {
        [branch] if (!loop_init_4) {
            uint _e60 = walk_5.link;
            uint _e64 = walk_5.tlas_node;
            uint _e66 = walk_5.blas_node;
            [branch] if (((_e60 >= SHADECAST_LEAF) | ((_e64 | _e66) == 0u))) {
                break;
            }
        }
        loop_init_4 = false;
        uint _e3 = walk_5.blas_node;
        bool is_in_blas = (_e3 != 0u);
        uint _e7 = walk_5.tlas_node;
        uint _e9 = walk_5.blas_node;
        uint address = (is_in_blas ? _e9 : _e7);
        const uint4 _e11 = shadecast_geometry_texel(address);
        float3 _e14 = walk_5.world.origin;
        float3 _e18 = walk_5.local.on_grid.origin;
        float3 origin = (is_in_blas ? _e18 : _e14);
        float3 _e22 = walk_5.world.inverse;
        float3 _e26 = walk_5.local.on_grid.inverse;
        const bool _e29 = shadecast_meets_box(_e11, origin, (is_in_blas ? _e26 : _e22), ray_1.t_max);
        uint skip = ((_e29 & (_e11.w < SHADECAST_LEAF)) ? 1u : (_e11.w & SHADECAST_SKIP));
        uint next = ((skip == 0u) ? 0u : ((address + skip) & SHADECAST_SKIP));
        uint _e48 = walk_5.tlas_node;
        walk_5.tlas_node = (is_in_blas ? _e48 : next);
        walk_5.blas_node = (is_in_blas ? next : 0u);
        walk_5.leaf = address;
        walk_5.link = (_e29 ? _e11.w : 0u);
        walk_5.is_in_blas = is_in_blas;
    }
    uint _e72 = walk_5.link;
    return (_e72 >= SHADECAST_LEAF);
}

void shadecast_visit_leaf(ShadecastRay ray_2, inout ShadecastTraversal walk_6)
{
    uint _e3 = walk_6.leaf;
    const uint4 _e6 = shadecast_geometry_texel((_e3 + 1u));
    float4 a = asfloat(_e6);
    uint _e9 = walk_6.leaf;
    const uint4 _e12 = shadecast_geometry_texel((_e9 + 2u));
    float4 b = asfloat(_e12);
    uint _e15 = walk_6.leaf;
    const uint4 _e18 = shadecast_geometry_texel((_e15 + 3u));
    float4 c = asfloat(_e18);
    bool _e21 = walk_6.is_in_blas;
    [branch] if (_e21) {
        ShadecastMeshRay _e23 = walk_6.local;
        const float3 _e25 = shadecast_across_ray(_e23, a.xyz);
        ShadecastMeshRay _e27 = walk_6.local;
        const float3 _e29 = shadecast_across_ray(_e27, c.xyz);
        ShadecastMeshRay _e31 = walk_6.local;
        const float3 _e33 = shadecast_across_ray(_e31, b.xyz);
        const ShadecastCrossing _e35 = shadecast_cross_triangle(_e25, _e33, _e29, ray_2.t_max);
        ShadecastMeshRay _e37 = walk_6.local;
        const float3 _e42 = shadecast_across_ray(_e37, float3(a.w, b.w, c.w));
        const ShadecastCrossing _e44 = shadecast_cross_triangle(_e25, _e42, _e29, ray_2.t_max);
        uint _e52 = walk_6.link;
        walk_6.hits = (uint(_e35.is_hit) | ((_e44.is_hit & ((_e52 & SHADECAST_PAIR) != 0u)) ? 2u : 0u));
        return;
    } else {
        uint _e61 = walk_6.leaf;
        const uint4 _e64 = shadecast_geometry_texel((_e61 + 4u));
        uint _e67 = walk_6.leaf;
        const ShadecastMeshRay _e68 = shadecast_enter_caster(ray_2, a, b, c, _e64, _e67);
        walk_6.local = _e68;
        walk_6.blas_node = (all((((_e64.z).xx & ray_2.layers) != (0u).xx)) ? _e64.x : 0u);
        return;
    }
}

bool shadecast_next_hit(ShadecastRay ray_3, inout ShadecastTraversal walk_7)
{
    uint _e6 = walk_7.hits;
    walk_7.hits = ((_e6 == 3u) ? 2u : 0u);
    const bool _e10 = shadecast_walks_on(walk_7);
    [branch] if (_e10) {
        bool loop_init_5 = true;
        [loop] while(true) {
            [branch] if (!loop_init_5) {
                const bool _e12 = shadecast_walks_on(walk_7);
                [branch] if (!(_e12)) {
                    break;
                }
            }
            loop_init_5 = false;
            const bool _e11 = shadecast_next_leaf(ray_3, walk_7);
            [branch] if (_e11) {
                shadecast_visit_leaf(ray_3, walk_7);
            }
        }
    }
    walk_7.a = (0.0).xxxx;
    walk_7.b = (0.0).xxxx;
    walk_7.c = (0.0).xxxx;
    uint _e24 = walk_7.hits;
    [branch] if ((_e24 != 0u)) {
        uint _e29 = walk_7.leaf;
        const uint4 _e32 = shadecast_geometry_texel((_e29 + 1u));
        walk_7.a = asfloat(_e32);
        uint _e36 = walk_7.leaf;
        const uint4 _e39 = shadecast_geometry_texel((_e36 + 2u));
        walk_7.b = asfloat(_e39);
        uint _e43 = walk_7.leaf;
        const uint4 _e46 = shadecast_geometry_texel((_e43 + 3u));
        walk_7.c = asfloat(_e46);
    }
    uint _e49 = walk_7.hits;
    return (_e49 != 0u);
}
