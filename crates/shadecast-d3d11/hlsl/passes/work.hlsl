// What the generated passes that deform meshes read and write.

RWBuffer<uint> work : register(u0);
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

void set_work_word(uint address, uint word) {
    work[address] = word;
}

void set_geometry_texel(uint address, uint4 texel) {
    geometry[address] = texel;
}

#include "../generated/helpers.hlsl"
#include "../generated/constants.hlsl"
#include "../generated/job.hlsl"
#include "../generated/node.hlsl"
#include "../generated/edge_record.hlsl"
