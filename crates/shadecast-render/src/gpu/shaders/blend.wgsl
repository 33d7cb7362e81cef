// Shades a blended surface as it is drawn, with premultiplied alpha.

@fragment
fn shade_blended(fragment: Fragment) -> @location(0) vec4f {
    let surface = surface_at(fragment);
    let to_eye = unit(towards(globals.eye, surface.position));
    let radiance = direct_light(surface, to_eye, tile_list(fragment.pixel.xy)) + ambient_light(surface, to_eye);
    return vec4f(min(radiance, vec3f(MAX_RADIANCE)), 1.0) * surface.alpha;
}
