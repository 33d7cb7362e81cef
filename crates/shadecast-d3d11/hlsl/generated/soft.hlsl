// Generated from shadecast's `filters/soft.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastDisc {
    ShadecastPlane plane;
    float2 x_axis;
    float2 y_axis;
    float radius_per_height;
    float kernel_radius;
};

ShadecastDisc shadecast_ConstructShadecastDisc(ShadecastPlane arg0, float2 arg1, float2 arg2, float arg3, float arg4) {
    ShadecastDisc ret = (ShadecastDisc)0;
    ret.plane = arg0;
    ret.x_axis = arg1;
    ret.y_axis = arg2;
    ret.radius_per_height = arg3;
    ret.kernel_radius = arg4;
    return ret;
}

struct ShadecastTap {
    float4 weights;
    float4 radii;
};

ShadecastTap shadecast_ConstructShadecastTap(float4 arg0, float4 arg1) {
    ShadecastTap ret = (ShadecastTap)0;
    ret.weights = arg0;
    ret.radii = arg1;
    return ret;
}

ShadecastDisc shadecast_disc(ShadecastReceiver receiver, ShadecastView view, ShadecastPlane plane)
{
    float2 off_axis = (receiver.perspective ? (receiver.point_.xy / (receiver.point_.z).xx) : (0.0).xx);
    float2 stretch = (off_axis / ((1.0 + sqrt((1.0 + dot(off_axis, off_axis))))).xx);
    float2 projected = (receiver.perspective ? off_axis : receiver.point_.xy);
    float2 cell = floor((64.0 * frac((projected * exp2((ceil(log2(view.scale)) - (5.0).xx))))));
    float turn = (6.2831855 * frac(dot(cell, float2(0.7548777, 0.5698403))));
    float2 along = float2(cos(turn), sin(turn));
    float2 across = float2(-(along.y), along.x);
    float2 x_axis = ((along + (stretch * dot(off_axis, along))) * view.scale);
    float2 y_axis = ((across + (stretch * dot(off_axis, across))) * view.scale);
    const ShadecastDisc shadecastdisc = shadecast_ConstructShadecastDisc(plane, x_axis, y_axis, (receiver.light_radius / plane.height_scale), (view.margin + max(view.room, 0.0)));
    return shadecastdisc;
}

ShadecastTap shadecast_tap(ShadecastDisc disc, int index, float radius)
{
    float angle = (float(index) * 2.3999631);
    float2 offset = (((disc.x_axis * cos(angle)) + (disc.y_axis * sin(angle))) * radius);
    float2 shift = clamp(offset, ((1.0 - disc.kernel_radius)).xx, ((disc.kernel_radius - 1.0)).xx);
    const ShadecastQuad _e31 = shadecast_quad(disc.plane, floor(((disc.plane.texel + shift) + (0.5).xx)));
    float4 weights = (((1.0).xxxx - abs((_e31.x - (shift.x).xxxx))) * ((1.0).xxxx - abs((_e31.y - (shift.y).xxxx))));
    const ShadecastTap shadecasttap = shadecast_ConstructShadecastTap(weights, ((_e31.above_both > (0.0).xxxx) ? (_e31.above_plane * disc.radius_per_height) : (0.0).xxxx));
    return shadecasttap;
}

float shadecast_penumbra(ShadecastDisc disc_1, float widest, float texel)
{
    float weighted = 0.0;
    float total = 0.0;
    int i = int(0);
    bool loop_init = true;
    [loop] while(true) {
        [branch] if (!loop_init) {
            int _e44 = i;
            i = asint(asuint(_e44) + asuint(int(1)));
        }
        loop_init = false;
        int _e9 = i;
        [branch] if ((_e9 < int(40))) {
        } else {
            break;
        }
        {
            int _e12 = i;
            float along_1 = (float(_e12) / 39.0);
            float radius_3 = ((widest * along_1) * along_1);
            int _e18 = i;
            const ShadecastTap _e19 = shadecast_tap(disc_1, _e18, radius_3);
            float4 radii = (min(_e19.radii, (widest).xxxx) / (widest).xxxx);
            float4 shortfall = ((radius_3).xxxx / (_e19.radii + (texel).xxxx));
            float4 weights_1 = (radii / ((1.0).xxxx + (((shortfall * shortfall) * shortfall) * shortfall)));
            float _e37 = weighted;
            weighted = (_e37 + dot(weights_1, radii));
            float _e40 = total;
            const float _e41 = shadecast_sum(weights_1);
            total = (_e40 + _e41);
        }
    }
    float _e46 = weighted;
    float _e48 = total;
    return ((widest * _e46) / max(_e48, 1e-30));
}

