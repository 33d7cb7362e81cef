// The screen's blurred shadows. A texel holds a pixel's raw depth, its normal, and a byte for each of
// eight lights. Further lights are in further pictures, one below the other.

uint2 shadecast_screen_size() {
    uint2 size;
    shadecast_blurred.GetDimensions(size.x, size.y);
    return size / uint2(1, max(shadecast_blurred_pictures, 1));
}

float3 shadecast_unproject(float2 pixel, uint2 size, float depth) {
    float4 position = mul(shadecast_position_from_clip, float4((pixel / size * 2 - 1) * float2(1, -1), depth, 1));
    return position.xyz / position.w;
}

float3 shadecast_unpack_normal(uint bits) {
    return ((bits >> uint3(0, 10, 20)) & 1023) / 511.0 - 1;
}

// Whether a point is on the surface that a texel shows, to within `slack` pixels.
bool shadecast_shares_surface(uint4 texel, float2 pixel, uint2 size, float3 position, float3 normal, float slack) {
    float3 seen = shadecast_unproject(pixel, size, asfloat(texel.x));
    float pixel_size = distance(seen, shadecast_unproject(pixel + float2(0, 1), size, asfloat(texel.x)));
    return texel.y != 0 && dot(shadecast_unpack_normal(texel.y), normal) > 0.9 && abs(dot(position - seen, normal)) < slack * pixel_size;
}

// The visibility, or -1 with no blur and for a point that the camera's depth buffer does not show.
float shadecast_read_blurred(uint light, float3 position, float3 normal) {
#if SHADECAST_BLUR
    uint2 size = shadecast_screen_size();
    float4 projected = mul(shadecast_clip_from_position, float4(position, 1));
    float2 pixel = floor((projected.xy / projected.w * float2(0.5, -0.5) + 0.5) * size);
    bool shown = light / 8 < shadecast_blurred_pictures && projected.w > 0 && all(pixel >= 0) && all(pixel < size);
    uint4 texel = shadecast_blurred.Load(int3(uint2(pixel) + uint2(0, light / 8 * size.y), 0));
    uint level = (((light & 4) ? texel.w : texel.z) >> (8 * (light & 3))) & 255;
    return shown && shadecast_shares_surface(texel, pixel + 0.5, size, position, normal, 1.5) ? level / 255.0 : -1;
#else
    return -1;
#endif
}
