// What hosts call from 10_0 on.

// Near its border a cascade blends into the next.
float shadecast_shade(ShadecastReceiver receiver) {
    float dark = 0, weight = 0;
    uint address = receiver.first_view;
    bool done;
    [loop] do {
        ShadecastView view = shadecast_find_view(receiver, address);
        [branch] if (view.found) {
            float share = receiver.perspective || view.last ? 1 : clamp(view.room / (view.size * SHADECAST_BLEND), 1e-3, 1);
            dark += (1 - weight) * share * (1 - shadecast_filter(receiver, view));
            weight += (1 - weight) * share;
        }
        address = view.address + 3;
        done = view.last || weight > 0.9999;
    } while (!done);
    return saturate(1 - dark / max(weight, 1e-6));
}

float shadecast_unblurred(uint light, float3 position, float3 normal) {
    ShadecastReceiver receiver = shadecast_receiver(light, position, normal);
    float lit = receiver.settled;
    [branch] if (lit < 0) {
        lit = lerp(shadecast_shade(receiver), shadecast_outside, receiver.faded);
    }
    return lit;
}

// How much of a light reaches a point: 1 is lit and 0 is shadow. `normal` is the triangle's unit normal,
// on the side being shaded. It takes no derivatives, so it may be called in any control flow.
float shadecast_visibility(uint light, float3 position, float3 normal) {
    float lit = shadecast_read_blurred(light, position, normal);
    [branch] if (lit < 0) {
        lit = shadecast_unblurred(light, position, normal);
    }
    return lit;
}

// The same for smooth-shaded meshes, whose facets would show where they turn from the light. There the point
// is lifted onto the curved surface that the vertex normals describe, after Hanika, "Hacking the Shadow
// Terminator" (2021). `bulge` is interpolated(dot(vertex, normal)) - dot(interpolated(vertex), interpolated(normal)).
float shadecast_smooth_visibility(uint light, float3 position, float3 normal, float3 smooth_normal, float bulge) {
    float facing = dot(normal, shadecast_receiver(light, position, normal).to_light);
    float lift = bulge > 0 ? 1 - smoothstep(0.3, 0.6, facing) : 0;
    float lit = shadecast_read_blurred(light, position, normal);
    [branch] if (lit < 0 || lift > 0) {
        float3 lifted_normal = lift > 0 ? normalize(lerp(normal, smooth_normal, lift)) : normal;
        lit = shadecast_unblurred(light, position + smooth_normal * (bulge * lift), lifted_normal);
    }
    return lit;
}

// Level 9's two calls. Each light has one pass here, whose share is all of it.
struct ShadecastVaryings {
    float3 position : TEXCOORD4;
    float3 normal : TEXCOORD5;
};

ShadecastVaryings shadecast_project(float3 position, float3 normal) {
    ShadecastVaryings varyings = { position, normal };
    return varyings;
}

float shadecast_visibility(ShadecastVaryings varyings) {
    return shadecast_visibility(shadecast_selected_light, varyings.position, normalize(varyings.normal));
}
