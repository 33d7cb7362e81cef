// Reduces each tile of the depth buffer to two ranges of depth, so that a near thing before a far one does
// not claim all the space between. It samples sparsely: covers serve what it misses.

#include "screen.hlsl"

static const uint SAMPLES = 8;

cbuffer Summary : register(b1) {
    // The side of a tile in pixels.
    uint tile;
};

float sample_depth(uint2 first, uint index) {
    // Each row is shifted, so that the samples lie in many columns and find thin posts.
    uint row = index / SAMPLES;
    uint column = (index % SAMPLES) * SAMPLES + (row * 3) % SAMPLES;
    return depth_at(first + uint2(column * (tile - 1) / (SAMPLES * SAMPLES - 1), row * (tile - 1) / (SAMPLES - 1)));
}

float4 summarise(float4 at : SV_Position) : SV_Target {
    uint2 first = uint2(at.xy) * tile;
    float2 whole = float2(1, 0);
    [loop] for (uint i = 0; i < SAMPLES * SAMPLES; i++) {
        float depth = sample_depth(first, i);
        whole = is_surface(depth) ? float2(min(whole.x, depth), max(whole.y, depth)) : whole;
    }
    float middle = 0.5 * (whole.x + whole.y);
    float2 inner = float2(0, 1);
    [loop] for (uint j = 0; j < SAMPLES * SAMPLES; j++) {
        float depth = sample_depth(first, j);
        inner = depth <= middle ? float2(max(inner.x, depth), inner.y) : float2(inner.x, min(inner.y, depth));
    }
    return float4(whole.x, inner, whole.y);
}
