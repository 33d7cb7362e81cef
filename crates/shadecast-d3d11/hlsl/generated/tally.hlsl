// Generated from shadecast's `rays/tally.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastTally {
    uint open;
    ShadecastDoubt doubt;
    uint4 first_tints;
    uint4 last_tints;
    ShadecastPaths paths;
};

ShadecastTally shadecast_ConstructShadecastTally(uint arg0, ShadecastDoubt arg1, uint4 arg2, uint4 arg3, ShadecastPaths arg4) {
    ShadecastTally ret = (ShadecastTally)0;
    ret.open = arg0;
    ret.doubt = arg1;
    ret.first_tints = arg2;
    ret.last_tints = arg3;
    ret.paths = arg4;
    return ret;
}

struct ShadecastAttributes {
    float3 u;
    int _pad1_0;
    float3 v;
    int _pad2_0;
    row_major float3x4 colors;
    float3 volume;
    int _end_pad_0;
};

ShadecastAttributes shadecast_ConstructShadecastAttributes(float3 arg0, float3 arg1, float3x4 arg2, float3 arg3) {
    ShadecastAttributes ret = (ShadecastAttributes)0;
    ret.u = arg0;
    ret.v = arg1;
    ret.colors = arg2;
    ret.volume = arg3;
    return ret;
}

static const uint SHADECAST_WHITE = 1073741823u;

ShadecastTally shadecast_new_tally(ShadecastRay ray)
{
    const uint _e1 = shadecast_rays_of(ray);
    const ShadecastTally shadecasttally = shadecast_ConstructShadecastTally(_e1, shadecast_ConstructShadecastDoubt(0u, 0u, false, false), (1073741823u).xxxx, (1073741823u).xxxx, shadecast_ConstructShadecastPaths(0u, (0.0).xxx, (0.0).xxx));
    return shadecasttally;
}

uint shadecast_live_rays(ShadecastTally tally)
{
    bool _e6 = SHADECAST_HAS_VOLUMES;
    return (tally.open | (_e6 ? tally.paths.rays : 0u));
}

bool shadecast_is_even(uint4 header, ShadecastAttributes attributes, float3x3 edges)
{
    float3x3 changes = transpose(edges);
    float area = abs(dot(changes[2], (1.0).xxx));
    float2 u = abs(float2(dot(changes[0], (attributes.u - (attributes.u.x).xxx)), dot(changes[1], (attributes.u - (attributes.u.x).xxx))));
    float2 v = abs(float2(dot(changes[0], (attributes.v - (attributes.v.x).xxx)), dot(changes[1], (attributes.v - (attributes.v.x).xxx))));
    const uint2 _e48 = shadecast_mask_size(header);
    float2 texels = (float2((u.x + u.y), (v.x + v.y)) * float2((_e48 - (1u).xx)));
    bool is_continuous = ((header.z & 80u) == SHADECAST_BLENDED);
    bool _e60 = SHADECAST_HAS_GLASS;
    return ((_e60 & is_continuous) & (max(texels.x, texels.y) <= (0.25 * area)));
}

float3 shadecast_weights_at(float3x3 edges_1, float3 start)
{
    float3 areas = abs(mul(edges_1, start));
    return (areas / (max(((areas.x + areas.y) + areas.z), 1e-30)).xxx);
}

float2 shadecast_uv_at(ShadecastAttributes attributes_1, float3 weights)
{
    return float2((attributes_1.u.x + dot((attributes_1.u.yz - (attributes_1.u.x).xx), weights.yz)), (attributes_1.v.x + dot((attributes_1.v.yz - (attributes_1.v.x).xx), weights.yz)));
}

float4 shadecast_color_at(ShadecastAttributes attributes_2, float3 weights_1)
{
    float4 first = attributes_2.colors[0];
    float4 color = ((first + ((attributes_2.colors[1] - first) * weights_1.y)) + ((attributes_2.colors[2] - first) * weights_1.z));
    return (color * float4(exp(min(attributes_2.volume, (0.0).xxx)), 1.0));
}

float4 shadecast_channel(uint4 tints, uint shift)
{
    return float4(((tints >> (shift).xxxx) & (1023u).xxxx));
}

uint4 shadecast_tinted(uint4 tints_1, uint rays, float3 share)
{
    const float4 _e4 = shadecast_channel(tints_1, 0u);
    uint4 red = shadecast_naga_f2u32(((_e4 * share.x) + (0.5).xxxx));
    const float4 _e12 = shadecast_channel(tints_1, 10u);
    uint4 green = shadecast_naga_f2u32(((_e12 * share.y) + (0.5).xxxx));
    const float4 _e20 = shadecast_channel(tints_1, 20u);
    uint4 blue = shadecast_naga_f2u32(((_e20 * share.z) + (0.5).xxxx));
    const bool4 _e36 = shadecast_has_rays(rays);
    return (tints_1 + ((((red | (green << (10u).xxxx)) | (blue << (20u).xxxx)) - tints_1) * uint4(_e36)));
}

void shadecast_tint(uint rays_1, float3 share_1, inout ShadecastTally tally_1)
{
    uint4 _e5 = tally_1.first_tints;
    const uint4 _e6 = shadecast_tinted(_e5, rays_1, share_1);
    tally_1.first_tints = _e6;
    uint4 _e9 = tally_1.last_tints;
    const uint4 _e12 = shadecast_tinted(_e9, (rays_1 >> 4u), share_1);
    tally_1.last_tints = _e12;
    return;
}

