// Generated from shadecast's `lookup/cascades.wgsl` by `cargo xtask shaders`. Do not edit.

float shadecast_view_share(ShadecastReceiver receiver, ShadecastView view)
{
    bool _e6 = SHADECAST_BLENDS_CASCADES;
    bool takes_all = ((receiver.perspective | view.last) | !(_e6));
    return (takes_all ? 1.0 : clamp((view.room / (view.size * 0.020833334)), 0.001, 1.0));
}

float shadecast_shade(ShadecastReceiver receiver_1, float3 position, float3 normal)
{
    float dark = 0.0;
    float weight = 0.0;
    uint address = (uint)0;
    bool done = false;
    address = receiver_1.first_view;
    bool loop_init_1 = true;
    [loop] while(true) {
        [branch] if (!loop_init_1) {
            bool _e35 = done;
            [branch] if (_e35) {
                break;
            }
        }
        loop_init_1 = false;
        uint _e11 = address;
        const ShadecastView _e12 = shadecast_find_view(receiver_1, _e11);
        [branch] if (_e12.found) {
            float _e14 = weight;
            const float _e17 = shadecast_view_share(receiver_1, _e12);
            float share = ((1.0 - _e14) * _e17);
            float _e19 = dark;
            const float _e20 = shadecast_filter(receiver_1, _e12);
            dark = (_e19 + (share * (1.0 - _e20)));
            float _e25 = weight;
            weight = (_e25 + share);
        }
        address = (_e12.address + SHADECAST_VIEW_TEXELS);
        float _e31 = weight;
        done = (_e12.last | (_e31 > 0.9999));
    }
    float _e36 = dark;
    float _e37 = weight;
    return saturate((1.0 - (_e36 / max(_e37, 1e-6))));
}

bool shadecast_needs_ray(ShadecastReceiver receiver_2)
{
    return false;
}
