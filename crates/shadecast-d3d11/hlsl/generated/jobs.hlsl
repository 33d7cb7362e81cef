// Generated from shadecast's `passes/jobs.wgsl` by `cargo xtask shaders`. Do not edit.

struct Span {
    uint job;
    uint first;
    uint end;
};

Span shadecast_ConstructSpan(uint arg0, uint arg1, uint arg2) {
    Span ret = (Span)0;
    ret.job = arg0;
    ret.first = arg1;
    ret.end = arg2;
    return ret;
}

static const uint WORKGROUP_SIZE = 64u;

Span read_span(uint workgroup)
{
    const uint _e1 = first_span();
    uint address_6 = (_e1 + (3u * workgroup));
    const uint _e5 = work_word(address_6);
    const uint _e8 = work_word((address_6 + 1u));
    const uint _e11 = work_word((address_6 + 2u));
    const Span span = shadecast_ConstructSpan(_e5, _e8, _e11);
    return span;
}

float work_float(uint address)
{
    const uint _e1 = work_word(address);
    return asfloat(_e1);
}

float3 work_vector(uint address_1)
{
    const float _e1 = work_float(address_1);
    const float _e4 = work_float((address_1 + 1u));
    const float _e7 = work_float((address_1 + 2u));
    return float3(_e1, _e4, _e7);
}

float3 input_vector(uint address_2)
{
    const uint _e1 = input_word(address_2);
    const uint _e4 = input_word((address_2 + 1u));
    const uint _e7 = input_word((address_2 + 2u));
    return asfloat(uint3(_e1, _e4, _e7));
}

uint4 input_texel(uint address_3)
{
    const uint _e1 = input_word(address_3);
    const uint _e4 = input_word((address_3 + 1u));
    const uint _e7 = input_word((address_3 + 2u));
    const uint _e10 = input_word((address_3 + 3u));
    return uint4(_e1, _e4, _e7, _e10);
}

float3 output_vector(uint address_4)
{
    const uint _e1 = output_word(address_4);
    const uint _e4 = output_word((address_4 + 1u));
    const uint _e7 = output_word((address_4 + 2u));
    return asfloat(uint3(_e1, _e4, _e7));
}

void set_output_vector(uint address_5, float3 value)
{
    set_output_word(address_5, asuint(value.x));
    set_output_word((address_5 + 1u), asuint(value.y));
    set_output_word((address_5 + 2u), asuint(value.z));
    return;
}
