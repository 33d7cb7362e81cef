// The lookups that hosts call for any surface. They take no derivatives, so they work in any control flow.

// How much of a light's red, green and blue reaches a pixel: 1 is lit and 0 is shadow. `normal` is the one that the host
// shades with, smooth or flat, before any normal map. It may have any length.
fn shadecast_transmittance(light: u32, position: vec3f, normal: vec3f) -> vec3f {
    return shadecast_look_up(light, position, normal);
}

fn shadecast_visibility(light: u32, position: vec3f, normal: vec3f) -> f32 {
    return shadecast_mean(shadecast_look_up(light, position, normal));
}
