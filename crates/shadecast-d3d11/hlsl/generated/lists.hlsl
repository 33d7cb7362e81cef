// Generated from shadecast's `screen/lists.wgsl` by `cargo xtask shaders`. Do not edit.

struct Listed {
    uint light;
    ShadecastField field;
    bool is_last;
    bool has_changed;
};

Listed shadecast_ConstructListed(uint arg0, ShadecastField arg1, bool arg2, bool arg3) {
    Listed ret = (Listed)0;
    ret.light = arg0;
    ret.field = arg1;
    ret.is_last = arg2;
    ret.has_changed = arg3;
    return ret;
}

struct Task {
    bool exists;
    int _pad1_0;
    Site site;
    Listed listed;
};

Task shadecast_ConstructTask(bool arg0, Site arg1, Listed arg2) {
    Task ret = (Task)0;
    ret.exists = arg0;
    ret.site = arg1;
    ret.listed = arg2;
    return ret;
}

static const uint HAS_CHANGED = 1073741824u;

static const uint HAS_NEXT = 2147483648u;

uint long_task_address(uint index)
{
    const ScreenBatch _e1 = screen_batch();
    const ScreenBatch _e3 = screen_batch();
    return (((_e1.ray_list + (_e3.tile_count * TILE_PIXELS)) - 1u) - index);
}

Listed unpack_listed(uint item)
{
    const ShadecastField _e5 = shadecast_field(item);
    const Listed listed_2 = shadecast_ConstructListed(((item & 1073741823u) >> 10u), _e5, (item < HAS_NEXT), ((item & HAS_CHANGED) != 0u));
    return listed_2;
}

uint list_of(uint thread)
{
    const ScreenBatch _e1 = screen_batch();
    const ScreenBatch _e5 = screen_batch();
    return (_e1.light_lists + (shadecast_naga_div(thread, TILE_PIXELS) * _e5.list_stride));
}

Listed listed_light(uint thread_1, uint index_1)
{
    const uint _e2 = list_of(thread_1);
    const uint _e4 = screen_word((_e2 + index_1));
    const Listed _e5 = unpack_listed(_e4);
    const Listed listed_3 = _e5;
    return listed_3;
}

Task task_at(uint index_2, bool is_area)
{
    uint address = (uint)0;
    const uint _e3 = screen_word(RAYS_TO_CAST);
    uint held = min(index_2, (_e3 - 1u));
    const ScreenBatch _e7 = screen_batch();
    address = (_e7.ray_list + held);
    [branch] if (is_area) {
        const uint _e12 = screen_word(SHORT_TASKS);
        uint _e13 = address;
        const uint _e15 = long_task_address((held - _e12));
        address = ((held >= _e12) ? _e15 : _e13);
    }
    uint _e18 = address;
    const uint _e19 = screen_word(_e18);
    const Site _e23 = site_of((_e19 >> 5u));
    const Listed _e28 = listed_light((_e19 >> 5u), (_e19 & 31u));
    const Task task = shadecast_ConstructTask((index_2 < _e3), _e23, _e28);
    return task;
}

uint pack_color(float3 light, float rounding)
{
    uint3 bytes = (min(shadecast_naga_f2u32(((light * 255.0) + (rounding).xxx)), (255u).xxx) << uint3(0u, 8u, 16u));
    return ((bytes.x | bytes.y) | bytes.z);
}

uint pack_field(ShadecastField field, float3 light_1)
{
    const float _e2 = shadecast_mean(light_1);
    const float _e3 = shadecast_full_light(field);
    uint share = shadecast_naga_f2u32(((_e2 * _e3) + 0.5));
    const uint _e9 = pack_color(light_1, 0.5);
    return (((field.bits == 24u) ? _e9 : share) << field.shift);
}

float4 place_of(Listed listed)
{
    const uint4 _e4 = shadecast_visibility_texel((2u * listed.light));
    return asfloat(_e4);
}

uint with_field(uint word, ShadecastField field_1, float visibility)
{
    const uint _e3 = shadecast_field_bits(field_1);
    const uint _e7 = pack_field(field_1, (visibility).xxx);
    return ((word & ~(_e3)) | _e7);
}

