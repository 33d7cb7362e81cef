// Generated from shadecast's `rays/walk.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastTraversal {
    uint next;
    int _pad1_0;
    int _pad1_1;
    int _pad1_2;
    ShadecastStack stack;
    uint caster;
    uint grid;
    int _pad4_0;
    int _pad4_1;
    ShadecastMeshRay local;
    uint link;
    uint hits;
    int _end_pad_0;
    int _end_pad_1;
};

static const uint SHADECAST_STRETCH_LEAVES = 4u;

ShadecastTraversal shadecast_start_walk(uint link)
{
    ShadecastTraversal walk = (ShadecastTraversal)0;
    walk.next = link;
    walk.local.direction = (1.0).xxx;
    const ShadecastStack _e8 = shadecast_new_stack();
    walk.stack = _e8;
    ShadecastTraversal _e9 = walk;
    const ShadecastTraversal shadecasttraversal = _e9;
    return shadecasttraversal;
}

bool shadecast_is_at_second(ShadecastTraversal walk_1)
{
    return ((walk_1.hits & SHADECAST_ALL_RAYS) == 0u);
}

bool shadecast_walks_on(inout ShadecastTraversal walk_2)
{
    uint _e2 = walk_2.hits;
    uint _e6 = walk_2.next;
    return ((_e2 == 0u) & ((_e6 & SHADECAST_ADDRESS) != 0u));
}

void shadecast_test_run(ShadecastRay ray, ShadecastGridRay on_grid, inout ShadecastTraversal walk_3)
{
    uint run = walk_3.next;
    uint first = (run & SHADECAST_ADDRESS);
    const uint4 _e7 = shadecast_geometry_texel(first);
    const uint4 _e10 = shadecast_geometry_texel((first + 1u));
    const uint4 _e13 = shadecast_geometry_texel((first + 2u));
    const uint4 _e16 = shadecast_geometry_texel((first + 3u));
    uint more = (run >> SHADECAST_RUN_SHIFT);
    const bool _e20 = shadecast_meets_box(_e7, on_grid, ray.t_max);
    const bool _e22 = shadecast_meets_box(_e10, on_grid, ray.t_max);
    bool meets_b = (_e22 & (more > 0u));
    const bool _e27 = shadecast_meets_box(_e13, on_grid, ray.t_max);
    bool meets_c = (_e27 & (more > 1u));
    const bool _e32 = shadecast_meets_box(_e16, on_grid, ray.t_max);
    bool meets_d = (_e32 & (more > 2u));
    const uint _e37 = shadecast_link_in(run, 1u, _e10);
    const uint _e39 = shadecast_link_in(run, 2u, _e13);
    const uint _e41 = shadecast_link_in(run, 3u, _e16);
    const uint _e45 = shadecast_rest_of(run, 2u);
    uint from_c = (meets_c ? (meets_d ? _e45 : _e39) : (meets_d ? _e41 : 0u));
    const uint _e49 = shadecast_rest_of(run, 1u);
    uint from_b = (meets_b ? ((meets_c | meets_d) ? _e49 : _e37) : from_c);
    uint waiting = (_e20 ? from_b : (meets_b ? from_c : ((meets_c & meets_d) ? _e41 : 0u)));
    const uint _e61 = shadecast_link_in(run, 0u, _e7);
    uint met = (_e20 ? _e61 : (meets_b ? _e37 : (meets_c ? _e39 : _e41)));
    bool meets_any = ((_e20 | meets_b) | (meets_c | meets_d));
    walk_3.link = run;
    uint _e71 = walk_3.stack.upper.x;
    walk_3.next = (meets_any ? met : _e71);
    ShadecastStack _e75 = walk_3.stack;
    const ShadecastStack _e77 = shadecast_shifted(_e75, waiting, !(meets_any));
    walk_3.stack = _e77;
    return;
}

void shadecast_descend(ShadecastRay ray_1, inout ShadecastTraversal walk_4)
{
    uint _e3 = walk_4.next;
    uint level = (_e3 & SHADECAST_IN_BLAS);
    bool is_in_blas = (level != 0u);
    ShadecastMeshRay local = walk_4.local;
    float3 _e13 = shadecast_globals.origin;
    float3 origin = (is_in_blas ? local.origin : (ray_1.origin + _e13));
    const ShadecastFootprint _e20 = shadecast_unpack_footprint((is_in_blas ? local.footprint : ray_1.footprint));
    uint _e23 = shadecast_globals.tlas_grid;
    uint _e25 = walk_4.grid;
    const ShadecastGridRay _e30 = shadecast_grid_ray((is_in_blas ? _e25 : _e23), origin, (is_in_blas ? local.direction : ray_1.direction), _e20);
    bool loop_init_3 = true;
    [loop] while(true) {
        [branch] if (!loop_init_3) {
            uint _e32 = walk_4.next;
            [branch] if (((_e32 & 2415919104u) != level)) {
                break;
            }
        }
        loop_init_3 = false;
        shadecast_test_run(ray_1, _e30, walk_4);
    }
    return;
}

float4 shadecast_float_texel(uint address)
{
    const uint4 _e1 = shadecast_geometry_texel(address);
    return asfloat(_e1);
}

float4 shadecast_leaf_texel(ShadecastTraversal walk_5, uint index)
{
    const float4 _e6 = shadecast_float_texel(((walk_5.link & SHADECAST_ADDRESS) + index));
    return _e6;
}

