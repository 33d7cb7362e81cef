// Follows surfaces.wgsl: shades light 0 while drawing, as a multisampled forward renderer does.

@fragment
fn forward(in: Fragment) -> @location(0) vec4f {
    return vec4f(shadecast_visibility(0u, in.position, in.normal_and_cutoff.xyz));
}
