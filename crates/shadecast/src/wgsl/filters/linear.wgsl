// The `point` and `linear` filters.

// Whether the texel whose centre is `texel` lets the light through: `shadecast_quad` for one texel.
fn shadecast_lit_texel(plane: ShadecastPlane, texel: vec2f) -> f32 {
    let above_receiver = shadecast_heights(vec4f(shadecast_read_depth(plane.tile, texel))).x - plane.height;
    let allowed = dot(plane.slope, texel - plane.texel) + plane.error_bound + plane.slope_error;
    return f32(above_receiver <= max(allowed, 0.0));
}

fn shadecast_filter(receiver: ShadecastReceiver, view: ShadecastView) -> f32 {
    let plane = shadecast_plane(receiver, view);
    let texel = select(plane.texel, floor(plane.texel) + 0.5, SHADECAST_READS_ONE_TEXEL);
    var lit: f32;
    if !SHADECAST_HAS_PLANE_BIAS {
        // The plane is level, so the sampler can do the comparing. Depth runs forwards here.
        let compared = shadecast_compare(plane.tile, texel, saturate(-plane.height));
        lit = select(compared, round(compared), SHADECAST_READS_ONE_TEXEL);
    } else if SHADECAST_READS_ONE_TEXEL {
        lit = shadecast_lit_texel(plane, texel);
    } else {
        lit = shadecast_bilinear(plane, shadecast_quad(plane, shadecast_nearest_corner(plane)));
    }
    return lit;
}
