// Generated from shadecast's `rays/trace.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastTraversal {
    uint next;
    int _pad1_0;
    int _pad1_1;
    int _pad1_2;
    ShadecastStack stack;
    ShadecastMeshRay local;
    uint link;
    int _pad4_0;
    int _pad4_1;
    int _pad4_2;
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

float4 shadecast_leaf_texel(ShadecastTraversal walk_2, uint index)
{
    const uint4 _e6 = shadecast_geometry_texel(((walk_2.link & SHADECAST_ADDRESS) + index));
    return asfloat(_e6);
}

float2 shadecast_hit_uv(ShadecastTraversal walk_3, float3 weights)
{
    const float4 _e3 = shadecast_leaf_texel(walk_3, 3u);
    const float4 _e5 = shadecast_leaf_texel(walk_3, 4u);
    return (((_e3.xy * weights.x) + (((walk_3.hits == 2u) ? _e5.zw : _e3.zw) * weights.y)) + (_e5.xy * weights.z));
}

ShadecastTraversal shadecast_start_walk(ShadecastRay ray)
{
    ShadecastTraversal walk_4 = (ShadecastTraversal)0;
    uint _e5 = shadecast_globals.tlas_root;
    walk_4.next = _e5;
    const ShadecastStack _e7 = shadecast_new_stack();
    walk_4.stack = _e7;
    ShadecastTraversal _e8 = walk_4;
    const ShadecastTraversal shadecasttraversal = _e8;
    return shadecasttraversal;
}

bool shadecast_walks_on(inout ShadecastTraversal walk_5)
{
    uint _e2 = walk_5.hits;
    uint _e6 = walk_5.next;
    return ((_e2 == 0u) & ((_e6 & SHADECAST_ADDRESS) != 0u));
}

void shadecast_test_run(ShadecastRay ray_1, ShadecastGridRay world, inout ShadecastTraversal walk_6)
{
    uint run = walk_6.next;
    uint first = (run & SHADECAST_ADDRESS);
    const uint4 _e7 = shadecast_geometry_texel(first);
    const uint4 _e10 = shadecast_geometry_texel((first + 1u));
    const uint4 _e13 = shadecast_geometry_texel((first + 2u));
    const uint4 _e16 = shadecast_geometry_texel((first + 3u));
    bool is_in_blas = ((run & SHADECAST_IN_BLAS) != 0u);
    float3 _e25 = walk_6.local.on_grid.origin;
    float3 origin = (is_in_blas ? _e25 : world.origin);
    float3 _e31 = walk_6.local.on_grid.inverse;
    float3 inverse = (is_in_blas ? _e31 : world.inverse);
    uint more = (run >> SHADECAST_RUN_SHIFT);
    const bool _e36 = shadecast_meets_box(_e7, origin, inverse, ray_1.t_max);
    const bool _e38 = shadecast_meets_box(_e10, origin, inverse, ray_1.t_max);
    bool meets_b = (_e38 & (more > 0u));
    const bool _e43 = shadecast_meets_box(_e13, origin, inverse, ray_1.t_max);
    bool meets_c = (_e43 & (more > 1u));
    const bool _e48 = shadecast_meets_box(_e16, origin, inverse, ray_1.t_max);
    bool meets_d = (_e48 & (more > 2u));
    const uint _e53 = shadecast_link_in(run, 1u, _e10);
    const uint _e55 = shadecast_link_in(run, 2u, _e13);
    const uint _e57 = shadecast_link_in(run, 3u, _e16);
    const uint _e61 = shadecast_rest_of(run, 2u);
    uint from_c = (meets_c ? (meets_d ? _e61 : _e55) : (meets_d ? _e57 : 0u));
    const uint _e65 = shadecast_rest_of(run, 1u);
    uint from_b = (meets_b ? ((meets_c | meets_d) ? _e65 : _e53) : from_c);
    uint waiting = (_e36 ? from_b : (meets_b ? from_c : ((meets_c & meets_d) ? _e57 : 0u)));
    const uint _e77 = shadecast_link_in(run, 0u, _e7);
    uint met = (_e36 ? _e77 : (meets_b ? _e53 : (meets_c ? _e55 : _e57)));
    bool meets_any = ((_e36 | meets_b) | (meets_c | meets_d));
    walk_6.link = run;
    uint _e87 = walk_6.stack.upper.x;
    walk_6.next = (meets_any ? met : _e87);
    ShadecastStack _e91 = walk_6.stack;
    const ShadecastStack _e93 = shadecast_shifted(_e91, waiting, !(meets_any));
    walk_6.stack = _e93;
    return;
}

