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

// For the pixel shaders of `blit.wgsl`. Stages link by register, and generated ones expect their own values first.
struct Covered {
    nointerpolation int2 shift : LOC0;
    float4 clip : SV_Position;
};

Covered cover_tile(float2 corner : LOC0) {
    Covered covered = { int2(shift), cover(corner) };
    return covered;
}
