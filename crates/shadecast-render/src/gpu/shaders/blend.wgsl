// Shades a blended surface as it is drawn, with premultiplied alpha.

@fragment
fn shade_blended(fragment: Fragment) -> @location(0) vec4f {
    let surface = surface_at(fragment);
    let to_eye = unit(towards(globals.eye, surface.position));
    let radiance = direct_light(fragment.pixel.xy, surface, to_eye, tile_list(fragment.pixel.xy)) + ambient_light(surface, to_eye);
    let is_solid = !is_hole(fragment);
    let alpha = select(f32(is_solid), surface.alpha, material.blends > 0.0) * material.veil;
    // Opaque fragments are in the G-buffer.
    return vec4f(min(radiance, vec3f(MAX_RADIANCE)), 1.0) * select(alpha, 0.0, is_solid & (material.veil == 1.0));
}