void shadecast_visit_leaf(ShadecastRay ray_2, inout ShadecastTraversal walk_7)
{
    bool enters = false;
    uint link = walk_7.next;
    walk_7.link = link;
    ShadecastTraversal _e5 = walk_7;
    const float4 _e7 = shadecast_leaf_texel(_e5, 0u);
    ShadecastTraversal _e8 = walk_7;
    const float4 _e10 = shadecast_leaf_texel(_e8, 1u);
    ShadecastTraversal _e11 = walk_7;
    const float4 _e13 = shadecast_leaf_texel(_e11, 2u);
    [branch] if (((link & SHADECAST_IN_BLAS) != 0u)) {
        ShadecastMeshRay _e21 = walk_7.local;
        const float3 _e23 = shadecast_across_ray(_e21, _e7.xyz);
        ShadecastMeshRay _e25 = walk_7.local;
        const float3 _e27 = shadecast_across_ray(_e25, _e13.xyz);
        ShadecastMeshRay _e29 = walk_7.local;
        const float3 _e31 = shadecast_across_ray(_e29, _e10.xyz);
        const ShadecastCrossing _e33 = shadecast_cross_triangle(_e23, _e31, _e27, ray_2.t_max);
        ShadecastMeshRay _e35 = walk_7.local;
        const float3 _e40 = shadecast_across_ray(_e35, float3(_e7.w, _e10.w, _e13.w));
        const ShadecastCrossing _e42 = shadecast_cross_triangle(_e23, _e40, _e27, ray_2.t_max);
        walk_7.hits = (uint(_e33.is_hit) | ((_e42.is_hit & ((link & SHADECAST_PAIR) != 0u)) ? 2u : 0u));
    } else {
        const uint4 _e60 = shadecast_geometry_texel(((link & SHADECAST_ADDRESS) + 3u));
        const ShadecastMeshRay _e64 = shadecast_enter_caster(ray_2, _e7, _e10, _e13, _e60, (link & SHADECAST_ADDRESS));
        walk_7.local = _e64;
        walk_7.next = (_e60.x | SHADECAST_IN_BLAS);
        enters = (((link & SHADECAST_VACANT) == 0u) & all((((_e60.z).xx & ray_2.layers) != (0u).xx)));
    }
    uint _e86 = walk_7.stack.upper.x;
    uint _e88 = walk_7.next;
    bool _e89 = enters;
    walk_7.next = (_e89 ? _e88 : _e86);
    ShadecastStack _e93 = walk_7.stack;
    bool _e95 = enters;
    const ShadecastStack _e97 = shadecast_shifted(_e93, 0u, !(_e95));
    walk_7.stack = _e97;
    return;
}

bool shadecast_next_hit(ShadecastRay ray_3, inout ShadecastTraversal walk_8)
{
    uint _e6 = walk_8.hits;
    walk_8.hits = ((_e6 == 3u) ? 2u : 0u);
    uint _e12 = shadecast_globals.tlas_grid;
    float3 _e16 = shadecast_globals.origin;
    const ShadecastGridRay _e19 = shadecast_grid_ray(_e12, (ray_3.origin + _e16), ray_3.direction);
    bool loop_init_5 = true;
    [loop] while(true) {
        [branch] if (!loop_init_5) {
            const bool _e54 = shadecast_walks_on(walk_8);
            [branch] if (!(_e54)) {
                break;
            }
        }
        loop_init_5 = false;
        const bool _e20 = shadecast_walks_on(walk_8);
        [branch] if (_e20) {
            bool loop_init_6 = true;
            [loop] while(true) {
                [branch] if (!loop_init_6) {
                    const bool _e30 = shadecast_walks_on(walk_8);
                    [branch] if (!(_e30)) {
                        break;
                    }
                }
                loop_init_6 = false;
                uint _e22 = walk_8.next;
                [branch] if ((_e22 < SHADECAST_LEAF)) {
                    bool loop_init_7 = true;
                    [loop] while(true) {
                        [branch] if (!loop_init_7) {
                            uint _e26 = walk_8.next;
                            [branch] if ((_e26 >= SHADECAST_LEAF)) {
                                break;
                            }
                        }
                        loop_init_7 = false;
                        shadecast_test_run(ray_3, _e19, walk_8);
                    }
                }
                const bool _e29 = shadecast_walks_on(walk_8);
                [branch] if (_e29) {
                    shadecast_visit_leaf(ray_3, walk_8);
                }
            }
        }
        uint _e33 = walk_8.hits;
        uint _e37 = walk_8.next;
        [branch] if (((_e33 == 0u) & (_e37 == SHADECAST_FORGOTTEN))) {
            uint _e42 = walk_8.link;
            ShadecastMeshRay _e44 = walk_8.local;
            const uint _e45 = shadecast_caster_address(_e44);
            const ShadecastStack _e46 = shadecast_recall_stack(_e42, _e45);
            walk_8.next = _e46.upper.x;
            const ShadecastStack _e53 = shadecast_shifted(_e46, 0u, true);
            walk_8.stack = _e53;
        }
    }
    walk_8.local.rows = shadecast_ZeroValuefloat3x3();
    walk_8.a = (0.0).xxxx;
    walk_8.b = (0.0).xxxx;
    walk_8.c = (0.0).xxxx;
    uint _e69 = walk_8.hits;
    [branch] if ((_e69 != 0u)) {
        ShadecastTraversal _e73 = walk_8;
        const float4 _e75 = shadecast_leaf_texel(_e73, 0u);
        walk_8.a = _e75;
        ShadecastTraversal _e77 = walk_8;
        const float4 _e79 = shadecast_leaf_texel(_e77, 1u);
        walk_8.b = _e79;
        ShadecastTraversal _e81 = walk_8;
        const float4 _e83 = shadecast_leaf_texel(_e81, 2u);
        walk_8.c = _e83;
        ShadecastMeshRay _e87 = walk_8.local;
        const uint _e88 = shadecast_caster_address(_e87);
        const float3x3 _e89 = shadecast_caster_rows(_e88);
        walk_8.local.rows = _e89;
    }
    uint _e91 = walk_8.hits;
    return (_e91 != 0u);
}
