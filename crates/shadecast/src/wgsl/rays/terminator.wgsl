// Takes the facets out of the shadows that a smooth-shaded mesh throws on itself.
//
// Smooth normals promise a curved surface that the triangles only approach. Under a grazing light, a facet shadows its
// neighbours where that surface would not: in blocks along a terminator, and in cracks on a slope (Woo, Pearce and
// Ouellette, "It's Really Not a Rendering Bug, You See", 1996). Such a ray is inside the mesh for about one facet's length.
//
// So a hit that may be of this kind is held in doubt while the walk goes on. If nothing else stops its rays, a second
// short walk, along the line of sight, finds the receiver's own triangles. The hit is excused if they are on its caster,
// bend gently into it, and are not shaded flat. No ray is moved, so every other shadow stays where it is.

// The shadow comes back as the farthest hit goes from the first of these distances to the second, each in lengths of its own
// triangle. A convex mesh needs under 1, and the folds of a grid about 2. More would lose the shadows of small bumps.
const SHADECAST_FACETS_EXCUSED = vec2f(1.5, 3.0);
// The least cosine between the receiver's triangle and the one through which its ray comes out. Past 78° is a corner.
const SHADECAST_SHARPEST_BEND = 0.2;
// A normal that is within this many radians of its triangle's, apart from rounding, is shaded flat. More would leave a
// dark dot where a smooth normal passes through its triangle's.
const SHADECAST_FLAT_SHADING = 2e-3;

// The hits that are in doubt.
struct ShadecastDoubt {
    // The hits' caster and side, from `shadecast_sheet`, or 0 while there are no hits.
    sheet: u32,
    // Three fields share a register. The low byte is the rays. The next 15 bits are a triangle's normal, through which
    // a ray comes out of the mesh, or 0. The top byte is the share of their shadow that stays if they are excused.
    details: u32,
    // Whether any ray goes into such a surface, and whether any comes out. Hits that cast nothing count too.
    has_entered: bool,
    has_left: bool,
}

const SHADECAST_EXIT_BITS = 0x007fff00u;
const SHADECAST_STRENGTH_BITS = 0xff000000u;

fn shadecast_pack_exit(normal: vec3f) -> u32 {
    let fields = vec3u(normal * 15.0 + 16.5) << vec3u(8u, 13u, 18u);
    return fields.x | fields.y | fields.z;
}

fn shadecast_exit_of(doubt: ShadecastDoubt) -> vec3f {
    return (vec3f((vec3u(doubt.details) >> vec3u(8u, 13u, 18u)) & vec3u(31u)) - 16.0) / 15.0;
}

// A number for the hit's caster, and for which way its triangle faces beside the receiver. The two sides of a plate differ.
fn shadecast_sheet(caster: u32, facet_normal: vec3f, normal: vec3f) -> u32 {
    return 2u * caster + select(2u, 3u, dot(facet_normal, normal) > 0.0);
}

fn shadecast_caster_of(sheet: u32) -> u32 {
    return sheet / 2u - 1u;
}

// The triangle's normal on the receiver's side of the mesh.
fn shadecast_outwards(facet: ShadecastFacet, normal: vec3f) -> vec3f {
    return facet.normal * select(-1.0, 1.0, dot(facet.normal, normal) > 0.0);
}

// The longest line in a triangle that runs along the ray: twice its area over its width, both seen from the side.
fn shadecast_facet_length(facet: ShadecastFacet) -> f32 {
    let normal = shadecast_unit(cross(facet.corners[1] - facet.corners[0], facet.corners[2] - facet.corners[0]));
    let level = shadecast_unit(vec3f(-normal.y, normal.x, 0.0));
    let across = level * facet.corners;
    let along = transpose(facet.corners)[2];
    let area = abs((across.y - across.x) * (along.z - along.x) - (across.z - across.x) * (along.y - along.x));
    return area / max(max(max(across.x, across.y), across.z) - min(min(across.x, across.y), across.z), SHADECAST_TINY);
}

