// Generated from shadecast's `passes/marks.wgsl` by `cargo xtask shaders`. Do not edit.

float4 encode_edge(float2 direction, float texels)
{
    float2 towards = ((texels < 0.0) ? -(direction) : direction);
    float angle = atan2(towards.y, ((abs(towards.x) < 1e-6) ? 1e-6 : towards.x));
    const float4 _e26 = edge_texel(((1.0 + (254.0 * saturate(abs(texels)))) / 255.0), frac((angle / 6.2831855)));
    return _e26;
}

float4 mark_silhouette() : SV_Target0
{
    return (1.0).xxxx;
}

void keep_marks()
{
    return;
}
