// A ray in the space of one caster's mesh. Its direction is not scaled, so distances along it stay world units.

// The triangles that face away from a light cast nothing.
const SHADECAST_ONE_SIDED = 1u << 30u;
// The host draws none of the triangles that face away from its camera.
const SHADECAST_UNSEEN_BACKS = 1u << 31u;
// The place of the mask's header in a caster's record.
const SHADECAST_MASK_TEXEL = 4u;

struct ShadecastMeshRay {
    // The rows of `mesh_from_world`: a world vector times this is in the mesh's space.
    rows: mat3x3f,
    origin: vec3f,
    on_grid: ShadecastGridRay,
    // From `shadecast_ray_axes`.
    axes: mat3x3f,
    // The size of the coordinates that went into placing a vertex, in the mesh's units. Rounding grows with it. Each axis
    // has the top ten bits of a positive float. Above them are the two flags.
    magnitudes: u32,
    // The address of its mask's header.
    mask: u32,
}

// The arguments are the texels of the caster's record, and its address.
fn shadecast_enter_caster(ray: ShadecastRay, x: vec4f, y: vec4f, z: vec4f, rest: vec4u, address: u32) -> ShadecastMeshRay {
    let rows = mat3x3f(x.xyz, y.xyz, z.xyz);
    // The two large terms cancel first, which keeps the ray precise far from the world's origin.
    let origin = ((shadecast_globals.origin - vec3f(x.w, y.w, z.w)) + ray.origin) * rows;
    let direction = ray.direction * rows;
    return ShadecastMeshRay(rows, origin, shadecast_grid_ray(rest.y, origin, direction), shadecast_ray_axes(direction), rest.w, address + SHADECAST_MASK_TEXEL);
}

fn shadecast_caster_address(local: ShadecastMeshRay) -> u32 {
    return local.mask - SHADECAST_MASK_TEXEL;
}

fn shadecast_caster_rows(address: u32) -> mat3x3f {
    let x = bitcast<vec3f>(shadecast_geometry_texel(address).xyz);
    let y = bitcast<vec3f>(shadecast_geometry_texel(address + 1u).xyz);
    return mat3x3f(x, y, bitcast<vec3f>(shadecast_geometry_texel(address + 2u).xyz));
}

fn shadecast_mesh_magnitude(local: ShadecastMeshRay) -> vec3f {
    return bitcast<vec3f>(((vec3u(local.magnitudes) >> vec3u(0u, 10u, 20u)) & vec3u(1023u)) << vec3u(21u));
}

// A corner in the space in which the ray is the z axis.
fn shadecast_across_ray(local: ShadecastMeshRay, corner: vec3f) -> vec3f {
    return (corner - local.origin) * local.axes;
}
