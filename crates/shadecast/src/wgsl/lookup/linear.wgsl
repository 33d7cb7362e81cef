// The `point` and `linear` filters.

fn shadecast_filter(receiver: ShadecastReceiver, view: ShadecastView) -> f32 {
    let surface = shadecast_surface(receiver, view);
    let texel = select(surface.texel, floor(surface.texel) + 0.5, SHADECAST_POINT);
    if !SHADECAST_AUTO_BIAS {
        let lit = shadecast_compare(surface.place, texel, saturate(-surface.height));
        return select(lit, round(lit), SHADECAST_POINT);
    }
    if SHADECAST_POINT {
        let above = shadecast_heights(vec4f(shadecast_read_depth(surface.place, texel))).x - surface.height;
        let plane = dot(surface.slope, texel - surface.texel) + surface.tolerance + surface.drift;
        return f32(above <= max(plane, 0.0));
    }
    return shadecast_bilinear(surface, shadecast_nearest_quad(surface));
}
