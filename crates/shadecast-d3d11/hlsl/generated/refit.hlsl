// Generated from shadecast's `passes/refit.wgsl` by `cargo xtask shaders`. Do not edit.

struct Blas {
    uint address;
    uint boxes;
    int _pad2_0;
    int _pad2_1;
    ShadecastGrid grid;
};

Blas shadecast_ConstructBlas(uint arg0, uint arg1, ShadecastGrid arg2) {
    Blas ret = (Blas)0;
    ret.address = arg0;
    ret.boxes = arg1;
    ret.grid = arg2;
    return ret;
}

static const uint NO_WING = 4294967295u;

float3 named_vertex(uint vertices_, uint address)
{
    const uint _e3 = input_word(address);
    const float3 _e6 = output_vector((vertices_ + (3u * _e3)));
    return _e6;
}

float2 leaving_direction(EdgeAxes axes, float3 to_wing)
{
    float2 shares = float2((dot(to_wing, axes.first) / dot(axes.first, axes.first)), (dot(to_wing, axes.second) / dot(axes.second, axes.second)));
    return (shares / (max((abs(shares.x) + abs(shares.y)), 1e-30)).xx);
}

uint pack_direction(float2 direction)
{
    return (shadecast_naga_f2u32((((direction.x * 8191.0) + 8191.0) + 0.5)) | ((direction.y < 0.0) ? 16384u : 0u));
}

uint describe_edge(float3 span, float3 to_left, float3 to_right)
{
    bool avoids_z = (abs(span.x) > abs(span.z));
    const EdgeAxes _e8 = edge_axes(span, avoids_z);
    const float2 _e9 = leaving_direction(_e8, to_left);
    const float2 _e10 = leaving_direction(_e8, to_right);
    float2 left = (all((_e9 == (0.0).xx)) ? _e10 : _e9);
    float2 right = (all((_e10 == (0.0).xx)) ? _e9 : _e10);
    bool is_edge = (any((span != (0.0).xxx)) & (dot((left + right), (left + right)) > 1e-8));
    uint flags = (SHADECAST_IS_EDGE | (avoids_z ? SHADECAST_AXES_AVOID_Z : 0u));
    const uint _e37 = pack_direction(left);
    const uint _e39 = pack_direction(right);
    return (is_edge ? ((flags | _e37) | (_e39 << 15u)) : 0u);
}

Blas read_blas(uint job)
{
    const uint _e3 = work_word((job + JOB_BLAS));
    const uint _e6 = work_word((job + JOB_BOXES));
    const uint _e9 = work_word((job + JOB_GRID));
    const ShadecastGrid _e10 = shadecast_grid(_e9);
    const Blas blas_1 = shadecast_ConstructBlas(_e3, _e6, _e10);
    return blas_1;
}

void set_node(Blas blas, uint record, float3 low_1, float3 high_1)
{
    const uint _e8 = input_word((record + 2u));
    uint kept = (blas.boxes + (6u * _e8));
    set_output_vector(kept, low_1);
    set_output_vector((kept + 3u), high_1);
    const float3 _e14 = shadecast_grid_steps(blas.grid, low_1);
    const float3 _e16 = shadecast_grid_steps(blas.grid, high_1);
    int3 centre = shadecast_naga_f2i32(clamp((0.5 * (_e14 + _e16)), (-2097151.0).xxx, (2097151.0).xxx));
    float3 half_size = ((max((_e16 - float3(centre)), (float3(centre) - _e14)) * 1.00001) + (1.0).xxx);
    uint3 sizes = ((asuint(half_size) - (1065091073u).xxx) >> (18u).xxx);
    const uint _e45 = input_word((record + 1u));
    uint link = (_e45 | (any((sizes > (1023u).xxx)) ? SHADECAST_UNBOUNDED : 0u));
    const uint _e55 = input_word(record);
    set_geometry_texel((blas.address + _e55), uint4(((asuint(centre) << (10u).xxx) | (sizes & (1023u).xxx)), link));
    return;
}

[numthreads(64, 1, 1)]
void fit_edges(uint3 workgroup : SV_GroupID, uint lane : SV_GroupIndex)
{
    uint item = (uint)0;
    uint description = (uint)0;
    const Span _e3 = read_span(workgroup.x);
    const uint _e7 = work_word((_e3.job + JOB_VERTICES));
    const uint _e11 = work_word((_e3.job + JOB_POINTS));
    const uint _e15 = work_word((_e3.job + JOB_FIRST_EDGE));
    item = (_e3.first + lane);
    bool loop_init_11 = true;
    [loop] while(true) {
        [branch] if (!loop_init_11) {
            uint _e53 = item;
            item = (_e53 + WORKGROUP_SIZE);
        }
        loop_init_11 = false;
        uint _e19 = item;
        [branch] if ((_e19 < _e3.end)) {
        } else {
            break;
        }
        {
            uint _e23 = item;
            uint record_1 = (_e11 + (3u * _e23));
            const float3 _e26 = named_vertex(_e7, record_1);
            const uint _e29 = input_word((record_1 + 1u));
            description = 0u;
            [branch] if ((_e29 != NO_WING)) {
                const float3 _e37 = output_vector((_e7 + (3u * _e29)));
                float3 to_left_1 = (_e37 - _e26);
                const float3 _e41 = named_vertex(_e7, (record_1 + 3u));
                const float3 _e45 = named_vertex(_e7, (record_1 + 2u));
                const uint _e47 = describe_edge((_e41 - _e26), to_left_1, (_e45 - _e26));
                description = _e47;
            }
            uint _e48 = item;
            uint _e51 = description;
            set_geometry_texel((_e15 + _e48), uint4(asuint(_e26), _e51));
        }
    }
    return;
}

