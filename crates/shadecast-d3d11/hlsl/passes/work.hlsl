// What the generated passes that deform meshes read and write.

Buffer<uint> work : register(t0);
Buffer<uint> inputs : register(t1);
RWBuffer<uint> outputs : register(u0);
RWBuffer<uint4> geometry : register(u1);

cbuffer Dispatch : register(b0) {
    uint4 dispatch;
};

// The address of the dispatch's first span.
uint first_span() {
    return dispatch.x;
}

uint work_word(uint address) {
    return work[address];
}

uint input_word(uint address) {
    return inputs[address];
}

uint output_word(uint address) {
    return outputs[address];
}

void set_output_word(uint address, uint word) {
    outputs[address] = word;
}

void set_geometry_texel(uint address, uint4 texel) {
    geometry[address] = texel;
}

#include "../generated/helpers.hlsl"
#include "../generated/constants.hlsl"
#include "../generated/job.hlsl"
#include "../generated/node.hlsl"
#include "../generated/edge_record.hlsl"
