// Generated from shadecast's `screen/antialias.wgsl` by `cargo xtask shaders`. Do not edit.

struct Course {
    float slope;
    float bend;
    bool is_known;
};

Course shadecast_ConstructCourse(float arg0, float arg1, bool arg2) {
    Course ret = (Course)0;
    ret.slope = arg0;
    ret.bend = arg1;
    ret.is_known = arg2;
    return ret;
}

uint word_beside(Site site, int2 step_)
{
    uint2 _e9 = shadecast_globals.screen_size;
    int2 pixel_1 = clamp(asint(asuint(int2(site.pixel)) + asuint(step_)), (int(0)).xx, asint(asuint(int2(_e9)) - asuint((int(1)).xx)));
    const float4 _e17 = depth_texel(pixel_1);
    const bool _e19 = has_surface(_e17.x);
    Site other_1 = shadecast_ConstructSite((_e19 ? uint2(pixel_1) : site.pixel), 0u);
    const uint _e23 = word_of(other_1);
    const uint _e24 = screen_word(_e23);
    return _e24;
}

bool differs(ShadecastField field, uint own, uint other)
{
    const float3 _e3 = shadecast_unpack_field(field, own);
    const float3 _e4 = shadecast_unpack_field(field, other);
    return any((abs((_e3 - _e4)) > (0.1).xxx));
}

float2 footprint_offset(uint index_2, uint count)
{
    uint stride = shadecast_naga_mod((shadecast_naga_f2u32((0.382 * float(count))) | 1u), count);
    float along = ((float(index_2) + 0.5) / float(count));
    float across = (((count & (count - 1u)) == 0u) ? ((float(shadecast_naga_mod(((index_2 * stride) + shadecast_naga_div(count, 4u)), count)) + 0.5) / float(count)) : frac((0.5 + (0.618034 * float(index_2)))));
    return (float2(along, across) - (0.5).xx);
}

Course course_along(int2 pixel, int2 step_1, Seen seen_1)
{
    const float4 _e3 = depth_texel(pixel);
    const float2 _e5 = straighter(pixel, step_1, _e3.x);
    float bend = (_e5.y * seen_1.pixels_per_depth);
    bool is_known = ((bend < 0.5) & (_e3.z == 0.0));
    const Course course = shadecast_ConstructCourse(_e5.x, (is_known ? bend : 0.0), is_known);
    return course;
}

[numthreads(64, 1, 1)]
void find_edges(uint3 id : SV_DispatchThreadID)
{
    bool goes_on = (bool)0;
    uint index = 0u;
    const uint _e2 = listed_thread(id.x);
    const Site _e3 = site_of(_e2);
    const bool _e4 = is_on_screen(_e3);
    const float4 _e11 = depth_texel(int2(_e3.pixel));
    const bool _e13 = has_surface(_e11.x);
    [branch] if (((_e4 & (_e3.layer == 0u)) & _e13)) {
        const uint _e15 = word_of(_e3);
        const uint _e16 = screen_word(_e15);
        const uint _e20 = word_beside(_e3, int2(int(1), int(0)));
        const uint _e24 = word_beside(_e3, int2(int(-1), int(0)));
        const uint _e28 = word_beside(_e3, int2(int(0), int(1)));
        const uint _e32 = word_beside(_e3, int2(int(0), int(-1)));
        uint4 sides = uint4(_e20, _e24, _e28, _e32);
        goes_on = any((sides != (_e16).xxxx));
        bool loop_init_14 = true;
        [loop] while(true) {
            [branch] if (!loop_init_14) {
                uint _e63 = index;
                index = (_e63 + 1u);
            }
            loop_init_14 = false;
            bool _e40 = goes_on;
            [branch] if (_e40) {
            } else {
                break;
            }
            {
                uint _e41 = index;
                const Listed _e42 = listed_light(_e2, _e41);
                ShadecastField field_1 = _e42.field;
                const bool _e45 = differs(field_1, _e16, sides.x);
                const bool _e47 = differs(field_1, _e16, sides.y);
                const bool _e50 = differs(field_1, _e16, sides.z);
                const bool _e53 = differs(field_1, _e16, sides.w);
                bool is_edge = (((_e45 | _e47) | _e50) | _e53);
                [branch] if ((is_edge & (field_1.bits > 1u))) {
                    uint _e59 = index;
                    list_ray(_e2, _e59);
                }
                goes_on = !(_e42.is_last);
            }
        }
        return;
    } else {
        return;
    }
}

[numthreads(64, 1, 1)]
void antialias_listed(uint3 id_1 : SV_DispatchThreadID)
{
    float3 sum = (0.0).xxx;
    uint index_1 = 0u;
    Seen seen = (Seen)0;
    Lit lit_ = (Lit)0;
    float3 light = (float3)0;
    const ScreenBatch _e1 = screen_batch();
    uint rays = _e1.edge_rays;
    const Task _e5 = task_at(id_1.x, false);
    const Seen _e7 = seen_at(_e5.site);
    const float4 _e10 = place_of(_e5.listed);
    const uint _e11 = reach_of(_e10, _e7);
    [branch] if ((_e5.exists & (_e11 != BEHIND))) {
        const ShadecastLight _e17 = shadecast_light(_e5.listed.light);
        const Course _e24 = course_along(int2(_e5.site.pixel), int2(int(1), int(0)), _e7);
        const Course _e31 = course_along(int2(_e5.site.pixel), int2(int(0), int(1)), _e7);
        float sag = ((_e24.bend + _e31.bend) / 0.125);
        bool loop_init_15 = true;
        [loop] while(true) {
            [branch] if (!loop_init_15) {
                uint _e87 = index_1;
                index_1 = (_e87 + 1u);
            }
            loop_init_15 = false;
            uint _e42 = index_1;
            [branch] if ((_e42 < rays)) {
            } else {
                break;
            }
            {
                uint _e44 = index_1;
                const float2 _e45 = footprint_offset(_e44, rays);
                float2 offset = (_e45 * float2(bool2(_e24.is_known, _e31.is_known)));
                seen = _e7;
                const float3 _e60 = position_at_place((_e7.place + float3(offset, dot(offset, float2(_e24.slope, _e31.slope)))));
                seen.position = _e60;
                Seen _e61 = seen;
                const Lit _e62 = lit_by(_e17, _e61);
                lit_ = _e62;
                float _e66 = lit_.receiver.interpolation_error;
                lit_.receiver.interpolation_error = (_e66 * (1.0 + sag));
                float _e72 = lit_.receiver.settled;
                light = (_e72).xxx;
                float _e77 = lit_.receiver.settled;
                [branch] if ((_e77 < 0.0)) {
                    Lit _e80 = lit_;
                    Seen _e81 = seen;
                    const float3 _e82 = arriving(_e80, _e81);
                    light = _e82;
                }
                float3 _e83 = sum;
                float3 _e84 = light;
                sum = (_e83 + _e84);
            }
        }
        const uint _e90 = word_of(_e5.site);
        const uint _e91 = screen_word(_e90);
        const uint _e94 = shadecast_field_mask(_e5.listed.field);
        uint before = (_e91 & _e94);
        float3 _e98 = sum;
        const uint _e102 = pack_field(_e5.listed.field, (_e98 / (float(rays)).xxx));
        flip_screen_bits(_e90, (before ^ _e102));
        return;
    } else {
        return;
    }
}