[numthreads(64, 1, 1)]
void fit_leaves(uint3 workgroup_1 : SV_GroupID, uint lane_1 : SV_GroupIndex)
{
    uint item_1 = (uint)0;
    uint texel = (uint)0;
    const Span _e3 = read_span(workgroup_1.x);
    const uint _e7 = work_word((_e3.job + JOB_VERTICES));
    const uint _e11 = work_word((_e3.job + JOB_LEAVES));
    const uint _e15 = work_word((_e3.job + JOB_WORDS_IN_A_LEAF));
    const Blas _e17 = read_blas(_e3.job);
    item_1 = (_e3.first + lane_1);
    bool loop_init_12 = true;
    [loop] while(true) {
        [branch] if (!loop_init_12) {
            uint _e87 = item_1;
            item_1 = (_e87 + WORKGROUP_SIZE);
        }
        loop_init_12 = false;
        uint _e21 = item_1;
        [branch] if ((_e21 < _e3.end)) {
        } else {
            break;
        }
        {
            uint _e24 = item_1;
            uint record_2 = (_e11 + (_e15 * _e24));
            const float3 _e29 = named_vertex(_e7, (record_2 + 3u));
            const float3 _e32 = named_vertex(_e7, (record_2 + 4u));
            const float3 _e35 = named_vertex(_e7, (record_2 + 5u));
            const float3 _e38 = named_vertex(_e7, (record_2 + 6u));
            set_node(_e17, record_2, min(min(_e29, _e32), min(_e35, _e38)), max(max(_e29, _e32), max(_e35, _e38)));
            const uint _e46 = input_word(record_2);
            const uint _e50 = input_word((record_2 + 1u));
            uint address_1 = ((_e17.address + _e46) + (_e50 & SHADECAST_ADDRESS));
            set_geometry_texel(address_1, asuint(float4(_e29, _e38.x)));
            set_geometry_texel((address_1 + 1u), asuint(float4(_e32, _e38.y)));
            set_geometry_texel((address_1 + 2u), asuint(float4(_e35, _e38.z)));
            texel = 3u;
            bool loop_init_13 = true;
            [loop] while(true) {
                [branch] if (!loop_init_13) {
                    uint _e85 = texel;
                    texel = (_e85 + 1u);
                }
                loop_init_13 = false;
                uint _e70 = texel;
                [branch] if ((((4u * _e70) - 5u) < _e15)) {
                } else {
                    break;
                }
                {
                    uint _e75 = texel;
                    uint _e78 = texel;
                    const uint4 _e83 = input_texel(((record_2 + (4u * _e78)) - 5u));
                    set_geometry_texel((address_1 + _e75), _e83);
                }
            }
        }
    }
    return;
}

[numthreads(64, 1, 1)]
void fit_nodes(uint3 workgroup_2 : SV_GroupID, uint lane_2 : SV_GroupIndex)
{
    uint item_2 = (uint)0;
    float3 low = (float3)0;
    float3 high = (float3)0;
    uint child = (uint)0;
    const Span _e3 = read_span(workgroup_2.x);
    const uint _e7 = work_word((_e3.job + JOB_NODES));
    const Blas _e9 = read_blas(_e3.job);
    item_2 = (_e3.first + lane_2);
    bool loop_init_14 = true;
    [loop] while(true) {
        [branch] if (!loop_init_14) {
            uint _e59 = item_2;
            item_2 = (_e59 + WORKGROUP_SIZE);
        }
        loop_init_14 = false;
        uint _e13 = item_2;
        [branch] if ((_e13 < _e3.end)) {
        } else {
            break;
        }
        {
            uint _e17 = item_2;
            uint record_3 = (_e7 + (5u * _e17));
            const uint _e24 = input_word((record_3 + 3u));
            uint first = (_e9.boxes + (6u * _e24));
            const uint _e30 = input_word((record_3 + 4u));
            uint end = (first + (6u * _e30));
            const float3 _e33 = output_vector(first);
            low = _e33;
            const float3 _e37 = output_vector((first + 3u));
            high = _e37;
            child = (first + 6u);
            bool loop_init_15 = true;
            [loop] while(true) {
                [branch] if (!loop_init_15) {
                    uint _e54 = child;
                    child = (_e54 + 6u);
                }
                loop_init_15 = false;
                uint _e42 = child;
                [branch] if ((_e42 < end)) {
                } else {
                    break;
                }
                {
                    float3 _e44 = low;
                    uint _e45 = child;
                    const float3 _e46 = output_vector(_e45);
                    low = min(_e44, _e46);
                    float3 _e48 = high;
                    uint _e49 = child;
                    const float3 _e52 = output_vector((_e49 + 3u));
                    high = max(_e48, _e52);
                }
            }
            float3 _e57 = low;
            float3 _e58 = high;
            set_node(_e9, record_3, _e57, _e58);
        }
    }
    return;
}
