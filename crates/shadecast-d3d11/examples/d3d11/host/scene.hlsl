// Compiled after the library's HLSL. One pass draws depth and ambient light, and further passes add each light.

cbuffer Frame : register(b0) {
    column_major float4x4 clip_from_position;
    // `eye` and `light` are positions, or with w = 0 the directions towards them.
    float4 eye;
    float4 light;
    // The spot's axis, and the cosine of its half-angle.
    float4 cone;
};

cbuffer Object : register(b1) {
    column_major float4x4 position_from_mesh;
    column_major float4x4 normal_from_mesh;
    // The material's colour times the light's. Its alpha is the cutoff.
    float4 color;
};

Texture2D picture : register(t0);
SamplerState picture_sampler : register(s0);

struct Pixel {
    float4 clip : SV_Position;
    // xy is the texture coordinate, and z the distance along the spot's axis.
    float3 uv : TEXCOORD0;
    // xyz is the light's reflected ray, and w that ray's length along the normal.
    float4 mirrored : TEXCOORD1;
    float3 to_eye : TEXCOORD2;
    ShadecastVaryings shadow;
};

Pixel place(float3 in_mesh : POSITION, float3 face : NORMAL, float2 uv : TEXCOORD0) {
    float3 position = mul(position_from_mesh, float4(in_mesh, 1)).xyz;
    float3 to_light = light.xyz - position * light.w;
    Pixel pixel;
    pixel.clip = mul(clip_from_position, float4(position, 1));
    pixel.to_eye = eye.xyz - position * eye.w;
    float3 normal = normalize(mul(normal_from_mesh, float4(face, 0)).xyz);
    normal = dot(normal, pixel.to_eye) < 0 ? -normal : normal;
    pixel.uv = float3(uv, -dot(to_light, cone.xyz));
    pixel.mirrored = float4(reflect(-to_light, normal), dot(to_light, normal));
    pixel.shadow = shadecast_project(position, normal);
    return pixel;
}

float4 ambient(Pixel pixel) : SV_Target {
    float4 texel = picture.Sample(picture_sampler, pixel.uv.xy);
    clip(texel.a - color.a);
    return float4(texel.rgb * color.rgb, 1);
}

// The light that reaches a pixel. At 11_0 the screen pass has found it, and lower levels look it up in the maps.
float3 arriving(Pixel pixel) {
#if SHADECAST_SCREEN
    return shadecast_screen_transmittance(shadecast_selected_light, pixel.clip.xy, pixel.shadow.position, pixel.shadow.normal);
#else
    return shadecast_transmittance(pixel.shadow);
#endif
}

float4 phong(Pixel pixel) : SV_Target {
    float nearness = rsqrt(dot(pixel.mirrored.xyz, pixel.mirrored.xyz));
    float gloss = saturate(dot(pixel.mirrored.xyz, pixel.to_eye) * nearness * rsqrt(dot(pixel.to_eye, pixel.to_eye)));
    float4 direct = float4(0.5, 0.5, 0.4, 0) * saturate(pixel.mirrored.w * nearness) + float4(0.2, 0.2, 0.3, 0) * (gloss * gloss * gloss);
    float3 lit = pixel.uv.z * nearness >= cone.w ? arriving(pixel) : 0;
    return picture.Sample(picture_sampler, pixel.uv.xy) * color * direct * lit.rgbb;
}

float4 visibility(Pixel pixel) : SV_Target {
#if SHADECAST_SCREEN
    return dot(arriving(pixel), 1.0 / 3);
#else
    return shadecast_visibility(pixel.shadow);
#endif
}

float4 transmittance(Pixel pixel) : SV_Target {
    return float4(arriving(pixel), 1);
}
