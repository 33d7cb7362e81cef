// What the texture of silhouette marks holds: 0 for nothing, and otherwise one of these.

// For `exact`: a silhouette may cross this texel, or glass may cover it.
const SILHOUETTE_MARK = 1.0;
// For `exact`: a caster that no ray can hit may lie here.
const UNTRACED_MARK = 0.5;

// For `edge`: the vector `direction` × `texels` from a texel's centre to an edge, as a length and an angle.
fn encode_edge(direction: vec2f, texels: f32) -> vec4f {
    let towards = select(direction, -direction, texels < 0.0);
    // Some devices give NaN for an angle whose x is exactly 0.
    let angle = atan2(towards.y, select(towards.x, 1e-6, abs(towards.x) < 1e-6));
    return edge_texel((1.0 + 254.0 * saturate(abs(texels))) / 255.0, fract(angle / 6.2831853));
}

// For `exact`: marks the texels that a silhouette's line crosses.
@fragment
fn mark_silhouette() -> @location(0) vec4f {
    return vec4f(SILHOUETTE_MARK);
}

// For draws that write only depth, in a pass that has the marks attached.
@fragment
fn keep_marks() {}
