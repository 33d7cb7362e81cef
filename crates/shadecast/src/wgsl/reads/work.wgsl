// What the passes that deform meshes read and write.

@group(0) @binding(0) var<storage, read> work: array<u32>;
@group(0) @binding(1) var<storage, read> inputs: array<u32>;
@group(0) @binding(2) var<storage, read_write> outputs: array<u32>;
@group(0) @binding(3) var<uniform> dispatch: vec4u;
@group(1) @binding(0) var geometry: texture_storage_2d<rgba32uint, write>;

// The address of the dispatch's first span.
fn first_span() -> u32 {
    return dispatch.x;
}

fn work_word(address: u32) -> u32 {
    return work[address];
}

fn input_word(address: u32) -> u32 {
    return inputs[address];
}

fn output_word(address: u32) -> u32 {
    return outputs[address];
}

fn set_output_word(address: u32, word: u32) {
    outputs[address] = word;
}

fn set_geometry_texel(address: u32, texel: vec4u) {
    textureStore(geometry, vec2u(address % GEOMETRY_WIDTH, address / GEOMETRY_WIDTH), texel);
}
