// What the generated kernels of the screen pass read and write. It follows `shadecast.hlsl`.

#include "../generated/screen_batch.hlsl"
#include "../generated/batch.hlsl"

cbuffer Batch : register(b0) {
    ScreenBatch batch;
};

#if MULTISAMPLED
Texture2DMS<float> source : register(t0);
#else
Texture2D<float4> source : register(t0);
#endif
Texture2D<float4> smooth_normals : register(t1);
RWBuffer<uint> screen_work : register(u0);
RWTexture2D<float4> resolved : register(u1);

#define HAS_SMOOTH_NORMALS (batch.has_smooth_normals != 0)
#define HAS_UNTRACED (batch.has_untraced != 0)

ScreenBatch screen_batch() {
    return batch;
}

#if MULTISAMPLED
float depth_sample(int2 pixel, uint index) {
    return source.Load(pixel, index);
}
#else
float4 source_texel(int2 texel) {
    return source.Load(int3(texel, 0));
}

float depth_sample(int2 pixel, uint index) {
    return source_texel(pixel).x;
}
#endif

float4 smooth_normal_texel(int2 pixel) {
    return smooth_normals.Load(int3(pixel, 0));
}

void set_resolved_texel(uint2 pixel, float4 texel) {
    resolved[pixel] = texel;
}

uint screen_word(uint address) {
    return screen_work[address];
}

void set_screen_word(uint address, uint word) {
    screen_work[address] = word;
}

uint add_to_screen_word(uint address, uint value) {
    uint before;
    InterlockedAdd(screen_work[address], value, before);
    return before;
}

void flip_screen_bits(uint address, uint bits) {
    InterlockedXor(screen_work[address], bits);
}
