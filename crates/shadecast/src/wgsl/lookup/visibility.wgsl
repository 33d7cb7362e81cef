// A surface's shadow, worked out in the host's shader.

// The mean of the three channels. With no glass they are equal, and a compiler then works out only one.
fn shadecast_mean(light: vec3f) -> f32 {
    return select(light.x, (light.x + light.y + light.z) / 3.0, SHADECAST_HAS_GLASS);
}

fn shadecast_unblurred(light: ShadecastLight, surface: ShadecastSurface) -> vec3f {
    var receiver: ShadecastReceiver;
    receiver.settled = 1.0;
    // The branch also keeps compile times down: in a host's loop over lights they can double with each `select`.
    if shadecast_has(light, SHADECAST_SHADOWED) {
        receiver = shadecast_receiver_on(light, surface);
    }
    var lit = vec3f(receiver.settled);
    if receiver.settled < 0.0 {
        lit = mix(shadecast_shade(receiver, surface), vec3f(shadecast_globals.outside), receiver.faded);
    }
    return lit;
}

// The blur holds a mean for each light, or -1, so the hue is that of the sharp shadow.
fn shadecast_with_blur(sharp: vec3f, blurred: f32) -> vec3f {
    let mean = shadecast_mean(sharp);
    let hue = select(vec3f(1.0), sharp / mean, mean > 1e-3);
    return select(saturate(hue * blurred), sharp, blurred < 0.0);
}

// A position that is not finite is taken to be outside all that has shadows.
fn shadecast_look_up(light: u32, position: vec3f, normal: vec3f) -> vec3f {
    let surface = shadecast_surface(position, normal);
    let blurred = shadecast_read_blurred(light, surface.position, surface.normal);
    var lit = vec3f(blurred);
    if (blurred < 0.0) | SHADECAST_HAS_GLASS {
        lit = shadecast_with_blur(shadecast_unblurred(shadecast_light(light), surface), select(-1.0, blurred, SHADECAST_HAS_GLASS));
    }
    return select(vec3f(shadecast_globals.outside), lit, shadecast_is_finite(position));
}
