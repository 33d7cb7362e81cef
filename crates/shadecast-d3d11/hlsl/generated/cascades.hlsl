// Generated from shadecast's `lookup/cascades.wgsl` by `cargo xtask shaders`. Do not edit.

float shadecast_view_share(ShadecastReceiver receiver, ShadecastView view)
{
    bool _e6 = SHADECAST_BLENDS_CASCADES;
    bool takes_all = ((receiver.perspective | view.last) | !(_e6));
    return (takes_all ? 1.0 : clamp((view.room / (view.size * 0.020833334)), 0.001, 1.0));
}

float3 shadecast_shade(ShadecastReceiver receiver_1, float3 position, float3 normal)
{
    float3 dark = (0.0).xxx;
    float weight = 0.0;
    uint address = (uint)0;
    bool done = false;
    address = receiver_1.first_view;
    bool loop_init_1 = true;
    [loop] while(true) {
        [branch] if (!loop_init_1) {
            bool _e39 = done;
            [branch] if (_e39) {
                break;
            }
        }
        loop_init_1 = false;
        uint _e12 = address;
        const ShadecastView _e13 = shadecast_find_view(receiver_1, _e12);
        [branch] if (_e13.found) {
            float _e15 = weight;
            const float _e18 = shadecast_view_share(receiver_1, _e13);
            float share = ((1.0 - _e15) * _e18);
            float3 _e20 = dark;
            const float _e21 = shadecast_filter(receiver_1, _e13);
            const float3 _e22 = shadecast_filter_glass(receiver_1, _e13);
            dark = (_e20 + (share * ((1.0).xxx - (_e21 * _e22))));
            float _e29 = weight;
            weight = (_e29 + share);
        }
        address = (_e13.address + SHADECAST_VIEW_TEXELS);
        float _e35 = weight;
        done = (_e13.last | (_e35 > 0.9999));
    }
    float3 _e40 = dark;
    float _e41 = weight;
    return saturate(((1.0).xxx - (_e40 / (max(_e41, 1e-6)).xxx)));
}

bool shadecast_needs_ray(ShadecastReceiver receiver_2)
{
    return false;
}
