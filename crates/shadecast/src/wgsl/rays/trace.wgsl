// Traversal of a two-level BVH: a top level (TLAS) of casters, and a bottom level (BLAS) of triangles for each
// mesh. shadecast-core's `store/tlas.rs` and `shape/blas.rs` lay out the records.
//
// Each step tests a run of up to four nodes. Their fetches do not wait for each other, so a step takes little longer than
// one node would. Both levels have the same nodes, and leaves that start with three texels: a caster's matrix, or the corners
// of the triangles a b c and a d c. So lanes which run in step share their fetches, whichever level each is at.

// How far a ray has got.
struct ShadecastTraversal {
    // The link to follow next, and those that wait their turn.
    next: u32,
    stack: ShadecastStack,
    // For the BLAS.
    local: ShadecastMeshRay,
    // The link that was followed last, and its leaf's three texels. Corner d is in their w.
    link: u32,
    a: vec4f,
    b: vec4f,
    c: vec4f,
    // A bit for each of its triangles that the ray crosses, and that has not been dealt with. The lowest is the hit.
    hits: u32,
}

fn shadecast_leaf_texel(walk: ShadecastTraversal, index: u32) -> vec4f {
    return bitcast<vec4f>(shadecast_geometry_texel((walk.link & SHADECAST_ADDRESS) + index));
}

