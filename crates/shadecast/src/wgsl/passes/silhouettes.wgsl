// Marks the texels that the casters' silhouettes cross, where nothing nearer hides them.
//
// A line marks one texel in each row or column, which is always among the four round any point on it.

@group(0) @binding(0) var geometry: texture_2d<u32>;

// Lines stay this many texels inside their tile, before each end is drawn out by one.
const INSET = 1.75;
// How many texel widths a line is pulled towards the light, at least and at most, to clear its own faces.
const PULL = vec2f(1.5, 16.0);

struct Line {
    @builtin(position) clip: vec4f,
    // Both ends, in the target's texels.
    @location(0) @interpolate(flat, either) ends: vec4f,
}

fn fetch(address: u32) -> vec4u {
    return textureLoad(geometry, vec2u(address % HEAP_WIDTH, address / HEAP_WIDTH), 0);
}

fn unpack_direction(bits: u32) -> vec4f {
    return vec4f(vec3f((vec3u(bits) >> vec3u(0u, 10u, 20u)) & vec3u(1023u)) / 511.0 - 1.0, 0.0);
}

// The distance in clip units by which a point is inside each side of the tile.
fn insides(point: vec4f, half: f32) -> vec4f {
    return point.w * half + vec4f(point.xy, -point.xy);
}

// The rise in height, for each texel away from the line, of the face that leaves it along `direction`.
fn face_slope(middle: vec4f, direction: vec4f, along: vec3f, texels_per_clip: f32) -> f32 {
    let leaving = (direction.xyz - middle.xyz * (direction.w / middle.w)) * vec3f(texels_per_clip, texels_per_clip, TOWARDS_LIGHT);
    let away = abs(leaving.x * along.y - leaving.y * along.x);
    return (leaving.z - dot(leaving.xy, along.xy) * along.z) / max(away, 1e-30);
}

@vertex
fn silhouette(@builtin(vertex_index) vertex: u32, instance: Instance) -> Line {
    let first = fetch(vertex & ~1u);
    let second = fetch(vertex | 1u);
    let matrix = clip_from_mesh(instance);
    let start = matrix * vec4f(bitcast<vec3f>(first.xyz), 1.0);
    let span = matrix * vec4f(bitcast<vec3f>(second.xyz) - bitcast<vec3f>(first.xyz), 0.0);

    // The normal, in the mesh's space, of the plane through the edge and the light.
    let plane = cross(start.xyw, span.xyw) * mat3x3f(matrix[0].xyw, matrix[1].xyw, matrix[2].xyw);
    let left = unpack_direction(first.w);
    let right = unpack_direction(second.w);
    let sides = vec2f(dot(plane, left.xyz), dot(plane, right.xyz));
    // A face that is edge-on, to within the packing of its direction, counts either way.
    let doubt = 0.002 * dot(abs(plane), vec3f(1.0));
    let is_silhouette = all(sides > vec2f(-doubt)) | all(sides < vec2f(doubt));

    // Clipping here (Liang and Barsky, 1984) keeps the line out of other tiles, and in front of the light.
    let size = f32(instance.tile.z);
    let half = 1.0 - 2.0 * INSET / size;
    let before = insides(start, half);
    let change = insides(span, half);
    let crossings = -before / change;
    let enters = select(vec4f(0.0), crossings, change > vec4f(0.0));
    let leaves = select(select(vec4f(1.0), vec4f(-1.0), before < vec4f(0.0)), crossings, change != vec4f(0.0));
    let limits = select(leaves, vec4f(1.0), change > vec4f(0.0));
    let enter = max(max(max(enters.x, enters.y), max(enters.z, enters.w)), 0.0);
    let leave = min(min(min(limits.x, limits.y), min(limits.z, limits.w)), 1.0);
    let a = start + span * enter;
    let b = start + span * leave;
    if !(is_silhouette & (enter <= leave) & (min(a.w, b.w) > 0.0)) {
        return Line(vec4f(2.0, 2.0, 2.0, 1.0), vec4f(0.0));
    }

    let from_point = a.xyz / a.w;
    let to_point = b.xyz / b.w;
    let texels = (to_point.xy - from_point.xy) * (0.5 * size);
    let heading = select(vec2f(1.0, 0.0), normalize(texels), dot(texels, texels) > 1e-12);
    let rise = (to_point.z - from_point.z) * TOWARDS_LIGHT / max(length(texels), 1.0);
    let along = vec3f(heading, rise);
    let is_end = (vertex & 1u) == 1u;
    let point = select(from_point, to_point, is_end);

    // Each end is drawn out, so that even the shortest edge marks a texel.
    let outwards = select(-1.0, 1.0, is_end);
    let flat = point.xy + heading * (outwards * 2.0 / size);
    let middle = 0.5 * (a + b);
    let slope = max(face_slope(middle, matrix * left, along, 0.5 * size), face_slope(middle, matrix * right, along, 0.5 * size));
    let width = abs(point.z * instance.texel_depth.x + instance.texel_depth.y);
    let pull = clamp(0.75 * slope, 0.0, PULL.y * width) + PULL.x * width + abs(rise) + DEPTH_STEP;
    let depth = point.z + (rise * outwards + pull) * TOWARDS_LIGHT;

    let corner = vec2f(instance.tile.xy);
    let ends = (vec4f(from_point.xy, to_point.xy) * vec4f(0.5, -0.5, 0.5, -0.5) + 0.5) * size + vec4f(corner, corner);
    let target_point = flat * instance.viewport_from_tile.xy + instance.viewport_from_tile.zw;
    return Line(vec4f(target_point, saturate(depth), 1.0), ends);
}

@fragment
fn mark_doubt() -> @location(0) vec4f {
    return vec4f(1.0);
}

@fragment
fn mark_outline(line: Line) -> @location(0) vec4f {
    let span = line.ends.zw - line.ends.xy;
    let texels = length(span);
    let heading = span / texels;
    let offset = line.clip.xy - line.ends.xy;
    // Past its ends an edge would overwrite its neighbours with a line that is not theirs.
    if !(texels > 1e-3) || abs(dot(offset, heading) - 0.5 * texels) > 0.5 * texels + 0.4 {
        discard;
    }
    let across = vec2f(-heading.y, heading.x);
    return encode_edge(across, -dot(offset, across));
}
