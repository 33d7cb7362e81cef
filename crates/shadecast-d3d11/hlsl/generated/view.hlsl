// Generated from shadecast's `lookup/view.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastView {
    bool found;
    bool last;
    uint address;
    float2 scale;
    float2 texel;
    float size;
    float margin;
    float room;
    int _pad8_0;
    float2 depths;
};

ShadecastView shadecast_ConstructShadecastView(bool arg0, bool arg1, uint arg2, float2 arg3, float2 arg4, float arg5, float arg6, float arg7, float2 arg8) {
    ShadecastView ret = (ShadecastView)0;
    ret.found = arg0;
    ret.last = arg1;
    ret.address = arg2;
    ret.scale = arg3;
    ret.texel = arg4;
    ret.size = arg5;
    ret.margin = arg6;
    ret.room = arg7;
    ret.depths = arg8;
    return ret;
}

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

float2 shadecast_texel_size(ShadecastReceiver receiver, ShadecastView view)
{
    return (((receiver.perspective ? receiver.point_.z : 1.0)).xx / view.scale);
}

ShadecastView shadecast_find_view(ShadecastReceiver receiver_1, uint address)
{
    ShadecastView view_1 = (ShadecastView)0;
    uint at = (uint)0;
    float3 point_ = receiver_1.point_;
    float2 projected = (point_.xy / ((receiver_1.perspective ? max(point_.z, 1e-30) : 1.0)).xx);
    at = address;
    bool loop_init = true;
    [loop] while(true) {
        [branch] if (!loop_init) {
            bool _e61 = view_1.found;
            bool _e63 = view_1.last;
            [branch] if ((_e61 | _e63)) {
                break;
            }
        }
        loop_init = false;
        uint _e14 = at;
        const uint4 _e15 = shadecast_table_texel(_e14);
        float4 grid = asfloat(_e15);
        uint _e17 = at;
        const uint4 _e20 = shadecast_table_texel((_e17 + 1u));
        float4 extent = asfloat(_e20);
        float2 texel = ((projected * grid.xy) + grid.zw);
        float2 inset = min(texel, ((extent.z).xx - texel));
        float room = (min(inset.x, inset.y) - abs(extent.w));
        bool found = (((room > -0.1) & (point_.z >= extent.x)) & (point_.z <= extent.y));
        uint _e50 = at;
        view_1 = shadecast_ConstructShadecastView(found, !((extent.w > 0.0)), _e50, grid.xy, texel, extent.z, abs(extent.w), room, extent.xy);
        uint _e57 = at;
        at = (_e57 + SHADECAST_VIEW_TEXELS);
    }
    ShadecastView _e65 = view_1;
    const ShadecastView shadecastview = _e65;
    return shadecastview;
}
