// The second pass: lights each pixel of the G-buffer.

struct Lamp {
    // A position and 1, or the direction towards a sun and 0.
    place: vec4f,
    color: vec3f,
    shadow_index: u32,
}

struct Lighting {
    ambient: vec3f,
    lamps: array<Lamp, 2>,
}

@group(0) @binding(0) var<uniform> lighting: Lighting;
@group(1) @binding(0) var positions: texture_2d<f32>;
@group(1) @binding(1) var normals: texture_2d<i32>;
@group(1) @binding(2) var colors: texture_2d<f32>;

@vertex
fn vertex(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(vec2f(vec2u(corner & 1u, corner >> 1u)) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn fragment(@builtin(position) screen: vec4f) -> @location(0) vec4f {
    let pixel = vec2u(screen.xy);
    let position = textureLoad(positions, pixel, 0);
    if position.w == 0.0 {
        discard;
    }
    let normal = normalize(vec3f(textureLoad(normals, pixel, 0).xyz));
    var light = lighting.ambient;
    for (var index = 0; index < 2; index++) {
        let lamp = lighting.lamps[index];
        let facing = dot(normal, normalize(lamp.place.xyz - position.xyz * lamp.place.w));
        if facing > 0.0 {
            light += lamp.color * facing * shadecast_screen_visibility(lamp.shadow_index, screen.xy, position.xyz, normal);
        }
    }
    return vec4f(textureLoad(colors, pixel, 0).rgb * light, 1.0);
}
