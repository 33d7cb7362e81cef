// Generated from shadecast's `lookup/quad.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastQuad {
    float4 x;
    float4 y;
    float4 above_plane;
    float4 above_both;
};

ShadecastQuad shadecast_ConstructShadecastQuad(float4 arg0, float4 arg1, float4 arg2, float4 arg3) {
    ShadecastQuad ret = (ShadecastQuad)0;
    ret.x = arg0;
    ret.y = arg1;
    ret.above_plane = arg2;
    ret.above_both = arg3;
    return ret;
}

static const float4 SHADECAST_QUAD_X = float4(-0.5, 0.5, -0.5, 0.5);

static const float4 SHADECAST_QUAD_Y = float4(-0.5, -0.5, 0.5, 0.5);

float4 shadecast_unit_rise(ShadecastPlane plane, ShadecastQuad quad)
{
    return ((abs(quad.x) * plane.texel_height.x) + (abs(quad.y) * plane.texel_height.y));
}

float shadecast_texel_width(ShadecastPlane plane_1)
{
    return max(plane_1.texel_height.x, plane_1.texel_height.y);
}

ShadecastQuad shadecast_quad_of(ShadecastPlane plane_2, float2 corner, float4 heights)
{
    float4 x = (((corner.x - plane_2.texel.x)).xxxx + SHADECAST_QUAD_X);
    float4 y = (((corner.y - plane_2.texel.y)).xxxx + SHADECAST_QUAD_Y);
    float4 above_receiver = (heights - (plane_2.height).xxxx);
    float4 above_plane = (above_receiver - ((((plane_2.slope.x * x) + (plane_2.slope.y * y)) + (plane_2.error_bound).xxxx) + (plane_2.slope_error * (abs(x) + abs(y)))));
    const ShadecastQuad shadecastquad = shadecast_ConstructShadecastQuad(x, y, above_plane, min(above_plane, above_receiver));
    return shadecastquad;
}

float4 shadecast_heights(float4 depths)
{
    float _e2 = SHADECAST_TOWARDS_LIGHT;
    float cleared = (0.5 - (0.5 * _e2));
    float _e8 = SHADECAST_TOWARDS_LIGHT;
    return ((depths == (cleared).xxxx) ? (-1e30).xxxx : (depths * _e8));
}

ShadecastQuad shadecast_quad(ShadecastPlane plane_3, float2 corner_1)
{
    const float4 _e3 = shadecast_gather_depths(plane_3.tile, corner_1);
    const float4 _e4 = shadecast_heights(_e3);
    const ShadecastQuad _e5 = shadecast_quad_of(plane_3, corner_1, _e4);
    const ShadecastQuad shadecastquad_1 = _e5;
    return shadecastquad_1;
}

float2 shadecast_nearest_corner(ShadecastPlane plane_4)
{
    return floor((plane_4.texel + (0.5).xx));
}

float4 shadecast_lit_texels(ShadecastPlane plane_5, ShadecastQuad quad_1)
{
    bool4 is_open = (quad_1.above_both <= (0.0).xxxx);
    const float4 _e7 = shadecast_unit_rise(plane_5, quad_1);
    bool4 is_crease = (quad_1.above_both < (1.5 * _e7));
    bool _e13 = SHADECAST_HAS_PLANE_BIAS;
    return float4((is_open | (is_crease & ((any(is_open) & _e13)).xxxx)));
}

float4 shadecast_bilinear_weights(ShadecastQuad quad_2)
{
    return (((1.0).xxxx - abs(quad_2.x)) * ((1.0).xxxx - abs(quad_2.y)));
}

float shadecast_bilinear(ShadecastPlane plane_6, ShadecastQuad quad_3)
{
    const float4 _e2 = shadecast_lit_texels(plane_6, quad_3);
    const float4 _e6 = shadecast_bilinear_weights(quad_3);
    return (1.0 - dot(((1.0).xxxx - _e2), _e6));
}

float shadecast_sum(float4 values)
{
    return ((values.x + values.y) + (values.z + values.w));
}
