// One caster in one view: shadecast-core's `Instance`.
struct Instance {
    float4 clip_x : TEXCOORD1;
    float4 clip_y : TEXCOORD2;
    float4 clip_z : TEXCOORD3;
    float4 clip_w : TEXCOORD4;
    float4 viewport_from_tile : TEXCOORD5;
#if !LEVEL_9
    float2 texel_depth : TEXCOORD6;
    // Its left, top, side and layer.
    uint4 tile : TEXCOORD7;
#endif
};

float4 clip_from_mesh(Instance instance, float4 value) {
    return instance.clip_x * value.x + instance.clip_y * value.y + instance.clip_z * value.z + instance.clip_w * value.w;
}

// The vector `direction` times `texels` from a texel's centre to an edge: a byte of length over a byte of angle.
// A length of 0 is kept for texels with no edge.
float encode_edge(float2 direction, float texels) {
    float2 towards = texels < 0 ? -direction : direction;
    float angle = atan2(towards.y, abs(towards.x) < 1e-6 ? 1e-6 : towards.x);
    return (256 * round(1 + 254 * saturate(abs(texels))) + round(255 * frac(angle / 6.2831853))) / 65535;
}
