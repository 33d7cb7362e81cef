// Generated from shadecast's `filters/pcf.wgsl` by `cargo xtask shaders`. Do not edit.

bool4 shadecast_is_wall(ShadecastPlane plane, ShadecastQuad quad)
{
    float4 heights = max(quad.above_plane, (-1.0).xxxx);
    float2 slopes_x = (heights.yw - heights.xz);
    float2 slopes_y = (heights.zw - heights.xy);
    float4 fall = (max((quad.x * slopes_x.x), (quad.x * slopes_x.y)) + max((quad.y * slopes_y.x), (quad.y * slopes_y.y)));
    const float4 _e27 = shadecast_unit_rise(plane, quad);
    return (((heights - fall) < (0.25 * _e27)) & (quad.above_both < (6.0 * _e27)));
}

float4 shadecast_tent_weights(float kernel_radius, ShadecastQuad quad_1)
{
    return (max(((kernel_radius).xxxx - abs(quad_1.x)), (0.0).xxxx) * max(((kernel_radius).xxxx - abs(quad_1.y)), (0.0).xxxx));
}

float shadecast_filter(ShadecastReceiver receiver, ShadecastView view)
{
    float total = 0.0;
    float dark = 0.0;
    float walls = 0.0;
    bool has_open_neighbour = false;
    float lowest_blocker = 1e30;
    float2 at = (0.0).xx;
    const ShadecastPlane _e2 = shadecast_plane(receiver, view);
    float _e5 = shadecast_globals.pcf_radius;
    float kernel_radius_1 = (_e5 + 1.0);
    float2 first = (floor(((_e2.texel - (kernel_radius_1).xx) + (0.5).xx)) + (1.0).xx);
    float end = (2.0 * ceil(kernel_radius_1));
    float bias = (_e2.error_bound + ((2.0 * kernel_radius_1) * _e2.slope_error));
    float4 centred_plane = (((_e2.slope.x * SHADECAST_QUAD_X) + (_e2.slope.y * SHADECAST_QUAD_Y)) + (bias).xxxx);
    bool loop_init = true;
    [loop] while(true) {
        [branch] if (!loop_init) {
            float _e149 = at.y;
            [branch] if ((_e149 >= end)) {
                break;
            }
        }
        loop_init = false;
        float2 _e51 = at;
        float2 offset = ((first + _e51) - _e2.texel);
        float2 _e56 = at;
        const float4 _e58 = shadecast_gather_depths(_e2.tile, (first + _e56));
        const float4 _e59 = shadecast_heights(_e58);
        float4 above_receiver = (_e59 - (_e2.height).xxxx);
        float4 above_plane = (above_receiver - (centred_plane + (dot(_e2.slope, offset)).xxxx));
        ShadecastQuad quad_2 = shadecast_ConstructShadecastQuad(((offset.x).xxxx + SHADECAST_QUAD_X), ((offset.y).xxxx + SHADECAST_QUAD_Y), above_plane, min(above_plane, above_receiver));
        bool4 blocks = (quad_2.above_both > (0.0).xxxx);
        const float4 _e82 = shadecast_tent_weights(kernel_radius_1, quad_2);
        float _e83 = total;
        const float _e84 = shadecast_sum(_e82);
        total = (_e83 + _e84);
        bool _e86 = has_open_neighbour;
        has_open_neighbour = (_e86 | any(((!(blocks) & (abs(quad_2.x) <= (1.0).xxxx)) & (abs(quad_2.y) <= (1.0).xxxx))));
        [branch] if (any(blocks)) {
            float4 blocked = (blocks ? _e82 : (0.0).xxxx);
            float _e106 = dark;
            const float _e107 = shadecast_sum(blocked);
            dark = (_e106 + _e107);
            float _e109 = walls;
            const bool4 _e112 = shadecast_is_wall(_e2, quad_2);
            const float _e114 = shadecast_sum((_e112 ? blocked : (0.0).xxxx));
            walls = (_e109 + _e114);
            float4 heights_1 = (blocks ? quad_2.above_both : (1e30).xxxx);
            float _e120 = lowest_blocker;
            lowest_blocker = min(_e120, min(min(heights_1.x, heights_1.y), min(heights_1.z, heights_1.w)));
        }
        float _e130 = at.y;
        float _e136 = at.x;
        float _e140 = at.y;
        float _e143 = at.x;
        at = (((_e143 + 2.0) < end) ? float2((_e136 + 2.0), _e140) : float2(0.0, (_e130 + 2.0)));
    }
    float _e151 = lowest_blocker;
    const float _e152 = shadecast_texel_width(_e2);
    bool meets_wall = (_e151 < (6.0 * _e152));
    float _e156 = walls;
    bool _e158 = SHADECAST_HAS_PLANE_BIAS;
    bool _e160 = has_open_neighbour;
    float _e162 = dark;
    float _e163 = total;
    float excused = ((((_e158 & meets_wall) & _e160) & (_e162 < _e163)) ? _e156 : 0.0);
    float _e168 = dark;
    float _e170 = total;
    return saturate((1.0 - ((_e168 - excused) / _e170)));
}
