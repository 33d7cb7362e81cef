// A shadow ray, and its test against a box.

struct ShadecastRay {
    // A position, and a unit vector.
    origin: vec3f,
    direction: vec3f,
    t_max: f32,
    // The light's and the camera's. It hits only casters that share one with each.
    layers: vec2u,
    // Of the surface that it leaves, for the self-hit test.
    normal: vec3f,
    interpolation_error: f32,
}

// 1 / direction. A coordinate of 0 is replaced by one too small to matter, so that no infinity arises.
fn shadecast_inverse(direction: vec3f) -> vec3f {
    let least = 1e-15 * dot(abs(direction), vec3f(1.0));
    return 1.0 / select(direction, vec3f(least), abs(direction) < vec3f(least));
}

// The slab test. Each distance takes three roundings, so the exit is moved out by more than twice that, and no box is
// missed that the exact ray meets (Ize, "Robust BVH Ray Traversal", 2013).
fn shadecast_meets_box(low: vec4u, high: vec4u, origin: vec3f, inverse: vec3f, t_max: f32) -> bool {
    let a = (bitcast<vec3f>(low.xyz) - origin) * inverse;
    let b = (bitcast<vec3f>(high.xyz) - origin) * inverse;
    let enter = min(a, b);
    let leave = max(a, b);
    return max(max(enter.x, enter.y), max(enter.z, 0.0)) <= min(min(leave.x, leave.y), min(leave.z, t_max)) * (1.0 + 8.0 * SHADECAST_EPSILON);
}
