// Stands in for `any_hit.wgsl` in a scene with glass. Each hit multiplies the light, so their order does not matter.

// A ray that passes exactly through an edge crosses both of its triangles, and would be tinted twice. As in a rasteriser's
// top-left rule, the edge belongs to the triangle in which it runs upwards, or level and to the right.
fn shadecast_owns_crossing(p: vec3f, q: vec3f, r: vec3f) -> bool {
    let is_off_edge = vec3f(q.x * r.y, r.x * p.y, p.x * q.y) != vec3f(q.y * r.x, r.y * p.x, p.y * q.x);
    let winding = select(-1.0, 1.0, (q.x - p.x) * (r.y - p.y) > (q.y - p.y) * (r.x - p.x));
    let across = vec3f(r.x - q.x, p.x - r.x, q.x - p.x) * winding;
    let up = vec3f(r.y - q.y, p.y - r.y, q.y - p.y) * winding;
    return all(is_off_edge | (up > vec3f(0.0)) | ((up == vec3f(0.0)) & (across > vec3f(0.0))));
}

fn shadecast_hit_color(walk: ShadecastTraversal, weights: vec3f) -> vec4f {
    let a = shadecast_leaf_texel(walk, 5u);
    let middle = shadecast_leaf_texel(walk, select(6u, 8u, walk.hits == 2u));
    let c = shadecast_leaf_texel(walk, 7u);
    // Written as steps, so that equal colours give exactly their value.
    return a + (middle - a) * weights.y + (c - a) * weights.z;
}

// What the cut-out or glass that was just hit lets through.
fn shadecast_hit_transmittance(ray: ShadecastRay, walk: ShadecastTraversal) -> vec3f {
    let corners = shadecast_hit_corners(walk);
    let weights = shadecast_cross_triangle(corners[0], corners[1], corners[2], ray.t_max).weights;
    let uv = shadecast_hit_uv(walk, weights);
    let header = shadecast_geometry_texel(walk.local.mask);
    var color = vec4f(0.0, 0.0, 0.0, 1.0);
    var counts = true;
    if (header.z & SHADECAST_TINTED) != 0u {
        color = shadecast_hit_color(walk, weights);
        counts = shadecast_owns_crossing(corners[0], corners[1], corners[2]);
    }
    return select(vec3f(1.0), shadecast_let_through(header, uv, color), counts);
}

fn shadecast_trace(ray: ShadecastRay) -> vec3f {
    var walk = shadecast_start_walk(ray);
    var light = vec3f(1.0);
    while shadecast_next_hit(ray, &walk) {
        if !shadecast_ignores_hit(ray, walk.local, walk.a.xyz, shadecast_middle_corner(walk), walk.c.xyz, walk.hits == 2u) {
            var share = vec3f(0.0);
            if (walk.link & SHADECAST_CUTOUT) != 0u {
                share = shadecast_hit_transmittance(ray, walk);
            }
            light *= share;
        }
        if all(light == vec3f(0.0)) {
            break;
        }
    }
    return light;
}
