// Reads of the textures that hold records. An address counts texels, row after row.

fn shadecast_table_texel(address: u32) -> vec4u {
    return textureLoad(shadecast_table, vec2u(address % SHADECAST_TABLE_WIDTH, address / SHADECAST_TABLE_WIDTH), 0);
}

fn shadecast_geometry_texel(address: u32) -> vec4u {
    return textureLoad(shadecast_geometry, vec2u(address % SHADECAST_GEOMETRY_WIDTH, address / SHADECAST_GEOMETRY_WIDTH), 0);
}

fn shadecast_blurred_texel(texel: vec2i) -> vec4u {
    return textureLoad(shadecast_blurred, texel, 0);
}

fn shadecast_blurred_size() -> vec2u {
    return textureDimensions(shadecast_blurred);
}
