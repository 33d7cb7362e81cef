// Reads of a mask, as in the WGSL's `reads/mask.wgsl`.

Texture2D mask : register(t0);
SamplerState mask_sampler : register(s0);
SamplerState coverage_sampler : register(s1);
cbuffer Mask : register(b1) {
    float4 mask_settings;
};

float mask_alpha(float2 uv) {
    return mask.SampleLevel(mask_sampler, uv, 0).x;
}

float3 mask_color(float2 uv) {
    return mask.SampleLevel(mask_sampler, uv, 0).yzw;
}

float mask_coverage(float2 uv, float level) {
    return mask.SampleLevel(coverage_sampler, uv, level).x;
}

float2 mask_size() {
    float2 size;
    mask.GetDimensions(size.x, size.y);
    return size;
}

// Clip distances keep each instance in its tile.
struct CasterFragment {
    float2 uv;
};

bool is_outside_tile(CasterFragment fragment) {
    return false;
}
