// Asks the library about each point of a surface buffer. The host appends `ask`.

@group(0) @binding(0) var<uniform> light: vec4u;
@group(0) @binding(1) var positions: texture_2d<u32>;
@group(0) @binding(2) var normals: texture_2d<u32>;

var<private> pixel: vec2f;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(f32(index / 2u) * 4.0 - 1.0, f32(index % 2u) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn shade(@builtin(position) screen: vec4f) -> @location(0) vec4u {
    pixel = screen.xy;
    let at = vec2i(pixel);
    let position = bitcast<vec4f>(textureLoad(positions, at, 0));
    if position.w == 0.0 {
        return bitcast<vec4u>(vec4f(1.0, -1.0, 0.0, 0.0));
    }
    let normal = bitcast<vec3f>(textureLoad(normals, at, 0).xyz);
    let answer = ask(light.x, position.xyz, normal);
    let view = shadecast_debug_view(light.x, position.xyz);
    return bitcast<vec4u>(vec4f(answer, f32(view), shadecast_debug_texel(light.x, position.xyz), position.w));
}
