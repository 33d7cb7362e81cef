// Shades a surface as it is drawn, with premultiplied alpha. With SOLID it covers its own pixels of the lit G-buffer, which
// has no room for what a backlit surface needs. Otherwise it blends the fragments that are not in the G-buffer.

@fragment
fn shade_blended(fragment: Fragment, @builtin(front_facing) is_anticlockwise: bool) -> @location(0) vec4f {
    let surface = surface_at(fragment, is_anticlockwise);
    let covers = !is_hole(fragment);
    let is_solid = covers & !is_clear(fragment);
    // Glass shows both itself and what is behind it.
    let veil = select(f32(covers), surface.alpha, material.blends != 0u) * (1.0 - 0.5 * surface.clearness);
    let alpha = select(select(veil, 0.0, is_solid), f32(is_solid), SOLID);
    let list = select(vec2u(0u), tile_list(fragment.pixel.xy), alpha > 0.0);
    let to_eye = unit(towards(globals.eye, surface.position));
    let radiance = direct_light(fragment.pixel.xy, surface, to_eye, list) + ambient_light(surface, to_eye);
    return vec4f(min(radiance, vec3f(MAX_RADIANCE)), 1.0) * alpha;
}