float shadecast_contact(ShadecastDisc disc_2, float radius_1, float limit, float estimate)
{
    float blocked = 0.0;
    float total_1 = 0.0;
    int i_1 = int(0);
    bool loop_init_1 = true;
    [loop] while(true) {
        [branch] if (!loop_init_1) {
            int _e62 = i_1;
            i_1 = asint(asuint(_e62) + asuint(int(1)));
        }
        loop_init_1 = false;
        int _e10 = i_1;
        [branch] if ((_e10 < int(48))) {
        } else {
            break;
        }
        {
            int _e13 = i_1;
            float along_2 = ((float(_e13) + 0.5) / 24.0);
            float outwards = pow(abs((limit / (0.25 * radius_1))), (along_2 - 1.0));
            float spread = ((along_2 < 1.0) ? sqrt(along_2) : outwards);
            int _e30 = i_1;
            const ShadecastTap _e32 = shadecast_tap(disc_2, _e30, (radius_1 * spread));
            float weight = ((along_2 < 1.0) ? 1.0 : (0.02 / (((spread * spread) * spread) * spread)));
            float4 weights_2 = ((_e32.radii < (limit).xxxx) ? (_e32.weights * weight) : (0.0).xxxx);
            float _e50 = blocked;
            blocked = (_e50 + dot(weights_2, float4((_e32.radii > (0.0).xxxx))));
            float _e58 = total_1;
            const float _e59 = shadecast_sum(weights_2);
            total_1 = (_e58 + _e59);
        }
    }
    float _e64 = blocked;
    float _e65 = total_1;
    float _e71 = total_1;
    return ((_e71 > 0.0) ? (1.0 - (_e64 / max(_e65, 1e-30))) : estimate);
}

float shadecast_filter_disc(ShadecastDisc disc_3, float radius_2, float texel_1)
{
    float blocked_1 = 0.0;
    float contact_radii = 0.0;
    float contacts = 0.0;
    int i_2 = int(0);
    float lit_ = (float)0;
    float limit_1 = (radius_2 * 0.25);
    bool loop_init_2 = true;
    [loop] while(true) {
        [branch] if (!loop_init_2) {
            int _e54 = i_2;
            i_2 = asint(asuint(_e54) + asuint(int(1)));
        }
        loop_init_2 = false;
        int _e13 = i_2;
        [branch] if ((_e13 < int(64))) {
        } else {
            break;
        }
        {
            int _e16 = i_2;
            int _e17 = i_2;
            const ShadecastTap _e25 = shadecast_tap(disc_3, _e16, (radius_2 * sqrt(((float(_e17) + 0.5) / 64.0))));
            float4 contact_weights = (((_e25.radii > (0.0).xxxx) & (_e25.radii < (limit_1).xxxx)) ? _e25.weights : (0.0).xxxx);
            float _e38 = blocked_1;
            blocked_1 = (_e38 + dot(_e25.weights, float4((_e25.radii >= (limit_1).xxxx))));
            float _e46 = contact_radii;
            contact_radii = (_e46 + dot(contact_weights, _e25.radii));
            float _e50 = contacts;
            const float _e51 = shadecast_sum(contact_weights);
            contacts = (_e50 + _e51);
        }
    }
    float _e56 = blocked_1;
    lit_ = saturate((1.0 - (_e56 / 64.0)));
    float _e63 = contacts;
    [branch] if ((_e63 > 0.0)) {
        float _e66 = contacts;
        float _e68 = blocked_1;
        float _e70 = contacts;
        float estimate_1 = saturate((1.0 - (_e66 / max((64.0 - _e68), _e70))));
        float _e76 = lit_;
        float _e77 = contact_radii;
        float _e78 = contacts;
        const float _e84 = shadecast_contact(disc_3, max((_e77 / _e78), min((0.5 * texel_1), limit_1)), limit_1, estimate_1);
        lit_ = (_e76 * _e84);
    }
    float _e86 = lit_;
    return _e86;
}

float shadecast_filter(ShadecastReceiver receiver_1, ShadecastView view_1)
{
    float lit_1 = (float)0;
    const ShadecastPlane _e2 = shadecast_plane(receiver_1, view_1);
    const ShadecastDisc _e3 = shadecast_disc(receiver_1, view_1, _e2);
    float texel_2 = (1.0 / min(view_1.scale.x, view_1.scale.y));
    float _e12 = SHADECAST_TOWARDS_LIGHT;
    float to_near_plane = ((0.5 + (0.5 * _e12)) - _e2.height);
    float widest_1 = min((to_near_plane * _e3.radius_per_height), (view_1.margin * texel_2));
    const float2 _e24 = shadecast_nearest_corner(_e2);
    const ShadecastQuad _e25 = shadecast_quad(_e2, _e24);
    const float _e26 = shadecast_bilinear(_e2, _e25);
    lit_1 = _e26;
    [branch] if ((widest_1 > (0.1 * texel_2))) {
        const float _e31 = shadecast_penumbra(_e3, widest_1, texel_2);
        [branch] if ((_e31 >= (0.1 * texel_2))) {
            float softness = smoothstep(0.1, 0.6, (_e31 / texel_2));
            float _e39 = lit_1;
            const float _e40 = shadecast_filter_disc(_e3, _e31, texel_2);
            lit_1 = lerp(_e39, _e40, softness);
        }
    }
    float height = (receiver_1.cosine * (receiver_1.perspective ? length(receiver_1.point_) : 1.0));
    float _e49 = lit_1;
    const float _e51 = shadecast_share_above(height, receiver_1.light_radius);
    return min(_e49, (any((receiver_1.normal != (0.0).xxx)) ? _e51 : 1.0));
}
