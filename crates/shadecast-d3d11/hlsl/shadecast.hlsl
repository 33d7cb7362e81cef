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

// SHADECAST_LEVEL is 90, 100 or 101. SHADECAST_BLUR is 0 or 1. SHADECAST_FILTER is one of:
#define SHADECAST_POINT 0
#define SHADECAST_LINEAR 1
#define SHADECAST_PCF 2
#define SHADECAST_EDGE 3
#define SHADECAST_SOFT 4
#define SHADECAST_EXACT 5
// SHADECAST_BIAS is one of:
#define SHADECAST_AUTO_BIAS 0
#define SHADECAST_ANGLE_BIAS 1
#define SHADECAST_FIXED_BIAS 2

// SHADECAST_GLASS is 1 where `Shadows::has_glass` says so.
#ifndef SHADECAST_GLASS
#define SHADECAST_GLASS 0
#endif

// SHADECAST_SCREEN is 1 where `Shadows::has_screen_pass` says so. With 0, the screen functions cast their own rays.
#ifndef SHADECAST_SCREEN
#define SHADECAST_SCREEN 0
#endif

// Level 9 compares only with a texture and a sampler of the same number.
Texture2D<float> shadecast_atlas : register(t7);
SamplerComparisonState shadecast_less_equal : register(s7);

#if SHADECAST_LEVEL < 100
#include "lookup/level9.hlsl"
#else
#include "lookup/switches.hlsl"
#include "generated/helpers.hlsl"
#include "generated/globals.hlsl"
#include "lookup/bindings.hlsl"
#include "generated/surface.hlsl"
#include "generated/tile.hlsl"
#include "lookup/reads.hlsl"
#include "generated/light.hlsl"
#include "generated/bias.hlsl"
#include "generated/receiver.hlsl"
#include "generated/view.hlsl"
#include "generated/classic_bias.hlsl"
#include "generated/plane.hlsl"
#include "generated/quad.hlsl"

#if SHADECAST_FILTER == SHADECAST_EXACT
#include "generated/node.hlsl"
#include "generated/ray.hlsl"
#include "generated/triangle.hlsl"
#include "generated/packet.hlsl"
#include "generated/caster.hlsl"
#include "generated/cutout.hlsl"
#include "generated/self_hit.hlsl"
#include "generated/terminator.hlsl"
#include "generated/volume.hlsl"
#include "generated/tally.hlsl"
#include "generated/stack.hlsl"
#include "generated/walk.hlsl"
#include "generated/trace.hlsl"
// The loop over packets has one turn in the passes that cast single rays.
#pragma warning(disable : 3557)
#include "generated/exact.hlsl"
#else
#if SHADECAST_GLASS
#include "generated/color_map.hlsl"
#else
#include "generated/no_color_map.hlsl"
#endif
#if SHADECAST_FILTER == SHADECAST_PCF
#include "generated/pcf.hlsl"
#elif SHADECAST_FILTER == SHADECAST_EDGE
#include "generated/edge.hlsl"
#elif SHADECAST_FILTER == SHADECAST_SOFT
#include "generated/soft.hlsl"
#else
#include "generated/linear.hlsl"
#endif
#include "generated/cascades.hlsl"
#endif

#if SHADECAST_BLUR
#include "generated/blurred.hlsl"
#else
#include "generated/sharp.hlsl"
#endif
#include "generated/visibility.hlsl"
#include "generated/inline.hlsl"
#if SHADECAST_SCREEN
#include "generated/visibility_buffer.hlsl"
#else
#include "generated/no_visibility_buffer.hlsl"
#endif
#include "lookup/varyings.hlsl"
#endif