// Follows a link to a run. The first node whose box the ray meets is next, and one link waits for any others.
// `world` is the ray on the grid of the TLAS.
fn shadecast_test_run(ray: ShadecastRay, world: ShadecastGridRay, walk: ptr<function, ShadecastTraversal>) {
    let run = (*walk).next;
    let first = run & SHADECAST_ADDRESS;
    let a = shadecast_geometry_texel(first);
    let b = shadecast_geometry_texel(first + 1u);
    let c = shadecast_geometry_texel(first + 2u);
    let d = shadecast_geometry_texel(first + 3u);
    let is_in_blas = (run & SHADECAST_IN_BLAS) != 0u;
    let origin = select(world.origin, (*walk).local.on_grid.origin, is_in_blas);
    let inverse = select(world.inverse, (*walk).local.on_grid.inverse, is_in_blas);
    let more = run >> SHADECAST_RUN_SHIFT;
    let meets_a = shadecast_meets_box(a, origin, inverse, ray.t_max);
    let meets_b = shadecast_meets_box(b, origin, inverse, ray.t_max) & (more > 0u);
    let meets_c = shadecast_meets_box(c, origin, inverse, ray.t_max) & (more > 1u);
    let meets_d = shadecast_meets_box(d, origin, inverse, ray.t_max) & (more > 2u);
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

// Follows a link to a leaf: tests its triangles, or enters its caster.
fn shadecast_visit_leaf(ray: ShadecastRay, walk: ptr<function, ShadecastTraversal>) {
    let link = (*walk).next;
    (*walk).link = link;
    let a = shadecast_leaf_texel(*walk, 0u);
    let b = shadecast_leaf_texel(*walk, 1u);
    let c = shadecast_leaf_texel(*walk, 2u);
    var enters = false;
    if (link & SHADECAST_IN_BLAS) != 0u {
        let p = shadecast_across_ray((*walk).local, a.xyz);
        let r = shadecast_across_ray((*walk).local, c.xyz);
        let first = shadecast_cross_triangle(p, shadecast_across_ray((*walk).local, b.xyz), r, ray.t_max);
        let second = shadecast_cross_triangle(p, shadecast_across_ray((*walk).local, vec3f(a.w, b.w, c.w)), r, ray.t_max);
        (*walk).hits = u32(first.is_hit) | select(0u, 2u, second.is_hit & ((link & SHADECAST_PAIR) != 0u));
    } else {
        let rest = shadecast_geometry_texel((link & SHADECAST_ADDRESS) + 3u);
        (*walk).local = shadecast_enter_caster(ray, a, b, c, rest, link & SHADECAST_ADDRESS);
        (*walk).next = rest.x | SHADECAST_IN_BLAS;
        enters = ((link & SHADECAST_VACANT) == 0u) & all((vec2u(rest.z) & ray.layers) != vec2u(0u));
    }
    (*walk).next = select((*walk).stack.upper.x, (*walk).next, enters);
    (*walk).stack = shadecast_shifted((*walk).stack, 0u, !enters);
}

fn shadecast_walks_on(walk: ptr<function, ShadecastTraversal>) -> bool {
    return ((*walk).hits == 0u) & (((*walk).next & SHADECAST_ADDRESS) != 0u);
}

// Goes on to the next triangle that the ray crosses, and returns whether there is one.
fn shadecast_next_hit(ray: ShadecastRay, walk: ptr<function, ShadecastTraversal>) -> bool {
    (*walk).hits = select(0u, 2u, (*walk).hits == 3u);
    let world = shadecast_grid_ray(shadecast_globals.tlas_grid, ray.origin + shadecast_globals.origin, ray.direction);
    // Lanes test runs until each has a leaf, and then share one visit. The outermost loop seldom repeats.
    loop {
        if shadecast_walks_on(walk) {
            loop {
                if (*walk).next < SHADECAST_LEAF {
                    loop {
                        shadecast_test_run(ray, world, walk);
                        continuing {
                            break if (*walk).next >= SHADECAST_LEAF;
                        }
                    }
                }
                if shadecast_walks_on(walk) {
                    shadecast_visit_leaf(ray, walk);
                }
                continuing {
                    break if !shadecast_walks_on(walk);
                }
            }
        }
        if ((*walk).hits == 0u) & ((*walk).next == SHADECAST_FORGOTTEN) {
            let stack = shadecast_recall_stack((*walk).link, shadecast_caster_address((*walk).local));
            (*walk).next = stack.upper.x;
            (*walk).stack = shadecast_shifted(stack, 0u, true);
        }
        continuing {
            break if !shadecast_walks_on(walk);
        }
    }
    // Fetching a hit's corners and its caster's matrix again keeps 21 registers free for the length of the walk.
    (*walk).local.rows = mat3x3f();
    (*walk).a = vec4f(0.0);
    (*walk).b = vec4f(0.0);
    (*walk).c = vec4f(0.0);
    if (*walk).hits != 0u {
        (*walk).a = shadecast_leaf_texel(*walk, 0u);
        (*walk).b = shadecast_leaf_texel(*walk, 1u);
        (*walk).c = shadecast_leaf_texel(*walk, 2u);
        (*walk).local.rows = shadecast_caster_rows(shadecast_caster_address((*walk).local));
    }
    return (*walk).hits != 0u;
}

fn shadecast_start_walk(ray: ShadecastRay) -> ShadecastTraversal {
    var walk: ShadecastTraversal;
    walk.next = shadecast_globals.tlas_root;
    walk.stack = shadecast_new_stack();
    return walk;
}

// Corner b or d of the triangle that was just hit.
fn shadecast_middle_corner(walk: ShadecastTraversal) -> vec3f {
    return select(walk.b.xyz, vec3f(walk.a.w, walk.b.w, walk.c.w), walk.hits == 2u);
}

// That triangle's corners, in the space in which the ray is the z axis.
fn shadecast_hit_corners(walk: ShadecastTraversal) -> mat3x3f {
    let middle = shadecast_across_ray(walk.local, shadecast_middle_corner(walk));
    return mat3x3f(shadecast_across_ray(walk.local, walk.a.xyz), middle, shadecast_across_ray(walk.local, walk.c.xyz));
}

fn shadecast_hit_uv(walk: ShadecastTraversal, weights: vec3f) -> vec2f {
    let a_and_b = shadecast_leaf_texel(walk, 3u);
    let c_and_d = shadecast_leaf_texel(walk, 4u);
    return a_and_b.xy * weights.x + select(a_and_b.zw, c_and_d.zw, walk.hits == 2u) * weights.y + c_and_d.xy * weights.z;
}
