// What is written for an edge, so that `shadecast_gather_edges` reads these two values back.

fn edge_texel(edge_length: f32, angle: f32) -> vec4f {
    return vec4f(edge_length, angle, 0.0, 0.0);
}
