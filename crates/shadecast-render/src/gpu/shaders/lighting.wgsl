// Lights the G-buffer. Each instance adds its share of a long list; the first adds the ambient light and the sky.

@group(1) @binding(0) var geometry_texels: texture_2d<u32>;
@group(1) @binding(1) var material_texels: texture_2d<u32>;

@fragment
fn light_pixel(screen: Screen) -> @location(0) vec4f {
    let geometry = textureLoad(geometry_texels, vec2u(screen.pixel.xy), 0);
    let surface = unpack_surface(geometry, textureLoad(material_texels, vec2u(screen.pixel.xy), 0));
    let is_sky = geometry.w == 0u;
    let first = f32(screen.instance == 0u);

    let list = tile_list(screen.pixel.xy);
    let start = list.x + screen.instance * LAMPS_PER_DRAW;
    let end = select(min(start + LAMPS_PER_DRAW, list.y), 0u, is_sky);
    let to_eye = unit(towards(globals.eye, surface.position));
    let radiance = direct_light(screen.pixel.xy, surface, to_eye, vec2u(start, end)) + ambient_light(surface, to_eye) * first;

    let ndc = (screen.pixel.xy / globals.size - 0.5) * vec2f(2.0, -2.0);
    let background = vec4f(sky(globals.sky_from_ndc * vec3f(ndc, 1.0)) * first, 0.0);
    return select(vec4f(min(radiance, vec3f(MAX_RADIANCE)), first), background, is_sky);
}
