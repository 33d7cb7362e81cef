// Traversal of a two-level BVH: a top level (TLAS) of casters, and a bottom level (BLAS) of triangles for each
// mesh. shadecast-core's `store/tlas.rs` and `shape/blas.rs` lay out the records.
//
// Each step tests a run of up to four nodes. Their fetches do not wait for each other, so a step takes little longer than
// one node would. Both levels have the same nodes, and leaves that start with three texels: a caster's matrix, or the corners
// of the triangles a b c and a d c, with d in their w. So lanes which run in step share their fetches, whichever level each is at.

// A lane that has a hit waits while the others visit at most this many leaves. More leaves it idle, and less has the wave judge
// hits for fewer lanes at a time. On an NVIDIA H100, stopping so takes a sixth off the rays' time.
const SHADECAST_STRETCH_LEAVES = 4u;

// The state of one ray's walk of the BVH.
struct ShadecastTraversal {
    // The link to follow next, and those that wait their turn.
    next: u32,
    stack: ShadecastStack,
    // For the BLAS: the address of its caster's record, its grid, and the ray in its space.
    caster: u32,
    grid: u32,
    local: ShadecastMeshRay,
    // The link that was followed last.
    link: u32,
    // For each triangle of the leaf, a byte of the rays that cross it. The lowest nonzero byte is the current hit.
    hits: u32,
}

fn shadecast_float_texel(address: u32) -> vec4f {
    return bitcast<vec4f>(shadecast_geometry_texel(address));
}

fn shadecast_leaf_texel(walk: ShadecastTraversal, index: u32) -> vec4f {
    return shadecast_float_texel((walk.link & SHADECAST_ADDRESS) + index);
}

// Follows a link to a run. The first node whose box the ray meets is next, and one link waits for any others.
fn shadecast_test_run(ray: ShadecastRay, on_grid: ShadecastGridRay, walk: ptr<function, ShadecastTraversal>) {
    let run = (*walk).next;
    let first = run & SHADECAST_ADDRESS;
    let a = shadecast_geometry_texel(first);
    let b = shadecast_geometry_texel(first + 1u);
    let c = shadecast_geometry_texel(first + 2u);
    let d = shadecast_geometry_texel(first + 3u);
    let more = run >> SHADECAST_RUN_SHIFT;
    let meets_a = shadecast_meets_box(a, on_grid, ray.t_max);
    let meets_b = shadecast_meets_box(b, on_grid, ray.t_max) & (more > 0u);
    let meets_c = shadecast_meets_box(c, on_grid, ray.t_max) & (more > 1u);
    let meets_d = shadecast_meets_box(d, on_grid, ray.t_max) & (more > 2u);
    let link_b = shadecast_link_in(run, 1u, b);
    let link_c = shadecast_link_in(run, 2u, c);
    let link_d = shadecast_link_in(run, 3u, d);

    // One node waits as its own link, and more as the rest of the run, which is tested again.
    let from_c = select(select(0u, link_d, meets_d), select(link_c, shadecast_rest_of(run, 2u), meets_d), meets_c);
    let from_b = select(from_c, select(link_b, shadecast_rest_of(run, 1u), meets_c | meets_d), meets_b);
    let waiting = select(select(select(0u, link_d, meets_c & meets_d), from_c, meets_b), from_b, meets_a);
    let met = select(select(select(link_d, link_c, meets_c), link_b, meets_b), shadecast_link_in(run, 0u, a), meets_a);
    let meets_any = (meets_a | meets_b) | (meets_c | meets_d);
    (*walk).link = run;
    (*walk).next = select((*walk).stack.upper.x, met, meets_any);
    (*walk).stack = shadecast_shifted((*walk).stack, waiting, !meets_any);
}

// Tests runs until the next link leads to a leaf, or out of this level's BVH.
fn shadecast_descend(ray: ShadecastRay, walk: ptr<function, ShadecastTraversal>) {
    let level = (*walk).next & SHADECAST_IN_BLAS;
    let is_in_blas = level != 0u;
    let local = (*walk).local;
    let origin = select(ray.origin + shadecast_globals.origin, local.origin, is_in_blas);
    let footprint = shadecast_unpack_footprint(select(ray.footprint, local.footprint, is_in_blas));
    let on_grid = shadecast_grid_ray(select(shadecast_globals.tlas_grid, (*walk).grid, is_in_blas), origin, select(ray.direction, local.direction, is_in_blas), footprint);
    loop {
        shadecast_test_run(ray, on_grid, walk);
        continuing {
            break if ((*walk).next & (SHADECAST_LEAF | SHADECAST_IN_BLAS)) != level;
        }
    }
}

