// The constants that select a variant of the WGSL, from the host's defines.

#define SHADECAST_HAS_PLANE_BIAS (SHADECAST_BIAS == SHADECAST_AUTO_BIAS)
#define SHADECAST_HAS_ANGLE_BIAS (SHADECAST_BIAS == SHADECAST_ANGLE_BIAS)
#define SHADECAST_HAS_GLASS (SHADECAST_GLASS != 0)
// One variant serves both, which halves the bytecode that glass needs.
#define SHADECAST_HAS_VOLUMES SHADECAST_HAS_GLASS
#define SHADECAST_READS_ONE_TEXEL (SHADECAST_FILTER == SHADECAST_POINT)
#define SHADECAST_TOWARDS_LIGHT (SHADECAST_HAS_PLANE_BIAS ? 1.0 : -1.0)
// These differ only at level 9, which has a shader of its own.
#define SHADECAST_HAS_SLOPE_BIAS false
#define SHADECAST_BLENDS_CASCADES true

#define SHADECAST_HAS_COLOR_MAP (SHADECAST_GLASS && SHADECAST_FILTER != SHADECAST_EXACT)
// The geometry and the visibility buffer have the cube array's registers.
#define SHADECAST_HAS_CUBES (SHADECAST_LEVEL >= 101 && SHADECAST_FILTER != SHADECAST_EXACT && !SHADECAST_SCREEN)
