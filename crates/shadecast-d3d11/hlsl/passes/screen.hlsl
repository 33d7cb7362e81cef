// What the passes over the camera's depth buffer share.

Texture2D<float> depth_buffer : register(t0);

int2 depth_size() {
    uint2 size;
    depth_buffer.GetDimensions(size.x, size.y);
    return size;
}

float depth_at(int2 pixel) {
    return depth_buffer.Load(int3(clamp(pixel, 0, depth_size() - 1), 0));
}

// The buffer is cleared to 0 or to 1, by the host's convention.
bool is_surface(float depth) {
    return depth > 0 && depth < 1;
}
