// The visibility buffer has the blur's binding, since they are never both in use.
fn shadecast_visibility_word(address: u32) -> u32 {
    return textureLoad(shadecast_blurred, vec2u(address % SHADECAST_GEOMETRY_WIDTH, address / SHADECAST_GEOMETRY_WIDTH), 0).x;
}
