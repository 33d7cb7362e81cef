// Generated from shadecast's `rays/trace.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastTraversal {
    uint tlas_node;
    uint blas_node;
    int _pad2_0;
    int _pad2_1;
    float3 world_origin;
    int _pad3_0;
    float3 world_inverse;
    int _pad4_0;
    ShadecastMeshRay local;
    uint triangle_;
    int _pad6_0;
    int _pad6_1;
    int _pad6_2;
    uint4 a;
    uint4 b;
    uint4 c;
    float3 weights;
    int _end_pad_0;
};

void shadecast_next_caster(ShadecastRay ray, inout ShadecastTraversal walk)
{
    uint caster = 0u;
    [loop] while(true) {
        uint _e5 = walk.tlas_node;
        uint _e8 = caster;
        [branch] if (((_e5 != 0u) & (_e8 == 0u))) {
        } else {
            break;
        }
        {
            uint node = walk.tlas_node;
            const uint4 _e14 = shadecast_geometry_texel(node);
            const uint4 _e17 = shadecast_geometry_texel((node + 1u));
            float3 _e19 = walk.world_origin;
            float3 _e21 = walk.world_inverse;
            const bool _e23 = shadecast_meets_box(_e14, _e17, _e19, _e21, ray.t_max);
            caster = ((_e23 & all((((_e17.w).xx & ray.layers) != (0u).xx))) ? node : 0u);
            walk.tlas_node = ((_e23 & (_e17.w == 0u)) ? (node + 2u) : _e14.w);
        }
    }
    uint _e44 = caster;
    [branch] if ((_e44 != 0u)) {
        uint _e48 = caster;
        const ShadecastMeshRay _e49 = shadecast_enter_caster(ray, _e48);
        walk.local = _e49;
        uint _e53 = walk.local.blas_root;
        walk.blas_node = _e53;
        return;
    } else {
        return;
    }
}

bool shadecast_next_triangle(ShadecastRay ray_1, inout ShadecastTraversal walk_1)
{
    float3 origin = walk_1.local.origin;
    bool loop_init_4 = true;
    [loop] while(true) {
        [branch] if (!loop_init_4) {
            uint _e30 = walk_1.b.w;
            uint _e34 = walk_1.blas_node;
            [branch] if (((_e30 != 0u) | (_e34 == 0u))) {
                break;
            }
        }
        loop_init_4 = false;
        uint node_1 = walk_1.blas_node;
        const uint4 _e7 = shadecast_geometry_texel(node_1);
        const uint4 _e10 = shadecast_geometry_texel((node_1 + 1u));
        float3 _e16 = walk_1.local.inverse;
        const bool _e18 = shadecast_meets_box(_e7, _e10, origin, _e16, ray_1.t_max);
        bool descends = ((_e10.w == 0u) & _e18);
        walk_1.blas_node = (descends ? (node_1 + 2u) : _e7.w);
        walk_1.triangle_ = node_1;
        walk_1.a = _e7;
        walk_1.b = _e10;
    }
    uint _e40 = walk_1.triangle_;
    const uint4 _e43 = shadecast_geometry_texel((_e40 + 2u));
    walk_1.c = _e43;
    uint4 _e45 = walk_1.a;
    float3x3 _e51 = walk_1.local.axes;
    float3 p = mul(_e51, (asfloat(_e45.xyz) - origin));
    uint4 _e54 = walk_1.b;
    float3x3 _e60 = walk_1.local.axes;
    float3 q = mul(_e60, (asfloat(_e54.xyz) - origin));
    uint4 _e63 = walk_1.c;
    float3x3 _e69 = walk_1.local.axes;
    float3 r = mul(_e69, (asfloat(_e63.xyz) - origin));
    const ShadecastCrossing _e72 = shadecast_cross_triangle(p, q, r, ray_1.t_max);
    walk_1.weights = _e72.weights;
    uint _e77 = walk_1.b.w;
    return ((_e77 != 0u) & _e72.is_hit);
}

bool shadecast_next_hit(ShadecastRay ray_2, inout ShadecastTraversal walk_2)
{
    bool is_hit = false;
    [loop] while(true) {
        bool _e4 = is_hit;
        uint _e7 = walk_2.tlas_node;
        uint _e9 = walk_2.blas_node;
        [branch] if ((!(_e4) & ((_e7 | _e9) != 0u))) {
        } else {
            break;
        }
        {
            uint _e15 = walk_2.blas_node;
            [branch] if ((_e15 == 0u)) {
                shadecast_next_caster(ray_2, walk_2);
            }
            [loop] while(true) {
                bool _e18 = is_hit;
                uint _e21 = walk_2.blas_node;
                [branch] if ((!(_e18) & (_e21 != 0u))) {
                } else {
                    break;
                }
                {
                    const bool _e25 = shadecast_next_triangle(ray_2, walk_2);
                    is_hit = _e25;
                }
            }
        }
    }
    bool _e26 = is_hit;
    return _e26;
}

bool shadecast_hit_blocks(ShadecastRay ray_3, ShadecastTraversal walk_3)
{
    bool blocks = (bool)0;
    const bool _e12 = shadecast_is_self_hit(ray_3, walk_3.local, asfloat(walk_3.a.xyz), asfloat(walk_3.b.xyz), asfloat(walk_3.c.xyz));
    blocks = !(_e12);
    bool _e15 = blocks;
    [branch] if ((_e15 & (walk_3.b.w != SHADECAST_OPAQUE))) {
        const bool _e28 = shadecast_is_solid(walk_3.triangle_, walk_3.b.w, asfloat(walk_3.c.w), walk_3.weights);
        blocks = _e28;
    }
    bool _e29 = blocks;
    return _e29;
}

bool shadecast_is_blocked(ShadecastRay ray_4)
{
    ShadecastTraversal walk_4 = (ShadecastTraversal)0;
    bool is_blocked = false;
    uint _e5 = shadecast_globals.tlas_root;
    walk_4.tlas_node = _e5;
    float3 _e10 = shadecast_globals.origin;
    walk_4.world_origin = (ray_4.origin + _e10);
    const float3 _e14 = shadecast_inverse(ray_4.direction);
    walk_4.world_inverse = _e14;
    [loop] while(true) {
        const bool _e17 = shadecast_next_hit(ray_4, walk_4);
        [branch] if (_e17) {
        } else {
            break;
        }
        {
            ShadecastTraversal _e18 = walk_4;
            const bool _e19 = shadecast_hit_blocks(ray_4, _e18);
            is_blocked = _e19;
            bool _e20 = is_blocked;
            [branch] if (_e20) {
                break;
            }
        }
    }
    bool _e21 = is_blocked;
    return _e21;
}
