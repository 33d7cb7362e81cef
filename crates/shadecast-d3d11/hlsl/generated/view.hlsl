// Generated from shadecast's `lookup/view.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastMap {
    ShadecastTile tile;
    float scale;
    float offset;
    float caster_rounding;
    int _end_pad_0;
};

ShadecastMap shadecast_ConstructShadecastMap(ShadecastTile arg0, float arg1, float arg2, float arg3) {
    ShadecastMap ret = (ShadecastMap)0;
    ret.tile = arg0;
    ret.scale = arg1;
    ret.offset = arg2;
    ret.caster_rounding = arg3;
    return ret;
}

struct ShadecastView {
    bool found;
    bool last;
    uint address;
    float2 scale;
    float2 origin;
    float2 texel;
    float size;
    float margin;
    float room;
    int _pad9_0;
    float2 depths;
};

ShadecastView shadecast_ConstructShadecastView(bool arg0, bool arg1, uint arg2, float2 arg3, float2 arg4, float2 arg5, float arg6, float arg7, float arg8, float2 arg9) {
    ShadecastView ret = (ShadecastView)0;
    ret.found = arg0;
    ret.last = arg1;
    ret.address = arg2;
    ret.scale = arg3;
    ret.origin = arg4;
    ret.texel = arg5;
    ret.size = arg6;
    ret.margin = arg7;
    ret.room = arg8;
    ret.depths = arg9;
    return ret;
}

float2 shadecast_texel_size(ShadecastReceiver receiver, ShadecastView view)
{
    return (((receiver.perspective ? receiver.point_.z : 1.0)).xx / view.scale);
}

ShadecastView shadecast_place_in(ShadecastReceiver receiver_1, ShadecastView given)
{
    ShadecastView view_1 = (ShadecastView)0;
    float3 point_ = receiver_1.point_;
    view_1 = given;
    float2 _e15 = view_1.scale;
    float2 _e18 = view_1.origin;
    view_1.texel = (((point_.xy / ((receiver_1.perspective ? max(point_.z, 1e-30) : 1.0)).xx) * _e15) + _e18);
    float2 _e21 = view_1.texel;
    float _e23 = view_1.size;
    float2 _e25 = view_1.texel;
    float2 inset = min(_e21, ((_e23).xx - _e25));
    float _e34 = view_1.margin;
    view_1.room = (min(inset.x, inset.y) - _e34);
    float _e38 = view_1.room;
    float _e44 = view_1.depths.x;
    float _e50 = view_1.depths.y;
    view_1.found = (((_e38 > -0.1) & (point_.z >= _e44)) & (point_.z <= _e50));
    ShadecastView _e53 = view_1;
    const ShadecastView shadecastview = _e53;
    return shadecastview;
}

ShadecastView shadecast_find_view(ShadecastReceiver receiver_2, uint address)
{
    ShadecastView view_2 = (ShadecastView)0;
    uint at = (uint)0;
    at = address;
    bool loop_init_2 = true;
    [loop] while(true) {
        [branch] if (!loop_init_2) {
            bool _e33 = view_2.found;
            bool _e35 = view_2.last;
            [branch] if ((_e33 | _e35)) {
                break;
            }
        }
        loop_init_2 = false;
        uint _e4 = at;
        const uint4 _e5 = shadecast_table_texel(_e4);
        float4 grid = asfloat(_e5);
        uint _e7 = at;
        const uint4 _e10 = shadecast_table_texel((_e7 + 1u));
        float4 extent = asfloat(_e10);
        uint _e17 = at;
        const ShadecastView _e28 = shadecast_place_in(receiver_2, shadecast_ConstructShadecastView(false, !((extent.w > 0.0)), _e17, grid.xy, grid.zw, (0.0).xx, extent.z, abs(extent.w), 0.0, extent.xy));
        view_2 = _e28;
        uint _e29 = at;
        at = (_e29 + SHADECAST_VIEW_TEXELS);
    }
    ShadecastView _e37 = view_2;
    const ShadecastView shadecastview_1 = _e37;
    return shadecastview_1;
}

ShadecastMap shadecast_map(uint view_address)
{
    const uint4 _e3 = shadecast_table_texel((view_address + 2u));
    float3 depth = asfloat(_e3.xyz);
    const ShadecastTile _e7 = shadecast_tile(_e3.w);
    float _e10 = SHADECAST_TOWARDS_LIGHT;
    float _e14 = SHADECAST_TOWARDS_LIGHT;
    const ShadecastMap shadecastmap = shadecast_ConstructShadecastMap(_e7, (depth.x * _e10), (depth.y * _e14), depth.z);
    return shadecastmap;
}
