// Finds the shadow view that serves a receiver. A sun's cascades, or the views of one spot or cube face, follow one
// another in the table from the finest to the fallback.

// How many texels a point may be outside a view. One on the edge between two cube faces can round to outside both.
const SHADECAST_BORDER_SLACK = 0.1;

// A receiver's place in one shadow view.
struct ShadecastView {
    found: bool,
    // Whether no view comes after this one.
    last: bool,
    address: u32,
    // Texels for each unit of the view's x and y: world units for a sun, and x / z and y / z for the others.
    scale: vec2f,
    // The texel at which the view's x and y are 0, and the receiver's texel, both from the tile's corner.
    origin: vec2f,
    texel: vec2f,
    size: f32,
    // The texels along each side that are only there for filters to read.
    margin: f32,
    // The texels between the receiver and that margin.
    room: f32,
    // The least and the greatest z that the view serves. A sun's casters before the least are pancaked.
    depths: vec2f,
}

// Returns the view `given`, with this receiver's place in it.
fn shadecast_place_in(receiver: ShadecastReceiver, given: ShadecastView) -> ShadecastView {
    let point = receiver.point;
    var view = given;
    view.texel = point.xy / select(1.0, max(point.z, SHADECAST_TINY), receiver.perspective) * view.scale + view.origin;
    let inset = min(view.texel, view.size - view.texel);
    view.room = min(inset.x, inset.y) - view.margin;
    view.found = (view.room > -SHADECAST_BORDER_SLACK) & (point.z >= view.depths.x) & (point.z <= view.depths.y);
    return view;
}

// The first view, from `address` on, that holds the receiver.
fn shadecast_find_view(receiver: ShadecastReceiver, address: u32) -> ShadecastView {
    var view: ShadecastView;
    var at = address;
    loop {
        let grid = bitcast<vec4f>(shadecast_table_texel(at));
        // Near, far, size and margin. The margin of the last view is negative.
        let extent = bitcast<vec4f>(shadecast_table_texel(at + 1u));
        view = shadecast_place_in(receiver, ShadecastView(false, !(extent.w > 0.0), at, grid.xy, grid.zw, vec2f(0.0), extent.z, abs(extent.w), 0.0, extent.xy));
        at += SHADECAST_VIEW_TEXELS;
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

// What a view stores, and where. A height is `scale` × z + `offset` under a sun, and `scale` / z + `offset` otherwise.
struct ShadecastMap {
    tile: ShadecastTile,
    scale: f32,
    offset: f32,
    // How far rounding may have moved a caster's vertex, in world units.
    caster_rounding: f32,
}

fn shadecast_map(view_address: u32) -> ShadecastMap {
    let record = shadecast_table_texel(view_address + 2u);
    let depth = bitcast<vec3f>(record.xyz);
    return ShadecastMap(shadecast_tile(record.w), depth.x * SHADECAST_TOWARDS_LIGHT, depth.y * SHADECAST_TOWARDS_LIGHT, depth.z);
}
