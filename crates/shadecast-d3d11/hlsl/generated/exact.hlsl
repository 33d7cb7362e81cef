// Generated from shadecast's `filters/exact.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastVerdict {
    float lit_;
    float t_max;
    float filtered;
};

ShadecastVerdict shadecast_ConstructShadecastVerdict(float arg0, float arg1, float arg2) {
    ShadecastVerdict ret = (ShadecastVerdict)0;
    ret.lit_ = arg0;
    ret.t_max = arg1;
    ret.filtered = arg2;
    return ret;
}

bool shadecast_is_surely_lit(ShadecastPlane plane, ShadecastQuad quad)
{
    const float _e5 = shadecast_snapping_error(plane.slope, 0.046875);
    float4 above_plane = (quad.above_plane + (_e5).xxxx);
    const float4 _e12 = shadecast_unit_rise(plane, quad);
    return (any((above_plane <= (0.0).xxxx)) & all((above_plane <= (0.3 * _e12))));
}

float2 shadecast_gradient(float4 heights)
{
    float4 tamed = max(heights, (-2.0).xxxx);
    return float2(dot(tamed, SHADECAST_QUAD_X), dot(tamed, SHADECAST_QUAD_Y));
}

float shadecast_z_of(ShadecastReceiver receiver, ShadecastMap map, float height)
{
    float scaled = ((height - map.offset) / map.scale);
    return (receiver.perspective ? (1.0 / max(scaled, 1e-30)) : scaled);
}

bool shadecast_may_be_excused(ShadecastReceiver receiver_1, ShadecastMap map_1, ShadecastPlane plane_1, float4 heights_1, float least_z)
{
    const float2 _e5 = shadecast_gradient(heights_1);
    float2 slope = (_e5 / plane_1.texel_height);
    float2 off_axis = (receiver_1.perspective ? (receiver_1.point_.xy / (receiver_1.point_.z).xx) : (0.0).xx);
    const float3 _e23 = shadecast_unit(float3(-(slope), (dot(slope, off_axis) - 1.0)));
    float likeness = dot(_e23, receiver_1.smooth_normal);
    const float _e33 = shadecast_z_of(receiver_1, map_1, max(max(heights_1.x, heights_1.y), max(heights_1.z, heights_1.w)));
    bool is_near = (((least_z - _e33) * abs(_e23.z)) < (1600.0 * receiver_1.interpolation_error));
    bool may_be_own = ((is_near & (likeness > 0.35)) & (likeness < 0.99999));
    float _e50 = shadecast_globals.tolerance;
    float _e56 = shadecast_globals.tolerance;
    const float _e62 = shadecast_tolerated_distance(_e56, min(abs(receiver_1.cosine), abs(_e23.z)));
    bool may_be_tolerated = ((_e50 > 0.0) & ((least_z - _e33) < _e62));
    float3 _e68 = shadecast_globals.origin;
    float3 _e71 = shadecast_globals.eye;
    float rounding = (map_1.caster_rounding + (1.1920929e-7 * dot(abs((_e68 + _e71)), (1.0).xxx)));
    return ((may_be_own | may_be_tolerated) | (receiver_1.perspective & (_e33 < (2048.0 * rounding))));
}

bool shadecast_is_surely_dark(ShadecastPlane plane_2, ShadecastQuad quad_1, float2 reach)
{
    const float2 _e4 = shadecast_gradient(quad_1.above_plane);
    float fall = dot(abs(_e4), reach);
    const float _e8 = shadecast_texel_width(plane_2);
    return (all((quad_1.above_both > ((2.0 * _e8)).xxxx)) & all((quad_1.above_plane > (fall).xxxx)));
}

float2 shadecast_footprint_reach(ShadecastReceiver receiver_2, ShadecastView view)
{
    float2 off_axis_1 = (receiver_2.perspective ? (receiver_2.point_.xy / (receiver_2.point_.z).xx) : (0.0).xx);
    float2 across = (receiver_2.footprint.across.xy - (off_axis_1 * receiver_2.footprint.across.z));
    float2 down = (receiver_2.footprint.down.xy - (off_axis_1 * receiver_2.footprint.down.z));
    const float2 _e33 = shadecast_texel_size(receiver_2, view);
    return ((0.5 * (abs(across) + abs(down))) / _e33);
}

