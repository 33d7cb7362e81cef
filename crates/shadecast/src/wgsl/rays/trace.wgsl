// Traversal of a two-level BVH: a top level (TLAS) of casters, and a bottom level (BLAS) of triangles for each
// mesh. shadecast-core's `store/tlas.rs` and `shape/blas.rs` lay out the records.
//
// There is no stack. A node's children follow it, and its skip pointer names the node to try if it is missed. Both levels
// have the same nodes, and leaves that start with three texels: a caster's matrix, or the corners of the triangles a b c
// and a d c. So lanes which run in step share their fetches, whichever level each is at.

// How far a ray has got.
struct ShadecastTraversal {
    // The next node at each level, or 0 at its end.
    tlas_node: u32,
    blas_node: u32,
    // For the TLAS, which is in world space.
    world: ShadecastGridRay,
    // For the BLAS.
    local: ShadecastMeshRay,
    // The last leaf that was reached: its address, its link, its level, and its three texels. Corner d is in their w.
    leaf: u32,
    link: u32,
    is_in_blas: bool,
    a: vec4f,
    b: vec4f,
    c: vec4f,
    // A bit for each of its triangles that the ray crosses, and that has not been dealt with. The lowest is the hit.
    hits: u32,
}

// Goes on to the next leaf whose box the ray meets, and returns whether there is one.
fn shadecast_next_leaf(ray: ShadecastRay, walk: ptr<function, ShadecastTraversal>) -> bool {
    loop {
        let is_in_blas = (*walk).blas_node != 0u;
        let address = select((*walk).tlas_node, (*walk).blas_node, is_in_blas);
        let node = shadecast_geometry_texel(address);
        let origin = select((*walk).world.origin, (*walk).local.on_grid.origin, is_in_blas);
        let meets = shadecast_meets_box(node, origin, select((*walk).world.inverse, (*walk).local.on_grid.inverse, is_in_blas), ray.t_max);
        let skip = select(node.w & SHADECAST_SKIP, 1u, meets & (node.w < SHADECAST_LEAF));
        let next = select((address + skip) & SHADECAST_SKIP, 0u, skip == 0u);
        (*walk).tlas_node = select(next, (*walk).tlas_node, is_in_blas);
        (*walk).blas_node = select(0u, next, is_in_blas);
        (*walk).leaf = address;
        (*walk).link = select(0u, node.w, meets);
        (*walk).is_in_blas = is_in_blas;
        continuing {
            break if ((*walk).link >= SHADECAST_LEAF) | (((*walk).tlas_node | (*walk).blas_node) == 0u);
        }
    }
    return (*walk).link >= SHADECAST_LEAF;
}

// Tests the triangles of a leaf of a BLAS, or enters the caster of a leaf of the TLAS.
fn shadecast_visit_leaf(ray: ShadecastRay, walk: ptr<function, ShadecastTraversal>) {
    let a = bitcast<vec4f>(shadecast_geometry_texel((*walk).leaf + 1u));
    let b = bitcast<vec4f>(shadecast_geometry_texel((*walk).leaf + 2u));
    let c = bitcast<vec4f>(shadecast_geometry_texel((*walk).leaf + 3u));
    if (*walk).is_in_blas {
        let p = shadecast_across_ray((*walk).local, a.xyz);
        let r = shadecast_across_ray((*walk).local, c.xyz);
        let first = shadecast_cross_triangle(p, shadecast_across_ray((*walk).local, b.xyz), r, ray.t_max);
        let second = shadecast_cross_triangle(p, shadecast_across_ray((*walk).local, vec3f(a.w, b.w, c.w)), r, ray.t_max);
        (*walk).hits = u32(first.is_hit) | select(0u, 2u, second.is_hit & (((*walk).link & SHADECAST_PAIR) != 0u));
    } else {
        let rest = shadecast_geometry_texel((*walk).leaf + 4u);
        (*walk).local = shadecast_enter_caster(ray, a, b, c, rest, (*walk).leaf);
        (*walk).blas_node = select(0u, rest.x, all((vec2u(rest.z) & ray.layers) != vec2u(0u)));
    }
}

fn shadecast_walks_on(walk: ptr<function, ShadecastTraversal>) -> bool {
    return ((*walk).hits == 0u) & (((*walk).tlas_node | (*walk).blas_node) != 0u);
}

// Goes on to the next triangle that the ray crosses, and returns whether there is one.
fn shadecast_next_hit(ray: ShadecastRay, walk: ptr<function, ShadecastTraversal>) -> bool {
    (*walk).hits = select(0u, 2u, (*walk).hits == 3u);
    if shadecast_walks_on(walk) {
        loop {
            if shadecast_next_leaf(ray, walk) {
                shadecast_visit_leaf(ray, walk);
            }
            continuing {
                break if !shadecast_walks_on(walk);
            }
        }
    }
    // Fetching a hit's corners again keeps twelve registers free for the length of the walk.
    (*walk).a = vec4f(0.0);
    (*walk).b = vec4f(0.0);
    (*walk).c = vec4f(0.0);
    if (*walk).hits != 0u {
        (*walk).a = bitcast<vec4f>(shadecast_geometry_texel((*walk).leaf + 1u));
        (*walk).b = bitcast<vec4f>(shadecast_geometry_texel((*walk).leaf + 2u));
        (*walk).c = bitcast<vec4f>(shadecast_geometry_texel((*walk).leaf + 3u));
    }
    return (*walk).hits != 0u;
}

fn shadecast_start_walk(ray: ShadecastRay) -> ShadecastTraversal {
    var walk: ShadecastTraversal;
    walk.tlas_node = shadecast_globals.tlas_root;
    walk.world = shadecast_grid_ray(shadecast_globals.tlas_grid, ray.origin + shadecast_globals.origin, ray.direction);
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
    let a_and_b = bitcast<vec4f>(shadecast_geometry_texel(walk.leaf + 4u));
    let c_and_d = bitcast<vec4f>(shadecast_geometry_texel(walk.leaf + 5u));
    return a_and_b.xy * weights.x + select(a_and_b.zw, c_and_d.zw, walk.hits == 2u) * weights.y + c_and_d.xy * weights.z;
}
