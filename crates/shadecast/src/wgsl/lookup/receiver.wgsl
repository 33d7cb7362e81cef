// A point on a surface, as one light sees it.

// A face whose cosine to the light is under this counts as facing away: its normal is too uncertain to tell. It is
// 2.5 times SHADECAST_NORMAL_ERROR, and bounds sec θ at 1000.
const SHADECAST_EDGE_ON = 1e-3;
// Facets shadow a smooth surface only where its cosine to the light is under the sine of half the angle between them. Their
// shadows are excused up to the first of these cosines, and return by the second, which is that of a ring of six sides.
const SHADECAST_GRAZING = vec2f(0.35, 0.5);
// The least cosine between a smooth normal and a facet whose shadow may be excused: about 70°.
const SHADECAST_NEIGHBOURING_FACET = 0.35;

struct ShadecastReceiver {
    // The visibility where no map is needed to tell it, else -1.
    settled: f32,
    // How far the shadow has faded with distance, from 0 to 1.
    faded: f32,
    perspective: bool,
    // The address of the first view to try, and the cube face.
    first_view: u32,
    face: u32,
    // The address of the light's layer bits in the table.
    layers_address: u32,
    // The receiver in the views' space: x right, y down, z away from the light.
    point: vec3f,
    normal: vec3f,
    // The direction to the light, in the host's space. Casters count up to a distance of `t_max` along it.
    to_light: vec3f,
    t_max: f32,
    // Bounds on the position's error, in world units: see `bias.wgsl`.
    rounding_error: f32,
    interpolation_error: f32,
    // A slope for a sun, else world units.
    light_radius: f32,
    // The rest is set by `shadecast_receiver_on`, in the views' space. `smooth_normal` is 0 unless the light grazes a surface
    // that may be smooth-shaded, and `cosine` is that of the surface's normal to the light.
    footprint: ShadecastFootprint,
    smooth_normal: vec3f,
    cosine: f32,
}

// Whether a point, in the light's axes, is beyond its range, its frustum or its cone.
fn shadecast_is_out_of_domain(light: ShadecastLight, point: vec3f, from_light: f32) -> bool {
    let half_size = light.domain.xy * select(1.0, point.z, shadecast_has(light, SHADECAST_PERSPECTIVE));
    let off_frustum = any(abs(point.xy) > half_size) | (point.z < light.domain.z) | (point.z > light.domain.w);
    let off_cone = point.z < light.domain.x * from_light;
    return (shadecast_has(light, SHADECAST_FRUSTUM) & off_frustum) | (shadecast_has(light, SHADECAST_CONE) & off_cone) | (from_light > light.range);
}

// The distance from a point, in the light's axes, to the light or to its frustum's near plane.
fn shadecast_t_max(light: ShadecastLight, point: vec3f, from_light: f32) -> f32 {
    let perspective = shadecast_has(light, SHADECAST_PERSPECTIVE);
    let to_near_plane = (point.z - light.domain.z) * select(1.0, from_light / max(point.z, SHADECAST_TINY), perspective);
    return select(select(SHADECAST_HUGE, from_light, perspective), to_near_plane, shadecast_has(light, SHADECAST_FRUSTUM));
}

// A normal of 0 stands for a point that faces every way.
fn shadecast_receiver(light: ShadecastLight, position: vec3f, normal: vec3f) -> ShadecastReceiver {
    let axes = mat3x3f(light.right, light.down, cross(light.right, light.down));
    let offset = shadecast_finished(position - light.anchor);
    let point = offset * axes;
    let from_light = length(offset);
    let from_eye = distance(position, shadecast_globals.eye);
    let has_faces = shadecast_has(light, SHADECAST_FACES);
    let face = select(4u, shadecast_face(point), has_faces);

    var receiver: ShadecastReceiver;
    receiver.perspective = shadecast_has(light, SHADECAST_PERSPECTIVE);
    receiver.face = select(0u, face, has_faces);
    receiver.first_view = shadecast_first_view(light) + SHADECAST_FACE_TEXELS * receiver.face;
    receiver.layers_address = shadecast_first_view(light) - 1u;
    receiver.point = shadecast_face_from_light(face, point);
    receiver.normal = shadecast_face_from_light(face, normal * axes);
    receiver.to_light = shadecast_to_light(light, position);
    receiver.t_max = shadecast_t_max(light, point, from_light);
    receiver.rounding_error = shadecast_rounding_error(position, normal, from_light, from_eye);
    receiver.interpolation_error = shadecast_interpolation_error(from_eye);
    receiver.light_radius = light.radius;
    // Shadows fade over the last tenth of the shadow distance.
    receiver.faded = saturate(10.0 * from_eye / shadecast_globals.shadow_distance - 9.0);

    let faces_away = dot(normal, receiver.to_light) < SHADECAST_EDGE_ON * dot(normal, normal);
    let is_outside = shadecast_is_out_of_domain(light, point, from_light) | (receiver.faded >= 1.0);
    let settled = select(select(-1.0, 0.0, faces_away), shadecast_globals.outside, is_outside);
    receiver.settled = select(1.0, settled, shadecast_has(light, SHADECAST_SHADOWED));
    return receiver;
}

// Rotates a vector from the host's space into the space of the receiver's views.
fn shadecast_in_view(light: ShadecastLight, receiver: ShadecastReceiver, v: vec3f) -> vec3f {
    let in_light = v * mat3x3f(light.right, light.down, cross(light.right, light.down));
    return shadecast_face_from_light(select(4u, receiver.face, shadecast_has(light, SHADECAST_FACES)), in_light);
}

fn shadecast_is_grazed(may_be_smooth: bool, cosine: f32) -> bool {
    return may_be_smooth & (abs(cosine) < SHADECAST_GRAZING.y);
}

fn shadecast_receiver_on(light: ShadecastLight, surface: ShadecastSurface) -> ShadecastReceiver {
    let cosine = dot(surface.normal, shadecast_to_light(light, surface.position));
    // An estimated normal may be wrong, so it only guides the map. One that faces away is left out.
    let is_guide = surface.is_given | (cosine > 2.0 * SHADECAST_EDGE_ON);
    var receiver = shadecast_receiver(light, surface.position, select(vec3f(0.0), surface.normal, is_guide));
    receiver.footprint = ShadecastFootprint(shadecast_in_view(light, receiver, surface.footprint.across), shadecast_in_view(light, receiver, surface.footprint.down));
    receiver.smooth_normal = select(vec3f(0.0), shadecast_in_view(light, receiver, surface.normal), shadecast_is_grazed(surface.may_be_smooth, cosine));
    receiver.cosine = cosine;
    return receiver;
}

// The share of a light's disc that is above a surface. `height` is its centre's over the surface's plane, in the units of the
// `radius`. With x = height / radius, that segment of the disc is
//
//     1/2 + (x √(1 - x²) + arcsin x) / π
//
// The polynomial is within 0.003 of that.
fn shadecast_share_above(height: f32, radius: f32) -> f32 {
    let x = clamp(height, -radius, radius) / max(radius, SHADECAST_TINY);
    return select(f32(height >= 0.0), 0.5 + x * (0.6366 - x * x * (0.093 + 0.0436 * x * x)), abs(height) < radius);
}
