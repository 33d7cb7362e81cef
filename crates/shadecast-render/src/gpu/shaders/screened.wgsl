// Stands in for `shadowed.wgsl` after the shadow library's screen pass.

fn lamp_transmittance(lamp: u32, pixel: vec2f, position: vec3f, normal: vec3f, is_far: bool) -> vec3f {
    return shadecast_screen_transmittance(lamp, pixel, position, normal);
}
