// Turns the counts of the tiles' lists into the sizes of the dispatches that follow.

fn size_dispatch(number: u32, count: u32, each: u32) {
    let size = dispatch_size(count, each);
    set_argument(3u * number, size.x);
    set_argument(3u * number + 1u, size.y);
    set_argument(3u * number + 2u, 1u);
}

// It also moves the counts into the report, where later kernels can read them with no atomics.
@compute @workgroup_size(1)
fn size_dispatches() {
    let listed = take_counter(SHADECAST_LISTED_COUNT);
    let pages = take_counter(SHADECAST_PAGE_COUNT);
    set_visibility_word(SHADECAST_LISTED_COUNT, listed);
    set_visibility_word(SHADECAST_PAGE_COUNT, pages);
    size_dispatch(SHADECAST_OVER_LISTED, listed, WORKGROUP_TILES);
    size_dispatch(SHADECAST_OVER_BLOCKS, min(pages, most_pages()), WORKGROUP_TILES);
    size_dispatch(SHADECAST_OVER_PIXELS, min(pages, most_pages()), 1u);
}
