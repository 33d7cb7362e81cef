// Level 9's two calls, from 10_0 on. Each light has one pass here, whose share is all of it.

struct ShadecastVaryings {
    float3 position : TEXCOORD4;
    float3 normal : TEXCOORD5;
};

ShadecastVaryings shadecast_project(float3 position, float3 normal) {
    ShadecastVaryings varyings = { position, normal };
    return varyings;
}

float shadecast_visibility(ShadecastVaryings varyings) {
    return shadecast_visibility(shadecast_selected_light, varyings.position, varyings.normal);
}

float3 shadecast_transmittance(ShadecastVaryings varyings) {
    return shadecast_transmittance(shadecast_selected_light, varyings.position, varyings.normal);
}
