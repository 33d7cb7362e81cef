// Shadows for a host's shaders. `Shadows::hlsl` gives this text with its defines set and its includes filled in.
// To compile ahead of time, include this file and set the defines that `Shadows::defines` lists.
//
// At every level:
//   ShadecastVaryings shadecast_project(float3 position, float3 normal)   in the vertex shader
//   float shadecast_visibility(ShadecastVaryings varyings)                in the pixel shader
//   float3 shadecast_transmittance(ShadecastVaryings varyings)            the same, in the colour of any glass
// The result is the selected pass's share of its light. The shares of a light's passes add up to 1 where it is
// lit, and to 0 in shadow.
//
// From 10_0 on, in the pixel shader alone:
//   float shadecast_visibility(uint light, float3 position, float3 normal)
//   float3 shadecast_transmittance, with the same arguments
//   float shadecast_screen_visibility(uint light, float2 pixel, float3 position, float3 normal)   after `trace_screen`
//   float3 shadecast_screen_transmittance, with the same arguments
//
// It takes the registers b12, b13, t7 to t12, s7 and s8, and the semantics TEXCOORD4 to TEXCOORD7.
//
// The files in `generated` are translated from the shadecast crate's WGSL, which has their comments.

// SHADECAST_LEVEL is 90, 100 or 101. SHADECAST_BLUR, SHADECAST_GLASS and SHADECAST_SCREEN are 0 or 1.
// SHADECAST_FILTER is one of:
#include "generated/filters.hlsl"
// SHADECAST_BIAS is one of:
#define SHADECAST_AUTO_BIAS 0
#define SHADECAST_ANGLE_BIAS 1
#define SHADECAST_FIXED_BIAS 2

// Level 9 compares only with a texture and a sampler of the same number.
Texture2D<float> shadecast_atlas : register(t7);
SamplerComparisonState shadecast_less_equal : register(s7);

#if SHADECAST_LEVEL < 100
#include "lookup/level9.hlsl"
#else
#include "lookup/switches.hlsl"
#include "generated/helpers.hlsl"
// The loop over packets runs once in the passes that cast single rays.
#pragma warning(disable : 3557)
#include "generated/lookup.hlsl"
#include "lookup/varyings.hlsl"
#endif
