// A shadow ray, and its test against a box.

struct ShadecastRay {
    // A position, and a unit vector.
    origin: vec3f,
    direction: vec3f,
    t_max: f32,
    // The light's and the camera's. It hits only casters that share one with each.
    layers: vec2u,
    // Of the surface that it leaves, for the self-hit test. If the normal is not known, it leads to the camera.
    normal: vec3f,
    is_normal_known: bool,
    interpolation_error: f32,
}

// 1 / direction. A coordinate of 0 is replaced by one too small to matter, so that no infinity arises.
fn shadecast_inverse(direction: vec3f) -> vec3f {
    let least = 1e-15 * dot(abs(direction), vec3f(1.0));
    return 1.0 / select(direction, vec3f(least), abs(direction) < vec3f(least));
}

// A ray in steps of a grid.
struct ShadecastGridRay {
    origin: vec3f,
    // 1 / direction
    inverse: vec3f,
}

fn shadecast_grid_ray(packed_grid: u32, origin: vec3f, direction: vec3f) -> ShadecastGridRay {
    let grid = shadecast_grid(packed_grid);
    return ShadecastGridRay(shadecast_grid_steps(grid, origin), shadecast_inverse(direction) / grid.steps_per_unit);
}

// How far a distance to a box can be rounded, in steps of its last bit. Each is at least ε / 2 of it.
const SHADECAST_BOX_ROUNDINGS = 16;

// The slab test, against a node's box. The entry is moved back by that, so that no box is
// missed that the exact ray meets (Ize, "Robust BVH Ray Traversal", 2013).
fn shadecast_meets_box(node: vec4u, origin: vec3f, inverse: vec3f, t_max: f32) -> bool {
    let centre = vec3f(bitcast<vec3i>(node.xyz) >> vec3u(10u));
    let half_size = bitcast<vec3f>(((node.xyz & vec3u(1023u)) << vec3u(18u)) + vec3u(SHADECAST_BITS_OF_ONE));
    let middle = (centre - origin) * inverse;
    // As integers, positive floats keep their order and negative ones are all less, and no care is taken of NaNs (Aila, Laine
    // and Karras, "Understanding the Efficiency of Ray Traversal on GPUs: Kepler and Fermi Addendum", 2012).
    let enter = bitcast<vec3i>(middle - half_size * abs(inverse));
    let leave = bitcast<vec3i>(middle + half_size * abs(inverse));
    let overlap = max(max(enter.x, enter.y), max(enter.z, 0)) - SHADECAST_BOX_ROUNDINGS <= min(min(leave.x, leave.y), min(leave.z, bitcast<i32>(t_max)));
    return overlap | ((node.w & SHADECAST_UNBOUNDED) != 0u);
}
