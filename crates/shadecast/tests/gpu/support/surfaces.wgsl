// Draws the scene's triangles, which arrive in the host's world space unless they are skinned.

struct Camera {
    clip_from_world: mat4x4f,
    size: vec2f,
    joints: array<mat4x4f, 192>,
}

@group(0) @binding(0) var<uniform> camera: Camera;

struct Vertex {
    @location(0) position_and_triangle: vec4f,
    // Faces the eye.
    @location(1) normal_and_cutoff: vec4f,
    @location(2) uv: vec2f,
    @location(3) mask: vec2u,
    // For eight joints from the first on. All are 0 with no skin.
    @location(4) weights: vec4f,
    @location(5) more_weights: vec4f,
    @location(6) first_joint: u32,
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
    var blend = mat4x4f();
    for (var index = 0u; index < 4u; index++) {
        blend += camera.joints[in.first_joint + index] * in.weights[index] + camera.joints[in.first_joint + index + 4u] * in.more_weights[index];
    }
    let given = in.position_and_triangle.xyz;
    let position = select(given, (blend * vec4f(given, 1.0)).xyz, blend[3].w > 0.0);
    let clip = camera.clip_from_world * vec4f(position, 1.0);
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

// Snapping slides interpolated positions along their triangle: on SwiftShader by up to 1/32 pixel, and by far more on
// one that reaches behind the camera. The truth is for the pixel's centre, so this slides them back.
fn position_of(in: Fragment) -> vec3f {
    let ndc = (in.clip.xy / camera.size - 0.5) * vec2f(2.0, -2.0);
    let rows = transpose(camera.clip_from_world);
    let planes = array(rows[0] - ndc.x * rows[3], rows[1] - ndc.y * rows[3]);
    // The line of sight is where these two planes meet. Each step runs along the triangle, and within one of them.
    let steps = array(cross(planes[1].xyz, in.normal_and_cutoff.xyz), cross(planes[0].xyz, in.normal_and_cutoff.xyz));
    let at = vec4f(in.position, 1.0);
    return in.position - steps[0] * (dot(planes[0], at) / dot(planes[0].xyz, steps[0])) - steps[1] * (dot(planes[1], at) / dot(planes[1].xyz, steps[1]));
}

@fragment
fn surface(in: Fragment) -> Surface {
    let position = position_of(in);
    if is_hole(in) {
        discard;
    }
    return Surface(bitcast<vec4u>(vec4f(position, in.triangle)), bitcast<vec4u>(vec4f(in.normal_and_cutoff.xyz, 0.0)));
}

struct SurfaceWithDepth {
    @location(0) position_and_triangle: vec4u,
    @location(1) normal: vec4u,
    @builtin(frag_depth) depth: f32,
}

// The rasteriser's depth has slid as far as its positions.
@fragment
fn surface_with_true_depth(in: Fragment) -> SurfaceWithDepth {
    let position = position_of(in);
    if is_hole(in) {
        discard;
    }
    let clip = camera.clip_from_world * vec4f(position, 1.0);
    return SurfaceWithDepth(bitcast<vec4u>(vec4f(position, in.triangle)), bitcast<vec4u>(vec4f(in.normal_and_cutoff.xyz, 0.0)), clip.z / clip.w);
}
