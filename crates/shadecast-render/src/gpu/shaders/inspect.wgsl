// The passes that show one light's shadows.

@group(1) @binding(0) var geometry_texels: texture_2d<u32>;
@group(1) @binding(1) var material_texels: texture_2d<u32>;

struct Receiver {
    pixel: vec2f,
    position: vec3f,
    normal: vec3f,
    exists: bool,
}

fn receiver_at(screen: Screen) -> Receiver {
    let geometry = textureLoad(geometry_texels, vec2u(screen.pixel.xy), 0);
    let surface = unpack_surface(geometry, select(vec4u(0u), textureLoad(material_texels, vec2u(screen.pixel.xy), 0), HAS_MATERIALS));
    return Receiver(screen.pixel.xy, surface.position, surface.smooth_normal, geometry.w != 0u);
}

fn transmittance(receiver: Receiver) -> vec3f {
    if !receiver.exists {
        return vec3f(1.0);
    }
    return lamp_transmittance(globals.shown_light, receiver.pixel, receiver.position, receiver.normal, false);
}

fn visibility(receiver: Receiver) -> f32 {
    return dot(transmittance(receiver), vec3f(1.0 / 3.0));
}

fn traced(receiver: Receiver) -> f32 {
    return f32(receiver.exists && shadecast_debug_traced(globals.shown_light, receiver.position, receiver.normal));
}

@fragment
fn show_visibility(screen: Screen) -> @location(0) vec4f {
    return vec4f(vec3f(visibility(receiver_at(screen))), 1.0);
}

@fragment
fn show_transmittance(screen: Screen) -> @location(0) vec4f {
    return vec4f(transmittance(receiver_at(screen)), 1.0);
}

@fragment
fn show_traced(screen: Screen) -> @location(0) vec4f {
    return vec4f(vec3f(traced(receiver_at(screen))), 1.0);
}

@fragment
fn show_transmittance_and_traced(screen: Screen) -> @location(0) vec4f {
    let receiver = receiver_at(screen);
    return vec4f(transmittance(receiver), traced(receiver));
}

@fragment
fn show_cascades(screen: Screen) -> @location(0) vec4f {
    var tints = array(
        vec3f(1.0, 0.35, 0.3), vec3f(0.4, 0.9, 0.35), vec3f(0.35, 0.55, 1.0), vec3f(1.0, 0.85, 0.25),
        vec3f(0.9, 0.4, 0.95), vec3f(0.3, 0.9, 0.9), vec3f(1.0, 0.6, 0.2), vec3f(0.6, 0.45, 0.9),
    );
    let receiver = receiver_at(screen);
    let view = shadecast_debug_view(globals.shown_light, receiver.position);
    let tint = select(tints[u32(max(view, 0)) % 8u], vec3f(0.8), view < 0);
    let facing = saturate(dot(receiver.normal, unit(towards(globals.shown_light_position, receiver.position))));
    let headlight = saturate(dot(receiver.normal, unit(towards(globals.eye, receiver.position))));
    let brightness = 0.25 + 0.15 * headlight + 0.6 * sqrt(facing) * visibility(receiver);
    return vec4f(select(vec3f(0.0), tint * brightness, receiver.exists), 1.0);
}

@fragment
fn show_maps(screen: Screen) -> @location(0) vec4f {
    let uv = (screen.pixel.xy - globals.size * 0.5) / min(globals.size.x, globals.size.y) + 0.5;
    let depth = shadecast_debug_map(globals.shown_light, saturate(uv));
    let is_map = depth >= 0.0 && all(uv == saturate(uv));
    return vec4f(select(vec3f(0.05, 0.08, 0.2), vec3f(depth), is_map), 1.0);
}

// The instance is 32 times the light, plus 16 if it is a lamp, plus the map's slot.
@fragment
fn show_tile(screen: Screen) -> @location(0) vec4f {
    let light = screen.instance / 32u;
    let slot = screen.instance % 16u;
    let depth = saturate(shadecast_debug_tile(light, slot, clamp(screen.uv, vec2f(0.0), vec2f(0.99999))));
    if (screen.instance & 16u) == 0u || depth == 1.0 {
        return vec4f(vec3f(depth), 1.0);
    }
    // A lamp's map may reach a million times as far as its casters, so their geometric mean is made mid-grey.
    var logs = vec2f(0.0);
    for (var index = 0u; index < 16u; index++) {
        let other = shadecast_debug_tile(light, slot, (vec2f(vec2u(index % 4u, index / 4u)) + 0.5) / 4.0);
        if other > 0.0 && other < 1.0 {
            logs += vec2f(log2(other), 1.0);
        }
    }
    let ratio = select(1.0, depth / exp2(logs.x / max(logs.y, 1.0)), logs.y > 0.0);
    return vec4f(vec3f(0.9 - 0.9 / (1.0 + ratio * ratio)), 1.0);
}
