// Stands in for `visibility_buffer.wgsl` where there is no screen pass.

fn shadecast_screen_transmittance(light: u32, pixel: vec2f, position: vec3f, normal: vec3f) -> vec3f {
    return shadecast_look_up(light, position, normal);
}

fn shadecast_screen_visibility(light: u32, pixel: vec2f, position: vec3f, normal: vec3f) -> f32 {
    return shadecast_mean(shadecast_look_up(light, position, normal));
}
