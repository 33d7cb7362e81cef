// Generated from shadecast's `lookup/cascades.wgsl` by `cargo xtask shaders`. Do not edit.

float shadecast_view_share(ShadecastReceiver receiver, ShadecastView view)
{
    bool _e6 = SHADECAST_BLENDS_CASCADES;
    bool takes_all = ((receiver.perspective | view.last) | !(_e6));
    return (takes_all ? 1.0 : clamp((view.room / (view.size * 0.020833334)), 0.001, 1.0));
}

float3 shadecast_shade(ShadecastReceiver given, ShadecastSurface surface)
{
    ShadecastReceiver receiver_1 = (ShadecastReceiver)0;
    float3 dark = (0.0).xxx;
    float weight = 0.0;
    uint address = (uint)0;
    bool done = false;
    uint _e4 = shadecast_globals.packets;
    float off_triangle = ((_e4 != 0u) ? 17.5 : 0.0);
    receiver_1 = given;
    float _e12 = receiver_1.rounding_error;
    float _e17 = shadecast_globals.tolerance;
    receiver_1.rounding_error = (_e12 + ((off_triangle * given.interpolation_error) + _e17));
    uint _e26 = receiver_1.first_view;
    address = _e26;
    bool loop_init_2 = true;
    [loop] while(true) {
        [branch] if (!loop_init_2) {
            bool _e61 = done;
            [branch] if (_e61) {
                break;
            }
        }
        loop_init_2 = false;
        ShadecastReceiver _e30 = receiver_1;
        uint _e31 = address;
        const ShadecastView _e32 = shadecast_find_view(_e30, _e31);
        [branch] if (_e32.found) {
            float _e34 = weight;
            ShadecastReceiver _e37 = receiver_1;
            const float _e38 = shadecast_view_share(_e37, _e32);
            float share = ((1.0 - _e34) * _e38);
            float3 _e40 = dark;
            ShadecastReceiver _e41 = receiver_1;
            const float _e42 = shadecast_filter(_e41, _e32);
            ShadecastReceiver _e43 = receiver_1;
            const float3 _e44 = shadecast_filter_glass(_e43, _e32);
            dark = (_e40 + (share * ((1.0).xxx - (_e42 * _e44))));
            float _e51 = weight;
            weight = (_e51 + share);
        }
        address = (_e32.address + SHADECAST_VIEW_TEXELS);
        float _e57 = weight;
        done = (_e32.last | (_e57 > 0.9999));
    }
    float3 _e62 = dark;
    float _e63 = weight;
    return saturate(((1.0).xxx - (_e62 / (max(_e63, 1e-6)).xxx)));
}

bool shadecast_needs_ray(ShadecastReceiver receiver_2)
{
    return false;
}
