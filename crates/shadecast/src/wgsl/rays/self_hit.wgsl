// Tells a caster from the surface that the ray leaves.
//
// The host's position is never quite on its triangle, so a ray may start just behind it. Skipping the first stretch of
// every ray would lose contact shadows. Instead, a hit is ignored only if the triangle's plane passes within the
// position's error of the ray's origin.
//
// A pixel's footprint also runs on past its triangle, under a neighbour or behind the wall of a corner, and so may the centre
// of a multisampled fragment. The camera sees the fragment, so a ray that starts hidden by such a triangle takes the
// triangle's own light: it goes on if the visible side faces the light, and is stopped if not.

// The tangent of the angle, about 3°, within which a triangle faces the way that the receiver does. It allows for
// normals from derivatives on slivers. More would take the far side of a sharp crease for the receiver.
const SHADECAST_SAME_PLANE = 0.05;

// Snapping moves each of two surfaces by up to a step of a 4-bit grid on the screen, so near a crease or across a wire
// the host may show a point that is this many pixels behind the other.
// `a_point_that_snapping_put_just_behind_a_crease_is_lit` pins it.
const SHADECAST_OVERLAP_PIXELS = 2.0 * SHADECAST_COARSEST_SNAP;
// A triangle under this many pixels wide is a sliver, whose neighbours' planes are as near as its own.
const SHADECAST_SLIVER_PIXELS = 2.0;
// A triangle that comes within this many pixels of the footprint, along the rays, may form a crease with the receiver. Less
// brings specks on finely cut walls under a grazing light, and more loses the shadows of sheets that are edge-on to it.
const SHADECAST_CREASE_PIXELS = 8.0;
// A normal whose cosine to the camera is under this is that of a surface's far side, as for light that shines through a leaf.
// A smooth normal on the near side turns away by less.
const SHADECAST_FAR_SIDE = -0.5;

// A footprint on a crest runs on over triangles that face away from the camera, whose undersides it does not really see. So a
// triangle's visible side is judged from this much higher over the surface, as a slope. More lets light under the foot of a ramp.
const SHADECAST_OVER_CREST = 0.6;

// The most by which a footprint that was cut short is scaled back up. More would lose shadows along outlines.
const SHADECAST_MOST_UNCUT = 8.0;

// The least cosine between a surface's normal and its own triangle. Less would take a crease's wall for the triangle.
const SHADECAST_OWN_TRIANGLE = 0.7;

// A triangle that some of a packet's rays cross.
struct ShadecastHit {
    rays: u32,
    // A number that tells the triangle's caster from all others.
    caster: u32,
    local: ShadecastMeshRay,
    // The rows of `mesh_from_world`: a world vector times this is in the mesh's space.
    rows: mat3x3f,
    // The caster's packed magnitudes, for `shadecast_mesh_magnitude`, and its flags for back faces.
    magnitudes: u32,
    // The corners in the mesh's space, and whether they are wound against the mesh.
    corners: mat3x3f,
    is_reversed: bool,
    // Whether the caster is a cut-out or glass, and the header of its mask.
    has_mask: bool,
    header: vec4u,
}

// A hit's triangle, as the ray sees it.
struct ShadecastFacet {
    // The front face's normal in world space, and the signed distance of the ray's origin from its plane.
    normal: vec3f,
    above: f32,
    // The change in `above` across the footprint, and down it.
    rise: vec2f,
    // How far rounding may have moved the plane, in world units.
    rounding: f32,
    // How far the rounding of the corners may move the plane, once they are projected along a ray or onto the screen.
    projection_error: f32,
    // About how wide the triangle looks to the camera.
    pixels_wide: f32,
    // The corners and the footprint, in the space in which the ray is the z axis.
    corners: mat3x3f,
    footprint: ShadecastFootprint,
}

fn shadecast_pixel_size_at(ray: ShadecastRay) -> f32 {
    return ray.interpolation_error / SHADECAST_INTERPOLATION_PIXELS;
}

// The unit vector along the line of sight, towards the side of the surface that is shaded.
fn shadecast_to_viewer(ray: ShadecastRay) -> vec3f {
    let to_eye = shadecast_to_eye(ray.origin);
    return select(to_eye, -to_eye, ray.is_given & (dot(to_eye, ray.normal) < SHADECAST_FAR_SIDE));
}