uint listed_thread(uint id)
{
    const ScreenBatch _e1 = screen_batch();
    const uint _e8 = screen_word((_e1.tile_list + (2u * shadecast_naga_div(id, TILE_PIXELS))));
    return (_e8 + shadecast_naga_mod(id, TILE_PIXELS));
}

uint listed_word(uint id_1)
{
    const ScreenBatch _e1 = screen_batch();
    const uint _e10 = screen_word(((_e1.tile_list + (2u * shadecast_naga_div(id_1, TILE_PIXELS))) + 1u));
    return _e10;
}

void list_rays(uint thread_2, uint index_3, bool4 pixels)
{
    uint4 counts = uint4(pixels);
    uint item_1 = ((thread_2 << 5u) | index_3);
    [branch] if (any(pixels)) {
        const ScreenBatch _e8 = screen_batch();
        const uint _e18 = add_to_screen_word(RAYS_LISTED, (((counts.x + counts.y) + counts.z) + counts.w));
        uint first = (_e8.ray_list + _e18);
        [branch] if (pixels.x) {
            set_screen_word(first, item_1);
        }
        [branch] if (pixels.y) {
            set_screen_word((first + counts.x), (item_1 + 32u));
        }
        [branch] if (pixels.z) {
            set_screen_word(((first + counts.x) + counts.y), (item_1 + 64u));
        }
        [branch] if (pixels.w) {
            set_screen_word((((first + counts.x) + counts.y) + counts.z), (item_1 + 96u));
            return;
        } else {
            return;
        }
    } else {
        return;
    }
}

uint4 area_texel(uint index_4)
{
    uint _e4 = shadecast_globals.screen_lights;
    const uint4 _e7 = shadecast_visibility_texel(((3u * _e4) + index_4));
    return _e7;
}

float radius_of(Listed listed_1)
{
    const uint4 _e2 = shadecast_screen_record(listed_1.light);
    const float _e3 = shadecast_record_radius(_e2);
    return _e3;
}

void list_long_task(uint thread_3)
{
    const uint _e3 = add_to_screen_word(LONG_TASKS_LISTED, 1u);
    const uint _e4 = long_task_address(_e3);
    set_screen_word(_e4, (thread_3 << 5u));
    return;
}

void list_ray(uint thread_4, uint index_5)
{
    const ScreenBatch _e2 = screen_batch();
    const uint _e6 = add_to_screen_word(RAYS_LISTED, 1u);
    set_screen_word((_e2.ray_list + _e6), ((thread_4 << 5u) | index_5));
    return;
}

void list_tile(uint thread_5, uint word_1)
{
    const uint _e4 = add_to_screen_word(TILES_LISTED, 1u);
    const ScreenBatch _e5 = screen_batch();
    set_screen_word((_e5.tile_list + (2u * _e4)), thread_5);
    const ScreenBatch _e10 = screen_batch();
    set_screen_word(((_e10.tile_list + (2u * _e4)) + 1u), word_1);
    [branch] if ((shadecast_naga_mod(_e4, BLOCK_PIXELS) == 0u)) {
        const uint _e23 = add_to_screen_word(BLOCK_WORKGROUPS, 1u);
        return;
    } else {
        return;
    }
}

[numthreads(1, 1, 1)]
void count_listed()
{
    const uint _e1 = screen_word(RAYS_LISTED);
    const uint _e3 = screen_word(LONG_TASKS_LISTED);
    uint count = (_e1 + _e3);
    set_screen_word(SHORT_TASKS, _e1);
    set_screen_word(LONG_TASKS_LISTED, 0u);
    set_screen_word(TILES_LISTED, 0u);
    set_screen_word(BLOCK_WORKGROUPS, 0u);
    set_screen_word(RAYS_LISTED, 0u);
    set_screen_word(RAYS_TO_CAST, count);
    set_screen_word(RAY_WORKGROUPS, shadecast_naga_div(((count + TILE_PIXELS) - 1u), TILE_PIXELS));
    const uint _e24 = screen_word(RAYS_CAST);
    uint _e28 = shadecast_globals.packets;
    const ScreenBatch _e33 = screen_batch();
    set_screen_word(RAYS_CAST, (_e24 + (count * ((_e33.area_rays != 0u) ? 1u : max((8u * _e28), 1u)))));
    return;
}
