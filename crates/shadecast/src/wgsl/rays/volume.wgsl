// Glass that absorbs along a ray's path through it, by the Beer–Lambert law. A ray that enters at distances a and leaves at
// distances b has the optical depth
//
//     τ = Σ σ b − Σ σ a
//
// and keeps e^(−τ) of its light. So each hit adds one term, and their order does not matter.
//
// A caster's record has σ if its mesh is closed. Any other mesh has −τ for one face there, which only tints that face.

// A packet's rays share one sum, which spares registers: a path changes little across a pixel.
struct ShadecastPaths {
    // The rays that have met a closed volume. Each must go on to meet all of its faces, even once something has stopped it.
    rays: u32,
    depth: vec3f,
    // The sum of σ over the volumes that the rays have entered and not left, which hold the lamp.
    unfinished: vec3f,
}

fn shadecast_count_of(rays: u32) -> f32 {
    return shadecast_sum(vec4f(shadecast_has_rays(rays)) + vec4f(shadecast_has_rays(rays >> 4u)));
}

// Takes all the `rays` that cross a face, even one of the receiver's own, since an excused hit would unbalance the sum.
fn shadecast_cross_volume(before: ShadecastPaths, ray: ShadecastRay, facet: ShadecastFacet, absorption: vec3f, rays: u32) -> ShadecastPaths {
    let count = shadecast_count_of(rays);
    // Distance is linear over a triangle, so the mean ray has the mean distance.
    let start = shadecast_start_of(rays).xy / max(count, 1.0);
    let rise = dot(facet.rise, start);
    let cosine = dot(facet.normal, ray.direction);
    // A ray that starts ahead of the central one loses that lead as they converge on a lamp.
    let spread = 1.0 - shadecast_hit_distance(ray, facet) * ray.convergence;
    let ahead = dot(vec2f(facet.footprint.across.z, facet.footprint.down.z), start) * spread;
    let reached = shadecast_distance_to_plane(facet, facet.above + rise, cosine - rise * ray.convergence, ahead);
    let leaving = absorption * select(-count, count, cosine + facet.above * ray.convergence > 0.0);
    return ShadecastPaths(before.rays | rays, before.depth + leaving * reached, before.unfinished - leaving);
}

// What is left of the light of each of `paths.rays`.
fn shadecast_unabsorbed(paths: ShadecastPaths, ray: ShadecastRay) -> vec3f {
    let depth = paths.depth + max(paths.unfinished, vec3f(0.0)) * select(0.0, ray.t_max, ray.convergence > 0.0);
    return exp(-max(depth, vec3f(0.0)) / max(shadecast_count_of(paths.rays), 1.0));
}
