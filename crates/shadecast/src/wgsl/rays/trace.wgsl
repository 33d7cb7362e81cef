// Casts a ray or a packet through the library's own BVH.

// The triangle that a walk has just hit. Fetching its corners and its caster's record again keeps them out of the walk's registers.
fn shadecast_leaf_hit(walk: ShadecastTraversal) -> ShadecastHit {
    let is_second = shadecast_is_at_second(walk);
    let a = shadecast_leaf_texel(walk, 0u);
    let b = shadecast_leaf_texel(walk, 1u);
    let c = shadecast_leaf_texel(walk, 2u);
    let rows = mat3x3f(shadecast_float_texel(walk.caster).xyz, shadecast_float_texel(walk.caster + 1u).xyz, shadecast_float_texel(walk.caster + 2u).xyz);
    let magnitudes = shadecast_geometry_texel(walk.caster + 3u).w;
    let corners = mat3x3f(a.xyz, select(b.xyz, vec3f(a.w, b.w, c.w), is_second), c.xyz);
    let rays = select(walk.hits, walk.hits >> 8u, is_second) & SHADECAST_ALL_RAYS;
    return ShadecastHit(rays, walk.caster, walk.local, rows, magnitudes, corners, is_second, (walk.link & SHADECAST_CUTOUT) != 0u, shadecast_geometry_texel(walk.caster + SHADECAST_MASK_TEXEL));
}

fn shadecast_leaf_attributes(walk: ShadecastTraversal, hit: ShadecastHit) -> ShadecastAttributes {
    let a_and_b = shadecast_leaf_texel(walk, 3u);
    let c_and_d = shadecast_leaf_texel(walk, 4u);
    let middle = select(a_and_b.zw, c_and_d.zw, hit.is_reversed);
    var colors = shadecast_no_colors();
    var volume = vec3f(0.0);
    if SHADECAST_HAS_GLASS & ((hit.header.z & SHADECAST_TINTED) != 0u) {
        colors = mat3x4f(shadecast_leaf_texel(walk, 5u), shadecast_leaf_texel(walk, select(6u, 8u, hit.is_reversed)), shadecast_leaf_texel(walk, 7u));
        if SHADECAST_HAS_VOLUMES {
            volume = shadecast_float_texel(walk.caster + SHADECAST_VOLUME_TEXEL).xyz;
        }
    }
    return ShadecastAttributes(vec3f(a_and_b.x, middle.x, c_and_d.x), vec3f(a_and_b.y, middle.y, c_and_d.y), colors, volume);
}

// A ray that passes exactly through an edge crosses both of its triangles, and would be tinted twice. As in a rasteriser's
// top-left rule, the edge belongs to the triangle in which it runs upwards, or level and to the right.
fn shadecast_owns_crossing(p: vec3f, q: vec3f, r: vec3f) -> bool {
    let is_off_edge = vec3f(q.x * r.y, r.x * p.y, p.x * q.y) != vec3f(q.y * r.x, r.y * p.x, p.y * q.x);
    let winding = select(-1.0, 1.0, (q.x - p.x) * (r.y - p.y) > (q.y - p.y) * (r.x - p.x));
    let across = vec3f(r.x - q.x, p.x - r.x, q.x - p.x) * winding;
    let up = vec3f(r.y - q.y, p.y - r.y, q.y - p.y) * winding;
    return all(is_off_edge | (up > vec3f(0.0)) | ((up == vec3f(0.0)) & (across > vec3f(0.0))));
}

// Looks for the receiver's own triangles in the caster whose hits are in doubt.
fn shadecast_find_evidence(ray: ShadecastRay, doubt: ShadecastDoubt) -> ShadecastEvidence {
    let sight = shadecast_sight_ray(ray);
    let caster = shadecast_caster_of(doubt.sheet);
    let rest = shadecast_geometry_texel(caster + 3u);
    var walk = shadecast_start_walk(rest.x | SHADECAST_IN_BLAS);
    walk.caster = caster;
    walk.grid = rest.y;
    walk.local = shadecast_enter_caster(sight, shadecast_float_texel(caster), shadecast_float_texel(caster + 1u), shadecast_float_texel(caster + 2u));
    // This walk must stay in the BLAS. For the TLAS it gets a constant ray, which meets nothing and takes no registers.
    var astray: ShadecastRay;
    astray.origin = vec3f(1e19);
    astray.direction = vec3f(1.0);
    astray.t_max = sight.t_max;
    astray.is_packet = sight.is_packet;
    var evidence = ShadecastEvidence(false, false);
    while shadecast_walk_stretch(astray, SHADECAST_ALL_RAYS, &walk) {
        if walk.hits != 0u {
            evidence = shadecast_with_own_facet(evidence, ray, doubt, shadecast_leaf_hit(walk));
        }
    }
    return evidence;
}

fn shadecast_take_hit(ray: ShadecastRay, walk: ShadecastTraversal, hit: ShadecastHit, tally: ptr<function, ShadecastTally>) {
    let facet = shadecast_facet(ray, hit);
    var rays = shadecast_hindered_rays(ray, hit, facet) & (*tally).open;
    if hit.has_mask & ((rays != 0u) | SHADECAST_HAS_VOLUMES) {
        let may_count_twice = SHADECAST_HAS_GLASS & !ray.is_packet & ((hit.header.z & SHADECAST_TINTED) != 0u);
        let counts = !may_count_twice | shadecast_owns_crossing(facet.corners[0], facet.corners[1], facet.corners[2]);
        rays = shadecast_pass_mask(ray, hit, facet, shadecast_leaf_attributes(walk, hit), select(0u, rays, counts), select(0u, hit.rays, counts), tally);
    }
    shadecast_stop(ray, hit, facet, rays, tally);
}

fn shadecast_trace(ray: ShadecastRay) -> ShadecastTally {
    var walk = shadecast_start_walk(shadecast_globals.tlas_root);
    var tally = shadecast_new_tally(ray);
    while shadecast_walk_stretch(ray, shadecast_live_rays(tally), &walk) {
        let hit = shadecast_leaf_hit(walk);
        // The fetches come before the branch, or a compiler starts the hit's sums while it waits for them, in 30 more registers.
        if hit.rays != 0u {
            shadecast_take_hit(ray, walk, hit, &tally);
        }
        if tally.open == 0u {
            break;
        }
    }
    return shadecast_after_volumes(ray, tally);
}
