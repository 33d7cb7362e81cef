// Reads the jobs of the passes that deform meshes. shadecast-core's `store/deform.rs` lays out their three buffers,
// and its `Job` gives each `JOB_` constant.

const WORKGROUP_SIZE = 64u;

// A workgroup's items of one job.
struct Span {
    job: u32,
    first: u32,
    end: u32,
}

fn read_span(workgroup: u32) -> Span {
    let address = first_span() + 3u * workgroup;
    return Span(work_word(address), work_word(address + 1u), work_word(address + 2u));
}

fn work_float(address: u32) -> f32 {
    return bitcast<f32>(work_word(address));
}

fn work_vector(address: u32) -> vec3f {
    return vec3f(work_float(address), work_float(address + 1u), work_float(address + 2u));
}

fn input_vector(address: u32) -> vec3f {
    return bitcast<vec3f>(vec3u(input_word(address), input_word(address + 1u), input_word(address + 2u)));
}

fn input_texel(address: u32) -> vec4u {
    return vec4u(input_word(address), input_word(address + 1u), input_word(address + 2u), input_word(address + 3u));
}

fn output_vector(address: u32) -> vec3f {
    return bitcast<vec3f>(vec3u(output_word(address), output_word(address + 1u), output_word(address + 2u)));
}

fn set_output_vector(address: u32, value: vec3f) {
    set_output_word(address, bitcast<u32>(value.x));
    set_output_word(address + 1u, bitcast<u32>(value.y));
    set_output_word(address + 2u, bitcast<u32>(value.z));
}