// The rays that cross a triangle. Its corners and the footprint are in the space in which the ray is the z axis.
fn shadecast_crossing_rays(ray: ShadecastRay, footprint: ShadecastFootprint, p: vec3f, q: vec3f, r: vec3f) -> u32 {
    var rays: u32;
    if ray.is_packet {
        rays = shadecast_cross_packet(mat3x3f(p, q, r), footprint, ray.convergence, ray.t_max);
    } else {
        rays = u32(shadecast_cross_triangle(p, q, r, ray.t_max));
    }
    return rays;
}

// Follows a link to a leaf: tests its triangles against the `open` rays, or enters its caster.
fn shadecast_visit_leaf(ray: ShadecastRay, open: u32, walk: ptr<function, ShadecastTraversal>) {
    let link = (*walk).next;
    (*walk).link = link;
    let a = shadecast_leaf_texel(*walk, 0u);
    let b = shadecast_leaf_texel(*walk, 1u);
    let c = shadecast_leaf_texel(*walk, 2u);
    var enters = false;
    if (link & SHADECAST_IN_BLAS) != 0u {
        let origin = (*walk).local.origin;
        let axes = shadecast_ray_axes((*walk).local.direction);
        let footprint = shadecast_footprint_in((*walk).local.footprint, axes);
        let p = (a.xyz - origin) * axes;
        let q = (b.xyz - origin) * axes;
        let r = (c.xyz - origin) * axes;
        let s = (vec3f(a.w, b.w, c.w) - origin) * axes;
        let first = shadecast_crossing_rays(ray, footprint, p, q, r);
        let second = shadecast_crossing_rays(ray, footprint, p, s, r);
        (*walk).hits = (first & open) | select(0u, (second & open) << 8u, (link & SHADECAST_PAIR) != 0u);
    } else {
        let rest = shadecast_geometry_texel((link & SHADECAST_ADDRESS) + 3u);
        (*walk).caster = link & SHADECAST_ADDRESS;
        (*walk).grid = rest.y;
        (*walk).local = shadecast_enter_caster(ray, a, b, c);
        (*walk).next = rest.x | SHADECAST_IN_BLAS;
        enters = ((link & SHADECAST_VACANT) == 0u) & shadecast_shares_layers(ray, rest.z);
    }
    (*walk).next = select((*walk).stack.upper.x, (*walk).next, enters);
    (*walk).stack = shadecast_shifted((*walk).stack, 0u, !enters);
}

fn shadecast_walks_on(walk: ptr<function, ShadecastTraversal>) -> bool {
    return ((*walk).hits == 0u) & (((*walk).next & SHADECAST_ADDRESS) != 0u);
}

// Whether the hit is the triangle a d c.
fn shadecast_is_at_second(walk: ShadecastTraversal) -> bool {
    return (walk.hits & SHADECAST_ALL_RAYS) == 0u;
}

// Goes on to the next triangle that any of the `open` rays crosses, or for one stretch if that ends first. Returns whether the
// walk has a hit or more to do.
fn shadecast_walk_stretch(ray: ShadecastRay, open: u32, walk: ptr<function, ShadecastTraversal>) -> bool {
    (*walk).hits &= select(open << 8u, 0u, shadecast_is_at_second(*walk));
    // Lanes test runs until each has a leaf, and then share one visit.
    if shadecast_walks_on(walk) {
        var leaves = 0u;
        loop {
            if (*walk).next < SHADECAST_LEAF {
                shadecast_descend(ray, walk);
            }
            if shadecast_walks_on(walk) & ((*walk).next >= SHADECAST_LEAF) {
                shadecast_visit_leaf(ray, open, walk);
            }
            continuing {
                leaves++;
                break if !shadecast_walks_on(walk) | (leaves == SHADECAST_STRETCH_LEAVES);
            }
        }
    }
    if ((*walk).hits == 0u) & ((*walk).next == SHADECAST_FORGOTTEN) {
        let stack = shadecast_rebuild_stack((*walk).link, (*walk).caster);
        (*walk).next = stack.upper.x;
        (*walk).stack = shadecast_shifted(stack, 0u, true);
    }
    return ((*walk).hits != 0u) | shadecast_walks_on(walk);
}

fn shadecast_start_walk(link: u32) -> ShadecastTraversal {
    var walk: ShadecastTraversal;
    walk.next = link;
    // This direction is never used, but a compiler would warn of a division by 0.
    walk.local.direction = vec3f(1.0);
    walk.stack = shadecast_new_stack();
    return walk;
}
