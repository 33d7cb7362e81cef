// What the passes that deform meshes read and write.

@group(0) @binding(0) var<storage, read_write> work: array<u32>;
@group(0) @binding(1) var<uniform> dispatch: vec4u;
@group(1) @binding(0) var geometry: texture_storage_2d<rgba32uint, write>;

// The address of the dispatch's first span.
fn first_span() -> u32 {
    return dispatch.x;
}

fn work_word(address: u32) -> u32 {
    return work[address];
}

fn set_work_word(address: u32, word: u32) {
    work[address] = word;
}

fn set_geometry_texel(address: u32, texel: vec4u) {
    textureStore(geometry, vec2u(address % GEOMETRY_WIDTH, address / GEOMETRY_WIDTH), texel);
}
