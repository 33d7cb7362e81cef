// The vertex and geometry shaders that put casters into the maps, and level 9's pixel shaders for cut-outs.

#if LEVEL_9
// The start of shadecast-core's `Instance`. The rest has types that level 9 lacks.
struct Instance {
    float4 clip_x : LOC2;
    float4 clip_y : LOC3;
    float4 clip_z : LOC4;
    float4 clip_w : LOC5;
    float4 viewport_from_tile : LOC6;
};
#else
#include "../generated/instance.hlsl"
#endif

// Generated pixel shaders expect their own values before the position.
struct Placed {
    float2 uv : LOC0;
#if TINTED
    float4 color : LOC2;
    float4 in_tile : LOC3;
#endif
    float4 clip : SV_Position;
#if LAYERED
    uint layer : LAYER;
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
    float3 position : LOC0
#if CUTOUT
    , float2 uv : LOC1
#endif
#if TINTED
    , float4 color : COLOR
#endif
#if !ONE_INSTANCE
    , Instance instance
#endif
) {
    float4 in_tile = instance.clip_x * position.x + instance.clip_y * position.y + instance.clip_z * position.z + instance.clip_w;
    Placed placed = (Placed)0;
    placed.clip = float4(in_tile.xy * instance.viewport_from_tile.xy + instance.viewport_from_tile.zw * in_tile.w, in_tile.zw);
#if CUTOUT
    placed.uv = uv;
#endif
#if TINTED
    placed.color = color;
    placed.in_tile = in_tile;
#endif
#if TINTED && !LEVEL_9
    placed.color *= instance.tint;
#endif
#if LAYERED
    placed.layer = instance.tile.w;
#elif !LEVEL_9
    placed.inside = inside_sides(in_tile, 1);
#endif
    return placed;
}

#if LAYERED
struct Layered {
    float2 uv : LOC0;
#if TINTED
    float4 color : LOC2;
    float4 in_tile : LOC3;
#endif
    float4 clip : SV_Position;
    uint layer : SV_RenderTargetArrayIndex;
};

[maxvertexcount(3)]
void pick_layer(triangle Placed corners[3], inout TriangleStream<Layered> triangles) {
    [unroll] for (int i = 0; i < 3; i++) {
        triangles.Append((Layered)corners[i]);
    }
}
#endif

#if LEVEL_9
// It has one level.
Texture2D<float> mask : register(t0);
SamplerState mask_sampler : register(s0);
cbuffer Mask : register(b1) {
    float4 mask_settings;
};

// Level 9 has no pixel shader without a colour.
float4 cut_holes(float2 uv : LOC0) : SV_Target {
    clip(mask.Sample(mask_sampler, uv) - mask_settings.x);
    return 0;
}

// As in `glass.wgsl`.
float4 cut_tinted_holes(float2 uv : LOC0, float4 color : LOC2) : SV_Target {
    float alpha = color.a * mask.Sample(mask_sampler, uv);
    clip(lerp(step(mask_settings.x, alpha), alpha, mask_settings.z) * dot(1 - color.rgb, 1) - 1.5);
    return 0;
}
#endif