float2 shadecast_next_quad(float2 at, float2 first, float2 last)
{
    return ((at.x < last.x) ? float2((at.x + 2.0), at.y) : float2(first.x, (at.y + 2.0)));
}

bool shadecast_is_unmarked(ShadecastTile tile, float2 first_1, float2 last_1)
{
    float2 at_1 = (float2)0;
    bool is_unmarked = (bool)0;
    at_1 = first_1;
    bool loop_init = true;
    [loop] while(true) {
        [branch] if (!loop_init) {
            bool _e14 = is_unmarked;
            float _e17 = at_1.y;
            [branch] if ((!(_e14) | (_e17 >= (last_1.y + 2.0)))) {
                break;
            }
        }
        loop_init = false;
        float2 _e5 = at_1;
        const float4 _e7 = shadecast_gather_marks(tile, min(_e5, last_1));
        is_unmarked = all((_e7 == (0.0).xxxx));
        float2 _e12 = at_1;
        const float2 _e13 = shadecast_next_quad(_e12, first_1, last_1);
        at_1 = _e13;
    }
    bool _e23 = is_unmarked;
    return _e23;
}

float shadecast_highest_texel(ShadecastPlane plane_3, float2 first_2, float2 last_2)
{
    float2 at_2 = (float2)0;
    float4 highest = (0.0).xxxx;
    at_2 = first_2;
    bool loop_init_1 = true;
    [loop] while(true) {
        [branch] if (!loop_init_1) {
            float _e16 = at_2.y;
            [branch] if ((_e16 >= (last_2.y + 2.0))) {
                break;
            }
        }
        loop_init_1 = false;
        float4 _e7 = highest;
        float2 _e8 = at_2;
        const ShadecastQuad _e10 = shadecast_quad(plane_3, min(_e8, last_2));
        highest = max(_e7, _e10.above_plane);
        float2 _e13 = at_2;
        const float2 _e14 = shadecast_next_quad(_e13, first_2, last_2);
        at_2 = _e14;
    }
    float _e22 = highest.x;
    float _e24 = highest.y;
    float _e27 = highest.z;
    float _e29 = highest.w;
    return max(max(_e22, _e24), max(_e27, _e29));
}

float shadecast_distance_to_surface(ShadecastReceiver receiver_3, ShadecastView view_1, ShadecastPlane plane_4, float highest_1)
{
    float plane_rise = ((plane_4.error_bound + abs(plane_4.slope.x)) + abs(plane_4.slope.y));
    const float _e16 = shadecast_texel_width(plane_4);
    float rise = (((2.0 * (highest_1 + plane_rise)) + (4.0 * _e16)) / plane_4.height_scale);
    float under_sun = ((rise >= (receiver_3.point_.z - view_1.depths.x)) ? 1e30 : rise);
    return (receiver_3.perspective ? ((rise * receiver_3.point_.z) * length(receiver_3.point_)) : under_sun);
}

