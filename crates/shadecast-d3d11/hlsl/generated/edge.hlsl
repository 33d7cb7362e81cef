// Generated from shadecast's `filters/edge.wgsl` by `cargo xtask shaders`. Do not edit.

float shadecast_filter(ShadecastReceiver receiver, ShadecastView view)
{
    float4 weights = (float4)0;
    int i = int(0);
    const ShadecastPlane _e2 = shadecast_plane(receiver, view);
    const float2 _e3 = shadecast_nearest_corner(_e2);
    const ShadecastQuad _e4 = shadecast_quad(_e2, _e3);
    const float4 _e5 = shadecast_lit_texels(_e2, _e4);
    const ShadecastEdges _e7 = shadecast_gather_edges(_e2.tile, _e3);
    bool4 has_edge = (_e7.lengths > (0.0).xxxx);
    float4 distances = (((_e7.lengths * 255.0) - (1.0).xxxx) / (254.0).xxxx);
    float4 towards_x = cos((_e7.angles * 6.2831855));
    float4 towards_y = sin((_e7.angles * 6.2831855));
    const float4 _e29 = shadecast_bilinear_weights(_e4);
    weights = (_e29 + ((any(has_edge) ? 0.02 : 0.0)).xxxx);
    bool loop_init = true;
    [loop] while(true) {
        [branch] if (!loop_init) {
            int _e106 = i;
            i = asint(asuint(_e106) + asuint(int(1)));
        }
        loop_init = false;
        int _e39 = i;
        [branch] if ((_e39 < int(4))) {
        } else {
            break;
        }
        {
            int _e43 = i;
            int _e45 = i;
            int _e49 = i;
            int _e51 = i;
            int _e55 = i;
            float own_side = -((((_e4.x[_e43] * towards_x[_e45]) + (_e4.y[_e49] * towards_y[_e51])) + distances[_e55]));
            int _e60 = i;
            int _e64 = i;
            float4 sides = (((_e4.x * towards_x[_e60]) + (_e4.y * towards_y[_e64])) + (own_side).xxxx);
            float4 agreement = (sides * ((2.0 * _e5) - (1.0).xxxx));
            bool is_outline = (all((agreement > (-0.03).xxxx)) | all((agreement < (0.03).xxxx)));
            int _e90 = i;
            bool4 is_beyond = (((sides * own_side) < (0.0).xxxx) & ((_e7.lengths[_e90] > 0.0)).xxxx);
            float4 _e96 = weights;
            weights = (_e96 * (is_beyond ? ((is_outline ? 0.001 : 0.2)).xxxx : (1.0).xxxx));
        }
    }
    float4 _e108 = weights;
    float4 _e110 = weights;
    const float _e111 = shadecast_sum(_e110);
    return (dot(_e108, _e5) / _e111);
}
