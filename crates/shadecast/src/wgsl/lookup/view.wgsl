// From a light and a position to a view and a texel.

const SHADECAST_SHADOWED = 1u;
const SHADECAST_PERSPECTIVE = 2u;
const SHADECAST_FACES = 4u;
const SHADECAST_FRUSTUM = 8u;
const SHADECAST_CONE = 16u;
// The share of a cascade's side, at each end, over which it blends into the next.
const SHADECAST_BLEND = 1.0 / 48.0;
// In pixels. Interpolation loses precision as a triangle narrows on screen.
const SHADECAST_SLIVER = 0.04;

// A point on a surface, as one light sees it.
struct ShadecastReceiver {
    // The visibility where no map is needed to tell it, else -1.
    settled: f32,
    // How far the shadow has faded with distance, from 0 to 1.
    faded: f32,
    perspective: bool,
    // The address of the first view to try, and the cube face.
    first_view: u32,
    face: u32,
    // In the views' space: x right, y down, z away from the light.
    point: vec3f,
    normal: vec3f,
    // In the host's space. `reach` is how far along it casters count.
    to_light: vec3f,
    reach: f32,
    // How far rounding may have moved the point, in world units.
    rounding: f32,
    // How far the rasteriser may have put the point off a thin triangle's plane, in world units.
    sliver: f32,
    // The light's radius: a slope for a sun, else world units.
    radius: f32,
}

// The cube faces are +x, -x, -y, +y, +z and -z.
fn shadecast_face(point: vec3f) -> u32 {
    let size = abs(point);
    let not_x = select(4u + u32(point.z < 0.0), 2u + u32(point.y > 0.0), size.y > size.z);
    return select(not_x, u32(point.x < 0.0), size.x > max(size.y, size.z));
}

fn shadecast_into_face(face: u32, v: vec3f) -> vec3f {
    let side = select(1.0, -1.0, (face & 1u) == 1u);
    let not_x = select(vec3f(side * v.x, v.y, side * v.z), vec3f(v.x, side * v.z, -side * v.y), face < 4u);
    return select(not_x, vec3f(-side * v.z, v.y, side * v.x), face < 2u);
}

struct ShadecastLight {
    flags: u32,
    // The light's position; for a sun, a point near the camera.
    anchor: vec3f,
    // Two of its axes, with its range and its radius.
    right: vec4f,
    down: vec4f,
    // A frustum's half width, half height, near and far; or a cone's cosine.
    domain: vec4f,
}

fn shadecast_light(index: u32) -> ShadecastLight {
    let known = index < shadecast_globals.light_count;
    let address = select(0u, 4u * index, known);
    let head = shadecast_table_texel(address);
    return ShadecastLight(
        select(0u, head.w, known),
        bitcast<vec3f>(head.xyz),
        bitcast<vec4f>(shadecast_table_texel(address + 1u)),
        bitcast<vec4f>(shadecast_table_texel(address + 2u)),
        bitcast<vec4f>(shadecast_table_texel(address + 3u)),
    );
}

fn shadecast_to_light(light: ShadecastLight, position: vec3f) -> vec3f {
    let offset = light.anchor - position;
    let is_local = (light.flags & SHADECAST_PERSPECTIVE) != 0u;
    return select(cross(light.down.xyz, light.right.xyz), offset / max(length(offset), 1e-30), is_local);
}

fn shadecast_receiver(light: ShadecastLight, position: vec3f, normal: vec3f) -> ShadecastReceiver {
    let flags = light.flags;
    let right = light.right;
    let down = light.down;
    let domain = light.domain;
    let forward = cross(right.xyz, down.xyz);
    let axes = mat3x3f(right.xyz, down.xyz, forward);
    let offset = position - light.anchor;
    let point = offset * axes;
    let from_light = length(offset);
    let from_eye = distance(position, shadecast_globals.eye);

    var receiver: ShadecastReceiver;
    receiver.perspective = (flags & SHADECAST_PERSPECTIVE) != 0u;
    let has_faces = (flags & SHADECAST_FACES) != 0u;
    let face = select(4u, shadecast_face(point), has_faces);
    receiver.face = select(0u, face, has_faces);
    receiver.first_view = (flags >> 8u) + 6u * receiver.face;
    receiver.point = shadecast_into_face(face, point);
    receiver.normal = shadecast_into_face(face, normal * axes);
    receiver.to_light = shadecast_to_light(light, position);
    receiver.rounding = SHADECAST_EPSILON * (3.0 * from_light + 2.0 * from_eye + 3.0 * dot(abs(normal), abs(position)));
    receiver.sliver = SHADECAST_SLIVER * (shadecast_globals.pixel_size.x + shadecast_globals.pixel_size.y * from_eye);
    receiver.radius = down.w;
    receiver.faded = saturate(10.0 * from_eye / shadecast_globals.shadow_distance - 9.0);

    let has_frustum = (flags & SHADECAST_FRUSTUM) != 0u;
    let past_near = (point.z - domain.z) * select(1.0, from_light / max(point.z, 1e-30), receiver.perspective);
    receiver.reach = select(select(SHADECAST_FAR, from_light, receiver.perspective), past_near, has_frustum);
    let half_size = domain.xy * select(1.0, point.z, receiver.perspective);
    let off_frustum = has_frustum & (any(abs(point.xy) > half_size) | (point.z < domain.z) | (point.z > domain.w));
    let off_cone = ((flags & SHADECAST_CONE) != 0u) & (point.z < domain.x * from_light);
    let outside = off_frustum | off_cone | (from_light > right.w) | (receiver.faded >= 1.0);

    // A face that is edge-on, to within the error of its normal, counts as facing away.
    var settled = select(-1.0, 0.0, dot(normal, receiver.to_light) < 1e-3 * dot(normal, normal));
    settled = select(settled, shadecast_globals.outside, outside);
    receiver.settled = select(1.0, settled, (flags & SHADECAST_SHADOWED) != 0u);
    return receiver;
}

// A receiver's place in one view.
struct ShadecastView {
    found: bool,
    // Whether no view comes after this one.
    last: bool,
    address: u32,
    // Texels for each unit of the view's x and y.
    scale: vec2f,
    // From the tile's corner.
    texel: vec2f,
    size: f32,
    // The texels along each side that are only there for filters to read.
    margin: f32,
    // The texels between the receiver and that margin.
    room: f32,
}

// The first view, from `address` on, that holds the receiver.
fn shadecast_find_view(receiver: ShadecastReceiver, address: u32) -> ShadecastView {
    let point = receiver.point;
    let flat = point.xy / select(1.0, max(point.z, 1e-30), receiver.perspective);
    var view: ShadecastView;
    var at = address;
    loop {
        let grid = bitcast<vec4f>(shadecast_table_texel(at));
        let extent = bitcast<vec4f>(shadecast_table_texel(at + 1u));
        let texel = flat * grid.xy + grid.zw;
        let inset = min(texel, extent.z - texel);
        let room = min(inset.x, inset.y) - abs(extent.w);
        // A point on the edge between two faces may round to outside both.
        let found = (room > -0.1) & (point.z >= extent.x) & (point.z <= extent.y);
        view = ShadecastView(found, !(extent.w > 0.0), at, grid.xy, texel, extent.z, abs(extent.w), room);
        at += 3u;
        continuing {
            break if view.found | view.last;
        }
    }
    return view;
}

// The width and height of a texel at the receiver, in world units.
fn shadecast_texel_size(receiver: ShadecastReceiver, view: ShadecastView) -> vec2f {
    return select(1.0, receiver.point.z, receiver.perspective) / view.scale;
}