ShadecastVerdict shadecast_view_verdict(ShadecastReceiver receiver_4, ShadecastView view_2, ShadecastMap map_2, bool traces, bool bounds)
{
    bool is_sure = (bool)0;
    ShadecastVerdict verdict = (ShadecastVerdict)0;
    const ShadecastPlane _e5 = shadecast_plane_in(receiver_4, view_2, map_2);
    const float2 _e6 = shadecast_nearest_corner(_e5);
    const float4 _e8 = shadecast_gather_depths(_e5.tile, _e6);
    const float4 _e9 = shadecast_heights(_e8);
    const ShadecastQuad _e10 = shadecast_quad_of(_e5, _e6, _e9);
    const float4 _e12 = shadecast_gather_marks(_e5.tile, _e6);
    bool is_unmarked_1 = all((_e12 == (0.0).xxxx));
    const float2 _e17 = shadecast_footprint_reach(receiver_4, view_2);
    const bool _e18 = shadecast_is_surely_lit(_e5, _e10);
    const bool _e19 = shadecast_is_surely_dark(_e5, _e10, _e17);
    const bool _e22 = shadecast_may_be_excused(receiver_4, map_2, _e5, _e9, receiver_4.point_.z);
    bool is_dark = (_e19 & !(_e22));
    float2 first_4 = min((floor((_e5.texel - _e17)) + (1.0).xx), _e6);
    float2 last_3 = max(floor((_e5.texel + _e17)), _e6);
    float2 quads = (ceil((0.5 * (last_3 - first_4))) + (1.0).xx);
    bool is_within_quad = all((first_4 == last_3));
    bool can_be_read = (((quads.x * quads.y) <= 32.0) & (max(_e17.x, _e17.y) < (view_2.room + 1.0)));
    is_sure = ((is_unmarked_1 & (_e18 | is_dark)) & (is_within_quad | can_be_read));
    bool _e63 = is_sure;
    [branch] if ((_e63 & !(is_within_quad))) {
        const bool _e67 = shadecast_is_unmarked(_e5.tile, first_4, last_3);
        is_sure = _e67;
    }
    bool _e69 = is_sure;
    verdict = shadecast_ConstructShadecastVerdict((_e69 ? float(_e18) : -1.0), receiver_4.t_max, 1.0);
    uint _e80 = shadecast_globals.marks_write_depth;
    bool marks_bound = ((_e80 != 0u) ? (is_within_quad | can_be_read) : (is_within_quad & is_unmarked_1));
    bool _e84 = is_sure;
    [branch] if (((bounds & !(_e84)) & marks_bound)) {
        float slack = dot((abs(receiver_4.footprint.across) + abs(receiver_4.footprint.down)), (0.5).xxx);
        float _e100 = verdict.t_max;
        const float _e101 = shadecast_highest_texel(_e5, first_4, last_3);
        const float _e102 = shadecast_distance_to_surface(receiver_4, view_2, _e5, _e101);
        verdict.t_max = min(_e100, (_e102 + slack));
    }
    [branch] if ((!(traces) | (dot(_e12, ((1.0).xxxx - _e12)) > 0.1))) {
        const float _e114 = shadecast_bilinear(_e5, _e10);
        verdict.filtered = _e114;
        float _e117 = verdict.filtered;
        bool _e119 = SHADECAST_HAS_GLASS;
        verdict.lit_ = ((_e119 & traces) ? -1.0 : _e117);
    }
    ShadecastVerdict _e123 = verdict;
    const ShadecastVerdict shadecastverdict = _e123;
    return shadecastverdict;
}

ShadecastVerdict shadecast_map_verdict(ShadecastReceiver receiver_5, bool traces_1)
{
    ShadecastVerdict verdict_1 = (ShadecastVerdict)0;
    const ShadecastView _e3 = shadecast_find_view(receiver_5, receiver_5.first_view);
    verdict_1 = shadecast_ConstructShadecastVerdict((traces_1 ? -1.0 : 1.0), receiver_5.t_max, 1.0);
    [branch] if (_e3.found) {
        const ShadecastMap _e13 = shadecast_map(_e3.address);
        const ShadecastVerdict _e15 = shadecast_view_verdict(receiver_5, _e3, _e13, traces_1, true);
        verdict_1 = _e15;
    }
    ShadecastVerdict _e16 = verdict_1;
    const ShadecastVerdict shadecastverdict_1 = _e16;
    return shadecastverdict_1;
}

float shadecast_past_untraced(ShadecastVerdict verdict_2)
{
    bool _e3 = SHADECAST_HAS_GLASS;
    return (_e3 ? verdict_2.filtered : 1.0);
}

