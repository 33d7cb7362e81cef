// Generated from shadecast's `rays/terminator.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastDoubt {
    uint sheet;
    uint details;
    bool has_entered;
    bool has_left;
};

ShadecastDoubt shadecast_ConstructShadecastDoubt(uint arg0, uint arg1, bool arg2, bool arg3) {
    ShadecastDoubt ret = (ShadecastDoubt)0;
    ret.sheet = arg0;
    ret.details = arg1;
    ret.has_entered = arg2;
    ret.has_left = arg3;
    return ret;
}

struct ShadecastEvidence {
    bool excuses;
    bool is_flat;
};

ShadecastEvidence shadecast_ConstructShadecastEvidence(bool arg0, bool arg1) {
    ShadecastEvidence ret = (ShadecastEvidence)0;
    ret.excuses = arg0;
    ret.is_flat = arg1;
    return ret;
}

static const float2 SHADECAST_FACETS_EXCUSED = float2(1.5, 3.0);

static const uint SHADECAST_EXIT_BITS = 8388352u;

static const uint SHADECAST_STRENGTH_BITS = 4278190080u;

uint shadecast_sheet(uint caster, float3 facet_normal, float3 normal)
{
    return ((2u * caster) + ((dot(facet_normal, normal) > 0.0) ? 3u : 2u));
}

float3 shadecast_outwards(ShadecastFacet facet, float3 normal_1)
{
    return (facet.normal * ((dot(facet.normal, normal_1) > 0.0) ? 1.0 : -1.0));
}

float shadecast_facet_length(ShadecastFacet facet_1)
{
    const float3 _e12 = shadecast_unit(cross((facet_1.corners[1] - facet_1.corners[0]), (facet_1.corners[2] - facet_1.corners[0])));
    const float3 _e18 = shadecast_unit(float3(-(_e12.y), _e12.x, 0.0));
    float3 across = mul(facet_1.corners, _e18);
    float3 along = transpose(facet_1.corners)[2];
    float area = abs((((across.y - across.x) * (along.z - along.x)) - ((across.z - across.x) * (along.y - along.x))));
    return (area / max((max(max(across.x, across.y), across.z) - min(min(across.x, across.y), across.z)), 1e-30));
}

uint shadecast_pack_exit(float3 normal_2)
{
    uint3 fields = (shadecast_naga_f2u32(((normal_2 * 15.0) + (16.5).xxx)) << uint3(8u, 13u, 18u));
    return ((fields.x | fields.y) | fields.z);
}

bool shadecast_doubts(ShadecastRay ray, ShadecastHit hit, ShadecastFacet facet_2, uint rays, inout ShadecastDoubt doubt)
{
    const uint _e8 = shadecast_sheet(hit.caster, facet_2.normal, ray.normal);
    const float3 _e10 = shadecast_outwards(facet_2, ray.normal);
    const float _e11 = shadecast_hit_distance(ray, facet_2);
    const float _e12 = shadecast_facet_length(facet_2);
    float facets = (_e11 / max(_e12, 1e-30));
    float by_distance = smoothstep(1.5, 3.0, facets);
    float strength = max(by_distance, smoothstep(0.35, 0.5, abs(dot(ray.normal, ray.direction))));
    uint _e28 = doubt.sheet;
    uint _e32 = doubt.sheet;
    bool is_on_one_sheet = ((_e28 == 0u) | (_e32 == _e8));
    bool is_facet = ((dot(_e10, ray.normal) > 0.35) & (strength < 1.0));
    bool enters = (dot(_e10, ray.direction) < 0.0);
    bool _e47 = doubt.has_entered;
    doubt.has_entered = (_e47 | (is_facet & enters));
    bool _e51 = doubt.has_left;
    doubt.has_left = (_e51 | (is_facet & !(enters)));
    bool is_doubted = (((rays != 0u) & is_on_one_sheet) & is_facet);
    [branch] if (is_doubted) {
        uint before = doubt.details;
        const uint _e61 = shadecast_pack_exit(_e10);
        uint exit = (enters ? (before & SHADECAST_EXIT_BITS) : _e61);
        uint strongest = max((before & SHADECAST_STRENGTH_BITS), (shadecast_naga_f2u32((strength * 255.0)) << 24u));
        doubt.sheet = _e8;
        doubt.details = ((((before & SHADECAST_ALL_RAYS) | rays) | exit) | strongest);
    }
    return is_doubted;
}