uint shadecast_pass_mask(ShadecastRay ray_1, ShadecastHit hit, ShadecastFacet facet, ShadecastAttributes attributes_3, uint rays_2, uint crossing, inout ShadecastTally tally_2)
{
    uint stopped = 0u;
    uint left = (uint)0;
    bool _e8 = SHADECAST_HAS_VOLUMES;
    [branch] if ((_e8 & any((attributes_3.volume > (0.0).xxx)))) {
        ShadecastPaths _e17 = tally_2.paths;
        const ShadecastPaths _e19 = shadecast_cross_volume(_e17, ray_1, facet, attributes_3.volume, crossing);
        tally_2.paths = _e19;
    }
    const float3x3 _e24 = shadecast_edge_functions(facet.corners, facet.footprint, ray_1.convergence, 1.0);
    const bool _e26 = shadecast_is_even(hit.header, attributes_3, _e24);
    left = rays_2;
    [loop] while(true) {
        uint _e30 = left;
        [branch] if ((_e30 != 0u)) {
        } else {
            break;
        }
        {
            uint _e33 = left;
            const uint _e34 = shadecast_lowest_bit(_e33);
            const float3 _e35 = shadecast_start_of(_e34);
            const float3 _e36 = shadecast_weights_at(_e24, _e35);
            const float2 _e38 = shadecast_uv_at(attributes_3, _e36);
            const float4 _e39 = shadecast_color_at(attributes_3, _e36);
            const float3 _e40 = shadecast_let_through(hit.header, _e38, _e39);
            uint _e41 = left;
            const uint _e42 = shadecast_lowest_bit(_e41);
            uint _e43 = left;
            uint taken = (_e26 ? _e43 : _e42);
            bool stops = all((_e40 == (0.0).xxx));
            uint _e49 = stopped;
            stopped = (_e49 | (stops ? taken : 0u));
            bool _e54 = SHADECAST_HAS_GLASS;
            [branch] if ((_e54 & !(stops))) {
                shadecast_tint(taken, _e40, tally_2);
            }
            uint _e57 = left;
            left = (_e57 & ~(taken));
        }
    }
    uint _e60 = stopped;
    uint4 _e63 = tally_2.first_tints;
    uint4 _e68 = tally_2.last_tints;
    const uint _e72 = shadecast_rays_where((_e63 == (0u).xxxx), (_e68 == (0u).xxxx));
    bool _e74 = SHADECAST_HAS_GLASS;
    return (_e60 | (_e74 ? _e72 : 0u));
}

void shadecast_stop(ShadecastRay ray_2, ShadecastHit hit_1, ShadecastFacet facet_1, uint rays_3, inout ShadecastTally tally_3)
{
    bool is_doubted = false;
    ShadecastDoubt doubt = (ShadecastDoubt)0;
    const bool _e11 = shadecast_is_grazed(ray_2.may_be_smooth, dot(ray_2.normal, ray_2.direction));
    [branch] if (_e11) {
        ShadecastDoubt _e13 = tally_3.doubt;
        doubt = _e13;
        uint _e16 = tally_3.open;
        const bool _e18 = shadecast_doubts(ray_2, hit_1, facet_1, (rays_3 & _e16), doubt);
        is_doubted = _e18;
        ShadecastDoubt _e20 = doubt;
        tally_3.doubt = _e20;
    }
    uint _e22 = tally_3.open;
    bool _e24 = is_doubted;
    tally_3.open = (_e22 & ~((_e24 ? 0u : rays_3)));
    return;
}

ShadecastTally shadecast_after_volumes(ShadecastRay ray_3, ShadecastTally walked)
{
    ShadecastTally tally_4 = (ShadecastTally)0;
    tally_4 = walked;
    bool _e4 = SHADECAST_HAS_VOLUMES;
    uint _e7 = tally_4.paths.rays;
    [branch] if ((_e4 & (_e7 != 0u))) {
        uint _e13 = tally_4.paths.rays;
        ShadecastPaths _e15 = tally_4.paths;
        const float3 _e16 = shadecast_unabsorbed(_e15, ray_3);
        shadecast_tint(_e13, _e16, tally_4);
    }
    ShadecastTally _e17 = tally_4;
    const ShadecastTally shadecasttally_1 = _e17;
    return shadecasttally_1;
}

float3 shadecast_sum_of_four(uint4 tints_2, uint rays_4)
{
    const bool4 _e2 = shadecast_has_rays(rays_4);
    float4 shares = float4(_e2);
    const float4 _e5 = shadecast_channel(tints_2, 0u);
    const float4 _e8 = shadecast_channel(tints_2, 10u);
    const float4 _e11 = shadecast_channel(tints_2, 20u);
    float3 colored = float3(dot(shares, _e5), dot(shares, _e8), dot(shares, _e11));
    const float _e14 = shadecast_sum(shares);
    bool _e20 = SHADECAST_HAS_GLASS;
    return (_e20 ? (colored / (1023.0).xxx) : (_e14).xxx);
}

float3 shadecast_light_of(ShadecastTally tally_5, uint rays_5)
{
    const float3 _e5 = shadecast_sum_of_four(tally_5.first_tints, (tally_5.open & rays_5));
    const float3 _e11 = shadecast_sum_of_four(tally_5.last_tints, ((tally_5.open & rays_5) >> 4u));
    return (_e5 + _e11);
}
