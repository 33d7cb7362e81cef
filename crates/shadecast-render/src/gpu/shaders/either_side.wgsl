// Stands in for `screened.wgsl` on a backlit surface. The screen pass holds the shadows of its near side alone.

fn lamp_transmittance(lamp: u32, pixel: vec2f, position: vec3f, normal: vec3f, is_far: bool) -> vec3f {
    if is_far {
        return shadecast_transmittance(lamp, position, normal);
    }
    return shadecast_screen_transmittance(lamp, pixel, position, normal);
}
