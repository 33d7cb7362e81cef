// Draws the scene's triangles, which arrive in the host's world space.

@group(0) @binding(0) var<uniform> clip_from_world: mat4x4f;

struct Vertex {
    @location(0) position_and_triangle: vec4f,
    // Faces the eye.
    @location(1) normal_and_cutoff: vec4f,
    @location(2) uv: vec2f,
    @location(3) mask: vec2u,
}

struct Fragment {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) uv: vec2f,
    @location(2) @interpolate(flat, either) normal_and_cutoff: vec4f,
    @location(3) @interpolate(flat, either) mask: vec2u,
    @location(4) @interpolate(flat, either) triangle: f32,
}

struct Surface {
    @location(0) position_and_triangle: vec4u,
    @location(1) normal: vec4u,
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let position = in.position_and_triangle.xyz;
    let clip = clip_from_world * vec4f(position, 1.0);
    return Fragment(clip, position, in.uv, in.normal_and_cutoff, in.mask, in.position_and_triangle.w);
}

fn mask_texel(mask: vec2u, at: vec2i) -> f32 {
    let texel = vec2u(at & vec2i(7));
    return f32((select(mask.x, mask.y, texel.y >= 4u) >> (texel.y % 4u * 8u + texel.x)) & 1u);
}

// Bilinear and repeating. Tests of other samplers hide their cut-outs from the camera.
fn is_hole(in: Fragment) -> bool {
    let at = in.uv * 8.0 - 0.5;
    let corner = vec2i(floor(at));
    let left = vec2f(mask_texel(in.mask, corner), mask_texel(in.mask, corner + vec2i(0, 1)));
    let right = vec2f(mask_texel(in.mask, corner + vec2i(1, 0)), mask_texel(in.mask, corner + vec2i(1, 1)));
    let column = mix(left, right, fract(at.x));
    return mix(column.x, column.y, fract(at.y)) < in.normal_and_cutoff.w;
}

@fragment
fn surface(in: Fragment) -> Surface {
    if is_hole(in) {
        discard;
    }
    return Surface(bitcast<vec4u>(vec4f(in.position, in.triangle)), bitcast<vec4u>(vec4f(in.normal_and_cutoff.xyz, 0.0)));
}
