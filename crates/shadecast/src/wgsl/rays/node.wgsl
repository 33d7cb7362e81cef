// A node of either level of the BVH: a box packed on a grid, and a link. shadecast-core's `shape/grid.rs` lays it out.

// The parts of a link. It leads to a leaf's record, or to a run of up to four nodes that lie side by side.
const SHADECAST_LEAF = 1u << 31u;
const SHADECAST_UNBOUNDED = 1u << 28u;
// A link's address. In a stored node it is relative to the node's own.
const SHADECAST_ADDRESS = SHADECAST_UNBOUNDED - 1u;
// In a link to a run, the two bits from here count the nodes after the first.
const SHADECAST_RUN_SHIFT = 29u;
// Flags in a link to a leaf of a BLAS: the leaf has attributes, and it has a second triangle.
const SHADECAST_CUTOUT = 1u << 30u;
const SHADECAST_PAIR = 1u << 29u;
// A flag in a link to a leaf of the TLAS: the leaf holds no caster.
const SHADECAST_VACANT = 1u << 29u;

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
