// A node of either level of the BVH: a box packed on a grid, and a link. shadecast-core's `shape/grid.rs` lays it out.

// A link's address. In a stored node it is relative to the node's own.
const SHADECAST_ADDRESS = SHADECAST_UNBOUNDED - 1u;

// The bits of 1.0. A half size's ten bits are an offset from them.
const SHADECAST_BITS_OF_ONE = 0x3f800000u;

struct ShadecastGrid {
    // The grid's origin, in steps.
    origin: vec3f,
    steps_per_unit: f32,
}

fn shadecast_grid(word: u32) -> ShadecastGrid {
    let units = bitcast<vec3i>(vec3u(word) << vec3u(24u, 16u, 8u)) >> vec3u(24u);
    return ShadecastGrid(vec3f(units) * 1048576.0, bitcast<f32>((word >> 24u) << 23u));
}

fn shadecast_grid_steps(grid: ShadecastGrid, position: vec3f) -> vec3f {
    return position * grid.steps_per_unit - grid.origin;
}
