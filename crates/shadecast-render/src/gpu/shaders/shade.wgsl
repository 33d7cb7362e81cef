// Lights a Surface. `lamp.rs` and `cpu/shade.rs` have the same model.

// Three texels for each lamp, whose index is also the shadow library's:
//   position, or the direction to a sun; 1 / range², or -1 for a sun
//   axis; cosine of the outer angle
//   colour; the scale of the cone's falloff
@group(0) @binding(1) var lamps: texture_2d<f32>;
// Where each tile's list starts, where the last one ends, and then the lists.
@group(0) @binding(2) var tile_lists: texture_2d<u32>;

fn table_texel(index: u32) -> vec2u {
    return vec2u(index % TABLE_WIDTH, index / TABLE_WIDTH);
}

fn list_word(index: u32) -> u32 {
    return textureLoad(tile_lists, table_texel(index), 0).x;
}

fn lamp_texel(lamp: u32, part: u32) -> vec4f {
    return textureLoad(lamps, table_texel(lamp * 3u + part), 0);
}

// The start and end of the list for this pixel.
fn tile_list(pixel: vec2f) -> vec2u {
    let tile = vec2u(pixel) >> vec2u(globals.tile_shift);
    let index = tile.y * globals.tile_columns + tile.x;
    return vec2u(list_word(index), list_word(index + 1u));
}

fn phong(surface: Surface, to_eye: vec3f, to_light: vec3f) -> vec3f {
    let gloss = saturate(dot(reflect(-to_light, surface.shading_normal), to_eye));
    let diffuse = vec3f(0.5, 0.5, 0.4) * saturate(dot(surface.shading_normal, to_light));
    return surface.color * (diffuse + vec3f(0.2, 0.2, 0.3) * gloss * gloss * gloss);
}

// The shares of the light that are scattered to the viewer from the near side, and from the far side.
fn near_albedo(surface: Surface) -> vec3f {
    return surface.color * ((1.0 - surface.metallic) * (1.0 - surface.diffuse_transmission));
}

fn far_albedo(surface: Surface) -> vec3f {
    return surface.diffuse_transmission_color * ((1.0 - surface.metallic) * surface.diffuse_transmission);
}

fn fifth_power(x: f32) -> f32 {
    return x * x * x * x * x;
}

// glTF's BRDF, times π and the cosine: GGX, height-correlated Smith masking and Schlick's Fresnel term.
fn metallic_roughness(surface: Surface, to_eye: vec3f, to_light: vec3f) -> vec3f {
    let sum = to_eye + to_light;
    let halfway = sum * inverseSqrt(max(dot(sum, sum), 1e-12));
    let n_l = saturate(dot(surface.shading_normal, to_light));
    let n_v = max(dot(surface.shading_normal, to_eye), 1e-3);
    let n_h = saturate(dot(surface.shading_normal, halfway));
    let alpha = max(surface.roughness * surface.roughness, 0.01);
    let a2 = alpha * alpha;
    let peak = n_h * n_h * (a2 - 1.0) + 1.0;
    let masking = n_l * sqrt(n_v * n_v * (1.0 - a2) + a2) + n_v * sqrt(n_l * n_l * (1.0 - a2) + a2);
    let head_on = mix(vec3f(0.04), surface.color, surface.metallic);
    let fresnel = mix(head_on, vec3f(1.0), fifth_power(1.0 - saturate(dot(to_eye, halfway))));
    let diffuse = (1.0 - fresnel) * near_albedo(surface);
    return (diffuse + fresnel * (0.5 * a2 / (peak * peak * masking))) * n_l;
}

fn hemisphere(direction: vec3f) -> vec3f {
    return mix(AMBIENT_BELOW, AMBIENT_ABOVE, direction.y * 0.5 + 0.5);
}

fn ambient_light(surface: Surface, to_eye: vec3f) -> vec3f {
    if PHONG {
        return surface.color * PHONG_AMBIENT;
    }
    let normal = surface.shading_normal;
    let head_on = mix(vec3f(0.04), surface.color, surface.metallic);
    let grazing = max(vec3f(1.0 - surface.roughness), head_on);
    let fresnel = mix(head_on, grazing, fifth_power(1.0 - saturate(dot(normal, to_eye))));
    let mirrored = mix(sky(reflect(-to_eye, normal)), hemisphere(normal), surface.roughness);
    let diffuse = near_albedo(surface) * hemisphere(normal) + far_albedo(surface) * hemisphere(-normal);
    return (diffuse + fresnel * mirrored) * surface.occlusion + surface.emissive;
}

fn sky(direction: vec3f) -> vec3f {
    let height = normalize(direction).y;
    let low = 1.0 - abs(height);
    return mix(SKY_HORIZON, select(SKY_NADIR, SKY_ZENITH, height > 0.0), 1.0 - low * low * low);
}

// Pixels shaded together each skip ahead to their own next lamp, and then share one shadow lookup. So the number
// of lookups is that of the lamps that reach a pixel, not of those in its tile.
fn direct_light(pixel: vec2f, surface: Surface, to_eye: vec3f, list: vec2u) -> vec3f {
    var sum = vec3f(0.0);
    var next = list.x;
    while next < list.y {
        var lamp = 0u;
        var to_light = vec3f(0.0);
        var falloff = 0.0;
        var inside_cone = 0.0;
        loop {
            lamp = list_word(next);
            next += 1u;
            let place = lamp_texel(lamp, 0u);
            let cone = lamp_texel(lamp, 1u);
            let offset = select(place.xyz - surface.position, place.xyz, place.w < 0.0);
            let squared = max(dot(offset, offset), 1e-30);
            let reach = squared * max(place.w, 0.0);
            to_light = offset * inverseSqrt(squared);
            inside_cone = -dot(to_light, cone.xyz) - cone.w;
            let arrives = inside_cone > 0.0 && (dot(surface.shading_normal, to_light) > 0.0 || surface.diffuse_transmission > 0.0);
            falloff = select(0.0, saturate(1.0 - reach * reach) / select(squared, 1.0, PHONG), arrives);
            continuing {
                break if falloff > 0.0 || next >= list.y;
            }
        }
        if falloff <= 0.0 {
            break;
        }
        let color = lamp_texel(lamp, 2u);
        let cone = saturate(inside_cone * color.w);
        // The shadows that matter are those on the side that the light is on.
        let is_far = BACKLIT && dot(surface.smooth_normal, to_light) < 0.0;
        let normal = select(surface.smooth_normal, -surface.smooth_normal, is_far);
        let arriving = color.rgb * (falloff * cone * cone) * lamp_transmittance(lamp, pixel, surface.position, normal, is_far);
        var reflected: vec3f;
        if PHONG {
            reflected = phong(surface, to_eye, to_light);
        } else {
            reflected = metallic_roughness(surface, to_eye, to_light);
        }
        let transmitted = far_albedo(surface) * saturate(-dot(surface.shading_normal, to_light));
        sum += arriving * (select(reflected, vec3f(0.0), is_far && !FOLIAGE) + transmitted);
    }
    return sum;
}
