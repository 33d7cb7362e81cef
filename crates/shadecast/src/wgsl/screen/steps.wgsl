// How a position from depth follows its place on the screen.

// How far a position moves for each pixel across, each pixel down, and each unit of depth. With p = P / w, each of those moves
// it by (∂P - p ∂w) / w.
fn position_steps(place: vec3f) -> mat3x3f {
    let matrix = screen_batch().eye_from_pixel;
    let point = matrix * vec4f(place, 1.0);
    let from_eye = point.xyz / point.w;
    return mat3x3f(matrix[0].xyz - from_eye * matrix[0].w, matrix[1].xyz - from_eye * matrix[1].w, matrix[2].xyz - from_eye * matrix[2].w) * (1.0 / point.w);
}
