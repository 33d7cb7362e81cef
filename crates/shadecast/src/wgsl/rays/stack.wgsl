// The links that a walk has yet to follow.
//
// The stack is short, and its entries move and are never indexed, so it stays in registers. No BVH is too deep for it: the
// oldest entries drop out, and are found again from the root, as in Laine, "Restart Trail for Stackless BVH Traversal"
// (2010). A walk visits each BVH's records in the order of their addresses, so the last address serves as the trail.

// A link that a walk holds is absolute, and has this flag in place of SHADECAST_UNBOUNDED while it leads into a BLAS.
const SHADECAST_IN_BLAS = SHADECAST_UNBOUNDED;
// Two markers at address 0, which has no record: the bottom of the stack, and any entries that have dropped out.
const SHADECAST_FINISHED = SHADECAST_LEAF;
const SHADECAST_FORGOTTEN = ~SHADECAST_ADDRESS;

// The newest entry is first.
struct ShadecastStack {
    upper: vec4u,
    lower: vec4u,
}

fn shadecast_new_stack() -> ShadecastStack {
    return ShadecastStack(vec4u(SHADECAST_FINISHED, vec3u(SHADECAST_FORGOTTEN)), vec4u(SHADECAST_FORGOTTEN));
}

// Returns the stack with `pushed` on top, unless that is 0, or else without its top if `pops` is set.
fn shadecast_shifted(stack: ShadecastStack, pushed: u32, pops: bool) -> ShadecastStack {
    let upper = select(stack.upper, vec4u(stack.upper.yzw, stack.lower.x), pops);
    let lower = select(stack.lower, vec4u(stack.lower.yzw, SHADECAST_FORGOTTEN), pops);
    return ShadecastStack(select(upper, vec4u(pushed, stack.upper.xyz), pushed != 0u), select(lower, vec4u(stack.upper.w, stack.lower.xyz), pushed != 0u));
}

// The link of the node at this `index` in a run.
fn shadecast_link_in(run: u32, index: u32, node: vec4u) -> u32 {
    let flags = node.w & ~(SHADECAST_UNBOUNDED | SHADECAST_ADDRESS);
    return (flags | (run & SHADECAST_IN_BLAS)) | ((run + index + node.w) & SHADECAST_ADDRESS);
}

// The link to a run without its first `skipped` nodes.
fn shadecast_rest_of(run: u32, skipped: u32) -> u32 {
    return run + skipped - (skipped << SHADECAST_RUN_SHIFT);
}

// Rebuilds the stack: goes down from the root to the link that was followed `last`, and pushes the later siblings on
// the way. If that link is in a BLAS, the way leads through the record at `caster`.
fn shadecast_rebuild_stack(last: u32, caster: u32) -> ShadecastStack {
    var stack = shadecast_new_stack();
    var run = shadecast_globals.tlas_root;
    loop {
        let is_above = ((last & ~run) & SHADECAST_IN_BLAS) != 0u;
        let goal = select(last & SHADECAST_ADDRESS, caster, is_above);
        let first = run & SHADECAST_ADDRESS;
        let is_leaf = run >= SHADECAST_LEAF;
        let more = select(run >> SHADECAST_RUN_SHIFT, 0u, is_leaf);
        let has_arrived = !is_above & (is_leaf | (goal - first <= more));
        // A caster's fourth texel leads to its BLAS.
        let node = shadecast_geometry_texel(first + select(0u, 3u, is_leaf));
        let second = shadecast_link_in(run, 1u, shadecast_geometry_texel(first + 1u));
        let rest = select(0u, shadecast_rest_of(run, 1u), more > 0u);
        let is_later = (more > 0u) & ((second & SHADECAST_ADDRESS) <= goal);
        stack = shadecast_shifted(stack, select(rest, 0u, is_later | has_arrived), false);
        run = select(select(shadecast_link_in(run, 0u, node), rest, is_later), node.x | SHADECAST_IN_BLAS, is_leaf);
        continuing {
            break if has_arrived;
        }
    }
    return stack;
}
