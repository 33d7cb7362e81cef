// Where a shadow view's texels are stored: in a tile of the atlas, or in a face of the cube array.

// A tile's place, unpacked once so that the filters' loops need not.
struct ShadecastTile {
    // The packed place: 16 bits each of x and y in the atlas, or the top bit and a layer of the cube array.
    bits: u32,
    // The tile's corner in texels, and one texel in texture coordinates.
    corner: vec2f,
    texel: vec2f,
}

// The silhouettes in four texels, as `encode_edge` stores them. Each value is from 0 to 1.
struct ShadecastEdges {
    lengths: vec4f,
    angles: vec4f,
}

fn shadecast_tile(bits: u32) -> ShadecastTile {
    return ShadecastTile(bits, vec2f(vec2u(bits & 0xffffu, bits >> 16u)), shadecast_globals.atlas_texel);
}

// `texel` is measured from the tile's corner.
fn shadecast_atlas_uv(tile: ShadecastTile, texel: vec2f) -> vec2f {
    return (tile.corner + texel) * tile.texel;
}

fn shadecast_is_cube(tile: ShadecastTile) -> bool {
    return tile.bits >= 0x80000000u;
}

fn shadecast_cube_index(tile: ShadecastTile) -> u32 {
    return (tile.bits & 0xffffu) / 6u;
}

// The direction that reads a texel of a face of `size` texels. A face's view is a little wider than a right angle,
// to give filters a margin, so this is not the direction from the light.
fn shadecast_cube_direction(tile: ShadecastTile, texel: vec2f, size: f32) -> vec3f {
    let at = texel / size * 2.0 - 1.0;
    let face = (tile.bits & 0xffffu) % 6u;
    let side = select(1.0, -1.0, (face & 1u) == 1u);
    let along_x = vec3f(side, -at.y, -side * at.x);
    let along_y = vec3f(at.x, side, side * at.y);
    let along_z = vec3f(side * at.x, -at.y, side);
    return select(select(along_z, along_y, face < 4u), along_x, face < 2u);
}
