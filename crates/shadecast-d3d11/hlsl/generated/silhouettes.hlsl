// Generated from shadecast's `passes/silhouettes.wgsl` by `cargo xtask shaders`. Do not edit.

struct Silhouette {
    bool is_drawn;
    int _pad1_0;
    int _pad1_1;
    int _pad1_2;
    float3 start;
    int _pad2_0;
    float3 end;
    int _pad3_0;
    float3 along;
    float face_slope;
};

struct LineVertex {
    float4 clip_ : SV_Position;
    nointerpolation float4 ends : LOC0;
};

LineVertex shadecast_ConstructLineVertex(float4 arg0, float4 arg1) {
    LineVertex ret = (LineVertex)0;
    ret.clip_ = arg0;
    ret.ends = arg1;
    return ret;
}

struct FragmentInput_outline_silhouette {
    nointerpolation float4 ends : LOC0;
    float4 clip_ : SV_Position;
};

bool is_silhouette(float4x4 transform, float4 start, float4 span, float4 left, float4 right)
{
    float3 plane = mul(float3x3(transform[0].xyw, transform[1].xyw, transform[2].xyw), cross(start.xyw, span.xyw));
    float2 sides = float2(dot(plane, left.xyz), dot(plane, right.xyz));
    float error_bound = (0.002 * dot(abs(plane), (1.0).xxx));
    return (all((sides > (-(error_bound)).xx)) | all((sides < (error_bound).xx)));
}

float2 clip_to_tile(float4 start_1, float4 span_1, float size)
{
    float half_size = (1.0 - (3.5 / size));
    const float4 _e7 = inside_sides(start_1, half_size);
    const float4 _e8 = inside_sides(span_1, half_size);
    float4 crossings = (-(_e7) / _e8);
    float4 enters = ((_e8 > (0.0).xxxx) ? crossings : (0.0).xxxx);
    float4 if_parallel = ((_e7 < (0.0).xxxx) ? (-1.0).xxxx : (1.0).xxxx);
    float4 leaves = ((_e8 > (0.0).xxxx) ? (1.0).xxxx : ((_e8 < (0.0).xxxx) ? crossings : if_parallel));
    float enter = max(max(max(enters.x, enters.y), max(enters.z, enters.w)), 0.0);
    return float2(enter, min(min(min(leaves.x, leaves.y), min(leaves.z, leaves.w)), 1.0));
}

float face_slope(float4 middle, float4 direction, float3 along, float size_1)
{
    float _e16 = TOWARDS_LIGHT;
    float3 leaving = ((direction.xyz - (middle.xyz * (direction.w / middle.w))) * float3((0.5 * size_1), (0.5 * size_1), _e16));
    float away = abs(((leaving.x * along.y) - (leaving.y * along.x)));
    return ((leaving.z - (dot(leaving.xy, along.xy) * along.z)) / max(away, 1e-30));
}

Silhouette project_edge(uint4 first, uint4 second, Instance instance)
{
    Silhouette edge = (Silhouette)0;
    const float4x4 _e3 = clip_from_mesh(instance);
    float size_2 = float(instance.tile.z);
    float4 start_2 = mul(float4(asfloat(first.xyz), 1.0), _e3);
    float3 span_in_mesh = (asfloat(second.xyz) - asfloat(first.xyz));
    float4 span_3 = mul(float4(span_in_mesh, 0.0), _e3);
    const EdgeAxes _e25 = edge_axes(span_in_mesh, ((first.w & SHADECAST_AXES_AVOID_Z) != 0u));
    const float4 _e27 = unpack_direction(_e25, first.w);
    const float4 _e31 = unpack_direction(_e25, (first.w >> 15u));
    const float2 _e32 = clip_to_tile(start_2, span_3, size_2);
    float4 a = (start_2 + (span_3 * _e32.x));
    float4 b = (start_2 + (span_3 * _e32.y));
    const bool _e44 = is_silhouette(_e3, start_2, span_3, _e27, _e31);
    edge.is_drawn = ((((first.w >= SHADECAST_IS_EDGE) & _e44) & (_e32.x <= _e32.y)) & (min(a.w, b.w) > 0.0));
    bool _e57 = edge.is_drawn;
    [branch] if (_e57) {
        edge.start = (a.xyz / (a.w).xxx);
        edge.end = (b.xyz / (b.w).xxx);
        float3 _e69 = edge.end;
        float3 _e72 = edge.start;
        float2 texels = ((_e69.xy - _e72.xy) * (0.5 * size_2));
        float2 heading = ((dot(texels, texels) > 1e-12) ? normalize(texels) : float2(1.0, 0.0));
        float _e89 = edge.end.z;
        float _e92 = edge.start.z;
        float _e95 = TOWARDS_LIGHT;
        edge.along = float3(heading, (((_e89 - _e92) * _e95) / max(length(texels), 1.0)));
        float4 middle_1 = (0.5 * (a + b));
        float3 _e108 = edge.along;
        const float _e109 = face_slope(middle_1, mul(_e27, _e3), _e108, size_2);
        float3 _e112 = edge.along;
        const float _e113 = face_slope(middle_1, mul(_e31, _e3), _e112, size_2);
        edge.face_slope = max(_e109, _e113);
    }
    Silhouette _e115 = edge;
    const Silhouette silhouette = _e115;
    return silhouette;
}

LineVertex line_vertex(Silhouette edge_1, Instance instance_1, bool is_end)
{
    float size_3 = float(instance_1.tile.z);
    float3 point_ = (is_end ? edge_1.end : edge_1.start);
    float outwards = (is_end ? 1.0 : -1.0);
    float texel_width = abs(((point_.z * instance_1.texel_depth.x) + instance_1.texel_depth.y));
    float slope_pull = clamp((0.75 * edge_1.face_slope), 0.0, (16.0 * texel_width));
    float _e35 = DEPTH_STEP;
    float pull = (((slope_pull + (1.5 * texel_width)) + abs(edge_1.along.z)) + _e35);
    float _e43 = TOWARDS_LIGHT;
    float depth = (point_.z + (((edge_1.along.z * outwards) + pull) * _e43));
    float4 in_tile = float4((point_.xy + (edge_1.along.xy * ((outwards * 2.0) / size_3))), saturate(depth), 1.0);
    float2 corner = float2(instance_1.tile.xy);
    float4 ends_1 = ((((float4(edge_1.start.xy, edge_1.end.xy) * float4(0.5, -0.5, 0.5, -0.5)) + (0.5).xxxx) * size_3) + float4(corner, corner));
    const float4 _e77 = viewport_from_tile(instance_1, in_tile);
    const LineVertex linevertex = shadecast_ConstructLineVertex(_e77, ends_1);
    return linevertex;
}

float4 outline_silhouette(FragmentInput_outline_silhouette fragmentinput_outline_silhouette) : SV_Target0
{
    LineVertex fragment = { fragmentinput_outline_silhouette.clip_, fragmentinput_outline_silhouette.ends };
    float2 span_4 = (fragment.ends.zw - fragment.ends.xy);
    float texels_1 = length(span_4);
    float2 heading_1 = (span_4 / (texels_1).xx);
    float2 offset = (fragment.clip_.xy - fragment.ends.xy);
    [branch] if ((!((texels_1 > 0.001)) | (abs((dot(offset, heading_1) - (0.5 * texels_1))) > ((0.5 * texels_1) + 0.4)))) {
        discard;
    }
    float2 across = float2(-(heading_1.y), heading_1.x);
    const float4 _e34 = encode_edge(across, -(dot(offset, across)));
    return _e34;
}
