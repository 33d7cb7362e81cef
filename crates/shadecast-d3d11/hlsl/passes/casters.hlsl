// Draws casters into the maps, and marks the texels in which a cut-out's edge lies.

#include "instance.hlsl"

struct Placed {
    float4 clip : SV_Position;
    float2 uv : TEXCOORD0;
#if LAYERED
    uint layer : TEXCOORD1;
#elif !LEVEL_9
    float4 inside : SV_ClipDistance0;
#endif
};

#if ONE_INSTANCE
cbuffer Caster : register(b0) {
    Instance instance;
};
#endif

Placed place(
    float3 position : POSITION
#if CUTOUT
    , float2 uv : TEXCOORD0
#endif
#if !ONE_INSTANCE
    , Instance instance
#endif
) {
    float4 in_tile = clip_from_mesh(instance, float4(position, 1));
    Placed placed = (Placed)0;
    placed.clip = float4(in_tile.xy * instance.viewport_from_tile.xy + instance.viewport_from_tile.zw * in_tile.w, in_tile.zw);
#if CUTOUT
    placed.uv = uv;
#endif
#if LAYERED
    placed.layer = instance.tile.w;
#elif !LEVEL_9
    placed.inside = in_tile.w + float4(in_tile.xy, -in_tile.xy);
#endif
    return placed;
}

#if LAYERED
struct Layered {
    float4 clip : SV_Position;
    float2 uv : TEXCOORD0;
    uint layer : SV_RenderTargetArrayIndex;
};

[maxvertexcount(3)]
void pick_layer(triangle Placed corners[3], inout TriangleStream<Layered> triangles) {
    [unroll] for (int i = 0; i < 3; i++) {
        Layered corner = { corners[i].clip, corners[i].uv, corners[i].layer };
        triangles.Append(corner);
    }
}
#endif

// It has one level.
Texture2D<float> mask : register(t0);
SamplerState mask_sampler : register(s0);
cbuffer Mask : register(b1) {
    float cutoff;
};

float solidity(float2 uv) {
    return mask.Sample(mask_sampler, uv) - cutoff;
}

// Level 9 has no pixel shader without a colour.
float4 cut_holes(float4 at : SV_Position, float2 uv : TEXCOORD0) : SV_Target {
    clip(solidity(uv));
    return 0;
}

float mark_outline(float4 at : SV_Position, float2 uv : TEXCOORD0) : SV_Target {
    float2 across = 0.5 * ddx(uv), down = 0.5 * ddy(uv);
    float2 rise = float2(solidity(uv + across) - solidity(uv - across), solidity(uv + down) - solidity(uv - down));
    float steepness = length(rise);
    float texels = -solidity(uv) / steepness;
    if (!(steepness > 0 && abs(texels) < 0.75)) {
        discard;
    }
    return encode_edge(rise / steepness, texels);
}
