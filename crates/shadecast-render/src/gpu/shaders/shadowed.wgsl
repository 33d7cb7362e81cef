// The colour pass's one call into the shadow library, where rays are cast inline.

fn lamp_transmittance(lamp: u32, pixel: vec2f, surface: Surface) -> vec3f {
    return shadecast_smooth_transmittance(lamp, surface.position, surface.triangle_normal, surface.smooth_normal, surface.bulge);
}
