// From a mesh and its material to a Surface.

struct Material {
    color: vec4f,
    emissive: vec3f,
    cutoff: f32,
    metallic: f32,
    roughness: f32,
    normal_scale: f32,
    occlusion_strength: f32,
    // That of a volume's whole thickness, at a scale of 1.
    optical_depth: vec3f,
    transmission: f32,
    diffuse_transmission_color: vec3f,
    diffuse_transmission: f32,
    // What moves the first texture coordinates.
    uv_axes: vec4f,
    uv_offset: vec2f,
    // A bit for each texture, in the order of their bindings, that takes the second coordinates.
    second_uvs: u32,
    // 1 if its alpha is used as it is, and not as a cut-out's 0 or 1.
    blends: u32,
}

@group(1) @binding(0) var<uniform> material: Material;
@group(1) @binding(1) var color_texture: texture_2d<f32>;
@group(1) @binding(2) var color_sampler: sampler;
@group(1) @binding(3) var metal_texture: texture_2d<f32>;
@group(1) @binding(4) var metal_sampler: sampler;
@group(1) @binding(5) var normal_texture: texture_2d<f32>;
@group(1) @binding(6) var normal_sampler: sampler;
@group(1) @binding(7) var occlusion_texture: texture_2d<f32>;
@group(1) @binding(8) var occlusion_sampler: sampler;
@group(1) @binding(9) var emissive_texture: texture_2d<f32>;
@group(1) @binding(10) var emissive_sampler: sampler;
@group(1) @binding(11) var transmission_texture: texture_2d<f32>;
@group(1) @binding(12) var transmission_sampler: sampler;
@group(1) @binding(13) var diffusion_texture: texture_2d<f32>;
@group(1) @binding(14) var diffusion_sampler: sampler;
@group(1) @binding(15) var diffusion_color_texture: texture_2d<f32>;
@group(1) @binding(16) var diffusion_color_sampler: sampler;

struct Vertex {
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) uvs: vec4f,
    @location(3) color: vec4f,
    // The columns of the instance's transform.
    @location(4) x_axis: vec3f,
    @location(5) y_axis: vec3f,
    @location(6) z_axis: vec3f,
    @location(7) translation: vec3f,
}

struct Fragment {
    // A backlit surface is drawn twice, and must have the same depth both times.
    @builtin(position) @invariant pixel: vec4f,
    @location(0) position: vec3f,
    // On the side from which the triangle runs anticlockwise on the screen.
    @location(1) normal: vec3f,
    @location(2) uvs: vec4f,
    @location(3) color: vec4f,
    // The instance's mean scale. It is negative if that mirrors.
    @location(4) @interpolate(flat, either) scale: f32,
}

@vertex
fn place_vertex(vertex: Vertex) -> Fragment {
    let axes = mat3x3f(vertex.x_axis, vertex.y_axis, vertex.z_axis);
    let position = axes * vertex.position + vertex.translation;
    // Cofactors transform normals even where the matrix has no inverse.
    let m = axes * (1.0 / largest(abs(axes[0]) + abs(axes[1]) + abs(axes[2])));
    let normal = unit(mat3x3f(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])) * vertex.normal);
    let clip = globals.clip_from_world * vec4f(position, 1.0);
    let uv = mat2x2f(material.uv_axes.xy, material.uv_axes.zw) * vertex.uvs.xy + material.uv_offset;
    let scale = (length(axes[0]) + length(axes[1]) + length(axes[2])) / select(3.0, -3.0, determinant(m) < 0.0);
    return Fragment(clip, position, normal, vec4f(uv, vertex.uvs.zw), vertex.color, scale);
}

// For the texture with this place among the bindings.
fn uv_of(fragment: Fragment, slot: u32) -> vec2f {
    return select(fragment.uvs.xy, fragment.uvs.zw, ((material.second_uvs >> slot) & 1u) != 0u);
}

