// The colour pass's one call into the shadow library.

fn lamp_transmittance(lamp: u32, surface: Surface) -> vec3f {
    let light = u32(lamp_texel(lamp, 3u).x);
    return shadecast_smooth_transmittance(
        light, surface.position, surface.triangle_normal, surface.smooth_normal, surface.bulge,
    );
}