uint shadecast_crossing_rays(ShadecastRay ray_2, ShadecastFootprint footprint, float3 p, float3 q, float3 r)
{
    uint rays = (uint)0;
    [branch] if (ray_2.is_packet) {
        const uint _e10 = shadecast_cross_packet(float3x3(p, q, r), footprint, ray_2.convergence, ray_2.t_max);
        rays = _e10;
    } else {
        const bool _e12 = shadecast_cross_triangle(p, q, r, ray_2.t_max);
        rays = uint(_e12);
    }
    uint _e14 = rays;
    return _e14;
}

void shadecast_visit_leaf(ShadecastRay ray_3, uint open, inout ShadecastTraversal walk_6)
{
    bool enters = false;
    uint link_1 = walk_6.next;
    walk_6.link = link_1;
    ShadecastTraversal _e6 = walk_6;
    const float4 _e8 = shadecast_leaf_texel(_e6, 0u);
    ShadecastTraversal _e9 = walk_6;
    const float4 _e11 = shadecast_leaf_texel(_e9, 1u);
    ShadecastTraversal _e12 = walk_6;
    const float4 _e14 = shadecast_leaf_texel(_e12, 2u);
    [branch] if (((link_1 & SHADECAST_IN_BLAS) != 0u)) {
        float3 origin_1 = walk_6.local.origin;
        float3 _e26 = walk_6.local.direction;
        const float3x3 _e27 = shadecast_ray_axes(_e26);
        uint3 _e30 = walk_6.local.footprint;
        const ShadecastFootprint _e31 = shadecast_footprint_in(_e30, _e27);
        float3 p_1 = mul(_e27, (_e8.xyz - origin_1));
        float3 q_1 = mul(_e27, (_e11.xyz - origin_1));
        float3 r_1 = mul(_e27, (_e14.xyz - origin_1));
        float3 s = mul(_e27, (float3(_e8.w, _e11.w, _e14.w) - origin_1));
        const uint _e47 = shadecast_crossing_rays(ray_3, _e31, p_1, q_1, r_1);
        const uint _e48 = shadecast_crossing_rays(ray_3, _e31, p_1, s, r_1);
        walk_6.hits = ((_e47 & open) | (((link_1 & SHADECAST_PAIR) != 0u) ? ((_e48 & open) << 8u) : 0u));
    } else {
        const uint4 _e65 = shadecast_geometry_texel(((link_1 & SHADECAST_ADDRESS) + 3u));
        walk_6.caster = (link_1 & SHADECAST_ADDRESS);
        walk_6.grid = _e65.y;
        const ShadecastMeshRay _e72 = shadecast_enter_caster(ray_3, _e8, _e11, _e14);
        walk_6.local = _e72;
        walk_6.next = (_e65.x | SHADECAST_IN_BLAS);
        const bool _e82 = shadecast_shares_layers(ray_3, _e65.z);
        enters = (((link_1 & SHADECAST_VACANT) == 0u) & _e82);
    }
    uint _e88 = walk_6.stack.upper.x;
    uint _e90 = walk_6.next;
    bool _e91 = enters;
    walk_6.next = (_e91 ? _e90 : _e88);
    ShadecastStack _e95 = walk_6.stack;
    bool _e97 = enters;
    const ShadecastStack _e99 = shadecast_shifted(_e95, 0u, !(_e97));
    walk_6.stack = _e99;
    return;
}

bool shadecast_walk_stretch(ShadecastRay ray_4, uint open_1, inout ShadecastTraversal walk_7)
{
    uint leaves = 0u;
    uint _e4 = walk_7.hits;
    ShadecastTraversal _e8 = walk_7;
    const bool _e9 = shadecast_is_at_second(_e8);
    walk_7.hits = (_e4 & (_e9 ? 0u : (open_1 << 8u)));
    const bool _e12 = shadecast_walks_on(walk_7);
    [branch] if (_e12) {
        bool loop_init_5 = true;
        [loop] while(true) {
            [branch] if (!loop_init_5) {
                uint _e26 = leaves;
                leaves = (_e26 + 1u);
                const bool _e28 = shadecast_walks_on(walk_7);
                uint _e30 = leaves;
                [branch] if ((!(_e28) | (_e30 == SHADECAST_STRETCH_LEAVES))) {
                    break;
                }
            }
            loop_init_5 = false;
            uint _e16 = walk_7.next;
            [branch] if ((_e16 < SHADECAST_LEAF)) {
                shadecast_descend(ray_4, walk_7);
            }
            const bool _e19 = shadecast_walks_on(walk_7);
            uint _e21 = walk_7.next;
            [branch] if ((_e19 & (_e21 >= SHADECAST_LEAF))) {
                shadecast_visit_leaf(ray_4, open_1, walk_7);
            }
        }
    }
    uint _e35 = walk_7.hits;
    uint _e39 = walk_7.next;
    [branch] if (((_e35 == 0u) & (_e39 == SHADECAST_FORGOTTEN))) {
        uint _e44 = walk_7.link;
        uint _e46 = walk_7.caster;
        const ShadecastStack _e47 = shadecast_rebuild_stack(_e44, _e46);
        walk_7.next = _e47.upper.x;
        const ShadecastStack _e54 = shadecast_shifted(_e47, 0u, true);
        walk_7.stack = _e54;
    }
    uint _e56 = walk_7.hits;
    const bool _e59 = shadecast_walks_on(walk_7);
    return ((_e56 != 0u) | _e59);
}