// About how wide a triangle looks along `sight`, in world units: twice its projected area, over the projected lengths
// of two sides. The sides are in the mesh's space, and the transform's determinant cancels.
fn shadecast_apparent_width(first: vec3f, second: vec3f, rows: mat3x3f, sight: vec3f) -> f32 {
    let across = cross(sight * rows, first);
    return abs(dot(across, second)) / max(length(rows * across) + length(rows * cross(sight * rows, second)), SHADECAST_TINY);
}

// The caster's matrix is finished with before the ray's axes are begun, so that the two never take registers together.
fn shadecast_facet(ray: ShadecastRay, hit: ShadecastHit) -> ShadecastFacet {
    var facet: ShadecastFacet;
    let first = shadecast_finished(hit.corners[1] - hit.corners[0]);
    let second = shadecast_finished(hit.corners[2] - hit.corners[0]);
    facet.pixels_wide = shadecast_apparent_width(first, second, hit.rows, shadecast_to_viewer(ray)) / shadecast_pixel_size_at(ray);
    let wound = cross(first, second);
    let normal = wound * (select(1.0, -1.0, hit.is_reversed) / max(shadecast_length(hit.rows * wound), SHADECAST_TINY));
    facet.normal = hit.rows * normal;
    // The host and the ray each round twice in placing a vertex.
    facet.rounding = 4.0 * SHADECAST_EPSILON * dot(abs(normal), shadecast_mesh_magnitude(hit.magnitudes));

    let a = hit.corners[0] - hit.local.origin;
    let b = hit.corners[1] - hit.local.origin;
    let c = hit.corners[2] - hit.local.origin;
    facet.above = -dot(normal, a);
    let footprint = shadecast_unpack_footprint(hit.local.footprint);
    facet.rise = vec2f(dot(normal, footprint.across), dot(normal, footprint.down));
    facet.projection_error = 4.0 * SHADECAST_EPSILON * dot(max(max(abs(a), abs(b)), abs(c)), vec3f(1.0)) * dot(abs(normal), vec3f(1.0));
    let axes = shadecast_ray_axes(hit.local.direction);
    facet.corners = mat3x3f(a * axes, b * axes, c * axes);
    facet.footprint = shadecast_footprint_in(hit.local.footprint, axes);
    return facet;
}

// How far along the central ray another meets the triangle's plane, kept within the triangle's own extent. That ray starts `above`
// the plane and `ahead` of the central one, and has this `cosine` to the normal.
fn shadecast_distance_to_plane(facet: ShadecastFacet, above: f32, cosine: f32, ahead: f32) -> f32 {
    let along = transpose(facet.corners)[2];
    let to_plane = above * select(-1.0, 1.0, cosine < 0.0) / max(abs(cosine), 1e-6);
    return clamp(ahead + to_plane, min(min(along.x, along.y), along.z), max(max(along.x, along.y), along.z));
}

fn shadecast_hit_distance(ray: ShadecastRay, facet: ShadecastFacet) -> f32 {
    return shadecast_distance_to_plane(facet, facet.above, dot(facet.normal, ray.direction), 0.0);
}

// Whether the triangle comes within SHADECAST_CREASE_PIXELS of the footprint's plane, and of its end that is nearest to the light.
fn shadecast_may_form_crease(ray: ShadecastRay, facet: ShadecastFacet) -> bool {
    let footprint = facet.footprint;
    let reach = SHADECAST_CREASE_PIXELS * shadecast_pixel_size_at(ray);
    let plane = cross(shadecast_unit(footprint.across), shadecast_unit(footprint.down));
    let over_plane = (plane * sign(plane.z)) * facet.corners;
    let along = transpose(facet.corners)[2];
    let is_low = min(min(over_plane.x, over_plane.y), over_plane.z) <= reach * abs(plane.z);
    return ray.is_packet & is_low & (min(min(along.x, along.y), along.z) < 0.5 * (abs(footprint.across.z) + abs(footprint.down.z)) + reach);
}

// How far a lamp may be off a plane that it was meant to lie in, in world units: by the rounding of its own coordinates, and
// of the ray that aims at it.
fn shadecast_lamp_error(ray: ShadecastRay, normal: vec3f) -> f32 {
    let to_lamp = 1.0 / max(ray.convergence, SHADECAST_TINY);
    let in_world = abs(shadecast_globals.origin + ray.origin + ray.direction * to_lamp);
    return SHADECAST_EPSILON * (2.0 * dot(abs(normal), in_world) + 8.0 * to_lamp) + shadecast_ray_offset(ray.origin, ray.normal);
}