float shadecast_excused_share(ShadecastDoubt doubt_1, ShadecastEvidence evidence)
{
    return (((evidence.excuses & !(evidence.is_flat)) & doubt_1.has_left) ? (1.0 - (float((doubt_1.details >> 24u)) / 255.0)) : 0.0);
}

float shadecast_sight_reach(ShadecastRay ray_1)
{
    const float _e1 = shadecast_pixel_size_at(ray_1);
    return (8.0 * _e1);
}

ShadecastRay shadecast_sight_ray(ShadecastRay ray_2)
{
    ShadecastRay sight = (ShadecastRay)0;
    const float3 _e1 = shadecast_to_viewer(ray_2);
    const float _e2 = shadecast_sight_reach(ray_2);
    sight = ray_2;
    float3 _e5 = sight.origin;
    sight.origin = (_e5 + (_e1 * _e2));
    sight.direction = -(_e1);
    sight.t_max = (2.0 * _e2);
    sight.convergence = 0.0;
    sight.is_packet = (_e2 > 0.0);
    const ShadecastFootprint _e20 = shadecast_footprint(ray_2.origin, _e1);
    const uint3 _e21 = shadecast_pack_footprint(_e20);
    sight.footprint = _e21;
    ShadecastRay _e22 = sight;
    const ShadecastRay shadecastray_1 = _e22;
    return shadecastray_1;
}

uint shadecast_caster_of(uint sheet)
{
    return (shadecast_naga_div(sheet, 2u) - 1u);
}

float3 shadecast_exit_of(ShadecastDoubt doubt_2)
{
    return ((float3((((doubt_2.details).xxx >> uint3(8u, 13u, 18u)) & (31u).xxx)) - (16.0).xxx) / (15.0).xxx);
}

ShadecastEvidence shadecast_with_own_facet(ShadecastEvidence evidence_1, ShadecastRay ray_3, ShadecastDoubt doubt_3, ShadecastHit hit_1)
{
    const ShadecastFacet _e4 = shadecast_facet(ray_3, hit_1);
    const float3 _e6 = shadecast_outwards(_e4, ray_3.normal);
    const float3 _e11 = shadecast_to_viewer(ray_3);
    const float _e13 = shadecast_sight_reach(ray_3);
    float height = ((_e4.above * dot(_e4.normal, _e6)) - (dot(_e6, _e11) * _e13));
    const float _e20 = shadecast_pixel_size_at(ray_3);
    float may_be_off = (((ray_3.is_packet ? 0.7 : 0.125) * _e20) + _e4.rounding);
    const uint _e27 = shadecast_sheet(hit_1.caster, _e4.normal, ray_3.normal);
    const float _e32 = shadecast_mesh_tolerance(hit_1.header);
    bool is_own = ((_e27 == doubt_3.sheet) & (abs(height) <= (may_be_off + _e32)));
    const float3 _e41 = shadecast_exit_of(doubt_3);
    bool bends_gently = (((doubt_3.details & SHADECAST_EXIT_BITS) == 0u) | (dot(_e6, _e41) > 0.2));
    const ShadecastFootprint _e47 = shadecast_unpack_footprint(ray_3.footprint);
    float3 heights = float3(dot(_e6, _e47.across), dot(_e6, _e47.down), (height + _e4.rounding));
    const uint _e59 = shadecast_rays_under(heights);
    bool started_inside = (ray_3.is_packet & (((doubt_3.details & SHADECAST_ALL_RAYS) & ~(_e59)) == 0u));
    bool went_inside = ((doubt_3.has_entered | started_inside) | (dot(_e6, ray_3.direction) < 0.0));
    const float _e79 = shadecast_pixel_size_at(ray_3);
    float normal_error = (0.002 + ((2.3841858e-7 * dot(abs(ray_3.origin), (1.0).xxx)) / _e79));
    bool is_flat = (ray_3.is_given & (distance(_e6, ray_3.normal) < normal_error));
    const ShadecastEvidence shadecastevidence = shadecast_ConstructShadecastEvidence((evidence_1.excuses | ((is_own & bends_gently) & went_inside)), (evidence_1.is_flat | is_flat));
    return shadecastevidence;
}
