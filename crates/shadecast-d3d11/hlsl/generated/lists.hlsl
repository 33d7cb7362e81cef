// Generated from shadecast's `screen/lists.wgsl` by `cargo xtask shaders`. Do not edit.

struct Listed {
    uint light;
    ShadecastField field;
    bool is_last;
};

Listed shadecast_ConstructListed(uint arg0, ShadecastField arg1, bool arg2) {
    Listed ret = (Listed)0;
    ret.light = arg0;
    ret.field = arg1;
    ret.is_last = arg2;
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

static const uint HAS_NEXT = 2147483648u;

uint listed_thread(uint id)
{
    const ScreenBatch _e1 = screen_batch();
    const uint _e8 = screen_word((_e1.tile_list + (2u * shadecast_naga_div(id, TILE_PIXELS))));
    return (_e8 + shadecast_naga_mod(id, TILE_PIXELS));
}

Listed unpack_listed(uint item)
{
    const ShadecastField _e5 = shadecast_field(item);
    const Listed listed = shadecast_ConstructListed(((item & 2147483647u) >> 10u), _e5, (item < HAS_NEXT));
    return listed;
}

uint list_of(uint thread)
{
    const ScreenBatch _e1 = screen_batch();
    const ScreenBatch _e5 = screen_batch();
    return (_e1.light_lists + (shadecast_naga_div(thread, TILE_PIXELS) * _e5.list_stride));
}

Listed listed_light(uint thread_1, uint index)
{
    const uint _e2 = list_of(thread_1);
    const uint _e4 = screen_word((_e2 + index));
    const Listed _e5 = unpack_listed(_e4);
    const Listed listed_1 = _e5;
    return listed_1;
}

void list_ray(uint thread_2, uint index_1)
{
    const ScreenBatch _e2 = screen_batch();
    const uint _e6 = add_to_screen_word(RAYS_LISTED, 1u);
    set_screen_word((_e2.ray_list + _e6), ((thread_2 << 5u) | index_1));
    return;
}

Task task_at(uint index_2)
{
    const uint _e2 = screen_word(RAYS_TO_CAST);
    const ScreenBatch _e3 = screen_batch();
    const uint _e9 = screen_word((_e3.ray_list + min(index_2, (_e2 - 1u))));
    const Site _e13 = site_of((_e9 >> 5u));
    const Listed _e18 = listed_light((_e9 >> 5u), (_e9 & 31u));
    const Task task = shadecast_ConstructTask((index_2 < _e2), _e13, _e18);
    return task;
}

uint pack_field(ShadecastField field, float3 light)
{
    const float _e2 = shadecast_mean(light);
    uint share = shadecast_naga_f2u32(((_e2 * ((field.bits == 1u) ? 1.0 : 255.0)) + 0.5));
    uint3 bytes = (shadecast_naga_f2u32(((light * 255.0) + (0.5).xxx)) << uint3(0u, 8u, 16u));
    return (((field.bits == 24u) ? ((bytes.x | bytes.y) | bytes.z) : share) << field.shift);
}

uint with_field(uint word, ShadecastField field_1, float visibility)
{
    const uint _e3 = shadecast_field_mask(field_1);
    const uint _e7 = pack_field(field_1, (visibility).xxx);
    return ((word & ~(_e3)) | _e7);
}

[numthreads(1, 1, 1)]
void count_listed()
{
    const uint _e1 = screen_word(RAYS_LISTED);
    set_screen_word(TILES_LISTED, 0u);
    set_screen_word(RAYS_LISTED, 0u);
    set_screen_word(RAYS_TO_CAST, _e1);
    set_screen_word(RAY_WORKGROUPS, shadecast_naga_div(((_e1 + TILE_PIXELS) - 1u), TILE_PIXELS));
    const uint _e16 = screen_word(RAYS_CAST);
    const ScreenBatch _e17 = screen_batch();
    set_screen_word(RAYS_CAST, (_e16 + (_e1 * max(_e17.edge_rays, 1u))));
    return;
}
