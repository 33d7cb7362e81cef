// What hosts call.

// With no glass all three are the same, and a compiler then works out only one.
fn shadecast_mean(light: vec3f) -> f32 {
    return select(light.x, (light.x + light.y + light.z) / 3.0, SHADECAST_HAS_GLASS);
}

fn shadecast_unblurred(light: ShadecastLight, position: vec3f, normal: vec3f) -> vec3f {
    let receiver = shadecast_receiver(light, position, normal);
    var lit = vec3f(receiver.settled);
    if receiver.settled < 0.0 {
        lit = mix(shadecast_shade(receiver, position, normal), vec3f(shadecast_globals.outside), receiver.faded);
    }
    return lit;
}

// The blur holds a mean for each light, or -1, so the hue is that of the sharp shadow.
fn shadecast_with_blur(sharp: vec3f, blurred: f32) -> vec3f {
    let mean = shadecast_mean(sharp);
    let hue = select(vec3f(1.0), sharp / mean, mean > 1e-3);
    return select(saturate(hue * blurred), sharp, blurred < 0.0);
}

// How much of a light's red, green and blue reaches a point: 1 is lit and 0 is shadow. `normal` is the triangle's unit
// normal, on the side being shaded. It takes no derivatives, so it may be called in any control flow.
fn shadecast_transmittance(light: u32, position: vec3f, normal: vec3f) -> vec3f {
    let blurred = shadecast_read_blurred(light, position, normal);
    var lit = vec3f(blurred);
    if (blurred < 0.0) | SHADECAST_HAS_GLASS {
        lit = shadecast_with_blur(shadecast_unblurred(shadecast_light(light), position, normal), select(-1.0, blurred, SHADECAST_HAS_GLASS));
    }
    return lit;
}

// The share of its bulge by which a point is lifted. Lifting moves contact shadows, so it fades out from 17° to 37° past
// the terminator. That spans a facet of a sphere with 12 sides: `a_coarse_smooth_sphere_has_an_even_terminator`.
fn shadecast_lift(facing: f32, bulge: f32) -> f32 {
    return select(0.0, 1.0 - smoothstep(0.3, 0.6, facing), bulge > 0.0);
}

// `shadecast_transmittance` for smooth-shaded meshes, whose facets would show where they turn from the light. There the point
// is lifted onto the curved surface that the vertex normals describe, after Hanika, "Hacking the Shadow
// Terminator" (2021). `bulge` is interpolated(dot(vertex, normal)) - dot(interpolated(vertex), interpolated(normal)).
fn shadecast_smooth_transmittance(light: u32, position: vec3f, normal: vec3f, smooth_normal: vec3f, bulge: f32) -> vec3f {
    let source = shadecast_light(light);
    let lift = shadecast_lift(dot(normal, shadecast_to_light(source, position)), bulge);
    let blurred = select(shadecast_read_blurred(light, position, normal), -1.0, lift > 0.0);
    var lit = vec3f(blurred);
    if (blurred < 0.0) | SHADECAST_HAS_GLASS {
        let lifted_normal = select(normal, normalize(mix(normal, smooth_normal, lift)), lift > 0.0);
        let sharp = shadecast_unblurred(source, position + smooth_normal * (bulge * lift), lifted_normal);
        lit = shadecast_with_blur(sharp, select(-1.0, blurred, SHADECAST_HAS_GLASS));
    }
    return lit;
}

fn shadecast_visibility(light: u32, position: vec3f, normal: vec3f) -> f32 {
    return shadecast_mean(shadecast_transmittance(light, position, normal));
}

fn shadecast_smooth_visibility(light: u32, position: vec3f, normal: vec3f, smooth_normal: vec3f, bulge: f32) -> f32 {
    return shadecast_mean(shadecast_smooth_transmittance(light, position, normal, smooth_normal, bulge));
}
