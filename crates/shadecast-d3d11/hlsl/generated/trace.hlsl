// Generated from shadecast's `rays/trace.wgsl` by `cargo xtask shaders`. Do not edit.

ShadecastHit shadecast_leaf_hit(ShadecastTraversal walk)
{
    const bool _e1 = shadecast_is_at_second(walk);
    const float4 _e3 = shadecast_leaf_texel(walk, 0u);
    const float4 _e5 = shadecast_leaf_texel(walk, 1u);
    const float4 _e7 = shadecast_leaf_texel(walk, 2u);
    const float4 _e9 = shadecast_float_texel(walk.caster);
    const float4 _e14 = shadecast_float_texel((walk.caster + 1u));
    const float4 _e19 = shadecast_float_texel((walk.caster + 2u));
    float3x3 rows = float3x3(_e9.xyz, _e14.xyz, _e19.xyz);
    const uint4 _e25 = shadecast_geometry_texel((walk.caster + 3u));
    uint magnitudes = _e25.w;
    float3x3 corners = float3x3(_e3.xyz, (_e1 ? float3(_e3.w, _e5.w, _e7.w) : _e5.xyz), _e7.xyz);
    uint rays_1 = ((_e1 ? (walk.hits >> 8u) : walk.hits) & SHADECAST_ALL_RAYS);
    const uint4 _e53 = shadecast_geometry_texel((walk.caster + SHADECAST_MASK_TEXEL));
    const ShadecastHit shadecasthit = shadecast_ConstructShadecastHit(rays_1, walk.caster, walk.local, rows, magnitudes, corners, _e1, ((walk.link & SHADECAST_CUTOUT) != 0u), _e53);
    return shadecasthit;
}

bool shadecast_owns_crossing(float3 p, float3 q, float3 r)
{
    bool3 is_off_edge = (float3((q.x * r.y), (r.x * p.y), (p.x * q.y)) != float3((q.y * r.x), (r.y * p.x), (p.y * q.x)));
    float winding = ((((q.x - p.x) * (r.y - p.y)) > ((q.y - p.y) * (r.x - p.x))) ? 1.0 : -1.0);
    float3 across = (float3((r.x - q.x), (p.x - r.x), (q.x - p.x)) * winding);
    float3 up = (float3((r.y - q.y), (p.y - r.y), (q.y - p.y)) * winding);
    return all(((is_off_edge | (up > (0.0).xxx)) | ((up == (0.0).xxx) & (across > (0.0).xxx))));
}

ShadecastAttributes shadecast_leaf_attributes(ShadecastTraversal walk_1, ShadecastHit hit)
{
    float3x4 colors = (float3x4)0;
    float3 volume = (0.0).xxx;
    const float4 _e3 = shadecast_leaf_texel(walk_1, 3u);
    const float4 _e5 = shadecast_leaf_texel(walk_1, 4u);
    float2 middle = (hit.is_reversed ? _e5.zw : _e3.zw);
    const float3x4 _e10 = shadecast_no_colors();
    colors = _e10;
    bool _e16 = SHADECAST_HAS_GLASS;
    [branch] if ((_e16 & ((hit.header.z & SHADECAST_TINTED) != 0u))) {
        const float4 _e25 = shadecast_leaf_texel(walk_1, 5u);
        const float4 _e30 = shadecast_leaf_texel(walk_1, (hit.is_reversed ? 8u : 6u));
        const float4 _e32 = shadecast_leaf_texel(walk_1, 7u);
        colors = float3x4(_e25, _e30, _e32);
        bool _e35 = SHADECAST_HAS_VOLUMES;
        [branch] if (_e35) {
            const float4 _e39 = shadecast_float_texel((walk_1.caster + SHADECAST_VOLUME_TEXEL));
            volume = _e39.xyz;
        }
    }
    float3x4 _e49 = colors;
    float3 _e50 = volume;
    const ShadecastAttributes shadecastattributes = shadecast_ConstructShadecastAttributes(float3(_e3.x, middle.x, _e5.x), float3(_e3.y, middle.y, _e5.y), _e49, _e50);
    return shadecastattributes;
}

