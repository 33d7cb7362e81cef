// Adds a sample to the running mean.

@group(1) @binding(0) var radiance: texture_2d<f32>;
@group(1) @binding(1) var earlier_mean: texture_2d<u32>;

struct Mean {
    @location(0) bits: vec4u,
    @location(1) rounded: vec4f,
}

@fragment
fn accumulate(screen: Screen) -> Mean {
    let pixel = vec2u(screen.pixel.xy);
    let latest = textureLoad(radiance, pixel, 0);
    let earlier = bitcast<vec4f>(textureLoad(earlier_mean, pixel, 0));
    let mean = select(mix(earlier, latest, globals.sample_weight), latest, globals.sample_weight == 1.0);
    return Mean(bitcast<vec4u>(mean), mean);
}
