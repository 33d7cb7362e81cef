// Four texels round a corner, compared with the receiver's plane. Every filter is built from these.

// The offsets from the corner to the texels' centres: top left, top right, bottom left, bottom right.
const SHADECAST_QUAD_X = vec4f(-0.5, 0.5, -0.5, 0.5);
const SHADECAST_QUAD_Y = vec4f(-0.5, -0.5, 0.5, 0.5);

// Where a wall meets a lit floor, the wall's texels are above the floor's plane and yet shade nothing. Beside a lit
// texel, one that rises from the receiver at under this slope is taken for such a wall. More lets light under low
// casters (`a_shadow_starts_within_a_texel_of_its_casters_foot`), and less draws dark lines in creases.
const SHADECAST_CREASE_SLOPE = 1.5;

struct ShadecastQuad {
    // The offsets from the receiver to the texels' centres, in texels.
    x: vec4f,
    y: vec4f,
    // How far each texel is above the receiver's plane, less the bias.
    above_plane: vec4f,
    // The lesser of `above_plane` and the height above the receiver itself, since nothing behind a point can shade it.
    // A texel blocks the light where this is positive.
    above_both: vec4f,
}

// A texel that nothing was drawn into is below every plane, even one that runs past the far plane.
fn shadecast_heights(depths: vec4f) -> vec4f {
    let cleared = 0.5 - 0.5 * SHADECAST_TOWARDS_LIGHT;
    return select(depths * SHADECAST_TOWARDS_LIGHT, vec4f(-SHADECAST_HUGE), depths == vec4f(cleared));
}

fn shadecast_quad_of(plane: ShadecastPlane, corner: vec2f, heights: vec4f) -> ShadecastQuad {
    let x = corner.x - plane.texel.x + SHADECAST_QUAD_X;
    let y = corner.y - plane.texel.y + SHADECAST_QUAD_Y;
    let above_receiver = heights - plane.height;
    let above_plane = above_receiver - (plane.slope.x * x + plane.slope.y * y + plane.error_bound + plane.slope_error * (abs(x) + abs(y)));
    return ShadecastQuad(x, y, above_plane, min(above_plane, above_receiver));
}

fn shadecast_quad(plane: ShadecastPlane, corner: vec2f) -> ShadecastQuad {
    return shadecast_quad_of(plane, corner, shadecast_heights(shadecast_gather_depths(plane.tile, corner)));
}

fn shadecast_nearest_corner(plane: ShadecastPlane) -> vec2f {
    return floor(plane.texel + 0.5);
}

// The height at each texel of a surface that rises from the receiver with a slope of 1.
fn shadecast_unit_rise(plane: ShadecastPlane, quad: ShadecastQuad) -> vec4f {
    return abs(quad.x) * plane.texel_height.x + abs(quad.y) * plane.texel_height.y;
}

// The rise over a texel's longer side, at a slope of 1.
fn shadecast_texel_width(plane: ShadecastPlane) -> f32 {
    return max(plane.texel_height.x, plane.texel_height.y);
}

fn shadecast_sum(values: vec4f) -> f32 {
    return (values.x + values.y) + (values.z + values.w);
}

fn shadecast_bilinear_weights(quad: ShadecastQuad) -> vec4f {
    return (1.0 - abs(quad.x)) * (1.0 - abs(quad.y));
}

// 1 for each of the nearest four texels that lets the light through.
fn shadecast_lit_texels(plane: ShadecastPlane, quad: ShadecastQuad) -> vec4f {
    let is_open = quad.above_both <= vec4f(0.0);
    let is_crease = quad.above_both < SHADECAST_CREASE_SLOPE * shadecast_unit_rise(plane, quad);
    return vec4f(is_open | (is_crease & vec4(any(is_open) & SHADECAST_HAS_PLANE_BIAS)));
}

// The lit fraction of the nearest four texels.
fn shadecast_bilinear(plane: ShadecastPlane, quad: ShadecastQuad) -> f32 {
    return 1.0 - dot(1.0 - shadecast_lit_texels(plane, quad), shadecast_bilinear_weights(quad));
}
