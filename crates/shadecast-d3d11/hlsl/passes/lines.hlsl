// Draws silhouettes. Each edge is one vertex, which the geometry shader turns into a line if it is a silhouette.

#include "drawing.hlsl"
#include "../generated/instance.hlsl"
#include "../generated/edge_record.hlsl"
#include "../generated/silhouettes.hlsl"

struct Judged {
    // In clip space. `start.w` is 0 for an edge that is not drawn.
    float4 start : START;
    float4 end : END;
    float4 ends : ENDS;
    uint layer : LAYER;
};

Judged judge(uint4 first : LOC0, uint4 second : LOC1, Instance instance) {
    Silhouette edge = project_edge(first, second, instance);
    Judged judged = (Judged)0;
    [branch] if (edge.is_drawn) {
        LineVertex start = line_vertex(edge, instance, false);
        judged.start = start.clip_;
        judged.end = line_vertex(edge, instance, true).clip_;
        judged.ends = start.ends;
        judged.layer = instance.tile.w;
    }
    return judged;
}

struct End {
    nointerpolation float4 ends : LOC0;
    float4 at : SV_Position;
    uint layer : SV_RenderTargetArrayIndex;
};

[maxvertexcount(2)]
void draw_line(point Judged edge[1], inout LineStream<End> lines) {
    if (edge[0].start.w > 0) {
        End start = { edge[0].ends, edge[0].start, edge[0].layer };
        End end = { edge[0].ends, edge[0].end, edge[0].layer };
        lines.Append(start);
        lines.Append(end);
    }
}
