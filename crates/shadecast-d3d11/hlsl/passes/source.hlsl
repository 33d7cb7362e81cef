// The one texture that a pass reads texel by texel: a map to copy from, or the camera's depth buffer.

Texture2D<float> source : register(t0);

float4 source_texel(int2 texel) {
    return source.Load(int3(texel, 0));
}

uint2 source_size() {
    uint2 size;
    source.GetDimensions(size.x, size.y);
    return size;
}
