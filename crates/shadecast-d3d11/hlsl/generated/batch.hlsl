// Generated from shadecast's `screen/batch.wgsl` by `cargo xtask shaders`. Do not edit.

static const uint RAYS_TO_CAST = 4u;

static const uint SHORT_TASKS = 10u;

static const uint TILE_PIXELS = 64u;

static const uint TILE = 8u;

static const uint RAYS_CAST = 5u;

static const uint BLOCK_PIXELS = 4u;

static const uint TILES_LISTED = 0u;

static const uint RAYS_LISTED = 3u;

static const uint RAY_WORKGROUPS = 6u;

static const uint LONG_TASKS_LISTED = 9u;

static const uint BLOCK_WORKGROUPS = 11u;

bool has_surface(float depth)
{
    return ((depth > 0.0) & (depth < 1.0));
}

float2 sample_offset(uint place)
{
    return (float2((asint(((place).xx << uint2(28u, 24u))) >> (28u).xx)) / (16.0).xx);
}

float2 gentler(float2 ahead, float2 behind)
{
    return ((abs(ahead) < abs(behind)) ? ahead : behind);
}
