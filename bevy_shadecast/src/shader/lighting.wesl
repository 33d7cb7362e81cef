// What Bevy's patched lighting calls. `SHADECAST_VISIBILITY_BUFFER` says that the screen pass has seen this surface.

import bevy_pbr::render::{
    mesh_types::{MESH_FLAGS_SHADOW_RECEIVER_BIT, MESH_FLAGS_TRANSMITTED_SHADOW_RECEIVER_BIT},
    mesh_view_bindings::{clustered_lights, lights},
    mesh_view_types::{DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT, POINT_LIGHT_FLAGS_SHADOWS_ENABLED_BIT},
    pbr_types::PbrInput,
};
import bevy_shadecast::surface;
import bevy_shadecast::lookup::{shadecast_screen_transmittance, shadecast_transmittance};

// The bits of a light's depth bias that hold its number. They must match `INDEX_BITS` in `lights.rs`.
const INDEX_BITS = 0xffffu;

struct Source {
    // The light's index in shadecast plus one, or 0 if shadecast does not serve it.
    number: u32,
    to_light: vec3f,
    // Whether Bevy draws a shadow map for the light.
    has_map: bool,
}

fn lamp(light_id: u32, position: vec3f) -> Source {
    let light = &clustered_lights.data[light_id];
    let has_map = ((*light).flags & POINT_LIGHT_FLAGS_SHADOWS_ENABLED_BIT) != 0u;
    return Source(bitcast<u32>((*light).shadow_depth_bias) & INDEX_BITS, normalize((*light).position_radius.xyz - position), has_map);
}

fn sun(light_id: u32) -> Source {
    let light = &lights.directional_lights[light_id];
    let has_map = ((*light).flags & DIRECTIONAL_LIGHT_FLAGS_SHADOWS_ENABLED_BIT) != 0u;
    return Source(bitcast<u32>((*light).shadow_depth_bias) & INDEX_BITS, (*light).direction_to_light, has_map);
}

fn traced(source: Source, position: vec3f, normal: vec3f) -> vec3f {
    return shadecast_transmittance(source.number - 1u, position + surface::correction, normal);
}

// What is left of `light` at the surface being shaded.
fn shadowed(source: Source, light: vec3f, position: vec3f, pixel: vec2f) -> vec3f {
    var left = light;
    if (source.number != 0u) & any(light != vec3f(0.0)) {
        @if(SHADECAST_VISIBILITY_BUFFER)
        left *= shadecast_screen_transmittance(source.number - 1u, pixel, position + surface::correction, surface::normal);
        @if(!SHADECAST_VISIBILITY_BUFFER)
        left *= traced(source, position, surface::normal);
    }
    return left;
}

fn if_received(source: Source, mesh_flags: u32, needed: u32) -> Source {
    return Source(select(0u, source.number, (mesh_flags & needed) == needed), source.to_light, source.has_map);
}

fn from_lamp(light_id: u32, light: vec3f, in: PbrInput) -> vec3f {
    let source = if_received(lamp(light_id, in.world_position.xyz), in.flags, MESH_FLAGS_SHADOW_RECEIVER_BIT);
    return shadowed(source, light, in.world_position.xyz, in.frag_coord.xy);
}

fn from_sun(light_id: u32, light: vec3f, in: PbrInput) -> vec3f {
    let source = if_received(sun(light_id), in.flags, MESH_FLAGS_SHADOW_RECEIVER_BIT);
    // Bevy applies the material's own factor only along with a map.
    let factor = select(1.0, in.directional_shadow_factor, (source.number != 0u) & !source.has_map);
    return shadowed(source, light * factor, in.world_position.xyz, in.frag_coord.xy);
}

// What is left of `light` at a point on the far side of the surface, for diffuse transmission.
fn from_behind(any_source: Source, light: vec3f, position: vec3f, mesh_flags: u32) -> vec3f {
    let source = if_received(any_source, mesh_flags, MESH_FLAGS_SHADOW_RECEIVER_BIT | MESH_FLAGS_TRANSMITTED_SHADOW_RECEIVER_BIT);
    var left = light;
    if (source.number != 0u) & any(light != vec3f(0.0)) {
        left *= traced(source, position, select(surface::normal, -surface::normal, dot(surface::normal, source.to_light) < 0.0));
    }
    return left;
}

// The share of a light that reaches a point. It skips the visibility buffer, since a material may ask about any point.
fn visibility(source: Source, position: vec3f, normal: vec3f) -> f32 {
    var lit = 1.0;
    if source.number != 0u {
        let left = traced(source, position, normal);
        lit = (left.r + left.g + left.b) / 3.0;
    }
    return lit;
}
