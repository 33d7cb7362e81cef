// Stands in for `textureLoad` on WebGL2, where a depth texture reads as 0 unless it has a sampler that does not filter.

@group(0) @binding(1) var nearest: sampler;

fn sample_texel(image: texture_2d<f32>, texel: vec2i, level: i32) -> vec4f {
    return textureSampleLevel(image, nearest, (vec2f(texel) + 0.5) / vec2f(textureDimensions(image)), f32(level));
}
