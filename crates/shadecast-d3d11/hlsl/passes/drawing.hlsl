// What the generated map passes need from their back end.

cbuffer Drawing : register(b0) {
    // 1 if stored depth grows towards the light, else -1.
    float TOWARDS_LIGHT;
    // The least by which a line must be nearer than its faces to pass the depth test.
    float DEPTH_STEP;
};

// Shader model 4.1 gathers red alone, so an edge's length and angle share its 16 bits.
float4 edge_texel(float edge_length, float angle) {
    return (256 * round(255 * edge_length) + round(255 * angle)) / 65535;
}

#include "../generated/helpers.hlsl"
#include "../generated/constants.hlsl"
#include "../generated/marks.hlsl"
