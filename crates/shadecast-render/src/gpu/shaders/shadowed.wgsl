// The renderer's one call into the shadow library, where rays are cast inline.

fn lamp_transmittance(lamp: u32, pixel: vec2f, position: vec3f, normal: vec3f, is_far: bool) -> vec3f {
    return shadecast_transmittance(lamp, position, normal);
}