// Puts the rays that a hit stops in doubt, if it may be excused. Returns whether it did.
fn shadecast_doubts(ray: ShadecastRay, hit: ShadecastHit, facet: ShadecastFacet, rays: u32, doubt: ptr<function, ShadecastDoubt>) -> bool {
    let sheet = shadecast_sheet(hit.caster, facet.normal, ray.normal);
    let outwards = shadecast_outwards(facet, ray.normal);
    let facets = shadecast_hit_distance(ray, facet) / max(shadecast_facet_length(facet), SHADECAST_TINY);
    let by_distance = smoothstep(SHADECAST_FACETS_EXCUSED.x, SHADECAST_FACETS_EXCUSED.y, facets);
    let strength = max(by_distance, smoothstep(SHADECAST_GRAZING.x, SHADECAST_GRAZING.y, abs(dot(ray.normal, ray.direction))));
    let is_on_one_sheet = ((*doubt).sheet == 0u) | ((*doubt).sheet == sheet);
    let is_facet = (dot(outwards, ray.normal) > SHADECAST_NEIGHBOURING_FACET) & (strength < 1.0);
    let enters = dot(outwards, ray.direction) < 0.0;
    (*doubt).has_entered |= is_facet & enters;
    (*doubt).has_left |= is_facet & !enters;
    let is_doubted = (rays != 0u) & is_on_one_sheet & is_facet;
    if is_doubted {
        let before = (*doubt).details;
        let exit = select(shadecast_pack_exit(outwards), before & SHADECAST_EXIT_BITS, enters);
        let strongest = max(before & SHADECAST_STRENGTH_BITS, u32(strength * 255.0) << 24u);
        (*doubt).sheet = sheet;
        (*doubt).details = (before & SHADECAST_ALL_RAYS) | rays | exit | strongest;
    }
    return is_doubted;
}

// How far before and behind the receiver its own triangles are looked for, in world units.
fn shadecast_sight_reach(ray: ShadecastRay) -> f32 {
    return 0.5 * SHADECAST_LONGEST_FOOTPRINT * shadecast_pixel_size_at(ray);
}

// A packet along the line of sight, which crosses the triangles that the receiver's pixel shows.
fn shadecast_sight_ray(ray: ShadecastRay) -> ShadecastRay {
    let to_viewer = shadecast_to_viewer(ray);
    let reach = shadecast_sight_reach(ray);
    var sight = ray;
    sight.origin += to_viewer * reach;
    sight.direction = -to_viewer;
    sight.t_max = 2.0 * reach;
    sight.convergence = 0.0;
    sight.is_packet = reach > 0.0;
    sight.footprint = shadecast_pack_footprint(shadecast_footprint(ray.origin, to_viewer));
    return sight;
}

// What the receiver's own triangles say of the hits in doubt.
struct ShadecastEvidence {
    excuses: bool,
    is_flat: bool,
}

// Adds one hit of the sight ray to the evidence.
fn shadecast_with_own_facet(evidence: ShadecastEvidence, ray: ShadecastRay, doubt: ShadecastDoubt, hit: ShadecastHit) -> ShadecastEvidence {
    let facet = shadecast_facet(ray, hit);
    let outwards = shadecast_outwards(facet, ray.normal);
    let height = facet.above * dot(facet.normal, outwards) - dot(outwards, shadecast_to_viewer(ray)) * shadecast_sight_reach(ray);
    let may_be_off = select(SHADECAST_OVERLAP_PIXELS, SHADECAST_OFF_TRIANGLE_PIXELS, ray.is_packet) * shadecast_pixel_size_at(ray) + facet.rounding;
    let is_own = (shadecast_sheet(hit.caster, facet.normal, ray.normal) == doubt.sheet) & (abs(height) <= may_be_off + shadecast_mesh_tolerance(hit.header));
    let bends_gently = ((doubt.details & SHADECAST_EXIT_BITS) == 0u) | (dot(outwards, shadecast_exit_of(doubt)) > SHADECAST_SHARPEST_BEND);
    // A footprint lies across the smooth normal, so some of its rays start inside the mesh. Any other ray that comes out with no
    // way in has passed through a separate sheet, such as an awning.
    let footprint = shadecast_unpack_footprint(ray.footprint);
    let heights = vec3f(dot(outwards, footprint.across), dot(outwards, footprint.down), height + facet.rounding);
    let started_inside = ray.is_packet & ((doubt.details & SHADECAST_ALL_RAYS & ~shadecast_rays_under(heights)) == 0u);
    let went_inside = doubt.has_entered | started_inside | (dot(outwards, ray.direction) < 0.0);
    // A normal from derivatives is off by the position's rounding, over the size of a pixel.
    let normal_error = SHADECAST_FLAT_SHADING + 2.0 * SHADECAST_EPSILON * dot(abs(ray.origin), vec3f(1.0)) / shadecast_pixel_size_at(ray);
    let is_flat = ray.is_given & (distance(outwards, ray.normal) < normal_error);
    return ShadecastEvidence(evidence.excuses | (is_own & bends_gently & went_inside), evidence.is_flat | is_flat);
}

// The share of the light that a ray in doubt brings. A ray that never comes out has left by an open mesh's border.
fn shadecast_excused_share(doubt: ShadecastDoubt, evidence: ShadecastEvidence) -> f32 {
    return select(0.0, 1.0 - f32(doubt.details >> 24u) / 255.0, evidence.excuses & !evidence.is_flat & doubt.has_left);
}
