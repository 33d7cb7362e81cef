// Generated from shadecast's `passes/edge_record.wgsl` by `cargo xtask shaders`. Do not edit.

struct EdgeAxes {
    float3 first;
    int _pad1_0;
    float3 second;
    int _end_pad_0;
};

EdgeAxes shadecast_ConstructEdgeAxes(float3 arg0, float3 arg1) {
    EdgeAxes ret = (EdgeAxes)0;
    ret.first = arg0;
    ret.second = arg1;
    return ret;
}

EdgeAxes edge_axes(float3 span, bool avoids_z)
{
    float3 along = (span / (max(max(abs(span.x), abs(span.y)), max(abs(span.z), 1e-30))).xxx);
    float3 first = (avoids_z ? float3(-(along.y), along.x, 0.0) : float3(0.0, -(along.z), along.y));
    const EdgeAxes edgeaxes = shadecast_ConstructEdgeAxes(first, cross(along, first));
    return edgeaxes;
}

float4 unpack_direction(EdgeAxes axes, uint bits)
{
    float share = ((float((bits & 16383u)) / 8191.0) - 1.0);
    float rest = (((bits & 16384u) != 0u) ? (abs(share) - 1.0) : (1.0 - abs(share)));
    return float4(((axes.first * share) + (axes.second * rest)), 0.0);
}
