// Covers a rectangle: to clear and copy tiles, and for passes over the screen. Level 9 has it too.

cbuffer Cover : register(b0) {
    // The left, top, right and bottom in clip space.
    float4 corners;
    // From a texel of the target to the one that it is copied from.
    float2 shift;
    float depth;
};

float4 cover(float2 corner : LOC0) : SV_Position {
    return float4(corners.xy * (1 - corner) + corners.zw * corner, depth, 1);
}

// For the pixel shaders of `blit.wgsl`.
float4 cover_tile(float2 corner : LOC0, out nointerpolation int2 texel_shift : LOC0) : SV_Position {
    texel_shift = int2(shift);
    return cover(corner);
}
