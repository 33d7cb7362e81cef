// A light's record in the table, which shadecast-core's `plan/table.rs` writes.

struct ShadecastLight {
    flags: u32,
    // The light's position; for a sun, a point near the camera.
    anchor: vec3f,
    // The x and y axes of the light's maps. Their cross product leads away from the light.
    right: vec3f,
    down: vec3f,
    range: f32,
    // A slope for a sun, else world units.
    radius: f32,
    // Where the light has shadows: a frustum's half width, half height, near and far; or a cone's cosine.
    domain: vec4f,
}

// A light that does not exist has no flags, and so no shadow.
fn shadecast_light(index: u32) -> ShadecastLight {
    let exists = index < shadecast_globals.light_count;
    let address = select(0u, SHADECAST_LIGHT_TEXELS * index, exists);
    let head = shadecast_table_texel(address);
    let right = bitcast<vec4f>(shadecast_table_texel(address + 1u));
    let down = bitcast<vec4f>(shadecast_table_texel(address + 2u));
    let domain = bitcast<vec4f>(shadecast_table_texel(address + 3u));
    return ShadecastLight(select(0u, head.w, exists), bitcast<vec3f>(head.xyz), right.xyz, down.xyz, right.w, down.w, domain);
}

fn shadecast_has(light: ShadecastLight, flag: u32) -> bool {
    return (light.flags & flag) != 0u;
}

fn shadecast_first_view(light: ShadecastLight) -> u32 {
    return light.flags >> SHADECAST_FIRST_VIEW_SHIFT;
}

// The unit vector from a position towards the light.
fn shadecast_to_light(light: ShadecastLight, position: vec3f) -> vec3f {
    let offset = shadecast_finished(light.anchor - position);
    let to_lamp = offset / max(length(offset), SHADECAST_TINY);
    return select(cross(light.down, light.right), to_lamp, shadecast_has(light, SHADECAST_PERSPECTIVE));
}

// The cube faces are +x, -x, -y, +y, +z and -z, in the light's axes.
fn shadecast_face(point: vec3f) -> u32 {
    let size = abs(point);
    let not_x = select(4u + u32(point.z < 0.0), 2u + u32(point.y > 0.0), size.y > size.z);
    return select(not_x, u32(point.x < 0.0), size.x > max(size.y, size.z));
}

// Rotates a vector from the light's axes into a cube face's. Face 4 has the light's own axes.
fn shadecast_face_from_light(face: u32, v: vec3f) -> vec3f {
    let side = select(1.0, -1.0, (face & 1u) == 1u);
    let not_x = select(vec3f(side * v.x, v.y, side * v.z), vec3f(v.x, side * v.z, -side * v.y), face < 4u);
    return select(not_x, vec3f(-side * v.z, v.y, side * v.x), face < 2u);
}
