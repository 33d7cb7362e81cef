// A ray in the space of one caster's mesh. Its direction is not scaled, so distances along it stay world units.

struct ShadecastMeshRay {
    // The rows of `mesh_from_world`: a world vector times this is in the mesh's space.
    rows: mat3x3f,
    origin: vec3f,
    inverse: vec3f,
    // From `shadecast_ray_axes`.
    axes: mat3x3f,
    // The size of the coordinates that went into placing a vertex, in the mesh's units. Rounding grows with it.
    magnitude: vec3f,
    // The address of the mesh's BVH, or 0 for a caster that no ray can hit.
    blas_root: u32,
}

fn shadecast_enter_caster(ray: ShadecastRay, address: u32) -> ShadecastMeshRay {
    let x = bitcast<vec4f>(shadecast_geometry_texel(address + 2u));
    let y = bitcast<vec4f>(shadecast_geometry_texel(address + 3u));
    let z = bitcast<vec4f>(shadecast_geometry_texel(address + 4u));
    let rest = shadecast_geometry_texel(address + 5u);
    let rows = mat3x3f(x.xyz, y.xyz, z.xyz);
    // The two large terms cancel first, which keeps the ray precise far from the world's origin.
    let origin = ((shadecast_globals.origin - vec3f(x.w, y.w, z.w)) + ray.origin) * rows;
    let direction = ray.direction * rows;
    return ShadecastMeshRay(rows, origin, shadecast_inverse(direction), shadecast_ray_axes(direction), bitcast<vec3f>(rest.xyz), rest.w);
}
