// Fits a mesh's edges and BVH to its posed vertices. shadecast-core's `shape` folder has the same sums for the CPU, and
// says what the records hold.

// The posed vertex whose number is at `address`.
fn named_vertex(vertices: u32, address: u32) -> vec3f {
    return output_vector(vertices + 3u * input_word(address));
}

// Stands in for a wing, a triangle's third corner, at the end of a path.
const NO_WING = 0xffffffffu;

// The direction from an edge to a wing, as multiples of the edge's axes whose absolute values sum to 1. It is 0 for a
// triangle with no area.
fn leaving_direction(axes: EdgeAxes, to_wing: vec3f) -> vec2f {
    let shares = vec2f(dot(to_wing, axes.first) / dot(axes.first, axes.first), dot(to_wing, axes.second) / dot(axes.second, axes.second));
    return shares / max(abs(shares.x) + abs(shares.y), 1e-30);
}

fn pack_direction(direction: vec2f) -> u32 {
    return u32(direction.x * SHADECAST_DIRECTION_STEPS + SHADECAST_DIRECTION_STEPS + 0.5) | select(0u, 1u << 14u, direction.y < 0.0);
}

fn describe_edge(span: vec3f, to_left: vec3f, to_right: vec3f) -> u32 {
    let avoids_z = abs(span.x) > abs(span.z);
    let axes = edge_axes(span, avoids_z);
    let one = leaving_direction(axes, to_left);
    let other = leaving_direction(axes, to_right);
    let left = select(one, other, all(one == vec2f(0.0)));
    let right = select(other, one, all(other == vec2f(0.0)));
    let is_edge = any(span != vec3f(0.0)) & (dot(left + right, left + right) > SHADECAST_FLAT * SHADECAST_FLAT);
    let flags = SHADECAST_IS_EDGE | select(0u, SHADECAST_AXES_AVOID_Z, avoids_z);
    return select(0u, flags | pack_direction(left) | (pack_direction(right) << 15u), is_edge);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn fit_edges(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
    let span = read_span(workgroup.x);
    let vertices = work_word(span.job + JOB_VERTICES);
    let points = work_word(span.job + JOB_POINTS);
    let first_edge = work_word(span.job + JOB_FIRST_EDGE);
    for (var item = span.first + lane; item < span.end; item += WORKGROUP_SIZE) {
        let record = points + 3u * item;
        let start = named_vertex(vertices, record);
        let left = input_word(record + 1u);
        var description = 0u;
        if left != NO_WING {
            let to_left = output_vector(vertices + 3u * left) - start;
            description = describe_edge(named_vertex(vertices, record + 3u) - start, to_left, named_vertex(vertices, record + 2u) - start);
        }
        set_geometry_texel(first_edge + item, vec4u(bitcast<vec3u>(start), description));
    }
}

const FARTHEST_STEP = 2097151.0;

// Where a job's BVH goes.
struct Blas {
    address: u32,
    boxes: u32,
    grid: ShadecastGrid,
}

fn read_blas(job: u32) -> Blas {
    return Blas(work_word(job + JOB_BLAS), work_word(job + JOB_BOXES), shadecast_grid(work_word(job + JOB_GRID)));
}

// Writes a node, and saves its box for its parent's fit. `record` starts with the node's texel, link and box.
fn set_node(blas: Blas, record: u32, low: vec3f, high: vec3f) {
    let kept = blas.boxes + 6u * input_word(record + 2u);
    set_output_vector(kept, low);
    set_output_vector(kept + 3u, high);

    let first = shadecast_grid_steps(blas.grid, low);
    let last = shadecast_grid_steps(blas.grid, high);
    let centre = vec3i(clamp(0.5 * (first + last), vec3f(-FARTHEST_STEP), vec3f(FARTHEST_STEP)));
    let half_size = max(last - vec3f(centre), vec3f(centre) - first) * (1.0 + 1e-5) + 1.0;
    let sizes = (bitcast<vec3u>(half_size) - vec3u(SHADECAST_BITS_OF_ONE - 0x3ffffu)) >> vec3u(18u);
    let link = input_word(record + 1u) | select(0u, SHADECAST_UNBOUNDED, any(sizes > vec3u(1023u)));
    set_geometry_texel(blas.address + input_word(record), vec4u((bitcast<vec3u>(centre) << vec3u(10u)) | (sizes & vec3u(1023u)), link));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn fit_leaves(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
    let span = read_span(workgroup.x);
    let vertices = work_word(span.job + JOB_VERTICES);
    let leaves = work_word(span.job + JOB_LEAVES);
    let words_in_a_leaf = work_word(span.job + JOB_WORDS_IN_A_LEAF);
    let blas = read_blas(span.job);
    for (var item = span.first + lane; item < span.end; item += WORKGROUP_SIZE) {
        let record = leaves + words_in_a_leaf * item;
        let a = named_vertex(vertices, record + 3u);
        let b = named_vertex(vertices, record + 4u);
        let c = named_vertex(vertices, record + 5u);
        let d = named_vertex(vertices, record + 6u);
        set_node(blas, record, min(min(a, b), min(c, d)), max(max(a, b), max(c, d)));
        let address = blas.address + input_word(record) + (input_word(record + 1u) & SHADECAST_ADDRESS);
        set_geometry_texel(address, bitcast<vec4u>(vec4f(a, d.x)));
        set_geometry_texel(address + 1u, bitcast<vec4u>(vec4f(b, d.y)));
        set_geometry_texel(address + 2u, bitcast<vec4u>(vec4f(c, d.z)));
        // Copies the leaf's attributes.
        for (var texel = 3u; 4u * texel - 5u < words_in_a_leaf; texel++) {
            set_geometry_texel(address + texel, input_texel(record + 4u * texel - 5u));
        }
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn fit_nodes(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
    let span = read_span(workgroup.x);
    let nodes = work_word(span.job + JOB_NODES);
    let blas = read_blas(span.job);
    for (var item = span.first + lane; item < span.end; item += WORKGROUP_SIZE) {
        let record = nodes + 5u * item;
        let first = blas.boxes + 6u * input_word(record + 3u);
        let end = first + 6u * input_word(record + 4u);
        var low = output_vector(first);
        var high = output_vector(first + 3u);
        for (var child = first + 6u; child < end; child += 6u) {
            low = min(low, output_vector(child));
            high = max(high, output_vector(child + 3u));
        }
        set_node(blas, record, low, high);
    }
}
