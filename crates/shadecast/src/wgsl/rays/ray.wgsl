// A shadow ray or a packet of them, and its test against a box.

struct ShadecastRay {
    // A position, and a unit vector.
    origin: vec3f,
    direction: vec3f,
    t_max: f32,
    // The light's layer bits.
    layers: u32,
    // Whether this ray is the centre of a packet, whose rays start all over the footprint.
    is_packet: bool,
    footprint: vec3u,
    // 1 over the distance to a lamp, at which a packet's rays meet. It is 0 for a sun.
    convergence: f32,
    // The surface that the ray leaves: see `ShadecastSurface` and `ShadecastReceiver`.
    normal: vec3f,
    is_given: bool,
    may_be_smooth: bool,
    interpolation_error: f32,
}

// A ray's footprint has the top half of each float, rounded, which spares registers for the length of a walk.
fn shadecast_pack_footprint(footprint: ShadecastFootprint) -> vec3u {
    return ((bitcast<vec3u>(footprint.across) + 0x8000u) & vec3u(0xffff0000u)) | ((bitcast<vec3u>(footprint.down) + 0x8000u) >> vec3u(16u));
}

fn shadecast_unpack_footprint(halves: vec3u) -> ShadecastFootprint {
    return ShadecastFootprint(bitcast<vec3f>(halves & vec3u(0xffff0000u)), bitcast<vec3f>(halves << vec3u(16u)));
}

// A ray hits only casters that share a layer with its light, and one with the camera.
fn shadecast_shares_layers(ray: ShadecastRay, layers: u32) -> bool {
    return ((layers & ray.layers) != 0u) & ((layers & shadecast_globals.camera_layers) != 0u);
}

// 1 / direction. A coordinate of 0 is replaced by one too small to matter, so that no infinity arises.
fn shadecast_inverse(direction: vec3f) -> vec3f {
    let least = 1e-15 * dot(abs(direction), vec3f(1.0));
    return 1.0 / select(direction, vec3f(least), abs(direction) < vec3f(least));
}

// No ray of a packet starts farther from its centre, in sides of the footprint.
const SHADECAST_FARTHEST_RAY = 0.4375;

// A ray in steps of a grid.
struct ShadecastGridRay {
    origin: vec3f,
    inverse: vec3f,
    // How far along each axis a packet's rays may be from the central one.
    spread: vec3f,
}

fn shadecast_grid_ray(packed_grid: u32, origin: vec3f, direction: vec3f, footprint: ShadecastFootprint) -> ShadecastGridRay {
    let grid = shadecast_grid(packed_grid);
    let spread = (abs(footprint.across) + abs(footprint.down)) * (SHADECAST_FARTHEST_RAY * grid.steps_per_unit);
    return ShadecastGridRay(shadecast_grid_steps(grid, origin), shadecast_inverse(direction) / grid.steps_per_unit, spread);
}

// How far a distance to a box can be rounded, in steps of its last bit. Each is at least ε / 2 of it.
const SHADECAST_BOX_ROUNDINGS = 16;

// The slab test, against a node's box, grown by the packet's spread. The entry is moved back by its rounding, so that no box is
// missed that an exact ray meets (Ize, "Robust BVH Ray Traversal", 2013).
fn shadecast_meets_box(node: vec4u, ray: ShadecastGridRay, t_max: f32) -> bool {
    let centre = vec3f(bitcast<vec3i>(node.xyz) >> vec3u(10u));
    let half_size = bitcast<vec3f>(((node.xyz & vec3u(1023u)) << vec3u(18u)) + vec3u(SHADECAST_BITS_OF_ONE)) + ray.spread;
    let middle = (centre - ray.origin) * ray.inverse;
    // As integers, positive floats keep their order and negative ones are all less, and no care is taken of NaNs (Aila, Laine
    // and Karras, "Understanding the Efficiency of Ray Traversal on GPUs: Kepler and Fermi Addendum", 2012).
    let enter = bitcast<vec3i>(middle - half_size * abs(ray.inverse));
    let leave = bitcast<vec3i>(middle + half_size * abs(ray.inverse));
    let overlap = max(max(enter.x, enter.y), max(enter.z, 0)) - SHADECAST_BOX_ROUNDINGS <= min(min(leave.x, leave.y), min(leave.z, bitcast<i32>(t_max)));
    return overlap | ((node.w & SHADECAST_UNBOUNDED) != 0u);
}
