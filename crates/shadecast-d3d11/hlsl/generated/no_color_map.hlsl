// Generated from shadecast's `lookup/no_color_map.wgsl` by `cargo xtask shaders`. Do not edit.

float3 shadecast_filter_glass(ShadecastReceiver receiver, ShadecastView view)
{
    return (1.0).xxx;
}
