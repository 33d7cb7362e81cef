// Generated from shadecast's `screen/report.wgsl` by `cargo xtask shaders`. Do not edit.

[numthreads(8, 8, 1)]
void write_report(uint3 id : SV_DispatchThreadID)
{
    [branch] if (all((id.xy == (0u).xx))) {
        const uint _e8 = take_counter(SHADECAST_LINK_COUNT);
        set_visibility_word(SHADECAST_LINK_COUNT, _e8);
        const uint _e11 = take_counter(SHADECAST_RAY_COUNT);
        set_visibility_word(SHADECAST_RAY_COUNT, _e11);
    }
    const ScreenConstants _e12 = screen_constants();
    uint2 grid = _e12.summary_size;
    [branch] if (all((id.xy < grid))) {
        uint2 _e20 = shadecast_globals.screen_corner;
        uint2 _e23 = shadecast_globals.screen_size;
        const uint4 _e24 = summary_of(id.xy, _e20, _e23);
        uint address = (SHADECAST_COUNTERS + (4u * ((id.y * grid.x) + id.x)));
        set_visibility_word(address, _e24.x);
        set_visibility_word((address + 1u), _e24.y);
        set_visibility_word((address + 2u), _e24.z);
        set_visibility_word((address + 3u), _e24.w);
        return;
    } else {
        return;
    }
}
