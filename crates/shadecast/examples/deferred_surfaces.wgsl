// The first pass: fills the G-buffer.

struct Frame {
    clip_from_world: mat4x4f,
}

@group(0) @binding(0) var<uniform> frame: Frame;

struct Surface {
    @location(0) position: vec4f,
    @location(1) normal: vec4i,
    @location(2) color: vec4f,
}

@fragment
fn fragment(in: Fragment) -> Surface {
    // Shadows need the triangle's normal. A renderer with smooth or mapped normals stores both.
    let normal = normalize(cross(dpdy(in.position), dpdx(in.position)));
    return Surface(vec4f(in.position, 1.0), vec4i(vec3i(round(normal * 32767.0)), 0), vec4f(in.color, 1.0));
}
