// The receiver's plane in a map, against which texels are judged.
//
// A height is a stored depth, signed so that it grows towards the light. On any plane it is linear in texels, under
// perspective too.

struct ShadecastPlane {
    tile: ShadecastTile,
    // The receiver's place in the map.
    texel: vec2f,
    height: f32,
    // The plane's rise for each texel.
    slope: vec2f,
    // The bias, from `bias.wgsl`: a constant part, and a part for each texel of distance from the receiver.
    error_bound: f32,
    slope_error: f32,
    // The rise over one texel, along x and along y, of a surface with a slope of 1.
    texel_height: vec2f,
    // The height of one unit of z, or under perspective of 1 / z.
    height_scale: f32,
}

// A plane through a point that faces the light, with no bias.
fn shadecast_level_plane(point: vec3f, perspective: bool, view: ShadecastView, map: ShadecastMap) -> ShadecastPlane {
    let inverse_z = select(1.0, 1.0 / point.z, perspective);
    var plane: ShadecastPlane;
    plane.tile = map.tile;
    plane.texel = view.texel;
    plane.height = select(point.z, inverse_z, perspective) * map.scale + map.offset;
    plane.height_scale = abs(map.scale);
    plane.texel_height = abs(map.scale) * inverse_z / view.scale;
    return plane;
}

// The receiver's own plane, with the automatic bias.
fn shadecast_tangent_plane(receiver: ShadecastReceiver, view: ShadecastView, map: ShadecastMap) -> ShadecastPlane {
    let normal = receiver.normal;
    let inverse_z = select(1.0, 1.0 / receiver.point.z, receiver.perspective);
    // cos θ. Off a perspective view's axis it is larger, by as much as a step in z is longer along the light's ray.
    let cosine = select(-normal.z, -dot(normal, receiver.point) * inverse_z, receiver.perspective);
    let secant = 1.0 / max(cosine, select(1.0, SHADECAST_EDGE_ON, dot(normal, normal) > 0.0));
    let height_per_z = abs(map.scale) * inverse_z * inverse_z;

    var plane = shadecast_level_plane(receiver.point, receiver.perspective, view, map);
    plane.slope = -normal.xy * secant * plane.texel_height;
    plane.slope_error = shadecast_slope_error(secant, plane.texel_height);
    plane.error_bound = shadecast_snapping_error(plane.slope, SHADECAST_COARSEST_SNAP)
        + shadecast_position_error(receiver.rounding_error, receiver.interpolation_error, map.caster_rounding, secant, height_per_z)
        + shadecast_format_error(plane.height, map.offset);
    return plane;
}

// A level plane through where a classic bias moves the receiver.
fn shadecast_offset_plane(receiver: ShadecastReceiver, view: ShadecastView, map: ShadecastMap) -> ShadecastPlane {
    let point = receiver.point;
    let moved = point + receiver.normal * shadecast_normal_offset(receiver, view, map);
    var plane = shadecast_level_plane(moved, receiver.perspective, view, map);
    plane.height += shadecast_depth_bias(receiver, view, map);
    if !SHADECAST_HAS_ANGLE_BIAS {
        let shift = select(moved.xy - point.xy, moved.xy / moved.z - point.xy / point.z, receiver.perspective);
        plane.texel = clamp(view.texel + shift * view.scale, vec2f(view.margin), vec2f(view.size - view.margin));
    }
    return plane;
}

fn shadecast_plane_in(receiver: ShadecastReceiver, view: ShadecastView, map: ShadecastMap) -> ShadecastPlane {
    var plane: ShadecastPlane;
    if SHADECAST_HAS_PLANE_BIAS {
        plane = shadecast_tangent_plane(receiver, view, map);
    } else {
        plane = shadecast_offset_plane(receiver, view, map);
    }
    return plane;
}

fn shadecast_plane(receiver: ShadecastReceiver, view: ShadecastView) -> ShadecastPlane {
    return shadecast_plane_in(receiver, view, shadecast_map(view.address));
}
