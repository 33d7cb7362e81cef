// Generated from shadecast's `rays/tally.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastTally {
    uint open;
    ShadecastDoubt doubt;
    uint4 first_tints;
    uint4 last_tints;
};

ShadecastTally shadecast_ConstructShadecastTally(uint arg0, ShadecastDoubt arg1, uint4 arg2, uint4 arg3) {
    ShadecastTally ret = (ShadecastTally)0;
    ret.open = arg0;
    ret.doubt = arg1;
    ret.first_tints = arg2;
    ret.last_tints = arg3;
    return ret;
}

struct ShadecastAttributes {
    float3 u;
    int _pad1_0;
    float3 v;
    int _pad2_0;
    row_major float3x4 colors;
};

ShadecastAttributes shadecast_ConstructShadecastAttributes(float3 arg0, float3 arg1, float3x4 arg2) {
    ShadecastAttributes ret = (ShadecastAttributes)0;
    ret.u = arg0;
    ret.v = arg1;
    ret.colors = arg2;
    return ret;
}

static const uint SHADECAST_WHITE = 1073741823u;

ShadecastTally shadecast_new_tally(ShadecastRay ray)
{
    const uint _e1 = shadecast_rays_of(ray);
    const ShadecastTally shadecasttally = shadecast_ConstructShadecastTally(_e1, shadecast_ConstructShadecastDoubt(0u, 0u, false, false), (1073741823u).xxxx, (1073741823u).xxxx);
    return shadecasttally;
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

float2 shadecast_uv_at(ShadecastAttributes attributes, float3 weights)
{
    return float2((attributes.u.x + dot((attributes.u.yz - (attributes.u.x).xx), weights.yz)), (attributes.v.x + dot((attributes.v.yz - (attributes.v.x).xx), weights.yz)));
}

float4 shadecast_color_at(ShadecastAttributes attributes_1, float3 weights_1)
{
    float4 first = attributes_1.colors[0];
    return ((first + ((attributes_1.colors[1] - first) * weights_1.y)) + ((attributes_1.colors[2] - first) * weights_1.z));
}

float3 shadecast_weights_at(float3x3 edges, float3 start)
{
    float3 areas = abs(mul(edges, start));
    return (areas / (max(((areas.x + areas.y) + areas.z), 1e-30)).xxx);
}

bool shadecast_is_even(uint4 header, ShadecastAttributes attributes_2, float3x3 edges_1)
{
    float3x3 changes = transpose(edges_1);
    float area = abs(dot(changes[2], (1.0).xxx));
    float2 u = abs(float2(dot(changes[0], (attributes_2.u - (attributes_2.u.x).xxx)), dot(changes[1], (attributes_2.u - (attributes_2.u.x).xxx))));
    float2 v = abs(float2(dot(changes[0], (attributes_2.v - (attributes_2.v.x).xxx)), dot(changes[1], (attributes_2.v - (attributes_2.v.x).xxx))));
    const uint2 _e48 = shadecast_mask_size(header);
    float2 texels = (float2((u.x + u.y), (v.x + v.y)) * float2((_e48 - (1u).xx)));
    bool is_continuous = ((header.z & 80u) == SHADECAST_BLENDED);
    bool _e60 = SHADECAST_HAS_GLASS;
    return ((_e60 & is_continuous) & (max(texels.x, texels.y) <= (0.25 * area)));
}

uint shadecast_pass_mask(ShadecastRay ray_1, ShadecastHit hit, ShadecastFacet facet, ShadecastAttributes attributes_3, uint rays_1, inout ShadecastTally tally)
{
    uint stopped = 0u;
    uint left = (uint)0;
    const float3x3 _e10 = shadecast_edge_functions(facet.corners, facet.footprint, ray_1.convergence, 1.0);
    const bool _e12 = shadecast_is_even(hit.header, attributes_3, _e10);
    left = rays_1;
    [loop] while(true) {
        uint _e16 = left;
        [branch] if ((_e16 != 0u)) {
        } else {
            break;
        }
        {
            uint _e19 = left;
            const uint _e20 = shadecast_lowest_ray(_e19);
            const float3 _e21 = shadecast_start_of(_e20);
            const float3 _e22 = shadecast_weights_at(_e10, _e21);
            const float2 _e24 = shadecast_uv_at(attributes_3, _e22);
            const float4 _e25 = shadecast_color_at(attributes_3, _e22);
            const float3 _e26 = shadecast_let_through(hit.header, _e24, _e25);
            uint _e27 = left;
            const uint _e28 = shadecast_lowest_ray(_e27);
            uint _e29 = left;
            uint taken = (_e12 ? _e29 : _e28);
            bool stops = all((_e26 == (0.0).xxx));
            uint _e35 = stopped;
            stopped = (_e35 | (stops ? taken : 0u));
            bool _e40 = SHADECAST_HAS_GLASS;
            [branch] if ((_e40 & !(stops))) {
                uint4 _e45 = tally.first_tints;
                const uint4 _e46 = shadecast_tinted(_e45, taken, _e26);
                tally.first_tints = _e46;
                uint4 _e49 = tally.last_tints;
                const uint4 _e52 = shadecast_tinted(_e49, (taken >> 4u), _e26);
                tally.last_tints = _e52;
            }
            uint _e53 = left;
            left = (_e53 & ~(taken));
        }
    }
    uint _e56 = stopped;
    uint4 _e59 = tally.first_tints;
    uint4 _e64 = tally.last_tints;
    const uint _e68 = shadecast_rays_where((_e59 == (0u).xxxx), (_e64 == (0u).xxxx));
    bool _e70 = SHADECAST_HAS_GLASS;
    return (_e56 | (_e70 ? _e68 : 0u));
}

void shadecast_stop(ShadecastRay ray_2, ShadecastHit hit_1, ShadecastFacet facet_1, uint rays_2, inout ShadecastTally tally_1)
{
    bool is_doubted = false;
    ShadecastDoubt doubt = (ShadecastDoubt)0;
    const bool _e11 = shadecast_is_grazed(ray_2.may_be_smooth, dot(ray_2.normal, ray_2.direction));
    [branch] if (_e11) {
        ShadecastDoubt _e13 = tally_1.doubt;
        doubt = _e13;
        uint _e16 = tally_1.open;
        const bool _e18 = shadecast_doubts(ray_2, hit_1, facet_1, (rays_2 & _e16), doubt);
        is_doubted = _e18;
        ShadecastDoubt _e20 = doubt;
        tally_1.doubt = _e20;
    }
    uint _e22 = tally_1.open;
    bool _e24 = is_doubted;
    tally_1.open = (_e22 & ~((_e24 ? 0u : rays_2)));
    return;
}

float3 shadecast_sum_of_four(uint4 tints_2, uint rays_3)
{
    const bool4 _e2 = shadecast_has_rays(rays_3);
    float4 shares = float4(_e2);
    const float4 _e5 = shadecast_channel(tints_2, 0u);
    const float4 _e8 = shadecast_channel(tints_2, 10u);
    const float4 _e11 = shadecast_channel(tints_2, 20u);
    float3 colored = float3(dot(shares, _e5), dot(shares, _e8), dot(shares, _e11));
    const float _e14 = shadecast_sum(shares);
    bool _e20 = SHADECAST_HAS_GLASS;
    return (_e20 ? (colored / (1023.0).xxx) : (_e14).xxx);
}

float3 shadecast_light_of(ShadecastTally tally_2, uint rays_4)
{
    const float3 _e5 = shadecast_sum_of_four(tally_2.first_tints, (tally_2.open & rays_4));
    const float3 _e11 = shadecast_sum_of_four(tally_2.last_tints, ((tally_2.open & rays_4) >> 4u));
    return (_e5 + _e11);
}
