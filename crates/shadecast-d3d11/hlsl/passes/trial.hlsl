// Finds out whether a driver can compare depths.

Texture2D<float> map : register(t7);
SamplerComparisonState less_equal : register(s7);

cbuffer Trial : register(b1) {
    // A place in the map, and a depth.
    float3 probe;
};

float4 compare() : SV_Target {
    return map.SampleCmpLevelZero(less_equal, probe.xy, probe.z);
}
