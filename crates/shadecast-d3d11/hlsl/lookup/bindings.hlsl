// The registers from 10_0 on.

cbuffer ShadecastPass : register(b12) {
    uint shadecast_selected_light;
    // The bias, for shaders that are compiled for all of them.
    uint shadecast_bias_kind;
};

cbuffer ShadecastCamera : register(b13) {
    ShadecastGlobals shadecast_globals;
};

#if SHADECAST_HAS_COLOR_MAP
#define SHADECAST_MARK float4
#else
#define SHADECAST_MARK float
#endif

Texture2D<uint4> shadecast_table : register(t8);
Texture2D<uint4> shadecast_blurred : register(t9);
Texture2D<SHADECAST_MARK> shadecast_atlas_marks : register(t10);
#if SHADECAST_HAS_CUBES
TextureCubeArray<float> shadecast_cubes : register(t11);
TextureCubeArray<SHADECAST_MARK> shadecast_cubes_marks : register(t12);
#elif SHADECAST_FILTER == SHADECAST_EXACT || SHADECAST_SCREEN
Buffer<uint4> shadecast_geometry : register(t11);
#ifndef SHADECAST_WRITES_VISIBILITY
Buffer<uint> shadecast_visibility_buffer : register(t12);
#endif
#endif
SamplerState shadecast_nearest : register(s8);
