// What hosts call.

fn shadecast_unblurred(light: ShadecastLight, position: vec3f, normal: vec3f) -> f32 {
    let receiver = shadecast_receiver(light, position, normal);
    var visibility = receiver.settled;
    if visibility < 0.0 {
        visibility = mix(shadecast_shade(receiver, position, normal), shadecast_globals.outside, receiver.faded);
    }
    return visibility;
}

// How much of a light reaches a point: 1 is lit and 0 is shadow. `normal` is the triangle's unit normal,
// on the side being shaded. It takes no derivatives, so it may be called in any control flow.
fn shadecast_visibility(light: u32, position: vec3f, normal: vec3f) -> f32 {
    var visibility = shadecast_read_blurred(light, position, normal);
    if visibility < 0.0 {
        visibility = shadecast_unblurred(shadecast_light(light), position, normal);
    }
    return visibility;
}

// The same for smooth-shaded meshes, whose facets would show where they turn from the light. There the point
// is lifted onto the curved surface that the vertex normals describe, after Hanika, "Hacking the Shadow
// Terminator" (2021). `bulge` is interpolated(dot(vertex, normal)) - dot(interpolated(vertex), interpolated(normal)).
fn shadecast_smooth_visibility(light: u32, position: vec3f, normal: vec3f, smooth_normal: vec3f, bulge: f32) -> f32 {
    let source = shadecast_light(light);
    // Lifting moves contact shadows, so it fades out from 17° to 37° past the terminator. That spans a facet of a
    // sphere with 12 sides: `a_coarse_smooth_sphere_has_an_even_terminator`.
    let facing = dot(normal, shadecast_to_light(source, position));
    let lift = select(0.0, 1.0 - smoothstep(0.3, 0.6, facing), bulge > 0.0);
    var visibility = shadecast_read_blurred(light, position, normal);
    if (visibility < 0.0) | (lift > 0.0) {
        let lifted_normal = select(normal, normalize(mix(normal, smooth_normal, lift)), lift > 0.0);
        visibility = shadecast_unblurred(source, position + smooth_normal * (bulge * lift), lifted_normal);
    }
    return visibility;
}
