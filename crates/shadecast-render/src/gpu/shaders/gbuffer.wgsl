// Writes the G-buffer.

struct Texels {
    @location(0) geometry: vec4u,
    @location(1) material: vec4u,
}

@fragment
fn write_geometry(fragment: Fragment) -> @location(0) vec4u {
    let normal = triangle_normal(fragment);
    let position = position_at_pixel(fragment);
    cut_out(fragment);
    return pack_geometry(position, normal);
}

@fragment
fn write_surface(fragment: Fragment, @builtin(front_facing) is_anticlockwise: bool) -> Texels {
    let surface = surface_at(fragment, is_anticlockwise);
    cut_out(fragment);
    return Texels(pack_geometry(surface.position, surface.triangle_normal), pack_material(surface));
}