ShadecastRay shadecast_ray(ShadecastReceiver receiver_6, ShadecastSurface surface, float t_max)
{
    ShadecastRay ray = (ShadecastRay)0;
    const float3 _e4 = shadecast_to_eye(surface.position);
    float3 clear_side = (surface.is_given ? surface.normal : _e4);
    const float _e9 = shadecast_ray_offset(surface.position, clear_side);
    ray.origin = (surface.position + (clear_side * _e9));
    ray.direction = receiver_6.to_light;
    ray.t_max = ((t_max * 0.99999905) - _e9);
    const uint4 _e23 = shadecast_table_texel(receiver_6.layers_address);
    ray.layers = _e23.x;
    ray.convergence = (receiver_6.perspective ? (1.0 / max(length(receiver_6.point_), 1e-30)) : 0.0);
    ray.normal = (any((surface.normal != (0.0).xxx)) ? surface.normal : _e4);
    ray.is_given = surface.is_given;
    ray.may_be_smooth = surface.may_be_smooth;
    ray.interpolation_error = receiver_6.interpolation_error;
    ShadecastRay _e49 = ray;
    const ShadecastRay shadecastray = _e49;
    return shadecastray;
}

float3 shadecast_mean_light(ShadecastRay first_3, uint count)
{
    ShadecastRay ray_1 = (ShadecastRay)0;
    float3 sum = (0.0).xxx;
    uint index = 0u;
    ray_1 = first_3;
    bool loop_init_6 = true;
    [loop] while(true) {
        [branch] if (!loop_init_6) {
            uint _e37 = index;
            index = (_e37 + 1u);
        }
        loop_init_6 = false;
        uint _e8 = index;
        [branch] if ((_e8 < count)) {
        } else {
            break;
        }
        {
            ShadecastRay _e10 = ray_1;
            const ShadecastTally _e11 = shadecast_trace(_e10);
            float3 _e12 = sum;
            const float3 _e16 = shadecast_light_of(_e11, ~(_e11.doubt.details));
            sum = (_e12 + _e16);
            const float3 _e20 = shadecast_light_of(_e11, _e11.doubt.details);
            [branch] if (any((_e20 > (0.0).xxx))) {
                float3 _e25 = sum;
                ShadecastRay _e27 = ray_1;
                const ShadecastEvidence _e29 = shadecast_find_evidence(_e27, _e11.doubt);
                const float _e30 = shadecast_excused_share(_e11.doubt, _e29);
                sum = (_e25 + (_e20 * _e30));
            }
            ShadecastRay _e33 = ray_1;
            uint _e34 = index;
            const ShadecastRay _e35 = shadecast_next_packet(_e33, _e34, count);
            ray_1 = _e35;
        }
    }
    float3 _e39 = sum;
    bool _e42 = ray_1.is_packet;
    return (_e39 / ((float(count) * (_e42 ? 8.0 : 1.0))).xxx);
}

float3 shadecast_shade_by(ShadecastReceiver receiver_7, ShadecastSurface surface_1, bool traces_2, uint packets)
{
    float3 lit_ = (float3)0;
    ShadecastRay ray_2 = (ShadecastRay)0;
    const ShadecastVerdict _e4 = shadecast_map_verdict(receiver_7, traces_2);
    lit_ = (_e4.lit_).xxx;
    [branch] if ((_e4.lit_ < 0.0)) {
        const ShadecastRay _e12 = shadecast_ray(receiver_7, surface_1, _e4.t_max);
        ray_2 = _e12;
        ray_2.is_packet = ((packets != 0u) & any((surface_1.footprint.across != (0.0).xxx)));
        const uint3 _e26 = shadecast_pack_footprint(surface_1.footprint);
        ray_2.footprint = _e26;
        ShadecastRay _e27 = ray_2;
        bool _e30 = ray_2.is_packet;
        const float3 _e32 = shadecast_mean_light(_e27, (_e30 ? packets : 1u));
        const float _e33 = shadecast_past_untraced(_e4);
        lit_ = (_e32 * _e33);
    }
    float3 _e35 = lit_;
    return _e35;
}

float3 shadecast_shade(ShadecastReceiver receiver_8, ShadecastSurface surface_2)
{
    uint _e4 = shadecast_globals.traces;
    uint _e9 = shadecast_globals.packets;
    const float3 _e10 = shadecast_shade_by(receiver_8, surface_2, (_e4 != 0u), _e9);
    return _e10;
}

bool shadecast_needs_ray(ShadecastReceiver receiver_9)
{
    uint _e3 = shadecast_globals.traces;
    const ShadecastVerdict _e6 = shadecast_map_verdict(receiver_9, (_e3 != 0u));
    return (_e6.lit_ < 0.0);
}
