// Stands in for `trace.wgsl` in the screen pass, on a device that has ray queries. Each ray of a packet is a query of its own.
// shadecast-core's `store/queries.rs` lays out the triangles' buffer.
//
// No triangle is opaque to the device, so it reports each hit. The tests in `self_hit.wgsl` then tell a caster from the
// receiver's own surface, which an offset would do only by losing contact shadows.

@group(3) @binding(0) var query_casters: acceleration_structure;
@group(3) @binding(1) var<storage, read> query_triangles: array<u32>;

fn three_words(address: u32) -> vec3u {
    return vec3u(query_triangles[address], query_triangles[address + 1u], query_triangles[address + 2u]);
}

fn four_words(address: u32) -> vec4u {
    return vec4u(three_words(address), query_triangles[address + 3u]);
}

struct Candidate {
    hit: ShadecastHit,
    is_on_layers: bool,
    // The address of the mesh's attributes, and the indices of the triangle's vertices.
    attributes: u32,
    vertices: vec3u,
    volume: vec3f,
}

// Reads the triangle that a query has met. `one` is the bit of the packet's ray that met it.
fn candidate_of(ray: ShadecastRay, one: u32, met: RayIntersection) -> Candidate {
    let record = screen_constants().first_record + SHADECAST_RECORD_WORDS * met.instance_custom_data;
    // The addresses of the caster's shape and attributes, its layers, and its magnitudes.
    let rest = four_words(record + 12u);
    let rows = mat3x4f(bitcast<vec4f>(four_words(record)), bitcast<vec4f>(four_words(record + 4u)), bitcast<vec4f>(four_words(record + 8u)));
    let local = shadecast_enter_caster(ray, rows[0], rows[1], rows[2]);
    let vertices = three_words(rest.x + 3u * met.primitive_index);
    let at = query_triangles[record + 23u] + 3u * vertices;
    let corners = mat3x3f(bitcast<vec3f>(three_words(at.x)), bitcast<vec3f>(three_words(at.y)), bitcast<vec3f>(three_words(at.z)));
    let hit = ShadecastHit(one, met.instance_custom_data, local, mat3x3f(rows[0].xyz, rows[1].xyz, rows[2].xyz), rest.w, corners, false, rest.y != 0u, four_words(record + 16u));
    return Candidate(hit, shadecast_shares_layers(ray, rest.z), rest.y, vertices, bitcast<vec3f>(three_words(record + 20u)));
}

fn attributes_of(candidate: Candidate) -> ShadecastAttributes {
    let is_tinted = (candidate.hit.header.z & SHADECAST_TINTED) != 0u;
    let at = candidate.attributes + select(2u, 6u, is_tinted) * candidate.vertices;
    let u = bitcast<vec3f>(vec3u(query_triangles[at.x], query_triangles[at.y], query_triangles[at.z]));
    let v = bitcast<vec3f>(vec3u(query_triangles[at.x + 1u], query_triangles[at.y + 1u], query_triangles[at.z + 1u]));
    var colors = shadecast_no_colors();
    if SHADECAST_HAS_GLASS & is_tinted {
        colors = mat3x4f(bitcast<vec4f>(four_words(at.x + 2u)), bitcast<vec4f>(four_words(at.y + 2u)), bitcast<vec4f>(four_words(at.z + 2u)));
    }
    return ShadecastAttributes(u, v, colors, select(vec3f(0.0), candidate.volume, SHADECAST_HAS_VOLUMES));
}

// The query for the packet's ray whose bit is `one`.
fn query_for(ray: ShadecastRay, one: u32) -> RayDesc {
    let start = shadecast_start_of(one);
    let footprint = shadecast_unpack_footprint(ray.footprint);
    let offset = footprint.across * start.x + footprint.down * start.y;
    let origin = shadecast_finished(ray.origin + screen_constants().query_shift) + offset;
    // Under a sun, each ray ends level with the central one.
    let t_max = ray.t_max - select(dot(offset, ray.direction), 0.0, ray.convergence > 0.0);
    return RayDesc(RAY_FLAG_FORCE_NO_OPAQUE, 0xffu, 0.0, max(t_max, 0.0), origin, ray.direction - offset * ray.convergence);
}

fn shadecast_find_evidence(ray: ShadecastRay, doubt: ShadecastDoubt) -> ShadecastEvidence {
    let sight = shadecast_sight_ray(ray);
    var evidence = ShadecastEvidence(false, false);
    var query: ray_query;
    for (var one = 1u; one < SHADECAST_ALL_RAYS; one *= 2u) {
        rayQueryInitialize(&query, query_casters, query_for(sight, one));
        while rayQueryProceed(&query) {
            let hit = candidate_of(sight, one, rayQueryGetCandidateIntersection(&query)).hit;
            if hit.caster == shadecast_caster_of(doubt.sheet) {
                evidence = shadecast_with_own_facet(evidence, ray, doubt, hit);
            }
        }
    }
    return evidence;
}

fn shadecast_trace(ray: ShadecastRay) -> ShadecastTally {
    var tally = shadecast_new_tally(ray);
    var query: ray_query;
    var left = tally.open;
    while left != 0u {
        let one = shadecast_lowest_bit(left);
        rayQueryInitialize(&query, query_casters, query_for(ray, one));
        while rayQueryProceed(&query) {
            let candidate = candidate_of(ray, one, rayQueryGetCandidateIntersection(&query));
            let facet = shadecast_facet(ray, candidate.hit);
            var rays = select(0u, shadecast_hindered_rays(ray, candidate.hit, facet) & tally.open, candidate.is_on_layers);
            if candidate.hit.has_mask & select(rays != 0u, candidate.is_on_layers, SHADECAST_HAS_VOLUMES) {
                rays = shadecast_pass_mask(ray, candidate.hit, facet, attributes_of(candidate), rays, one, &tally);
            }
            shadecast_stop(ray, candidate.hit, facet, rays, &tally);
            if (shadecast_live_rays(tally) & one) == 0u {
                break;
            }
        }
        left &= tally.open & ~one;
    }
    return shadecast_after_volumes(ray, tally);
}
