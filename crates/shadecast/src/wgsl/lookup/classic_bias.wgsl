// The biases that move the receiver, and then compare depths as they are: the two classic ones, and the automatic
// bias of Direct3D's level 9, whose shaders cannot read a depth.

// How far along its normal the receiver is moved, in world units.
fn shadecast_normal_offset(receiver: ShadecastReceiver, view: ShadecastView, map: ShadecastMap) -> f32 {
    let size = shadecast_texel_size(receiver, view);
    let texel = max(size.x, size.y);
    // At level 9, an eighth of a texel covers the normal's error, and the rest is rounding as in `bias.wgsl`.
    let derived = 0.125 * texel + receiver.rounding_error + 2.0 * map.caster_rounding;
    return select(shadecast_globals.bias.y * texel, derived, SHADECAST_HAS_SLOPE_BIAS);
}

// Level 9's slope-scaled bias: the plane's rise to the farthest texel centre that one comparison reads, and the
// format's step. `level9.hlsl` works out the same for each vertex.
fn shadecast_slope_bias(receiver: ShadecastReceiver, view: ShadecastView, map: ShadecastMap) -> f32 {
    // Half a texel or a whole one, and the most that rounding to a 4-bit grid moves a vertex.
    let kernel_radius = select(1.0, 0.5, SHADECAST_READS_ONE_TEXEL) + 0.5 * SHADECAST_COARSEST_SNAP;
    let facing = select(-receiver.normal.z, -dot(receiver.normal, receiver.point), receiver.perspective);
    // Under a sun the slope is capped at 50, so that a grazing light keeps its shadows.
    let least_facing = select(0.02, 1e-20, receiver.perspective);
    let rise = kernel_radius * abs(map.scale) * dot(abs(receiver.normal.xy), 1.0 / view.scale) / max(facing, least_facing);
    return min(rise, 1.0) + 2.0 * shadecast_globals.depth_step;
}

// clamp(k / θ, 0, 0.1), away from the light. It is meant for maps of back faces.
fn shadecast_angle_bias(receiver: ShadecastReceiver) -> f32 {
    let cosine = select(-receiver.normal.z, -dot(receiver.normal, normalize(receiver.point)), receiver.perspective);
    return -clamp(shadecast_globals.bias.x / max(acos(saturate(cosine)), 1e-6), 0.0, 0.1);
}

// What is added to the receiver's height.
fn shadecast_depth_bias(receiver: ShadecastReceiver, view: ShadecastView, map: ShadecastMap) -> f32 {
    var bias = shadecast_globals.bias.x;
    if SHADECAST_HAS_SLOPE_BIAS {
        bias = shadecast_slope_bias(receiver, view, map);
    } else if SHADECAST_HAS_ANGLE_BIAS {
        bias = shadecast_angle_bias(receiver);
    }
    return bias;
}
