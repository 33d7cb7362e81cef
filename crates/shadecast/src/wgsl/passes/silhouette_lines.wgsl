// Draws the geometry's edges as a list of lines. Direct3D has a geometry shader in its place.

@group(0) @binding(0) var geometry: texture_2d<u32>;

fn geometry_texel(address: u32) -> vec4u {
    return textureLoad(geometry, vec2u(address % GEOMETRY_WIDTH, address / GEOMETRY_WIDTH), 0);
}

// Vertices 2n and 2n + 1 are the ends of the edge at address n.
@vertex
fn silhouette(@builtin(vertex_index) vertex: u32, instance: Instance) -> LineVertex {
    let edge = project_edge(geometry_texel(vertex >> 1u), geometry_texel((vertex >> 1u) + 1u), instance);
    if !edge.is_drawn {
        // Outside the clip volume, where the line is dropped.
        return LineVertex(vec4f(2.0, 2.0, 2.0, 1.0), vec4f(0.0));
    }
    return line_vertex(edge, instance, (vertex & 1u) == 1u);
}
