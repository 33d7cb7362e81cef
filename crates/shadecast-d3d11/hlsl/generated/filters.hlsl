// Generated from shadecast-core's `Technique::ALL` by `cargo xtask shaders`. Do not edit.

#define SHADECAST_POINT 0
#define SHADECAST_LINEAR 1
#define SHADECAST_PCF 2
#define SHADECAST_EDGE 3
#define SHADECAST_SOFT 4
#define SHADECAST_EXACT 5
