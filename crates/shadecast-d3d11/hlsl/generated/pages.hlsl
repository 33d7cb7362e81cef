// Generated from shadecast's `screen/pages.wgsl` by `cargo xtask shaders`. Do not edit.

struct Slot {
    uint light;
    float radius;
    float top;
};

Slot shadecast_ConstructSlot(uint arg0, float arg1, float arg2) {
    Slot ret = (Slot)0;
    ret.light = arg0;
    ret.radius = arg1;
    ret.top = arg2;
    return ret;
}

struct Page {
    bool exists;
    uint address;
    uint tile;
    uint slot;
    bool has_changed;
};

Page shadecast_ConstructPage(bool arg0, uint arg1, uint arg2, uint arg3, bool arg4) {
    Page ret = (Page)0;
    ret.exists = arg0;
    ret.address = arg1;
    ret.tile = arg2;
    ret.slot = arg3;
    ret.has_changed = arg4;
    return ret;
}

static const uint TILE_BLOCKS = 16u;

static const uint SLOT_SHIFT = 20u;

static const uint HAS_CHANGED = 2147483648u;

static const uint ROW_WORKGROUPS = 256u;

static const uint TASKS = 256u;

static const uint TILE_PIXELS = 64u;

static const uint PENDING = 253u;

static const uint WORKGROUP_TILES = 4u;

bool is_soft(uint slot)
{
    const ScreenConstants _e1 = screen_constants();
    return (slot < _e1.soft_slots);
}

Slot slot_at(uint slot_1)
{
    const ScreenConstants _e1 = screen_constants();
    const uint4 _e8 = shadecast_table_texel(((_e1.slot_records + (2u * slot_1)) + 1u));
    const bool _e12 = is_soft(slot_1);
    const Slot slot_3 = shadecast_ConstructSlot(_e8.x, (_e12 ? asfloat(_e8.y) : 0.0), asfloat(_e8.z));
    return slot_3;
}

uint pack_color(float3 light, float rounding)
{
    uint3 bytes_1 = (min(shadecast_naga_f2u32(((light * 252.0) + (rounding).xxx)), (252u).xxx) << uint3(0u, 8u, 16u));
    return ((bytes_1.x | bytes_1.y) | bytes_1.z);
}

float4 place_of(uint slot_2)
{
    const ScreenConstants _e1 = screen_constants();
    const uint4 _e6 = shadecast_table_texel((_e1.slot_records + (2u * slot_2)));
    return asfloat(_e6);
}

uint pack_bytes(uint4 bytes)
{
    return (((bytes.x | (bytes.y << 8u)) | (bytes.z << 16u)) | (bytes.w << 24u));
}

uint grey_block(uint4 pixels)
{
    uint4 red = (pixels & (255u).xxxx);
    uint4 sum = ((red + ((pixels >> (8u).xxxx) & (255u).xxxx)) + ((pixels >> (16u).xxxx) & (255u).xxxx));
    bool _e25 = SHADECAST_HAS_GLASS;
    const uint _e28 = pack_bytes(((_e25).xxxx ? shadecast_naga_div((sum + (1u).xxxx), (3u).xxxx) : red));
    return _e28;
}

uint linked_block(uint pool, uint link, uint4 pixels_1)
{
    set_visibility_word((pool + (4u * link)), pixels_1.x);
    set_visibility_word(((pool + (4u * link)) + 1u), pixels_1.y);
    set_visibility_word(((pool + (4u * link)) + 2u), pixels_1.z);
    set_visibility_word(((pool + (4u * link)) + 3u), pixels_1.w);
    return (4278190080u | link);
}

uint whole_block(uint4 pixels_2, uint pages)
{
    uint block = (uint)0;
    const uint _e4 = add_to_counter(SHADECAST_LINK_COUNT, 1u);
    uint taken = (_e4 + 1u);
    const uint _e7 = grey_block(pixels_2);
    block = _e7;
    const ScreenConstants _e9 = screen_constants();
    [branch] if ((taken <= shadecast_naga_div((_e9.pool_words - (SHADECAST_PAGE_WORDS * pages)), 4u))) {
        const ScreenConstants _e17 = screen_constants();
        const ScreenConstants _e19 = screen_constants();
        const uint _e24 = linked_block(_e17.pool, (shadecast_naga_div(_e19.pool_words, 4u) - taken), pixels_2);
        block = _e24;
    }
    uint _e25 = block;
    return _e25;
}

uint most_pages()
{
    const ScreenConstants _e0 = screen_constants();
    return shadecast_naga_div(_e0.pool_words, SHADECAST_PAGE_WORDS);
}

uint page_count()
{
    const uint _e1 = shadecast_visibility_word(SHADECAST_PAGE_COUNT);
    const uint _e2 = most_pages();
    return min(_e1, _e2);
}

Page page_at(uint index, uint count)
{
    bool exists = (index < count);
    uint address = (exists ? (SHADECAST_PAGE_WORDS * index) : 0u);
    const ScreenConstants _e7 = screen_constants();
    const uint _e12 = shadecast_visibility_word(((_e7.pool + address) + TILE_BLOCKS));
    const Page page = shadecast_ConstructPage(exists, address, (_e12 & 1048575u), ((_e12 & 2147483647u) >> SLOT_SHIFT), (_e12 >= HAS_CHANGED));
    return page;
}

uint2 dispatch_size(uint count_1, uint each)
{
    uint workgroups = shadecast_naga_div(((count_1 + each) - 1u), each);
    uint rows = (shadecast_naga_div(workgroups, ROW_WORKGROUPS) + 1u);
    return uint2(shadecast_naga_div(((workgroups + rows) - 1u), rows), rows);
}

uint workgroup_number(uint3 id, uint count_2, uint each_1)
{
    const uint2 _e4 = dispatch_size(count_2, each_1);
    return ((id.y * _e4.x) + id.x);
}

uint4 shared_block(uint block_1)
{
    const uint _e3 = shared_word((4u * block_1));
    const uint _e8 = shared_word(((4u * block_1) + 1u));
    const uint _e13 = shared_word(((4u * block_1) + 2u));
    const uint _e18 = shared_word(((4u * block_1) + 3u));
    return uint4(_e3, _e8, _e13, _e18);
}

uint4 unpack_bytes(uint word)
{
    return (((word).xxxx >> uint4(0u, 8u, 16u, 24u)) & (255u).xxxx);
}

uint hard_slots(uint group)
{
    uint first = (group * SHADECAST_GROUP_SLOTS);
    const ScreenConstants _e5 = screen_constants();
    return (65535u & (65535u << min((max(_e5.soft_slots, first) - first), SHADECAST_GROUP_SLOTS)));
}

bool has_color(uint4 pixels_3)
{
    bool _e2 = SHADECAST_HAS_GLASS;
    return (_e2 & any((((pixels_3 ^ (pixels_3 >> (8u).xxxx)) & (65535u).xxxx) != (0u).xxxx)));
}

uint slot_of(uint group_1, uint bit)
{
    return ((group_1 * SHADECAST_GROUP_SLOTS) + countbits((bit - 1u)));
}
