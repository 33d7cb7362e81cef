// Generated from shadecast's `screen/counts.wgsl` by `cargo xtask shaders`. Do not edit.

void size_dispatch(uint number, uint count, uint each)
{
    const uint2 _e3 = dispatch_size(count, each);
    set_argument((3u * number), _e3.x);
    set_argument(((3u * number) + 1u), _e3.y);
    set_argument(((3u * number) + 2u), 1u);
    return;
}

[numthreads(1, 1, 1)]
void size_dispatches()
{
    const uint _e1 = take_counter(SHADECAST_LISTED_COUNT);
    const uint _e3 = take_counter(SHADECAST_PAGE_COUNT);
    set_visibility_word(SHADECAST_LISTED_COUNT, _e1);
    set_visibility_word(SHADECAST_PAGE_COUNT, _e3);
    size_dispatch(SHADECAST_OVER_LISTED, _e1, WORKGROUP_TILES);
    const uint _e9 = most_pages();
    size_dispatch(SHADECAST_OVER_BLOCKS, min(_e3, _e9), WORKGROUP_TILES);
    const uint _e13 = most_pages();
    size_dispatch(SHADECAST_OVER_PIXELS, min(_e3, _e13), 1u);
    return;
}
