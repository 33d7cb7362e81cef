// The fourth word of an edge's texel: two flags, and 15 bits for the direction in which each of its triangles leaves it.
// shadecast-core's `shape/edges.rs` packs the same word on the CPU.

// Two directions across an edge, at right angles, and from 1 to about 2.5 long.
struct EdgeAxes {
    first: vec3f,
    second: vec3f,
}

fn edge_axes(span: vec3f, avoids_z: bool) -> EdgeAxes {
    let along = span / max(max(abs(span.x), abs(span.y)), max(abs(span.z), 1e-30));
    let first = select(vec3f(0.0, -along.z, along.y), vec3f(-along.y, along.x, 0.0), avoids_z);
    return EdgeAxes(first, cross(along, first));
}

// The low 15 bits give a point on a diamond round the edge: 14 for its share of the first axis, and one for the sign of
// the rest.
fn unpack_direction(axes: EdgeAxes, bits: u32) -> vec4f {
    let share = f32(bits & 0x3fffu) / SHADECAST_DIRECTION_STEPS - 1.0;
    let rest = select(1.0 - abs(share), abs(share) - 1.0, (bits & 0x4000u) != 0u);
    return vec4f(axes.first * share + axes.second * rest, 0.0);
}
