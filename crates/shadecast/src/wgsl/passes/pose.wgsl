// Poses vertices. shadecast-core's `shape/rig.rs` has the same sums for the CPU.

// position = Σ weight × joint × (rest + Σ morph weight × offset)
@compute @workgroup_size(WORKGROUP_SIZE)
fn skin_vertices(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
    let span = read_span(workgroup.x);
    let vertices = work_word(span.job + JOB_VERTICES);
    let rest = work_word(span.job + JOB_SOURCE);
    let influences = work_word(span.job + JOB_BINDINGS);
    let influence_count = work_word(span.job + JOB_STRIDE);
    let joints = span.job + JOB_MORPHS + 2u * work_word(span.job + JOB_MORPH_COUNT);
    for (var item = span.first + lane; item < span.end; item += WORKGROUP_SIZE) {
        var morphed = input_vector(rest + 3u * item);
        for (var morph = span.job + JOB_MORPHS; morph < joints; morph += 2u) {
            morphed += work_float(morph + 1u) * input_vector(work_word(morph) + 3u * item);
        }
        var skinned = select(vec3f(0.0), morphed, influence_count == 0u);
        for (var index = 0u; index < influence_count; index++) {
            let influence = influences + 2u * (item * influence_count + index);
            let weight = bitcast<f32>(input_word(influence + 1u));
            if weight > 0.0 {
                let joint = joints + 12u * input_word(influence);
                let turned = work_vector(joint) * morphed.x + work_vector(joint + 3u) * morphed.y + work_vector(joint + 6u) * morphed.z;
                skinned += weight * (turned + work_vector(joint + 9u));
            }
        }
        set_output_vector(vertices + 3u * item, skinned);
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn gather_vertices(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
    let span = read_span(workgroup.x);
    let vertices = work_word(span.job + JOB_VERTICES);
    let source = work_word(span.job + JOB_SOURCE);
    let numbers = work_word(span.job + JOB_BINDINGS);
    let stride = work_word(span.job + JOB_STRIDE);
    for (var item = span.first + lane; item < span.end; item += WORKGROUP_SIZE) {
        set_output_vector(vertices + 3u * item, work_vector(source + stride * input_word(numbers + item)));
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn copy_words(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
    let span = read_span(workgroup.x);
    let destination = work_word(span.job + JOB_VERTICES);
    let source = work_word(span.job + JOB_SOURCE);
    for (var item = span.first + lane; item < span.end; item += WORKGROUP_SIZE) {
        set_output_word(destination + item, input_word(source + item));
    }
}