void shadecast_take_hit(ShadecastRay ray, ShadecastTraversal walk_2, ShadecastHit hit_1, inout ShadecastTally tally)
{
    uint rays = (uint)0;
    const ShadecastFacet _e4 = shadecast_facet(ray, hit_1);
    const uint _e5 = shadecast_hindered_rays(ray, hit_1, _e4);
    uint _e7 = tally.open;
    rays = (_e5 & _e7);
    uint _e11 = rays;
    bool _e15 = SHADECAST_HAS_VOLUMES;
    [branch] if ((hit_1.has_mask & ((_e11 != 0u) | _e15))) {
        bool _e19 = SHADECAST_HAS_GLASS;
        bool may_count_twice = ((_e19 & !(ray.is_packet)) & ((hit_1.header.z & SHADECAST_TINTED) != 0u));
        const bool _e37 = shadecast_owns_crossing(_e4.corners[0], _e4.corners[1], _e4.corners[2]);
        bool counts = (!(may_count_twice) | _e37);
        const ShadecastAttributes _e39 = shadecast_leaf_attributes(walk_2, hit_1);
        uint _e41 = rays;
        const uint _e46 = shadecast_pass_mask(ray, hit_1, _e4, _e39, (counts ? _e41 : 0u), (counts ? hit_1.rays : 0u), tally);
        rays = _e46;
    }
    uint _e47 = rays;
    shadecast_stop(ray, hit_1, _e4, _e47, tally);
    return;
}

ShadecastTally shadecast_trace(ShadecastRay ray_1)
{
    ShadecastTraversal walk_3 = (ShadecastTraversal)0;
    ShadecastTally tally_1 = (ShadecastTally)0;
    uint _e3 = shadecast_globals.tlas_root;
    const ShadecastTraversal _e4 = shadecast_start_walk(_e3);
    walk_3 = _e4;
    const ShadecastTally _e6 = shadecast_new_tally(ray_1);
    tally_1 = _e6;
    [loop] while(true) {
        ShadecastTally _e8 = tally_1;
        const uint _e9 = shadecast_live_rays(_e8);
        const bool _e10 = shadecast_walk_stretch(ray_1, _e9, walk_3);
        [branch] if (_e10) {
        } else {
            break;
        }
        {
            ShadecastTraversal _e11 = walk_3;
            const ShadecastHit _e12 = shadecast_leaf_hit(_e11);
            [branch] if ((_e12.rays != 0u)) {
                ShadecastTraversal _e16 = walk_3;
                shadecast_take_hit(ray_1, _e16, _e12, tally_1);
            }
            uint _e18 = tally_1.open;
            [branch] if ((_e18 == 0u)) {
                break;
            }
        }
    }
    ShadecastTally _e21 = tally_1;
    const ShadecastTally _e22 = shadecast_after_volumes(ray_1, _e21);
    const ShadecastTally shadecasttally_2 = _e22;
    return shadecasttally_2;
}

ShadecastEvidence shadecast_find_evidence(ShadecastRay ray_2, ShadecastDoubt doubt)
{
    ShadecastTraversal walk_4 = (ShadecastTraversal)0;
    ShadecastRay astray = (ShadecastRay)0;
    ShadecastEvidence evidence = shadecast_ConstructShadecastEvidence(false, false);
    const ShadecastRay _e2 = shadecast_sight_ray(ray_2);
    const uint _e4 = shadecast_caster_of(doubt.sheet);
    const uint4 _e7 = shadecast_geometry_texel((_e4 + 3u));
    const ShadecastTraversal _e11 = shadecast_start_walk((_e7.x | SHADECAST_IN_BLAS));
    walk_4 = _e11;
    walk_4.caster = _e4;
    walk_4.grid = _e7.y;
    const float4 _e17 = shadecast_float_texel(_e4);
    const float4 _e20 = shadecast_float_texel((_e4 + 1u));
    const float4 _e23 = shadecast_float_texel((_e4 + 2u));
    const ShadecastMeshRay _e24 = shadecast_enter_caster(_e2, _e17, _e20, _e23);
    walk_4.local = _e24;
    astray.origin = (1e19).xxx;
    astray.direction = (1.0).xxx;
    astray.t_max = _e2.t_max;
    astray.is_packet = _e2.is_packet;
    [loop] while(true) {
        ShadecastRay _e40 = astray;
        const bool _e42 = shadecast_walk_stretch(_e40, SHADECAST_ALL_RAYS, walk_4);
        [branch] if (_e42) {
        } else {
            break;
        }
        {
            uint _e44 = walk_4.hits;
            [branch] if ((_e44 != 0u)) {
                ShadecastEvidence _e47 = evidence;
                ShadecastTraversal _e48 = walk_4;
                const ShadecastHit _e49 = shadecast_leaf_hit(_e48);
                const ShadecastEvidence _e50 = shadecast_with_own_facet(_e47, ray_2, doubt, _e49);
                evidence = _e50;
            }
        }
    }
    ShadecastEvidence _e51 = evidence;
    const ShadecastEvidence shadecastevidence_1 = _e51;
    return shadecastevidence_1;
}
