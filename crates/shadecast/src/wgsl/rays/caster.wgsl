// A ray in the space of one caster's mesh. Its direction is not scaled, so distances along it stay world units.

struct ShadecastMeshRay {
    origin: vec3f,
    direction: vec3f,
    footprint: vec3u,
}

fn shadecast_footprint_in(packed: vec3u, axes: mat3x3f) -> ShadecastFootprint {
    let footprint = shadecast_unpack_footprint(packed);
    return ShadecastFootprint(footprint.across * axes, footprint.down * axes);
}

// A position, measured from a caster's translation. The two large terms cancel first, which keeps it precise far from the
// world's origin. They are the last two if the host measures positions from near its camera, and otherwise the outer two.
fn shadecast_from_caster(position: vec3f, host_origin: vec3f, translation: vec3f) -> vec3f {
    return shadecast_finished(shadecast_finished(host_origin - translation) + position);
}

// `x`, `y` and `z` are the first texels of the caster's record.
fn shadecast_enter_caster(ray: ShadecastRay, x: vec4f, y: vec4f, z: vec4f) -> ShadecastMeshRay {
    let rows = mat3x3f(x.xyz, y.xyz, z.xyz);
    let origin = shadecast_from_caster(ray.origin, shadecast_globals.origin, vec3f(x.w, y.w, z.w)) * rows;
    return ShadecastMeshRay(origin, ray.direction * rows, shadecast_pack_footprint(shadecast_footprint_in(ray.footprint, rows)));
}

// The size of the coordinates that went into placing a vertex, in the mesh's units. Rounding grows with it. Each axis has the
// top ten bits of a positive float. Above them are the two flags.
fn shadecast_mesh_magnitude(magnitudes: u32) -> vec3f {
    return bitcast<vec3f>(((vec3u(magnitudes) >> vec3u(0u, 10u, 20u)) & vec3u(1023u)) << vec3u(21u));
}

// The caster's tolerance in world units: the top 24 bits of a float, above the flags in its mask's header.
fn shadecast_mesh_tolerance(header: vec4u) -> f32 {
    return bitcast<f32>(header.z & 0xffffff00u);
}
