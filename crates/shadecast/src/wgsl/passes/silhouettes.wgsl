// Marks the texels that the casters' silhouettes cross, where nothing nearer hides them.
//
// Each edge that is a silhouette is drawn as a line. A line marks one texel in each row or column, which is always
// among the four round any point on it. `exact_matches_the_rays_with_casters_thinner_than_a_texel` pins the constants.

// Lines are clipped this many texels inside their tile: one by which each end is drawn out, a half for the line's
// width, and a quarter to spare.
const INSET = 1.75;
// How far a marked texel's centre can be from the line: just over half its diagonal.
const FARTHEST_CENTRE = 0.75;
// A bound on the error of a face's direction: its packing, and the rounding of a sliver's corners.
const DIRECTION_ERROR = 0.002;

// An edge in one view. Its ends are in the tile's normalised device coordinates.
struct Silhouette {
    is_drawn: bool,
    start: vec3f,
    end: vec3f,
    // A unit vector along the edge in the map, and the edge's rise in height for each texel.
    along: vec3f,
    // The rise for each texel of the steeper of the two faces, away from the edge.
    face_slope: f32,
}

struct LineVertex {
    @builtin(position) clip: vec4f,
    // Both ends, in the target's texels.
    @location(0) @interpolate(flat, either) ends: vec4f,
}

// An edge is a silhouette if both of its faces leave it on the same side of the plane through it and the light. The
// edge is in clip space, and the faces' directions in the mesh's.
fn is_silhouette(transform: mat4x4f, start: vec4f, span: vec4f, left: vec4f, right: vec4f) -> bool {
    let plane = cross(start.xyw, span.xyw) * mat3x3f(transform[0].xyw, transform[1].xyw, transform[2].xyw);
    let sides = vec2f(dot(plane, left.xyz), dot(plane, right.xyz));
    // A face that is edge-on, to within the error of its direction, counts either way.
    let error_bound = DIRECTION_ERROR * dot(abs(plane), vec3f(1.0));
    return all(sides > vec2f(-error_bound)) | all(sides < vec2f(error_bound));
}

// The interval of t in 0 to 1 for which start + span × t is inside the tile (Liang and Barsky, 1984). This keeps a line
// out of other tiles, and in front of the light. An empty interval has x > y.
fn clip_to_tile(start: vec4f, span: vec4f, size: f32) -> vec2f {
    let half_size = 1.0 - 2.0 * INSET / size;
    let before = inside_sides(start, half_size);
    let change = inside_sides(span, half_size);
    let crossings = -before / change;
    let enters = select(vec4f(0.0), crossings, change > vec4f(0.0));
    let if_parallel = select(vec4f(1.0), vec4f(-1.0), before < vec4f(0.0));
    let leaves = select(select(if_parallel, crossings, change < vec4f(0.0)), vec4f(1.0), change > vec4f(0.0));
    let enter = max(max(max(enters.x, enters.y), max(enters.z, enters.w)), 0.0);
    return vec2f(enter, min(min(min(leaves.x, leaves.y), min(leaves.z, leaves.w)), 1.0));
}

// The rise in height, for each texel away from the line, of the face that leaves `middle` along `direction`. Both are
// in clip space.
fn face_slope(middle: vec4f, direction: vec4f, along: vec3f, size: f32) -> f32 {
    // The derivative of the division by w, up to a factor that cancels.
    let leaving = (direction.xyz - middle.xyz * (direction.w / middle.w)) * vec3f(0.5 * size, 0.5 * size, TOWARDS_LIGHT);
    let away = abs(leaving.x * along.y - leaving.y * along.x);
    return (leaving.z - dot(leaving.xy, along.xy) * along.z) / max(away, 1e-30);
}

// `first` is the edge's texel, and `second` the next, which holds its end.
fn project_edge(first: vec4u, second: vec4u, instance: Instance) -> Silhouette {
    let transform = clip_from_mesh(instance);
    let size = f32(instance.tile.z);
    let start = transform * vec4f(bitcast<vec3f>(first.xyz), 1.0);
    let span_in_mesh = bitcast<vec3f>(second.xyz) - bitcast<vec3f>(first.xyz);
    let span = transform * vec4f(span_in_mesh, 0.0);
    let axes = edge_axes(span_in_mesh, (first.w & SHADECAST_AXES_AVOID_Z) != 0u);
    let left = unpack_direction(axes, first.w);
    let right = unpack_direction(axes, first.w >> 15u);
    let interval = clip_to_tile(start, span, size);
    let a = start + span * interval.x;
    let b = start + span * interval.y;

    var edge: Silhouette;
    edge.is_drawn = (first.w >= SHADECAST_IS_EDGE) & is_silhouette(transform, start, span, left, right) & (interval.x <= interval.y) & (min(a.w, b.w) > 0.0);
    if edge.is_drawn {
        edge.start = a.xyz / a.w;
        edge.end = b.xyz / b.w;
        let texels = (edge.end.xy - edge.start.xy) * (0.5 * size);
        let heading = select(vec2f(1.0, 0.0), normalize(texels), dot(texels, texels) > 1e-12);
        edge.along = vec3f(heading, (edge.end.z - edge.start.z) * TOWARDS_LIGHT / max(length(texels), 1.0));
        let middle = 0.5 * (a + b);
        edge.face_slope = max(face_slope(middle, transform * left, edge.along, size), face_slope(middle, transform * right, edge.along, size));
    }
    return edge;
}

// Each end is drawn out by a texel, so that even the shortest edge marks one.
fn line_vertex(edge: Silhouette, instance: Instance, is_end: bool) -> LineVertex {
    let size = f32(instance.tile.z);
    let point = select(edge.start, edge.end, is_end);
    let outwards = select(-1.0, 1.0, is_end);
    let texel_width = abs(point.z * instance.texel_depth.x + instance.texel_depth.y);
    let slope_pull = clamp(FARTHEST_CENTRE * edge.face_slope, 0.0, SHADECAST_MOST_SLOPE_PULL * texel_width);
    let pull = slope_pull + SHADECAST_LEAST_PULL * texel_width + abs(edge.along.z) + DEPTH_STEP;
    let depth = point.z + (edge.along.z * outwards + pull) * TOWARDS_LIGHT;
    let in_tile = vec4f(point.xy + edge.along.xy * (outwards * 2.0 / size), saturate(depth), 1.0);

    let corner = vec2f(instance.tile.xy);
    let ends = (vec4f(edge.start.xy, edge.end.xy) * vec4f(0.5, -0.5, 0.5, -0.5) + 0.5) * size + vec4f(corner, corner);
    return LineVertex(viewport_from_tile(instance, in_tile), ends);
}

// For `edge`: stores the vector from each texel's centre to the silhouette.
@fragment
fn outline_silhouette(fragment: LineVertex) -> @location(0) vec4f {
    let span = fragment.ends.zw - fragment.ends.xy;
    let texels = length(span);
    let heading = span / texels;
    let offset = fragment.clip.xy - fragment.ends.xy;
    // Half a texel past its ends, an edge would overwrite its neighbours with a line that is not theirs.
    if !(texels > 1e-3) | (abs(dot(offset, heading) - 0.5 * texels) > 0.5 * texels + 0.4) {
        discard;
    }
    let across = vec2f(-heading.y, heading.x);
    return encode_edge(across, -dot(offset, across));
}
