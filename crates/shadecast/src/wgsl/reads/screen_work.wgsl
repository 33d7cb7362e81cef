// What the screen pass reads and writes, apart from depth and the lookup's bindings.

@group(2) @binding(0) var<uniform> batch: ScreenBatch;
@group(2) @binding(1) var<storage, read_write> screen_work: array<atomic<u32>>;
@group(2) @binding(2) var smooth_normals: texture_2d<f32>;

fn screen_batch() -> ScreenBatch {
    return batch;
}

fn screen_word(address: u32) -> u32 {
    return atomicLoad(&screen_work[address]);
}

fn set_screen_word(address: u32, word: u32) {
    atomicStore(&screen_work[address], word);
}

// Adds atomically, and returns what the word held before.
fn add_to_screen_word(address: u32, value: u32) -> u32 {
    return atomicAdd(&screen_work[address], value);
}

fn flip_screen_bits(address: u32, bits: u32) {
    atomicXor(&screen_work[address], bits);
}

fn smooth_normal_texel(pixel: vec2i) -> vec4f {
    return textureLoad(smooth_normals, pixel, 0);
}
