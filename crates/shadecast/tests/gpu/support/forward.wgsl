// Follows surfaces.wgsl: shades light 0 while drawing, as a multisampled forward renderer does. The host appends
// `ask`.

@fragment
fn forward(in: Fragment, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    // With coarse snapping, a back face can win the depth test in a sample at a silhouette.
    if !is_front {
        discard;
    }
    return vec4f(ask(0u, in.clip.xy, in.position, in.normal_and_cutoff.xyz));
}
