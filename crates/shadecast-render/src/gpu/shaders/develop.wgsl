// From radiance to a picture. `look.rs` has the same exposure and tone curve.

@group(1) @binding(0) var radiance: texture_2d<f32>;
@group(1) @binding(1) var exposure: texture_2d<f32>;

@fragment
fn meter() -> @location(0) vec4f {
    var sum = 0.0;
    var weight = 0.0;
    for (var index = 0u; index < METER_GRID * METER_GRID; index++) {
        let cell = vec2u(index % METER_GRID, index / METER_GRID);
        let pixel = textureLoad(radiance, (2u * cell + 1u) * vec2u(globals.size) / (2u * METER_GRID), 0);
        sum += pixel.a * log(dot(pixel.rgb, vec3f(0.2126, 0.7152, 0.0722)) + METER_FLOOR);
        weight += pixel.a;
    }
    let mean = select(METER_TARGET, exp(sum / weight), weight > 0.0);
    return vec4f(min(pow(METER_TARGET / mean, METER_ADAPTATION), MAX_EXPOSURE));
}

@fragment
fn tone_map(screen: Screen) -> @location(0) vec4f {
    let x = textureLoad(radiance, vec2u(screen.pixel.xy), 0).rgb * textureLoad(exposure, vec2u(0u), 0).x;
    let mapped = saturate(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14));
    let encoded = select(1.055 * pow(mapped, vec3f(1.0 / 2.4)) - 0.055, 12.92 * mapped, mapped <= vec3f(0.0031308));
    return vec4f(encoded, 1.0);
}

@fragment
fn copy_radiance(screen: Screen) -> @location(0) vec4f {
    return vec4f(textureLoad(radiance, vec2u(screen.pixel.xy), 0).rgb, 1.0);
}
