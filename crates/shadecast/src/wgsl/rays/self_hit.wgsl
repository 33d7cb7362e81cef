// Tells a caster from the surface that the ray leaves.
//
// The host's position is never quite on its triangle, so a ray may start just behind it. Skipping the first stretch of
// every ray would lose contact shadows. Instead, a hit is ignored only if the triangle's plane passes within the
// position's error of the ray's origin.

// The tangent of the angle, about 3°, within which a triangle faces the way that the receiver does. It allows for
// normals from derivatives on slivers. More would take the far side of a sharp crease for the receiver.
const SHADECAST_SAME_PLANE = 0.05;

// Snapping moves each of two surfaces by up to a step of a 4-bit grid on the screen, so near a crease or across a wire
// the host may show a point that is this many pixels behind the other.
// `a_point_that_snapping_put_just_behind_a_crease_is_lit` pins it.
const SHADECAST_OVERLAP_PIXELS = 2.0 * SHADECAST_COARSEST_SNAP;
// A triangle under this many pixels wide is a sliver, whose neighbours' planes are as near as its own.
const SHADECAST_SLIVER_PIXELS = 2.0;

// Along the camera's line of sight to a position, in either direction.
fn shadecast_line_of_sight(position: vec3f) -> vec3f {
    let orthographic = transpose(shadecast_globals.clip_from_position)[2].xyz;
    return normalize(select(orthographic, position - shadecast_globals.eye, shadecast_globals.pixel_size.y > 0.0));
}

// `length`, for a vector whose square may overflow or vanish.
fn shadecast_length(v: vec3f) -> f32 {
    let size = max(dot(abs(v), vec3f(1.0)), SHADECAST_TINY);
    return size * length(v / size);
}

// About how wide a triangle looks along `sight`, in world units: twice its projected area, over the projected lengths
// of two sides. The sides are in the mesh's space, and the transform's determinant cancels.
fn shadecast_apparent_width(first: vec3f, second: vec3f, rows: mat3x3f, sight: vec3f) -> f32 {
    let across = cross(sight * rows, first);
    return abs(dot(across, second)) / max(length(rows * across) + length(rows * cross(sight * rows, second)), SHADECAST_TINY);
}

// The corners are in the mesh's space. `can_hide` is false if the host culls the side that is away from the ray's origin.
fn shadecast_is_self_hit(ray: ShadecastRay, local: ShadecastMeshRay, a: vec3f, b: vec3f, c: vec3f, can_hide: bool) -> bool {
    // `above` is the origin's distance from the triangle's plane, times the length of the normal.
    let normal = cross(b - a, c - a);
    let above = dot(normal, local.origin - a);
    let world_normal = local.rows * normal;
    let sight = shadecast_line_of_sight(ray.origin);
    let pixel_size = ray.interpolation_error / SHADECAST_INTERPOLATION_PIXELS;
    let pixels_wide = shadecast_apparent_width(b - a, c - a, local.rows, sight) / pixel_size;
    let cosine = abs(dot(world_normal, ray.normal));
    let is_parallel = ray.is_normal_known & (dot(abs(cross(world_normal, ray.normal)), vec3f(1.0)) < SHADECAST_SAME_PLANE * cosine);

    // The host and the ray each round twice in placing a vertex. That can put any neighbour in the way.
    let by_rounding = abs(above) <= 4.0 * SHADECAST_EPSILON * dot(abs(normal), shadecast_mesh_magnitude(local));

    // Interpolation can put the receiver's own triangle in the way, by an error that falls as it widens past a pixel.
    // So a sheet that lies just over the receiver still casts.
    let by_interpolation = is_parallel & (abs(above) * max(pixels_wide, 1.0) < ray.interpolation_error * cosine);

    // The camera sees the receiver, so a neighbour that would just hide it is in the way only through snapping.
    let to_eye = sight * sign(dot(sight, ray.normal));
    let would_hide = can_hide & ((above < 0.0) == (dot(world_normal, to_eye) > 0.0));
    // A ray that leaves a plane meets it only through the rounding of a large triangle's corners.
    let leaves = !ray.is_normal_known & ((above > 0.0) == (dot(world_normal, ray.direction) > 0.0));
    let is_neighbour = !is_parallel | (pixels_wide < SHADECAST_SLIVER_PIXELS);
    // A position from depth is also off by the rounding of the triangle's projected corners, along every axis.
    let farthest = max(max(abs(a - local.origin), abs(b - local.origin)), abs(c - local.origin));
    let projection_error = select(4.0 * SHADECAST_EPSILON * dot(farthest, vec3f(1.0)) * dot(abs(normal), vec3f(1.0)), 0.0, ray.is_normal_known);
    let overlap = SHADECAST_OVERLAP_PIXELS * pixel_size * shadecast_length(world_normal) + projection_error;
    let by_snapping = is_neighbour & (would_hide | leaves) & (abs(above) < overlap);

    return by_rounding | by_interpolation | by_snapping;
}

// Whether a triangle that the ray crosses lets it by. One that faces the ray's origin has its back to the light.
// `is_reversed` says that the corners are wound against the mesh.
fn shadecast_ignores_hit(ray: ShadecastRay, local: ShadecastMeshRay, a: vec3f, b: vec3f, c: vec3f, is_reversed: bool) -> bool {
    let is_back = (dot(cross(b - a, c - a), local.origin - a) > 0.0) != is_reversed;
    let flags = select(0u, local.magnitudes, is_back);
    return ((flags & SHADECAST_ONE_SIDED) != 0u) | shadecast_is_self_hit(ray, local, a, b, c, (flags & SHADECAST_UNSEEN_BACKS) == 0u);
}
