// Generated from shadecast's `rays/stack.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastStack {
    uint4 upper;
    uint4 lower;
};

ShadecastStack shadecast_ConstructShadecastStack(uint4 arg0, uint4 arg1) {
    ShadecastStack ret = (ShadecastStack)0;
    ret.upper = arg0;
    ret.lower = arg1;
    return ret;
}

static const uint SHADECAST_FINISHED = 2147483648u;

static const uint SHADECAST_FORGOTTEN = 4026531840u;

static const uint SHADECAST_IN_BLAS = 268435456u;

ShadecastStack shadecast_new_stack()
{
    const ShadecastStack shadecaststack = shadecast_ConstructShadecastStack(uint4(2147483648u, (4026531840u).xxx), (4026531840u).xxxx);
    return shadecaststack;
}

uint shadecast_link_in(uint run, uint index, uint4 node)
{
    uint flags = (node.w & 3758096384u);
    return ((flags | (run & SHADECAST_IN_BLAS)) | (((run + index) + node.w) & SHADECAST_ADDRESS));
}

uint shadecast_rest_of(uint run_1, uint skipped)
{
    return ((run_1 + skipped) - (skipped << SHADECAST_RUN_SHIFT));
}

ShadecastStack shadecast_shifted(ShadecastStack stack, uint pushed, bool pops)
{
    uint4 upper = (pops ? uint4(stack.upper.yzw, stack.lower.x) : stack.upper);
    uint4 lower = (pops ? uint4(stack.lower.yzw, SHADECAST_FORGOTTEN) : stack.lower);
    const ShadecastStack shadecaststack_1 = shadecast_ConstructShadecastStack(((pushed != 0u) ? uint4(pushed, stack.upper.xyz) : upper), ((pushed != 0u) ? uint4(stack.upper.w, stack.lower.xyz) : lower));
    return shadecaststack_1;
}

ShadecastStack shadecast_rebuild_stack(uint last, uint caster)
{
    ShadecastStack stack_1 = (ShadecastStack)0;
    uint run_2 = (uint)0;
    const ShadecastStack _e2 = shadecast_new_stack();
    stack_1 = _e2;
    uint _e6 = shadecast_globals.tlas_root;
    run_2 = _e6;
    bool loop_init_4 = true;
    [loop] while(true) {
        [branch] if (!loop_init_4) {
            [branch] if ((!((((last & ~(run_2)) & SHADECAST_IN_BLAS) != 0u)) & ((run_2 >= SHADECAST_LEAF) | ((((((last & ~(run_2)) & SHADECAST_IN_BLAS) != 0u) ? caster : (last & SHADECAST_ADDRESS)) - (run_2 & SHADECAST_ADDRESS)) <= ((run_2 >= SHADECAST_LEAF) ? 0u : (run_2 >> SHADECAST_RUN_SHIFT)))))) {
                break;
            }
        }
        loop_init_4 = false;
        uint _e8 = run_2;
        bool is_above = (((last & ~(_e8)) & SHADECAST_IN_BLAS) != 0u);
        uint goal = (is_above ? caster : (last & SHADECAST_ADDRESS));
        uint _e18 = run_2;
        uint first = (_e18 & SHADECAST_ADDRESS);
        uint _e21 = run_2;
        bool is_leaf = (_e21 >= SHADECAST_LEAF);
        uint _e24 = run_2;
        uint more = (is_leaf ? 0u : (_e24 >> SHADECAST_RUN_SHIFT));
        bool has_arrived = (!(is_above) & (is_leaf | ((goal - first) <= more)));
        const uint4 _e38 = shadecast_geometry_texel((first + (is_leaf ? 3u : 0u)));
        uint _e39 = run_2;
        const uint4 _e43 = shadecast_geometry_texel((first + 1u));
        const uint _e44 = shadecast_link_in(_e39, 1u, _e43);
        uint _e46 = run_2;
        const uint _e48 = shadecast_rest_of(_e46, 1u);
        uint rest = ((more > 0u) ? _e48 : 0u);
        bool is_later = ((more > 0u) & ((_e44 & SHADECAST_ADDRESS) <= goal));
        ShadecastStack _e58 = stack_1;
        const ShadecastStack _e63 = shadecast_shifted(_e58, ((is_later | has_arrived) ? 0u : rest), false);
        stack_1 = _e63;
        uint _e64 = run_2;
        const uint _e66 = shadecast_link_in(_e64, 0u, _e38);
        run_2 = (is_leaf ? (_e38.x | SHADECAST_IN_BLAS) : (is_later ? rest : _e66));
    }
    ShadecastStack _e72 = stack_1;
    const ShadecastStack shadecaststack_2 = _e72;
    return shadecaststack_2;
}
