// The colour pass's one call into the shadow library.

fn lamp_visibility(lamp: u32, surface: Surface) -> f32 {
    let light = u32(lamp_texel(lamp, 3u).x);
    return shadecast_smooth_visibility(
        light, surface.position, surface.triangle_normal, surface.smooth_normal, surface.bulge,
    );
}
