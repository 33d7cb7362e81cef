// One pass lays down depth and ambient light, and further ones add the light. All of it fits level 9_1.
//
// To compile it ahead of time, give fxc the defines that shadecast_get_shader_info lists:
//
//   fxc /I ../hlsl /T ps_4_0_level_9_1 /E phong /D SHADECAST_LEVEL=90 /D SHADECAST_FILTER=SHADECAST_LINEAR sample.hlsl

#include "shadecast.hlsl"

cbuffer Object : register(b0) {
    row_major float4x4 world;
    row_major float4x4 view;
    row_major float4x4 projection;
    float4 eye;
    float4 light;
    float4 color;
};

struct Pixel {
    float4 clip : SV_Position;
    // The light's ray after the bounce, and its length along the normal.
    float4 mirrored : TEXCOORD0;
    float3 to_eye : TEXCOORD1;
    ShadecastVaryings shadow;
};

Pixel place(float3 in_mesh : POSITION, float3 face : NORMAL) {
    float4 position = mul(float4(in_mesh, 1), world);
    float3 normal = mul(float4(face, 0), world).xyz;
    float3 to_light = light.xyz - position.xyz;

    Pixel pixel;
    pixel.clip = mul(mul(position, view), projection);
    pixel.mirrored = float4(reflect(-to_light, normal), dot(to_light, normal));
    pixel.to_eye = eye.xyz - position.xyz;
    pixel.shadow = shadecast_project(position.xyz, normal);
    return pixel;
}

float4 ambient() : SV_Target {
    return float4(0.2 * color.rgb, 1);
}

float4 phong(Pixel pixel) : SV_Target {
#if SHADECAST_SCREEN
    // At 11_0 the screen pass has cast the rays already.
    ShadecastVaryings surface = pixel.shadow;
    float lit = shadecast_screen_visibility(shadecast_selected_light, pixel.clip.xy, surface.position, surface.normal);
#else
    float lit = shadecast_visibility(pixel.shadow);
#endif
    float4 mirrored = pixel.mirrored * rsqrt(dot(pixel.mirrored.xyz, pixel.mirrored.xyz));
    float gloss = saturate(dot(mirrored.xyz, normalize(pixel.to_eye)));
    float3 direct = float3(0.5, 0.5, 0.4) * saturate(mirrored.w) + float3(0.2, 0.2, 0.3) * (gloss * gloss * gloss);
    return float4(color.rgb * direct * lit, 0);
}
