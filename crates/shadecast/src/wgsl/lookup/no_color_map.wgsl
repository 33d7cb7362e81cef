// Stands in for `color_map.wgsl` in a scene with no glass.

fn shadecast_filter_glass(receiver: ShadecastReceiver, view: ShadecastView) -> vec3f {
    return vec3f(1.0);
}
