// Generated from shadecast-core's `Lookup::PARTS` by `cargo xtask shaders`. Do not edit.

#include "constants.hlsl"
#include "globals.hlsl"
#include "numbers.hlsl"
#include "../lookup/bindings.hlsl"
#include "surface.hlsl"
#include "tile.hlsl"
#include "../lookup/reads.hlsl"
#include "light.hlsl"
#include "bias.hlsl"
#include "receiver.hlsl"
#include "view.hlsl"
#include "classic_bias.hlsl"
#include "plane.hlsl"
#include "quad.hlsl"
#if (SHADECAST_FILTER == SHADECAST_EXACT)
#include "node.hlsl"
#include "ray.hlsl"
#include "triangle.hlsl"
#include "packet.hlsl"
#include "caster.hlsl"
#endif
#if (SHADECAST_FILTER == SHADECAST_EXACT)
#include "cutout.hlsl"
#include "self_hit.hlsl"
#include "terminator.hlsl"
#include "volume.hlsl"
#include "tally.hlsl"
#endif
#if (SHADECAST_FILTER == SHADECAST_EXACT)
#include "stack.hlsl"
#include "walk.hlsl"
#include "trace.hlsl"
#endif
#if !(SHADECAST_FILTER == SHADECAST_EXACT) && SHADECAST_GLASS
#include "color_map.hlsl"
#endif
#if !(SHADECAST_FILTER == SHADECAST_EXACT) && !SHADECAST_GLASS
#include "no_color_map.hlsl"
#endif
#if SHADECAST_FILTER == SHADECAST_POINT
#include "linear.hlsl"
#endif
#if SHADECAST_FILTER == SHADECAST_LINEAR
#include "linear.hlsl"
#endif
#if SHADECAST_FILTER == SHADECAST_PCF
#include "pcf.hlsl"
#endif
#if SHADECAST_FILTER == SHADECAST_EDGE
#include "edge.hlsl"
#endif
#if SHADECAST_FILTER == SHADECAST_SOFT
#include "soft.hlsl"
#endif
#if SHADECAST_FILTER == SHADECAST_EXACT
#include "exact.hlsl"
#endif
#if !(SHADECAST_FILTER == SHADECAST_EXACT)
#include "cascades.hlsl"
#endif
#if SHADECAST_BLUR
#include "blurred.hlsl"
#endif
#if !SHADECAST_BLUR
#include "sharp.hlsl"
#endif
#include "visibility.hlsl"
#include "inline.hlsl"
#if SHADECAST_SCREEN
#include "visibility_buffer.hlsl"
#endif
#if !SHADECAST_SCREEN
#include "no_visibility_buffer.hlsl"
#endif
