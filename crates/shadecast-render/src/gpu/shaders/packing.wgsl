// The G-buffer's two texels.
//
// geometry: the position's three floats, and the triangle's normal (32 bits; 0 is the background)
// material: colour (24) and occlusion (8); shading normal (24) and roughness (8);
//           smooth normal (32; 0 where it is the triangle's); emissive (24) and metallic (8)

// Octahedral, with the axes exact: Cigolle and others, "A Survey of Efficient Representations for Independent Unit
// Vectors" (2014). The result is never 0.
fn pack_direction(direction: vec3f, bits: u32) -> u32 {
    let n = direction / max(abs(direction.x) + abs(direction.y) + abs(direction.z), 1e-30);
    let folded = (1.0 - abs(n.yx)) * select(vec2f(-1.0), vec2f(1.0), n.xy >= vec2f(0.0));
    let middle = f32(1u << (bits - 1u));
    let code = vec2u(round(select(n.xy, folded, n.z < 0.0) * (middle - 1.0)) + middle);
    return code.x | (code.y << bits);
}

fn unpack_direction(word: u32, bits: u32) -> vec3f {
    let middle = f32(1u << (bits - 1u));
    let code = vec2f(vec2u(word, word >> bits) & vec2u((1u << bits) - 1u)) - middle;
    let z = middle - 1.0 - abs(code.x) - abs(code.y);
    return normalize(vec3f(code - sign(code) * max(-z, 0.0), z));
}

fn pack_bytes(values: vec4f) -> u32 {
    let bytes = vec4u(saturate(values) * 255.0 + 0.5);
    return bytes.x | (bytes.y << 8u) | (bytes.z << 16u) | (bytes.w << 24u);
}

fn unpack_bytes(word: u32) -> vec4f {
    return vec4f(vec4u(word, word >> 8u, word >> 16u, word >> 24u) & vec4u(255u)) / 255.0;
}

fn pack_geometry(position: vec3f, triangle_normal: vec3f) -> vec4u {
    return vec4u(bitcast<vec3u>(position), pack_direction(triangle_normal, 16u));
}

fn pack_material(surface: Surface) -> vec4u {
    let emissive = min(surface.emissive, vec3f(MAX_RADIANCE));
    return vec4u(
        pack_bytes(vec4f(sqrt(surface.color), surface.occlusion)),
        pack_direction(surface.shading_normal, 12u) | pack_bytes(vec4f(0.0, 0.0, 0.0, surface.roughness)),
        select(0u, pack_direction(surface.smooth_normal, 16u), surface.is_smooth),
        pack_bytes(vec4f(sqrt(emissive / (1.0 + emissive)), surface.metallic)),
    );
}

fn unpack_surface(geometry: vec4u, material: vec4u) -> Surface {
    let color = unpack_bytes(material.x);
    let glow = unpack_bytes(material.w);
    let compressed = glow.rgb * glow.rgb;
    var surface: Surface;
    surface.position = bitcast<vec3f>(geometry.xyz);
    surface.triangle_normal = unpack_direction(geometry.w, 16u);
    surface.smooth_normal = unpack_direction(select(geometry.w, material.z, material.z != 0u), 16u);
    surface.shading_normal = unpack_direction(material.y, 12u);
    surface.is_smooth = material.z != 0u;
    surface.color = color.rgb * color.rgb;
    surface.alpha = 1.0;
    surface.metallic = glow.a;
    surface.roughness = unpack_bytes(material.y).a;
    surface.occlusion = color.a;
    surface.emissive = compressed / (1.0 - compressed);
    return surface;
}
