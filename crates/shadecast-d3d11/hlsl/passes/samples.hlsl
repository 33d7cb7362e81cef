// Copies the first sample of a multisampled depth buffer, so that the other passes need no variant for one.

Texture2DMS<float> samples : register(t0);

float first_sample(float4 at : SV_Position) : SV_Target {
    return samples.Load(int2(at.xy), 0);
}
