// From a mesh and its material to a Surface.

struct Material {
    color: vec4f,
    emissive: vec3f,
    cutoff: f32,
    metallic: f32,
    roughness: f32,
    normal_scale: f32,
    occlusion_strength: f32,
    // 1 where the metallic-roughness, normal, occlusion or emissive texture takes the second coordinates.
    second_uvs: vec4f,
    // For a blended surface: what its alpha is multiplied by, and 1 if that is its own, and not a cut-out's 0 or 1.
    veil: f32,
    blends: f32,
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
    @builtin(position) pixel: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) uvs: vec4f,
    @location(3) color: vec4f,
}

@vertex
fn place_vertex(vertex: Vertex) -> Fragment {
    let axes = mat3x3f(vertex.x_axis, vertex.y_axis, vertex.z_axis);
    let position = axes * vertex.position + vertex.translation;
    // Cofactors transform normals even where the matrix has no inverse.
    let m = axes * (1.0 / largest(abs(axes[0]) + abs(axes[1]) + abs(axes[2])));
    let normal = unit(mat3x3f(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])) * vertex.normal);
    let clip = globals.clip_from_world * vec4f(position, 1.0);
    return Fragment(clip, position, normal, vertex.uvs, vertex.color);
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
    let ndc = (fragment.pixel.xy / (globals.size * f32(FINENESS)) - 0.5) * vec2f(2.0, -2.0);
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

// Level 0 is what the shadow library and a ray tracer test, so holes and their shadows agree.
fn is_hole(fragment: Fragment) -> bool {
    let texel = textureSampleLevel(color_texture, color_sampler, fragment.uvs.xy, 0.0).a;
    // Interpolation can leave a vertex alpha of 1 just under it.
    return texel * material.color.a * min(fragment.color.a * 1.00001, 1.0) < material.cutoff;
}

// With no tangents: Schüler, "Normal Mapping without Precomputed Tangents" (2006).
fn mapped_normal(position: vec3f, normal: vec3f, uv: vec2f) -> vec3f {
    let scale = 1.0 / largest(abs(dpdx(position)) + abs(dpdy(position)));
    let along_x = dpdx(position) * scale;
    let across_y = cross(dpdy(position) * scale, normal);
    let across_x = cross(normal, along_x);
    let handedness = sign(dot(along_x, across_y));
    let right = unit(across_y * dpdx(uv.x) + across_x * dpdy(uv.x)) * handedness;
    let down = unit(across_y * dpdx(uv.y) + across_x * dpdy(uv.y)) * handedness;
    let texel = textureSampleBias(normal_texture, normal_sampler, uv, globals.mip_bias).xyz * 2.0 - 1.0;
    return unit((right * texel.x - down * texel.y) * material.normal_scale + normal * max(texel.z, 1e-3));
}

fn surface_at(fragment: Fragment) -> Surface {
    var surface: Surface;
    surface.position = position_at_pixel(fragment);
    surface.triangle_normal = triangle_normal(fragment);

    // Turning the vertex normals to the triangle's side serves back faces and mirrored instances alike.
    let side = dot(fragment.normal, surface.triangle_normal);
    surface.smooth_normal = select(unit(fragment.normal * sign(side)), surface.triangle_normal, side == 0.0);
    // Between unit normals that differ, the interpolated one is shorter.
    surface.is_smooth = dot(fragment.normal, fragment.normal) < 1.0 - 1e-5;

    let uvs = fragment.uvs;
    let second = material.second_uvs;
    var color = material.color * fragment.color;
    surface.shading_normal = surface.smooth_normal;
    surface.metallic = material.metallic;
    surface.roughness = material.roughness;
    surface.occlusion = 1.0;
    surface.emissive = material.emissive;
    if COLOR_TEXTURE {
        color *= textureSampleBias(color_texture, color_sampler, uvs.xy, globals.mip_bias);
    }
    if METAL_TEXTURE {
        let texel = textureSampleBias(metal_texture, metal_sampler, mix(uvs.xy, uvs.zw, second.x), globals.mip_bias);
        surface.roughness *= texel.g;
        surface.metallic *= texel.b;
    }
    if NORMAL_TEXTURE {
        surface.shading_normal = mapped_normal(surface.position, surface.smooth_normal, mix(uvs.xy, uvs.zw, second.y));
    }
    if OCCLUSION_TEXTURE {
        let uv = mix(uvs.xy, uvs.zw, second.z);
        let texel = textureSampleBias(occlusion_texture, occlusion_sampler, uv, globals.mip_bias);
        surface.occlusion = mix(1.0, texel.r, material.occlusion_strength);
    }
    if EMISSIVE_TEXTURE {
        let uv = mix(uvs.xy, uvs.zw, second.w);
        surface.emissive *= textureSampleBias(emissive_texture, emissive_sampler, uv, globals.mip_bias).rgb;
    }
    surface.smooth_normal = select(surface.triangle_normal, surface.smooth_normal, surface.is_smooth);
    surface.color = saturate(color.rgb);
    surface.alpha = saturate(color.a);
    return surface;
}
