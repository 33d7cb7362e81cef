// Stands in for `any_hit.wgsl` and `every_hit.wgsl` in the screen pass, on a device that has ray queries.
// shadecast-core's `store/queries.rs` lays out the triangles' buffer.
//
// No triangle is opaque to the device, so it offers each hit. The same tests as ever then tell a caster from the
// receiver's own surface, which an offset would do only by losing contact shadows.

@group(3) @binding(0) var query_casters: acceleration_structure;
@group(3) @binding(1) var<storage, read> query_triangles: array<u32>;

const RECORD_WORDS = 21u;

fn three_words(address: u32) -> vec3u {
    return vec3u(query_triangles[address], query_triangles[address + 1u], query_triangles[address + 2u]);
}

fn four_words(address: u32) -> vec4u {
    return vec4u(three_words(address), query_triangles[address + 3u]);
}

// A value of each of three vertices, at the hit. It is written as steps, so that equal values give exactly theirs.
fn interpolated(addresses: vec3u, weights: vec2f) -> vec4f {
    let first = bitcast<vec4f>(four_words(addresses.x));
    return first + (bitcast<vec4f>(four_words(addresses.y)) - first) * weights.x + (bitcast<vec4f>(four_words(addresses.z)) - first) * weights.y;
}

fn candidate_transmittance(ray: ShadecastRay, hit: RayIntersection) -> vec3f {
    let record = screen_batch().first_record + RECORD_WORDS * hit.instance_custom_data;
    // The addresses of its shape and its attributes, its layers, and its magnitudes.
    let rest = four_words(record + 12u);
    let rows = array(four_words(record), four_words(record + 4u), four_words(record + 8u));
    let local = shadecast_enter_caster(ray, bitcast<vec4f>(rows[0]), bitcast<vec4f>(rows[1]), bitcast<vec4f>(rows[2]), rest, 0u);
    let vertices = three_words(rest.x + 3u * hit.primitive_index);
    let corners = query_triangles[record + 20u] + 3u * vertices;
    let is_ignored = shadecast_ignores_hit(ray, local, bitcast<vec3f>(three_words(corners.x)), bitcast<vec3f>(three_words(corners.y)), bitcast<vec3f>(three_words(corners.z)), false);
    if is_ignored | any((vec2u(rest.z) & ray.layers) == vec2u(0u)) {
        return vec3f(1.0);
    }
    if rest.y == 0u {
        return vec3f(0.0);
    }
    let header = four_words(record + 16u);
    let is_tinted = (header.z & SHADECAST_TINTED) != 0u;
    let attributes = rest.y + select(2u, 6u, is_tinted) * vertices;
    var color = vec4f(0.0, 0.0, 0.0, 1.0);
    if SHADECAST_HAS_GLASS & is_tinted {
        color = interpolated(attributes + 2u, hit.barycentrics);
    }
    let uvs = mat3x2f(bitcast<vec2f>(three_words(attributes.x - 1u).yz), bitcast<vec2f>(three_words(attributes.y - 1u).yz), bitcast<vec2f>(three_words(attributes.z - 1u).yz));
    return shadecast_let_through(header, uvs * vec3f(1.0 - hit.barycentrics.x - hit.barycentrics.y, hit.barycentrics), color);
}

fn shadecast_trace(ray: ShadecastRay) -> vec3f {
    var query: ray_query;
    let origin = ray.origin + screen_batch().query_shift;
    rayQueryInitialize(&query, query_casters, RayDesc(RAY_FLAG_FORCE_NO_OPAQUE, 0xffu, 0.0, max(ray.t_max, 0.0), origin, ray.direction));
    var light = vec3f(1.0);
    while rayQueryProceed(&query) {
        light *= candidate_transmittance(ray, rayQueryGetCandidateIntersection(&query));
        if all(light == vec3f(0.0)) {
            break;
        }
    }
    return light;
}
