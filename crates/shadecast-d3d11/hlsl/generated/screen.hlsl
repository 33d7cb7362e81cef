// Generated from shadecast's `passes/screen.wgsl` by `cargo xtask shaders`. Do not edit.

float depth_at(int2 pixel)
{
    const uint2 _e3 = source_size();
    const float4 _e9 = source_texel(clamp(pixel, (int(0)).xx, asint(asuint(int2(_e3)) - asuint((int(1)).xx))));
    return _e9.x;
}

bool is_surface(float depth)
{
    return ((depth > 0.0) & (depth < 1.0));
}
