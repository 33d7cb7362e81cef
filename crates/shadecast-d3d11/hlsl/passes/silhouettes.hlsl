// Marks the texels that the casters' silhouettes cross, where nothing nearer hides them.
//
// A line marks one texel in each row or column, which is always among the four round any point on it. Each edge
// is one vertex, which the geometry shader turns into a line if the edge is a silhouette.

#include "instance.hlsl"

cbuffer Drawing : register(b0) {
    // 1 if stored depth grows towards the light, else -1.
    float towards_light;
    float depth_step;
};

// Lines stay this many texels inside their tile, before each end is drawn out by one.
static const float INSET = 1.75;
// How many texel widths a line is pulled towards the light, at least and at most, to clear its own faces.
static const float2 PULL = float2(1.5, 16);

struct Edge {
    // In clip space. `from.w` is 0 for an edge that is not drawn.
    float4 from : TEXCOORD0;
    float4 to : TEXCOORD1;
    // Both ends, in the target's texels.
    float4 ends : TEXCOORD2;
    uint layer : TEXCOORD3;
};

float4 unpack_direction(uint bits) {
    return float4(((bits >> uint3(0, 10, 20)) & 1023) / 511.0 - 1, 0);
}

// The distance in clip units by which a point is inside each side of the tile.
float4 insides(float4 position, float half_size) {
    return position.w * half_size + float4(position.xy, -position.xy);
}

// The rise in height, for each texel away from the line, of the face that leaves it along `direction`.
float face_slope(float4 middle, float4 direction, float3 along, float texels_per_clip) {
    float3 leaving = (direction.xyz - middle.xyz * (direction.w / middle.w)) * float3(texels_per_clip, texels_per_clip, towards_light);
    float away = abs(leaving.x * along.y - leaving.y * along.x);
    return (leaving.z - dot(leaving.xy, along.xy) * along.z) / max(away, 1e-30);
}

// An end is drawn out, so that even the shortest edge marks a texel.
float4 place_end(Instance instance, float3 end, float outwards, float3 along, float slope) {
    float2 flat = end.xy + along.xy * (outwards * 2 / instance.tile.z);
    float width = abs(end.z * instance.texel_depth.x + instance.texel_depth.y);
    float pull = clamp(0.75 * slope, 0, PULL.y * width) + PULL.x * width + abs(along.z) + depth_step;
    float depth = end.z + (along.z * outwards + pull) * towards_light;
    return float4(flat * instance.viewport_from_tile.xy + instance.viewport_from_tile.zw, saturate(depth), 1);
}

// Each end comes with the direction in which one of the edge's triangles leaves it.
Edge judge(uint4 first : POSITION, uint4 second : TEXCOORD0, Instance instance) {
    float4 start = clip_from_mesh(instance, float4(asfloat(first.xyz), 1));
    float4 span = clip_from_mesh(instance, float4(asfloat(second.xyz) - asfloat(first.xyz), 0));

    // The normal, in the mesh's space, of the plane through the edge and the light.
    float3 plane = mul(float3x3(instance.clip_x.xyw, instance.clip_y.xyw, instance.clip_z.xyw), cross(start.xyw, span.xyw));
    float4 left = unpack_direction(first.w), right = unpack_direction(second.w);
    float2 sides = float2(dot(plane, left.xyz), dot(plane, right.xyz));
    // A face that is edge-on, to within the packing of its direction, counts either way.
    float doubt = 0.002 * dot(abs(plane), 1);
    bool is_silhouette = all(sides > -doubt) || all(sides < doubt);

    // Clipping here (Liang and Barsky, 1984) keeps the line out of other tiles, and in front of the light.
    float size = instance.tile.z;
    float4 before = insides(start, 1 - 2 * INSET / size);
    float4 change = insides(span, 1 - 2 * INSET / size);
    float4 crossings = -before / change;
    float4 enters = change > 0 ? crossings : 0;
    float4 limits = change > 0 ? 1 : change != 0 ? crossings : before < 0 ? -1 : 1;
    float enter = max(max(max(enters.x, enters.y), max(enters.z, enters.w)), 0);
    float leave = min(min(min(limits.x, limits.y), min(limits.z, limits.w)), 1);
    float4 a = start + span * enter, b = start + span * leave;

    Edge edge = (Edge)0;
    [branch] if (is_silhouette && enter <= leave && min(a.w, b.w) > 0) {
        float3 from = a.xyz / a.w, to = b.xyz / b.w;
        float2 texels = (to.xy - from.xy) * (0.5 * size);
        float2 heading = dot(texels, texels) > 1e-12 ? normalize(texels) : float2(1, 0);
        float3 along = float3(heading, (to.z - from.z) * towards_light / max(length(texels), 1));
        float4 middle = 0.5 * (a + b);
        float slope = max(
            face_slope(middle, clip_from_mesh(instance, left), along, 0.5 * size),
            face_slope(middle, clip_from_mesh(instance, right), along, 0.5 * size));
        edge.from = place_end(instance, from, -1, along, slope);
        edge.to = place_end(instance, to, 1, along, slope);
        edge.ends = (float4(from.xy, to.xy) * float4(0.5, -0.5, 0.5, -0.5) + 0.5) * size + instance.tile.xyxy;
        edge.layer = instance.tile.w;
    }
    return edge;
}

struct End {
    float4 at : SV_Position;
    nointerpolation float4 ends : TEXCOORD0;
    uint layer : SV_RenderTargetArrayIndex;
};

[maxvertexcount(2)]
void draw_line(point Edge edge[1], inout LineStream<End> lines) {
    if (edge[0].from.w > 0) {
        End from = { edge[0].from, edge[0].ends, edge[0].layer };
        End to = { edge[0].to, edge[0].ends, edge[0].layer };
        lines.Append(from);
        lines.Append(to);
    }
}

float mark_outline(float4 at : SV_Position, nointerpolation float4 ends : TEXCOORD0) : SV_Target {
    float2 span = ends.zw - ends.xy;
    float texels = length(span);
    float2 heading = span / texels;
    float2 offset = at.xy - ends.xy;
    // Past its ends an edge would overwrite its neighbours with a line that is not theirs.
    if (!(texels > 1e-3) || abs(dot(offset, heading) - 0.5 * texels) > 0.5 * texels + 0.4) {
        discard;
    }
    float2 across = float2(-heading.y, heading.x);
    return encode_edge(across, -dot(offset, across));
}