// The rays on which a hit acts. There are none if it is the receiver itself, or casts nothing for another reason.
fn shadecast_hindered_rays(ray: ShadecastRay, hit: ShadecastHit, facet: ShadecastFacet) -> u32 {
    let is_crease = shadecast_may_form_crease(ray, facet);
    let to_viewer = shadecast_to_viewer(ray);
    let pixel_size = shadecast_pixel_size_at(ray);
    let from_plane = abs(facet.above);
    // Both are positive on the triangle's front. For a lamp, `light_side` is its height over the plane × convergence.
    let viewer_side = dot(facet.normal, to_viewer + ray.normal * select(0.0, SHADECAST_OVER_CREST, ray.is_packet & ray.is_given));
    let light_side = dot(facet.normal, ray.direction) + facet.above * ray.convergence;

    // Rounding can put any neighbour in the way. Even a ray that leaves a plane may meet it, through the rounding of a large
    // triangle's corners.
    let leaves = (facet.above > 0.0) == (light_side > 0.0);
    let by_rounding = from_plane <= facet.rounding + select(0.0, facet.projection_error, leaves);
    // Interpolation can put the receiver's own triangle in the way, by an error that falls as it widens past a pixel, so a sheet
    // that lies just over the receiver still casts.
    let by_interpolation = ray.is_given & (from_plane * max(facet.pixels_wide, 1.0) < ray.interpolation_error);

    // The camera sees the receiver, so a neighbour that would just hide it is in the way only through snapping.
    let is_drawn = ((hit.magnitudes & SHADECAST_UNSEEN_BACKS) == 0u) | (viewer_side > 0.0);
    let shows_lit_side = (viewer_side > 0.0) == (light_side > 0.0);
    let is_parallel = ray.is_given & (dot(abs(cross(facet.normal, ray.normal)), vec3f(1.0)) < SHADECAST_SAME_PLANE * abs(dot(facet.normal, ray.normal)));
    let is_neighbour = !is_parallel | (facet.pixels_wide < SHADECAST_SLIVER_PIXELS);
    let overlap = select(0.0, SHADECAST_OVERLAP_PIXELS * pixel_size + select(facet.projection_error, 0.0, ray.is_given), is_neighbour);
    let heights = vec3f(facet.rise, facet.above);
    // The crease is within half of the footprint, and a curved surface rises as much again beyond it. A footprint that was cut
    // short stands for a longer one.
    let uncut = clamp(1.0 / max(SHADECAST_LONGEST_FOOTPRINT * abs(dot(to_viewer, ray.normal)), SHADECAST_TINY), 1.0, SHADECAST_MOST_UNCUT);
    let spread = select(0.0, uncut * (abs(heights.x) + abs(heights.y)), is_crease);
    let by_hiding = is_drawn & shows_lit_side & (from_plane < overlap + spread);

    // A position from depth is in front of its own triangle. A smooth normal decides whether that faces the light.
    let is_own = !ray.is_given & ray.may_be_smooth & is_drawn & (from_plane < overlap) & (abs(dot(facet.normal, ray.normal)) > SHADECAST_OWN_TRIANGLE);

    let tolerance = shadecast_mesh_tolerance(hit.header);
    let least_cosine = min(abs(dot(ray.normal, ray.direction)), abs(dot(facet.normal, ray.direction)));
    let by_tolerance = (tolerance > 0.0) & (shadecast_hit_distance(ray, facet) < shadecast_tolerated_distance(tolerance, least_cosine));
    let holds_lamp = (ray.convergence > 0.0) & (abs(light_side) <= (facet.rounding + shadecast_lamp_error(ray, facet.normal)) * ray.convergence);
    let casts_nothing = ((hit.magnitudes & SHADECAST_ONE_SIDED) != 0u) & (light_side < 0.0);

    // A wall also stops the rays that start behind it. The plane of a cut-out or of a sliver says little about those.
    let is_wall = is_crease & !hit.has_mask & (facet.pixels_wide > SHADECAST_SLIVER_PIXELS);
    let hidden = shadecast_rays_under(heights * viewer_side);
    let rays = hit.rays | select(0u, hidden, is_wall & is_drawn & !shows_lit_side);
    return select(rays, 0u, by_rounding | by_interpolation | by_hiding | is_own | by_tolerance | holds_lamp | casts_nothing);
}
