// Comes before `shadecast.hlsl` in the screen pass's kernels, which write what hosts only read.

#define SHADECAST_WRITES_VISIBILITY
RWBuffer<uint> shadecast_visibility_buffer : register(u0);
