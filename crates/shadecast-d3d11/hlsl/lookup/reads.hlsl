// Every texture read of the lookup. The WGSL has the same functions in its `reads` folder.

static const uint SHADECAST_TABLE_WIDTH = 256;

uint4 shadecast_table_texel(uint address) {
    return shadecast_table.Load(int3(address % SHADECAST_TABLE_WIDTH, address / SHADECAST_TABLE_WIDTH, 0));
}

#if SHADECAST_FILTER == SHADECAST_EXACT || SHADECAST_SCREEN
uint4 shadecast_geometry_texel(uint address) {
    return shadecast_geometry.Load(address);
}

uint shadecast_visibility_word(uint address) {
    return shadecast_visibility_buffer[address];
}
#endif

uint4 shadecast_blurred_texel(int2 texel) {
    return shadecast_blurred.Load(int3(texel, 0));
}

uint2 shadecast_blurred_size() {
    uint2 size;
    shadecast_blurred.GetDimensions(size.x, size.y);
    return size;
}

// The four texels round a corner: top left, top right, bottom left, bottom right.
float4 shadecast_gather_atlas(Texture2D<float> atlas, ShadecastTile tile, float2 corner) {
#if SHADECAST_LEVEL >= 101
    return atlas.Gather(shadecast_nearest, shadecast_atlas_uv(tile, corner)).wzxy;
#else
    int3 first = int3(tile.corner + corner - 1, 0);
    return float4(atlas.Load(first), atlas.Load(first, int2(1, 0)), atlas.Load(first, int2(0, 1)), atlas.Load(first, int2(1, 1)));
#endif
}

#if SHADECAST_HAS_CUBES

float4 shadecast_direction(ShadecastTile tile, float2 texel) {
    float3 size;
    shadecast_cubes.GetDimensions(size.x, size.y, size.z);
    return float4(shadecast_cube_direction(tile, texel, size.x), shadecast_cube_index(tile));
}

// Sets `result` by the first read for a face of the cube array, and by the second for a tile of the atlas.
#define SHADECAST_READ(result, in_cubes, in_atlas) [branch] if (shadecast_is_cube(tile)) { result = in_cubes; } else { result = in_atlas; }
#else
#define SHADECAST_READ(result, in_cubes, in_atlas) result = in_atlas;
#endif

float4 shadecast_gather_depths(ShadecastTile tile, float2 corner) {
    float4 depths;
    SHADECAST_READ(depths,
        shadecast_cubes.Gather(shadecast_nearest, shadecast_direction(tile, corner)).wzxy,
        shadecast_gather_atlas(shadecast_atlas, tile, corner))
    return depths;
}

#if SHADECAST_HAS_COLOR_MAP
float4 shadecast_read_color_map(ShadecastTile tile, float2 texel) {
    float4 glass;
    SHADECAST_READ(glass,
        shadecast_cubes_marks.SampleLevel(shadecast_nearest, shadecast_direction(tile, texel), 0),
        shadecast_atlas_marks.SampleLevel(shadecast_nearest, shadecast_atlas_uv(tile, texel), 0))
    return glass;
}
#else
float4 shadecast_gather_marks(ShadecastTile tile, float2 corner) {
    float4 marks;
    SHADECAST_READ(marks,
        shadecast_cubes_marks.Gather(shadecast_nearest, shadecast_direction(tile, corner)).wzxy,
        shadecast_gather_atlas(shadecast_atlas_marks, tile, corner))
    return marks;
}

// Undoes `edge_texel`.
ShadecastEdges shadecast_gather_edges(ShadecastTile tile, float2 corner) {
    uint4 bits = uint4(round(shadecast_gather_marks(tile, corner) * 65535));
    ShadecastEdges edges = { (bits >> 8) / 255.0, (bits & 255) / 255.0 };
    return edges;
}
#endif

float shadecast_read_depth(ShadecastTile tile, float2 texel) {
    float depth;
    SHADECAST_READ(depth,
        shadecast_cubes.SampleLevel(shadecast_nearest, shadecast_direction(tile, texel), 0),
        shadecast_atlas.SampleLevel(shadecast_nearest, shadecast_atlas_uv(tile, texel), 0))
    return depth;
}

float shadecast_compare(ShadecastTile tile, float2 texel, float depth) {
    float lit;
    SHADECAST_READ(lit,
        shadecast_cubes.SampleCmpLevelZero(shadecast_less_equal, shadecast_direction(tile, texel), depth),
        shadecast_atlas.SampleCmpLevelZero(shadecast_less_equal, shadecast_atlas_uv(tile, texel), depth))
    return lit;
}
