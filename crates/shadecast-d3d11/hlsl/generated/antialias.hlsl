// Generated from shadecast's `screen/antialias.wgsl` by `cargo xtask shaders`. Do not edit.

struct Course {
    float3 step_;
    float bend;
};

Course shadecast_ConstructCourse(float3 arg0, float arg1) {
    Course ret = (Course)0;
    ret.step_ = arg0;
    ret.bend = arg1;
    return ret;
}

Course course_along(int2 pixel, int2 axis, Seen seen_1, float3 per_pixel, float3 per_depth)
{
    const float4 _e5 = depth_texel(pixel);
    const float2 _e7 = straighter(pixel, axis, _e5.x);
    float bend = (_e7.y * seen_1.pixels_per_depth);
    bool is_known = ((bend < 0.5) & (_e5.z == 0.0));
    float3 step_ = (is_known ? (per_pixel + (per_depth * _e7.x)) : (per_pixel * 0.0625));
    const float3 _e26 = shadecast_footprint_side(seen_1.surface.position, step_, 1.0);
    const Course course = shadecast_ConstructCourse(_e26, (is_known ? bend : 0.0));
    return course;
}

[numthreads(64, 1, 1)]
void antialias_listed(uint3 id : SV_DispatchThreadID)
{
    Seen seen = (Seen)0;
    ShadecastReceiver receiver = (ShadecastReceiver)0;
    const Task _e3 = task_at(id.x, false);
    const Seen _e5 = seen_at(_e3.site);
    seen = _e5;
    float3 _e8 = seen.place;
    const float3x3 _e9 = position_steps(_e8);
    Seen _e16 = seen;
    const Course _e19 = course_along(int2(_e3.site.pixel), int2(int(1), int(0)), _e16, _e9[0], _e9[2]);
    Seen _e26 = seen;
    const Course _e29 = course_along(int2(_e3.site.pixel), int2(int(0), int(1)), _e26, _e9[1], _e9[2]);
    seen.surface.footprint = shadecast_ConstructShadecastFootprint(_e19.step_, _e29.step_);
    const ShadecastLight _e37 = shadecast_light(_e3.listed.light);
    Seen _e38 = seen;
    const ShadecastReceiver _e39 = receiver_of(_e37, _e38);
    receiver = _e39;
    float _e42 = receiver.interpolation_error;
    receiver.interpolation_error = (_e42 * (1.0 + ((_e19.bend + _e29.bend) / 0.125)));
    ShadecastReceiver _e51 = receiver;
    Seen _e52 = seen;
    uint _e55 = shadecast_globals.packets;
    finish_task(_e3, _e51, _e52, max(_e55, 1u));
    return;
}
