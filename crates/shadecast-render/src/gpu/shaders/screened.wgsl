// Stands in for `shadowed.wgsl` after the shadow library's screen pass.

fn lamp_transmittance(lamp: u32, pixel: vec2f, surface: Surface) -> vec3f {
    let normal = select(surface.triangle_normal, surface.smooth_normal, surface.bulge > 0.0);
    return shadecast_screen_transmittance(u32(lamp_texel(lamp, 3u).x), pixel, surface.position, normal);
}