// It is on the side that the rasteriser drew. That is the viewer's, unless snapping turned an edge-on triangle over, and
// then the viewer's side would be the inside of the mesh.
fn triangle_normal(fragment: Fragment) -> vec3f {
    let position = fragment.position;
    let either_side = unit(cross(unit(dpdy(position)), unit(dpdx(position))));
    // A neighbouring pixel that is past the plane's horizon meets it behind the camera, which reverses a derivative.
    // position / w and 1 / w are linear on the screen even there, and ∂p = w (∂(p / w) - p ∂(1 / w)).
    let over_w = vec4f(position, 1.0) * fragment.pixel.w;
    let across = dpdx(over_w);
    let down = dpdy(over_w);
    let drawn_side = cross(unit(down.xyz - position * down.w), unit(across.xyz - position * across.w));
    let normal = either_side * sign(dot(either_side, drawn_side));
    let to_eye = unit(towards(globals.eye, position));
    // The screen's x and y in the world are right-handed about the line of sight, unless the camera mirrors them.
    let rows = transpose(globals.clip_from_world);
    let handedness = sign(dot(cross(unit(rows[0].xyz), unit(rows[1].xyz)), to_eye));
    return select(normal * handedness, to_eye, all(normal == vec3f(0.0)));
}

// The most that rounding to a 4-bit grid moves a vertex, in pixels.
const SNAP = 1.0 / 32.0;

// Some rasterisers interpolate between a triangle's snapped corners before they clip it. On a plain that reaches the
// horizon, a far corner's snap then slides the near ground by many pixels. This slides a position back along its plane
// until it is within SNAP of the pixel's centre, so ordinary triangles are left as they are.
fn position_at_pixel(fragment: Fragment) -> vec3f {
    let across = dpdx(fragment.position);
    let down = dpdy(fragment.position);
    let ndc = (fragment.pixel.xy / globals.size - 0.5) * vec2f(2.0, -2.0);
    // A point is on the pixel's line of sight where clip.xy - ndc × clip.w is 0, which is linear in the point.
    let rows = transpose(globals.clip_from_world);
    let off_line = transpose(mat2x4f(rows[0] - ndc.x * rows[3], rows[1] - ndc.y * rows[3]));
    let miss = off_line * vec4f(fragment.position, 1.0);
    let per_x = off_line * vec4f(across, 0.0);
    let per_y = off_line * vec4f(down, 0.0);
    let area = per_x.x * per_y.y - per_x.y * per_y.x;
    let steps = vec2f(per_y.x * miss.y - per_y.y * miss.x, per_x.y * miss.x - per_x.x * miss.y) / area;
    let excess = select(steps - clamp(steps, vec2f(-SNAP), vec2f(SNAP)), vec2f(0.0), area == 0.0);
    return fragment.position + across * excess.x + down * excess.y;
}

// The share of light that goes straight through, before any colour.
fn clearness(transmission_texel: f32, metal_texel: f32) -> f32 {
    return material.transmission * transmission_texel * (1.0 - material.metallic * metal_texel);
}

// Whether glass is clear enough here to be blended.
fn is_clear(fragment: Fragment) -> bool {
    var texels = vec2f(1.0);
    if TRANSMISSION_TEXTURE {
        texels.x = textureSampleLevel(transmission_texture, transmission_sampler, uv_of(fragment, 5u), 0.0).r;
    }
    if METAL_TEXTURE {
        texels.y = textureSampleLevel(metal_texture, metal_sampler, uv_of(fragment, 1u), 0.0).b;
    }
    return clearness(texels.x, texels.y) > LEAST_CLEAR;
}

// Level 0 is what the shadow library and a ray tracer test, so holes and their shadows agree.
fn is_hole(fragment: Fragment) -> bool {
    let texel = textureSampleLevel(color_texture, color_sampler, fragment.uvs.xy, 0.0).a;
    // Interpolation can leave a vertex alpha of 1 just under it.
    return texel * material.color.a * min(fragment.color.a * 1.00001, 1.0) < material.cutoff;
}

