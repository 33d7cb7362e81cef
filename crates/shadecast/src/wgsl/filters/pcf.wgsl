// Percentage-closer filtering under a tent (Reeves, Salesin and Cook, "Rendering Antialiased Shadows with
// Depth Maps", 1987), with each texel judged against the receiver's plane.
//
// A wide kernel on a lit floor also covers any wall that the floor meets. The wall's texels are above the floor's
// plane, yet shade nothing, so they are found and left out.

// The steepest slope, seen from the light, that is taken for such a wall. More lets light under low casters, and less
// darkens creases: `no_lines_show_between_faces_in_the_atlas`.
const SHADECAST_WALL_SLOPE = 6.0;
// How far above the receiver a wall's plane may pass, for each texel between them. It allows for bumpy walls.
const SHADECAST_WALL_SLACK = 0.25;

// Whether each texel is on a surface that, carried on as a plane, would pass behind the receiver.
fn shadecast_is_wall(plane: ShadecastPlane, quad: ShadecastQuad) -> vec4<bool> {
    // No stored height is more than 1 from another, so this clamps only the empty texels.
    let heights = max(quad.above_plane, vec4f(-1.0));
    // The quad gives two slopes along each axis. A crease through it spoils one, so the larger fall is used.
    let slopes_x = heights.yw - heights.xz;
    let slopes_y = heights.zw - heights.xy;
    let fall = max(quad.x * slopes_x.x, quad.x * slopes_x.y) + max(quad.y * slopes_y.x, quad.y * slopes_y.y);
    let unit_rise = shadecast_unit_rise(plane, quad);
    return (heights - fall < SHADECAST_WALL_SLACK * unit_rise) & (quad.above_both < SHADECAST_WALL_SLOPE * unit_rise);
}

fn shadecast_tent_weights(kernel_radius: f32, quad: ShadecastQuad) -> vec4f {
    return max(kernel_radius - abs(quad.x), vec4f(0.0)) * max(kernel_radius - abs(quad.y), vec4f(0.0));
}

fn shadecast_filter(receiver: ShadecastReceiver, view: ShadecastView) -> f32 {
    let plane = shadecast_plane(receiver, view);
    let kernel_radius = shadecast_globals.pcf_radius + 1.0;
    // The corner of the first quad, and how far past it the corners end.
    let first = floor(plane.texel - kernel_radius + 0.5) + 1.0;
    let end = 2.0 * ceil(kernel_radius);
    // `shadecast_quad` with its constant part taken out of the loop. Every texel gets the bias of the farthest.
    let bias = plane.error_bound + 2.0 * kernel_radius * plane.slope_error;
    let centred_plane = plane.slope.x * SHADECAST_QUAD_X + plane.slope.y * SHADECAST_QUAD_Y + bias;

    // Sums of weights: of all texels, of those that block, and of those among them that are walls.
    var total = 0.0;
    var dark = 0.0;
    var walls = 0.0;
    var has_open_neighbour = false;
    var lowest_blocker = SHADECAST_HUGE;
    var at = vec2f(0.0);
    loop {
        let offset = first + at - plane.texel;
        let above_receiver = shadecast_heights(shadecast_gather_depths(plane.tile, first + at)) - plane.height;
        let above_plane = above_receiver - (centred_plane + dot(plane.slope, offset));
        let quad = ShadecastQuad(offset.x + SHADECAST_QUAD_X, offset.y + SHADECAST_QUAD_Y, above_plane, min(above_plane, above_receiver));
        let blocks = quad.above_both > vec4f(0.0);
        let weights = shadecast_tent_weights(kernel_radius, quad);
        total += shadecast_sum(weights);
        has_open_neighbour |= any(!blocks & (abs(quad.x) <= vec4f(1.0)) & (abs(quad.y) <= vec4f(1.0)));
        if any(blocks) {
            let blocked = select(vec4f(0.0), weights, blocks);
            dark += shadecast_sum(blocked);
            walls += shadecast_sum(select(vec4f(0.0), blocked, shadecast_is_wall(plane, quad)));
            let heights = select(vec4f(SHADECAST_HUGE), quad.above_both, blocks);
            lowest_blocker = min(lowest_blocker, min(min(heights.x, heights.y), min(heights.z, heights.w)));
        }
        at = select(vec2f(0.0, at.y + 2.0), vec2f(at.x + 2.0, at.y), at.x + 2.0 < end);
        continuing {
            break if at.y >= end;
        }
    }

    // A true wall starts from the receiver's plane, so its lowest texel is just above it. Walls count only beside a
    // lit texel, or light would seep in under bumpy casters deep in a shadow.
    let meets_wall = lowest_blocker < SHADECAST_WALL_SLOPE * shadecast_texel_width(plane);
    let excused = select(0.0, walls, SHADECAST_HAS_PLANE_BIAS & meets_wall & has_open_neighbour & (dark < total));
    return saturate(1.0 - (dark - excused) / total);
}
