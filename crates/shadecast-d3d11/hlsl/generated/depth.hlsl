// Generated from shadecast's `screen/depth.wgsl` by `cargo xtask shaders`. Do not edit.

static const uint PLACE_SHIFT = 28u;

static const uint MOST_SAMPLES = 15u;

int2 on_screen(int2 pixel)
{
    uint2 _e5 = shadecast_globals.screen_size;
    return clamp(pixel, (int(0)).xx, asint(asuint(int2(_e5)) - asuint((int(1)).xx)));
}

float2 place_offset(uint place)
{
    const ScreenConstants _e1 = screen_constants();
    uint nibbles = (_e1.places[(place >> 2u)] >> (8u * (place & 3u)));
    return (float2((asint(((nibbles).xx << uint2(28u, 24u))) >> (28u).xx)) / (16.0).xx);
}

float host_depth(int2 pixel_1, uint index)
{
    const int2 _e2 = on_screen(pixel_1);
    uint2 _e5 = shadecast_globals.screen_corner;
    const float _e8 = depth_sample(asint(asuint(_e2) + asuint(int2(_e5))), index);
    return _e8;
}

float2 gentler(float2 ahead, float2 behind)
{
    return ((abs(ahead) < abs(behind)) ? ahead : behind);
}

float3x3 position_steps(float3 place_1)
{
    const ScreenConstants _e1 = screen_constants();
    float4x4 matrix_ = _e1.eye_from_pixel;
    float4 point_ = mul(float4(place_1, 1.0), matrix_);
    float3 from_eye = (point_.xyz / (point_.w).xxx);
    return mul((1.0 / point_.w), float3x3((matrix_[0].xyz - (from_eye * matrix_[0].w)), (matrix_[1].xyz - (from_eye * matrix_[1].w)), (matrix_[2].xyz - (from_eye * matrix_[2].w))));
}

uint pack_depth(float depth, uint place_2)
{
    uint bits = (max(asuint(min(depth, 1.0)), 805306369u) - SHADECAST_LEAST_DEPTH_BITS);
    return ((depth > 0.0) ? (bits | (place_2 << PLACE_SHIFT)) : 0u);
}
