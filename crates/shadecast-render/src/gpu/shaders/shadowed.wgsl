// The colour pass's one call into the shadow library, where rays are cast inline.

fn lamp_transmittance(lamp: u32, pixel: vec2f, surface: Surface) -> vec3f {
    let light = u32(lamp_texel(lamp, 3u).x);
    return shadecast_smooth_transmittance(
        light, surface.position, surface.triangle_normal, surface.smooth_normal, surface.bulge,
    );
}
