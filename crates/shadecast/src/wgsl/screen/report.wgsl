// Finishes the report that goes back to the planner: the run's counts, and the summary of the depth buffer.

@compute @workgroup_size(8, 8)
fn write_report(@builtin(global_invocation_id) id: vec3u) {
    if all(id.xy == vec2u(0u)) {
        set_visibility_word(SHADECAST_LINK_COUNT, take_counter(SHADECAST_LINK_COUNT));
        set_visibility_word(SHADECAST_RAY_COUNT, take_counter(SHADECAST_RAY_COUNT));
    }
    let grid = screen_constants().summary_size;
    if all(id.xy < grid) {
        let ranges = summary_of(id.xy, shadecast_globals.screen_corner, shadecast_globals.screen_size);
        let address = SHADECAST_COUNTERS + 4u * (id.y * grid.x + id.x);
        set_visibility_word(address, ranges.x);
        set_visibility_word(address + 1u, ranges.y);
        set_visibility_word(address + 2u, ranges.z);
        set_visibility_word(address + 3u, ranges.w);
    }
}
