// Any-hit traversal of a two-level BVH: a top level (TLAS) of casters, and a bottom level (BLAS) of triangles for each
// mesh. shadecast-core's `trace/records.rs` lays out the records.
//
// There is no stack. A node's children follow it, and its skip pointer names the node to try if it is missed. Every
// record starts with (a corner, the skip pointer) and (a corner, its kind), where a kind of 0 is an inner node. A
// caster's kind is its layers.
//
// The loops nest from the rarest work inwards, so that lanes which run in step do each kind of work together.

// How far a ray has got.
struct ShadecastTraversal {
    // The next node at each level, or 0 at its end.
    tlas_node: u32,
    blas_node: u32,
    // For the TLAS, which is in world space.
    world_origin: vec3f,
    world_inverse: vec3f,
    // For the BLAS.
    local: ShadecastMeshRay,
    // The last leaf that was reached: its address, its three texels, and where the ray crosses it.
    triangle: u32,
    a: vec4u,
    b: vec4u,
    c: vec4u,
    weights: vec3f,
}

// Goes on through the TLAS to the next caster whose box the ray meets, and enters its BLAS.
fn shadecast_next_caster(ray: ShadecastRay, walk: ptr<function, ShadecastTraversal>) {
    var caster = 0u;
    while ((*walk).tlas_node != 0u) & (caster == 0u) {
        let node = (*walk).tlas_node;
        let low = shadecast_geometry_texel(node);
        let high = shadecast_geometry_texel(node + 1u);
        let meets = shadecast_meets_box(low, high, (*walk).world_origin, (*walk).world_inverse, ray.t_max);
        caster = select(0u, node, meets & all((vec2u(high.w) & ray.layers) != vec2u(0u)));
        (*walk).tlas_node = select(low.w, node + 2u, meets & (high.w == 0u));
    }
    if caster != 0u {
        (*walk).local = shadecast_enter_caster(ray, caster);
        (*walk).blas_node = (*walk).local.blas_root;
    }
}

// Goes on through the BLAS to its next triangle, or to its end. Returns whether the ray crosses a triangle there.
fn shadecast_next_triangle(ray: ShadecastRay, walk: ptr<function, ShadecastTraversal>) -> bool {
    let origin = (*walk).local.origin;
    loop {
        let node = (*walk).blas_node;
        let a = shadecast_geometry_texel(node);
        let b = shadecast_geometry_texel(node + 1u);
        let descends = (b.w == 0u) & shadecast_meets_box(a, b, origin, (*walk).local.inverse, ray.t_max);
        (*walk).blas_node = select(a.w, node + 2u, descends);
        (*walk).triangle = node;
        (*walk).a = a;
        (*walk).b = b;
        continuing {
            break if ((*walk).b.w != 0u) | ((*walk).blas_node == 0u);
        }
    }
    (*walk).c = shadecast_geometry_texel((*walk).triangle + 2u);
    let p = (bitcast<vec3f>((*walk).a.xyz) - origin) * (*walk).local.axes;
    let q = (bitcast<vec3f>((*walk).b.xyz) - origin) * (*walk).local.axes;
    let r = (bitcast<vec3f>((*walk).c.xyz) - origin) * (*walk).local.axes;
    let crossing = shadecast_cross_triangle(p, q, r, ray.t_max);
    (*walk).weights = crossing.weights;
    return ((*walk).b.w != 0u) & crossing.is_hit;
}

// Goes on to the next triangle that the ray crosses, and returns whether there is one.
fn shadecast_next_hit(ray: ShadecastRay, walk: ptr<function, ShadecastTraversal>) -> bool {
    var is_hit = false;
    while !is_hit & (((*walk).tlas_node | (*walk).blas_node) != 0u) {
        if (*walk).blas_node == 0u {
            shadecast_next_caster(ray, walk);
        }
        while !is_hit & ((*walk).blas_node != 0u) {
            is_hit = shadecast_next_triangle(ray, walk);
        }
    }
    return is_hit;
}

// Whether the triangle that was just hit stops the light.
fn shadecast_hit_blocks(ray: ShadecastRay, walk: ShadecastTraversal) -> bool {
    var blocks = !shadecast_is_self_hit(ray, walk.local, bitcast<vec3f>(walk.a.xyz), bitcast<vec3f>(walk.b.xyz), bitcast<vec3f>(walk.c.xyz));
    if blocks & (walk.b.w != SHADECAST_OPAQUE) {
        blocks = shadecast_is_solid(walk.triangle, walk.b.w, bitcast<f32>(walk.c.w), walk.weights);
    }
    return blocks;
}

fn shadecast_is_blocked(ray: ShadecastRay) -> bool {
    var walk: ShadecastTraversal;
    walk.tlas_node = shadecast_globals.tlas_root;
    walk.world_origin = ray.origin + shadecast_globals.origin;
    walk.world_inverse = shadecast_inverse(ray.direction);
    var is_blocked = false;
    while shadecast_next_hit(ray, &walk) {
        is_blocked = shadecast_hit_blocks(ray, walk);
        if is_blocked {
            break;
        }
    }
    return is_blocked;
}
