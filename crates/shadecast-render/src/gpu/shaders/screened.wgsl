// Stands in for `shadowed.wgsl` after the shadow library's screen pass.

fn lamp_transmittance(lamp: u32, pixel: vec2f, surface: Surface) -> vec3f {
    return shadecast_mask_transmittance(lamp, pixel, surface.position, surface.triangle_normal);
}
