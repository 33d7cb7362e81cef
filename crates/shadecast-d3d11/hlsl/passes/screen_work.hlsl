// What the generated kernels of the screen pass read and write. It follows `shadecast.hlsl`.

#include "../generated/screen_constants.hlsl"

cbuffer Inputs : register(b0) {
    ScreenConstants constants;
    float4 spheres[SHADECAST_MOST_SPHERES];
    uint4 slots_of_last_run[SHADECAST_MOST_SLOTS / 4];
};

#if MULTISAMPLED
Texture2DMS<float> source : register(t0);
#else
Texture2D<float4> source : register(t0);
#endif
Texture2D<float4> smooth_normals : register(t1);
RWBuffer<uint> counters : register(u1);
RWBuffer<uint> arguments : register(u2);

groupshared uint shared_words[SHADECAST_SHARED_WORDS];
groupshared uint shared_counters[2];

#define IS_MULTISAMPLED (constants.samples > 1)
#define HAS_SMOOTH_NORMALS (constants.has_smooth_normals != 0)
#define HAS_UNTRACED (constants.has_untraced != 0)

ScreenConstants screen_constants() {
    return constants;
}

float4 changed_sphere(uint index) {
    return spheres[index];
}

uint4 last_slots(uint index) {
    return slots_of_last_run[index];
}

float depth_sample(int2 pixel, uint index) {
#if MULTISAMPLED
    return source.Load(pixel, index);
#else
    return source.Load(int3(pixel, 0)).x;
#endif
}

float4 source_texel(int2 texel) {
    return depth_sample(texel, 0);
}

uint2 source_size() {
    return shadecast_globals.screen_size;
}

float4 smooth_normal_texel(int2 pixel) {
    return smooth_normals.Load(int3(pixel, 0));
}

void set_visibility_word(uint address, uint word) {
    shadecast_visibility_buffer[address] = word;
}

uint add_to_counter(uint index, uint value) {
    uint before;
    InterlockedAdd(counters[index], value, before);
    return before;
}

uint take_counter(uint index) {
    uint before;
    InterlockedExchange(counters[index], 0, before);
    return before;
}

void set_argument(uint index, uint count) {
    arguments[index] = count;
}

uint shared_word(uint index) {
    return shared_words[index];
}

void set_shared_word(uint index, uint word) {
    shared_words[index] = word;
}

uint shared_counter(uint index) {
    return shared_counters[index];
}

void clear_shared_counter(uint index) {
    shared_counters[index] = 0;
}

uint add_to_shared_counter(uint index, uint value) {
    uint before;
    InterlockedAdd(shared_counters[index], value, before);
    return before;
}

void wait_for_workgroup() {
    GroupMemoryBarrierWithGroupSync();
}
