// Covers a rectangle: to clear and copy tiles, since depth textures allow neither in part, and for passes over
// the screen.

cbuffer Blit : register(b0) {
    // The left, top, right and bottom in clip space.
    float4 corners;
    // From a texel of the target to the one that it is copied from.
    float2 shift;
    float depth;
};

Texture2D<float> source : register(t0);

float4 cover(float2 corner : POSITION) : SV_Position {
    return float4(corners.xy * (1 - corner) + corners.zw * corner, depth, 1);
}

float clear_marks() : SV_Target {
    return 0;
}

float copy_marks(float4 at : SV_Position) : SV_Target {
    return source.Load(int3(at.xy + shift, 0));
}

float copy_depth(float4 at : SV_Position) : SV_Depth {
    return source.Load(int3(at.xy + shift, 0));
}

#if MULTISAMPLED
Texture2DMS<float> samples : register(t0);

float first_sample(float4 at : SV_Position) : SV_Target {
    return samples.Load(int2(at.xy), 0);
}
#endif
