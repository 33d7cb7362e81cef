// Rays in a scene with no glass, where the first solid hit decides.

// Whether the triangle that was just hit stops the light.
fn shadecast_hit_blocks(ray: ShadecastRay, walk: ShadecastTraversal) -> bool {
    var blocks = !shadecast_ignores_hit(ray, walk.local, walk.a.xyz, shadecast_middle_corner(walk), walk.c.xyz, walk.hits == 2u);
    if blocks & ((walk.link & SHADECAST_CUTOUT) != 0u) {
        let corners = shadecast_hit_corners(walk);
        let uv = shadecast_hit_uv(walk, shadecast_cross_triangle(corners[0], corners[1], corners[2], ray.t_max).weights);
        let header = shadecast_geometry_texel(walk.local.mask);
        blocks = shadecast_read_mask(header, 0u, uv) >= bitcast<f32>(header.w);
    }
    return blocks;
}

fn shadecast_is_blocked(ray: ShadecastRay) -> bool {
    var walk = shadecast_start_walk(ray);
    var is_blocked = false;
    while shadecast_next_hit(ray, &walk) {
        is_blocked = shadecast_hit_blocks(ray, walk);
        if is_blocked {
            break;
        }
    }
    return is_blocked;
}

fn shadecast_trace(ray: ShadecastRay) -> vec3f {
    return vec3f(f32(!shadecast_is_blocked(ray)));
}