// With no tangents: Schüler, "Normal Mapping without Precomputed Tangents" (2006). `side` is -1 on a back face, whose `normal` is
// reversed already.
fn mapped_normal(position: vec3f, normal: vec3f, side: f32, uv: vec2f) -> vec3f {
    let scale = 1.0 / largest(abs(dpdx(position)) + abs(dpdy(position)));
    let along_x = dpdx(position) * scale;
    let across_y = cross(dpdy(position) * scale, normal);
    let across_x = cross(normal, along_x);
    let handedness = sign(dot(along_x, across_y));
    let right = unit(across_y * dpdx(uv.x) + across_x * dpdy(uv.x)) * handedness;
    let down = unit(across_y * dpdx(uv.y) + across_x * dpdy(uv.y)) * handedness;
    let texel = textureSampleBias(normal_texture, normal_sampler, uv, globals.mip_bias).xyz * 2.0 - 1.0;
    return unit((right * texel.x - down * texel.y) * (material.normal_scale * side) + normal * max(texel.z, 1e-3));
}

fn surface_at(fragment: Fragment, is_anticlockwise: bool) -> Surface {
    var surface: Surface;
    surface.position = position_at_pixel(fragment);
    surface.triangle_normal = triangle_normal(fragment);

    let winding = select(-1.0, 1.0, is_anticlockwise);
    surface.shading_normal = select(unit(fragment.normal) * winding, surface.triangle_normal, all(fragment.normal == vec3f(0.0)));
    // Between unit normals that differ, the interpolated one is shorter.
    let side = dot(fragment.normal, surface.triangle_normal);
    surface.is_smooth = !FOLIAGE && side != 0.0 && dot(fragment.normal, fragment.normal) < 1.0 - 1e-5;
    surface.smooth_normal = select(surface.triangle_normal, unit(fragment.normal * sign(side)), surface.is_smooth);

    var color = material.color * fragment.color;
    var metal = vec4f(1.0);
    var transmission = 1.0;
    surface.occlusion = 1.0;
    surface.emissive = material.emissive;
    surface.diffuse_transmission = material.diffuse_transmission;
    surface.diffuse_transmission_color = material.diffuse_transmission_color;
    let bias = globals.mip_bias;
    if COLOR_TEXTURE {
        color *= textureSampleBias(color_texture, color_sampler, fragment.uvs.xy, bias);
    }
    if METAL_TEXTURE {
        metal = textureSampleBias(metal_texture, metal_sampler, uv_of(fragment, 1u), bias);
    }
    if NORMAL_TEXTURE {
        let face = select(winding, -winding, fragment.scale < 0.0);
        surface.shading_normal = mapped_normal(surface.position, surface.shading_normal, face, uv_of(fragment, 2u));
    }
    if OCCLUSION_TEXTURE {
        let texel = textureSampleBias(occlusion_texture, occlusion_sampler, uv_of(fragment, 3u), bias);
        surface.occlusion = mix(1.0, texel.r, material.occlusion_strength);
    }
    if EMISSIVE_TEXTURE {
        surface.emissive *= textureSampleBias(emissive_texture, emissive_sampler, uv_of(fragment, 4u), bias).rgb;
    }
    if TRANSMISSION_TEXTURE {
        transmission = textureSampleBias(transmission_texture, transmission_sampler, uv_of(fragment, 5u), bias).r;
    }
    if DIFFUSION_TEXTURE {
        surface.diffuse_transmission *= textureSampleBias(diffusion_texture, diffusion_sampler, uv_of(fragment, 6u), bias).a;
    }
    if DIFFUSION_COLOR_TEXTURE {
        surface.diffuse_transmission_color *= textureSampleBias(diffusion_color_texture, diffusion_color_sampler, uv_of(fragment, 7u), bias).rgb;
    }
    surface.roughness = material.roughness * metal.g;
    surface.metallic = material.metallic * metal.b;
    surface.clearness = clearness(transmission, metal.b);
    surface.color = saturate(color.rgb) * mix(vec3f(1.0), exp(-material.optical_depth * abs(fragment.scale)), surface.clearness);
    surface.alpha = saturate(color.a);
    return surface;
}
