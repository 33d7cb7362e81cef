// The constants that select a variant of the WGSL, from the host's defines.

#define SHADECAST_HAS_PLANE_BIAS (SHADECAST_BIAS == SHADECAST_AUTO_BIAS)
#define SHADECAST_HAS_ANGLE_BIAS (SHADECAST_BIAS == SHADECAST_ANGLE_BIAS)
#define SHADECAST_READS_ONE_TEXEL (SHADECAST_FILTER == SHADECAST_POINT)
#define SHADECAST_TOWARDS_LIGHT (SHADECAST_HAS_PLANE_BIAS ? 1.0 : -1.0)
// These differ only at level 9, which has a shader of its own.
#define SHADECAST_HAS_SLOPE_BIAS false
#define SHADECAST_BLENDS_CASCADES true

// Under `exact`, the geometry has the cube array's register.
#define SHADECAST_HAS_CUBES (SHADECAST_LEVEL >= 101 && SHADECAST_FILTER != SHADECAST_EXACT)
