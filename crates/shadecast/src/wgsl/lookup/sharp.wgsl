// Stands in for `blurred.wgsl` when there is no blur.

fn shadecast_read_blurred(light: u32, position: vec3f, normal: vec3f) -> f32 {
    return -1.0;
}
