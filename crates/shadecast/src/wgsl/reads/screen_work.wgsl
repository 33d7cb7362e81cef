// What the screen pass reads and writes, apart from the lookup's bindings. It stands in for `visibility_words.wgsl`.

struct ScreenInputs {
    constants: ScreenConstants,
    spheres: array<vec4f, SHADECAST_MOST_SPHERES>,
    last_slots: array<vec4u, SHADECAST_MOST_SLOTS / 4u>,
}

@group(2) @binding(0) var<uniform> inputs: ScreenInputs;
@group(2) @binding(1) var visibility: texture_storage_2d<r32uint, read_write>;
@group(2) @binding(2) var<storage, read_write> counters: array<atomic<u32>>;
@group(2) @binding(3) var smooth_normals: texture_2d<f32>;

var<workgroup> shared_words: array<u32, SHADECAST_SHARED_WORDS>;
var<workgroup> shared_counters: array<atomic<u32>, 2>;

fn screen_constants() -> ScreenConstants {
    return inputs.constants;
}

fn changed_sphere(index: u32) -> vec4f {
    return inputs.spheres[index];
}

fn last_slots(index: u32) -> vec4u {
    return inputs.last_slots[index];
}

// For a buffer with one sample the index is 0, and counts as the mip level.
fn depth_sample(pixel: vec2i, index: u32) -> f32 {
    return textureLoad(source, pixel, i32(index)).x;
}

fn smooth_normal_texel(pixel: vec2i) -> vec4f {
    return textureLoad(smooth_normals, pixel, 0);
}

fn shadecast_visibility_word(address: u32) -> u32 {
    return textureLoad(visibility, vec2u(address % SHADECAST_GEOMETRY_WIDTH, address / SHADECAST_GEOMETRY_WIDTH)).x;
}

fn set_visibility_word(address: u32, word: u32) {
    textureStore(visibility, vec2u(address % SHADECAST_GEOMETRY_WIDTH, address / SHADECAST_GEOMETRY_WIDTH), vec4u(word));
}

// Each addition returns what the counter held before.
fn add_to_counter(index: u32, value: u32) -> u32 {
    return atomicAdd(&counters[index], value);
}

// Returns what the counter held, and leaves it at 0.
fn take_counter(index: u32) -> u32 {
    return atomicExchange(&counters[index], 0u);
}

fn shared_word(index: u32) -> u32 {
    return shared_words[index];
}

fn set_shared_word(index: u32, word: u32) {
    shared_words[index] = word;
}

fn shared_counter(index: u32) -> u32 {
    return atomicLoad(&shared_counters[index]);
}

fn clear_shared_counter(index: u32) {
    atomicStore(&shared_counters[index], 0u);
}

fn add_to_shared_counter(index: u32, value: u32) -> u32 {
    return atomicAdd(&shared_counters[index], value);
}

fn wait_for_workgroup() {
    workgroupBarrier();
}
