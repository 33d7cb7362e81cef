// The constants and maps, and reads of a view. Positions are world space less the camera's origin.

cbuffer ShadecastPass : register(b12) {
    uint shadecast_selected_light;
    // The bias, for shaders that are compiled for all of them.
    uint shadecast_bias_kind;
};

// shadecast-core's `Globals`.
cbuffer ShadecastGlobals : register(b13) {
    float3 shadecast_eye;
    uint shadecast_light_count;
    float3 shadecast_origin;
    uint shadecast_ray_root;
    float2 shadecast_atlas_texel;
    // 1 if stored depth grows towards the light, else -1.
    float shadecast_towards_light;
    float shadecast_depth_step;
    // A classic bias: the angle bias's constant, or the fixed depth and normal offsets.
    float2 shadecast_bias;
    float shadecast_shadow_distance;
    // The visibility where no map applies.
    float shadecast_outside;
    float shadecast_pcf_radius;
    float shadecast_blur_radius;
    uint shadecast_traces;
    uint shadecast_blurred_pictures;
    column_major float4x4 shadecast_clip_from_position;
    column_major float4x4 shadecast_position_from_clip;
    // A pixel's height in world units at the eye, and its growth for each unit of distance.
    float2 shadecast_pixel_size;
};

Texture2D<uint4> shadecast_table : register(t8);
Texture2D<uint4> shadecast_blurred : register(t9);
SamplerState shadecast_nearest : register(s8);

static const uint SHADECAST_TABLE_WIDTH = 256;
static const float SHADECAST_EPSILON = 1.1920929e-7;
static const float SHADECAST_FAR = 1e30;

uint4 shadecast_table_texel(uint address) {
    return shadecast_table.Load(int3(address % SHADECAST_TABLE_WIDTH, address / SHADECAST_TABLE_WIDTH, 0));
}

// `texel` is within the view's tile.
float2 shadecast_atlas_uv(uint place, float2 texel) {
    return (float2(place & 0xffff, place >> 16) + texel) * shadecast_atlas_texel;
}

#if SHADECAST_LEVEL >= 101

// Shader model 4.1 gathers red alone, so a mark's length and angle share 16 bits.
Texture2D<float> shadecast_atlas_marks : register(t10);
TextureCubeArray<float> shadecast_cubes : register(t11);
TextureCubeArray<float> shadecast_cubes_marks : register(t12);

bool shadecast_is_cube(uint place) {
    return place >= 0x80000000u;
}

// A face is a little wider than a right angle, to give filters a margin, so the direction comes from the texel.
float4 shadecast_direction(uint place, float2 texel) {
    float3 size;
    shadecast_cubes.GetDimensions(size.x, size.y, size.z);
    float2 at = texel / size.x * 2 - 1;
    uint layer = place & 0xffff, face = layer % 6;
    float side = (face & 1) ? -1 : 1;
    float3 not_x = face < 4 ? float3(at.x, side, side * at.y) : float3(side * at.x, -at.y, side);
    return float4(face < 2 ? float3(side, -at.y, -side * at.x) : not_x, layer / 6);
}

// The four texels round a corner: top left, top right, bottom left, bottom right.
float4 shadecast_gather(Texture2D<float> atlas, TextureCubeArray<float> cubes, uint place, float2 corner) {
    float4 texels;
    [branch] if (shadecast_is_cube(place)) {
        texels = cubes.Gather(shadecast_nearest, shadecast_direction(place, corner));
    } else {
        texels = atlas.Gather(shadecast_nearest, shadecast_atlas_uv(place, corner));
    }
    return texels.wzxy;
}

float4 shadecast_gather_depths(uint place, float2 corner) {
    return shadecast_gather(shadecast_atlas, shadecast_cubes, place, corner);
}

#else

float4 shadecast_gather_depths(uint place, float2 corner) {
    int3 first = int3(int2(place & 0xffff, place >> 16) + int2(corner) - 1, 0);
    return float4(
        shadecast_atlas.Load(first),
        shadecast_atlas.Load(first + int3(1, 0, 0)),
        shadecast_atlas.Load(first + int3(0, 1, 0)),
        shadecast_atlas.Load(first + int3(1, 1, 0)));
}

#endif

float shadecast_read_depth(uint place, float2 texel) {
    float depth;
#if SHADECAST_LEVEL >= 101
    [branch] if (shadecast_is_cube(place)) {
        depth = shadecast_cubes.SampleLevel(shadecast_nearest, shadecast_direction(place, texel), 0);
    } else
#endif
    depth = shadecast_atlas.SampleLevel(shadecast_nearest, shadecast_atlas_uv(place, texel), 0);
    return depth;
}

float shadecast_compare(uint place, float2 texel, float depth) {
    float lit;
#if SHADECAST_LEVEL >= 101
    [branch] if (shadecast_is_cube(place)) {
        lit = shadecast_cubes.SampleCmpLevelZero(shadecast_less_equal, shadecast_direction(place, texel), depth);
    } else
#endif
    lit = shadecast_atlas.SampleCmpLevelZero(shadecast_less_equal, shadecast_atlas_uv(place, texel), depth);
    return lit;
}
