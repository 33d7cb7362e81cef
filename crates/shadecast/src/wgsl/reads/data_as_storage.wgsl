// Stands in for `data.wgsl` in the screen pass, where the same textures are bound as storage.

fn shadecast_table_texel(address: u32) -> vec4u {
    return textureLoad(shadecast_table, vec2u(address % SHADECAST_TABLE_WIDTH, address / SHADECAST_TABLE_WIDTH));
}

fn shadecast_geometry_texel(address: u32) -> vec4u {
    return textureLoad(shadecast_geometry, vec2u(address % SHADECAST_GEOMETRY_WIDTH, address / SHADECAST_GEOMETRY_WIDTH));
}

fn shadecast_visibility_texel(address: u32) -> vec4u {
    return textureLoad(shadecast_blurred, vec2u(address % SHADECAST_GEOMETRY_WIDTH, address / SHADECAST_GEOMETRY_WIDTH));
}
