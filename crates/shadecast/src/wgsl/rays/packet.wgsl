// Eight rays from all over a pixel's footprint, which share one walk of the BVH (Wald, Slusallek, Benthin and Wagner,
// "Interactive Rendering with Coherent Ray Tracing", 2001). Bit i of a set of rays stands for ray i, and a single ray is ray 0.

const SHADECAST_ALL_RAYS = 255u;

// Where the first and last four rays start, in sides of the footprint from its centre. Each has a row and a column
// to itself. Of all such patterns that surround the four standard samples of multisampling, this one measures straight edges
// best. A fragment that covers one of those samples therefore has a ray on its own side of any crease.
const SHADECAST_FIRST_X = vec4f(-0.4375, -0.3125, -0.1875, -0.0625);
const SHADECAST_FIRST_Y = vec4f(0.1875, -0.4375, -0.0625, 0.4375);
const SHADECAST_LAST_X = vec4f(0.0625, 0.1875, 0.3125, 0.4375);
const SHADECAST_LAST_Y = vec4f(0.0625, -0.3125, 0.3125, -0.1875);

fn shadecast_rays_of(ray: ShadecastRay) -> u32 {
    return select(1u, SHADECAST_ALL_RAYS, ray.is_packet);
}

// A function that is linear over the footprint has three terms: its change across, its change down, and its value at the centre.
fn shadecast_at_first_rays(terms: vec3f) -> vec4f {
    return SHADECAST_FIRST_X * terms.x + (SHADECAST_FIRST_Y * terms.y + terms.z);
}

fn shadecast_at_last_rays(terms: vec3f) -> vec4f {
    return SHADECAST_LAST_X * terms.x + (SHADECAST_LAST_Y * terms.y + terms.z);
}

fn shadecast_rays_where(first: vec4<bool>, last: vec4<bool>) -> u32 {
    let bits = (vec4u(first) * vec4u(1u, 2u, 4u, 8u)) | (vec4u(last) * vec4u(16u, 32u, 64u, 128u));
    return (bits.x | bits.y) | (bits.z | bits.w);
}

// The rays at which a linear function is negative.
fn shadecast_rays_under(terms: vec3f) -> u32 {
    return shadecast_rays_where(shadecast_at_first_rays(terms) < vec4f(0.0), shadecast_at_last_rays(terms) < vec4f(0.0));
}

// For each of the first four rays, whether it is in the set `rays`.
fn shadecast_has_rays(rays: u32) -> vec4<bool> {
    return (vec4u(rays) & vec4u(1u, 2u, 4u, 8u)) != vec4u(0u);
}

fn shadecast_lowest_bit(bits: u32) -> u32 {
    return bits & (~bits + 1u);
}

// The x, y and 1 of one ray's start. Its dot product with a linear function is the value there.
fn shadecast_start_of(ray: u32) -> vec3f {
    let first = vec4f(shadecast_has_rays(ray));
    let last = vec4f(shadecast_has_rays(ray >> 4u));
    return vec3f(dot(first, SHADECAST_FIRST_X) + dot(last, SHADECAST_LAST_X), dot(first, SHADECAST_FIRST_Y) + dot(last, SHADECAST_LAST_Y), 1.0);
}

// The rays start on the plane z = 0 of `triangle.wgsl`'s space, or near it, and meet at z = 1 / `convergence`. With
// w = 1 - z × convergence, all points on one ray have the same ratio x : y : w.
fn shadecast_homogeneous(point: vec3f, convergence: f32, w_at_zero: f32) -> vec3f {
    return vec3f(point.xy, w_at_zero - point.z * convergence);
}

// The edge function (q × r) · s of a ray s, which is linear over the footprint. Its value at the centre is raised by its
// rounding error, towards the inside, so that no ray slips between two triangles.
fn shadecast_edge_function(q: vec3f, r: vec3f, footprint: ShadecastFootprint, inside: f32) -> vec3f {
    let edge = cross(q, r) * inside;
    return vec3f(dot(edge, footprint.across), dot(edge, footprint.down), edge.z + SHADECAST_EPSILON * abs(q.x * r.y));
}

// A triangle's edge functions, one opposite each corner. At any ray they are in proportion to its barycentric weights,
// and all have the sign of `inside` if the ray passes inside the triangle's outline.
fn shadecast_edge_functions(corners: mat3x3f, footprint: ShadecastFootprint, convergence: f32, inside: f32) -> mat3x3f {
    let p = shadecast_homogeneous(corners[0], convergence, 1.0);
    let q = shadecast_homogeneous(corners[1], convergence, 1.0);
    let r = shadecast_homogeneous(corners[2], convergence, 1.0);
    let sides = ShadecastFootprint(shadecast_homogeneous(footprint.across, convergence, 0.0), shadecast_homogeneous(footprint.down, convergence, 0.0));
    return mat3x3f(shadecast_edge_function(q, r, sides, inside), shadecast_edge_function(r, p, sides, inside), shadecast_edge_function(p, q, sides, inside));
}

// The rays that cross a triangle: those inside its outline, whose start and end are on opposite sides of its plane. The corners
// and the footprint are in the space in which the central ray is the z axis.
fn shadecast_cross_packet(corners: mat3x3f, footprint: ShadecastFootprint, convergence: f32, t_max: f32) -> u32 {
    let normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
    let offset = dot(normal, corners[0]);
    // This is 1 if the normal leads to the light's side of the plane, -1 if away, and 0 if the plane holds the light.
    let inside = sign(normal.z - offset * convergence);
    let edges = shadecast_edge_functions(corners, footprint, convergence, inside);
    let depth = vec3f(-dot(normal, footprint.across), -dot(normal, footprint.down), offset) * inside;
    var first = shadecast_at_first_rays(depth);
    var last = shadecast_at_last_rays(depth);
    first = min(first, shadecast_at_first_rays(edges[0]));
    last = min(last, shadecast_at_last_rays(edges[0]));
    first = min(first, shadecast_at_first_rays(edges[1]));
    last = min(last, shadecast_at_last_rays(edges[1]));
    first = min(first, shadecast_at_first_rays(edges[2]));
    last = min(last, shadecast_at_last_rays(edges[2]));
    let is_before_end = ((depth.z - 0.5 * (abs(depth.x) + abs(depth.y))) / t_max < normal.z * inside) | (max(max(corners[0].z, corners[1].z), corners[2].z) < t_max);
    return select(0u, shadecast_rays_where(first > vec4f(0.0), last > vec4f(0.0)), is_before_end);
}

// The packet that follows the one with this index in a pixel. The pattern is turned by a right angle each time, and mirrored after
// four. It also moves into the gaps between its rows and columns, on a small square path.
fn shadecast_next_packet(packet: ShadecastRay, index: u32, count: u32) -> ShadecastRay {
    var ray = packet;
    let footprint = shadecast_unpack_footprint(packet.footprint);
    ray.footprint = shadecast_pack_footprint(ShadecastFootprint(footprint.down, footprint.across * select(-1.0, 1.0, index == 3u)));
    ray.origin += (footprint.across + footprint.down) / (8.0 * f32(count));
    return ray;
}
