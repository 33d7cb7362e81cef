// The receiver's plane in a map, against which texels are judged (Dou, Yan, Kerzner, Dai and Wyman,
// "Adaptive Depth Bias for Shadow Maps", 2014).
//
// A height is a stored depth, signed so that it grows towards the light. It is linear in texels on any plane.

// How far the rasteriser may move a vertex, in texels: four steps of its 8-bit grid.
const SHADECAST_SNAP = 1.0 / 64.0;
// The error of a normal that comes from derivatives or a G-buffer, in radians.
const SHADECAST_TILT = 4e-4;
const SHADECAST_QUAD_X = vec4f(-0.5, 0.5, -0.5, 0.5);
const SHADECAST_QUAD_Y = vec4f(-0.5, -0.5, 0.5, 0.5);

struct ShadecastSurface {
    place: ShadecastPlace,
    texel: vec2f,
    height: f32,
    // The plane's rise for each texel.
    slope: vec2f,
    // What rounding can add to a height: everywhere, and for each texel from the receiver.
    tolerance: f32,
    drift: f32,
    // The height of one texel's width and one texel's height, stood on end.
    texel_height: vec2f,
    // The size of one unit of z, or of 1 / z, as a height.
    height_scale: f32,
}

fn shadecast_surface(receiver: ShadecastReceiver, view: ShadecastView) -> ShadecastSurface {
    let record = shadecast_table_texel(view.address + 2u);
    let line = bitcast<vec3f>(record.xyz);
    let scale = line.x * SHADECAST_TOWARDS_LIGHT;
    let offset = line.y * SHADECAST_TOWARDS_LIGHT;
    let normal = receiver.normal;
    var point = receiver.point;
    var surface: ShadecastSurface;
    surface.place = shadecast_place(record.w);
    surface.texel = view.texel;

    if SHADECAST_FIXED_BIAS | SHADECAST_OFFSET_BIAS {
        let size = shadecast_texel_size(receiver, view);
        let longer = max(size.x, size.y);
        let lift = select(shadecast_globals.bias.y * longer, 0.125 * longer + receiver.rounding + 2.0 * line.z, SHADECAST_OFFSET_BIAS);
        let moved = point + normal * lift;
        let shift = select(moved.xy - point.xy, moved.xy / moved.z - point.xy / point.z, receiver.perspective);
        surface.texel = clamp(view.texel + shift * view.scale, vec2f(view.margin), vec2f(view.size - view.margin));
        point = moved;
    }
    let inverse_z = select(1.0, 1.0 / point.z, receiver.perspective);
    surface.height = select(point.z, inverse_z, receiver.perspective) * scale + offset;
    surface.height_scale = abs(scale);
    surface.texel_height = abs(scale) * inverse_z / view.scale;

    if SHADECAST_FIXED_BIAS {
        surface.height += shadecast_globals.bias.x;
    } else if SHADECAST_OFFSET_BIAS {
        // The plane's rise to the farthest texel that one comparison can read.
        let reach = select(1.0, 0.5, SHADECAST_POINT) + 1.0 / 32.0;
        let facing = select(-normal.z, -dot(normal, receiver.point), receiver.perspective);
        let rise = reach * abs(scale) * dot(abs(normal.xy), 1.0 / view.scale) / max(facing, select(0.02, 1e-20, receiver.perspective));
        surface.height += min(rise, 1.0) + 2.0 * shadecast_globals.depth_step;
    } else if SHADECAST_ANGLE_BIAS {
        let cosine = select(-normal.z, -dot(normal, normalize(point)), receiver.perspective);
        surface.height -= clamp(shadecast_globals.bias.x / max(acos(saturate(cosine)), 1e-6), 0.0, 0.1);
    } else {
        // Edge-on, the slope has no bound. With no normal at all, the plane faces the light.
        let facing = select(-normal.z, -dot(normal, point) * inverse_z, receiver.perspective);
        let secant = 1.0 / max(facing, select(1.0, 1e-3, dot(normal, normal) > 0.0));
        surface.slope = -normal.xy * secant * surface.texel_height;
        let rounding = (receiver.rounding + 0.25 * receiver.sliver + 2.0 * line.z) * secant * abs(scale) * inverse_z * inverse_z;
        let format = shadecast_globals.depth_step + 2.0 * SHADECAST_EPSILON * (abs(surface.height) + abs(offset));
        surface.drift = SHADECAST_TILT * secant * secant * max(surface.texel_height.x, surface.texel_height.y);
        surface.tolerance = SHADECAST_SNAP * (abs(surface.slope.x) + abs(surface.slope.y)) + rounding + format;
    }
    return surface;
}

// Four texels round a corner.
struct ShadecastQuad {
    // From the receiver to their centres, in texels.
    x: vec4f,
    y: vec4f,
    // How far each is above the receiver's plane, beyond doubt.
    gap: vec4f,
    // The same, but no more than it is above the receiver itself. A texel blocks the light where this is positive.
    lead: vec4f,
}

fn shadecast_heights(depths: vec4f) -> vec4f {
    let cleared = 0.5 - 0.5 * SHADECAST_TOWARDS_LIGHT;
    return select(depths * SHADECAST_TOWARDS_LIGHT, vec4f(-SHADECAST_FAR), depths == vec4f(cleared));
}

fn shadecast_quad(surface: ShadecastSurface, corner: vec2f) -> ShadecastQuad {
    let x = corner.x - surface.texel.x + SHADECAST_QUAD_X;
    let y = corner.y - surface.texel.y + SHADECAST_QUAD_Y;
    let above = shadecast_heights(shadecast_gather_depths(surface.place, corner)) - surface.height;
    let gap = above - (surface.slope.x * x + surface.slope.y * y + surface.tolerance + surface.drift * (abs(x) + abs(y)));
    return ShadecastQuad(x, y, gap, min(gap, above));
}

fn shadecast_nearest_quad(surface: ShadecastSurface) -> ShadecastQuad {
    return shadecast_quad(surface, floor(surface.texel + 0.5));
}

// The gap of a slope of 1 that rises from the receiver.
fn shadecast_cone(surface: ShadecastSurface, quad: ShadecastQuad) -> vec4f {
    return abs(quad.x) * surface.texel_height.x + abs(quad.y) * surface.texel_height.y;
}

fn shadecast_sum(values: vec4f) -> f32 {
    return (values.x + values.y) + (values.z + values.w);
}

fn shadecast_bilinear_weights(quad: ShadecastQuad) -> vec4f {
    return (1.0 - abs(quad.x)) * (1.0 - abs(quad.y));
}

// Where a wall meets a lit floor, the wall's texels are above the floor's plane and yet shade nothing.
// Such a neighbour rises no faster than this from the receiver.
const SHADECAST_CREASE = 1.5;

// 1 for each of the nearest four texels that lets the light through.
fn shadecast_lit_texels(surface: ShadecastSurface, quad: ShadecastQuad) -> vec4f {
    let open = quad.lead <= vec4f(0.0);
    let beside = quad.lead < SHADECAST_CREASE * shadecast_cone(surface, quad);
    return vec4f(open | (beside & vec4(any(open) & SHADECAST_AUTO_BIAS)));
}

fn shadecast_bilinear(surface: ShadecastSurface, quad: ShadecastQuad) -> f32 {
    return 1.0 - dot(1.0 - shadecast_lit_texels(surface, quad), shadecast_bilinear_weights(quad));
}
