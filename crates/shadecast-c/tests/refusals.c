// Bad calls get a code and a cause, and change nothing.

#include "host.h"

#include <math.h>

// A test of the header's generator checks that no function or argument is missing from the lists of these.
#define IS_NULL(name, call) REFUSED(E_POINTER, "`" name "` is null", call)
#define IS_STALE(name, call) REFUSED(E_HANDLE, name, call)
#define IS_INVALID(cause, call) REFUSED(E_INVALIDARG, cause, call)
#define IS_UNTIMELY(cause, call) REFUSED(DXGI_ERROR_INVALID_CALL, cause, call)

typedef struct Handles {
    ShadecastShadows *shadows;
    ShadecastPreparedMesh *prepared;
    ShadecastMask mask;
    ShadecastMesh mesh;
    ShadecastCaster caster;
    ShadecastLight light;
} Handles;

static ShadecastMaskDesc solid_mask(void) {
    BLANK(ShadecastMaskDesc, desc);
    desc.width = desc.height = 1;
    desc.texels = "\xFF";
    desc.format = DXGI_FORMAT_A8_UNORM;
    return desc;
}

static Handles add_one_of_each(Host *host) {
    const ShadecastMaskDesc image = solid_mask();
    const ShadecastMeshDesc square = square_desc();
    const ShadecastLightDesc sun = sun_desc();
    Handles handles;
    handles.shadows = host->shadows;
    handles.caster = add_overhead(host, &square, &handles.mesh);
    OK(shadecast_create_prepared_mesh(&square, &handles.prepared));
    OK(shadecast_add_mask(host->shadows, &image, &handles.mask));
    OK(shadecast_add_light(host->shadows, &sun, &handles.light));
    return handles;
}

static void never_called(void *user, const ShadecastHostDraw *draw) {
    CHECK(!user && !draw);
}

// In each call one argument is bad. Most of the others would change the picture.
static void spoil_each_argument(Host *host, const Handles *live, const Handles *stale,
                                ID3D11ShaderResourceView *depth) {
    const float place[18] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -3, 2, 0, 1}, *low = SQUARE[0], *high = SQUARE[2];
    const ShadecastMaskDesc image = solid_mask();
    const ShadecastMeshDesc square = square_desc();
    ShadecastLightDesc sun = sun_desc();
    Gpu *gpu = host->gpu;
    ID3D11DeviceContext *context = gpu->context;
    ID3D11Buffer *buffer = gpu->square;
    ShadecastShadows *shadows = live->shadows, *created = NULL;
    ShadecastPreparedMesh *prepared = live->prepared, *new_prepared = NULL;
    ShadecastMask mask = live->mask, new_mask = {0};
    ShadecastMesh mesh = live->mesh, new_mesh = {0};
    ShadecastCaster caster = live->caster, new_caster = {0};
    ShadecastLight light = host->light, new_light = {0};
    BLANK(ShadecastShaderInfo, shaders);
    BLANK(ShadecastInfo, info);
    BLANK(ShadecastStats, stats);
    BLANK(ShadecastNotice, notice);
    const char *text = NULL;
    BOOL flag = 7;
    uint32_t count = 7;
    uint64_t key = 7;
    sun.direction[0] = -1;

    IS_NULL("device", shadecast_create(NULL, "", &created));
    IS_NULL("settings", shadecast_create(gpu->device, NULL, &created));
    IS_NULL("shadows", shadecast_create(gpu->device, "", NULL));
    IS_NULL("shadows", shadecast_destroy(NULL));
    IS_STALE("shadows", shadecast_destroy(stale->shadows));
    IS_NULL("shadows", shadecast_rebuild(NULL, gpu->device));
    IS_STALE("shadows", shadecast_rebuild(stale->shadows, gpu->device));
    IS_NULL("device", shadecast_rebuild(shadows, NULL));
    IS_NULL("info", shadecast_enum_settings(0, NULL));
    IS_NULL("shadows", shadecast_set_setting(NULL, "filter", "pcf"));
    IS_STALE("shadows", shadecast_set_setting(stale->shadows, "filter", "pcf"));
    IS_NULL("name", shadecast_set_setting(shadows, NULL, "pcf"));
    IS_NULL("value", shadecast_set_setting(shadows, "filter", NULL));
    IS_NULL("shadows", shadecast_get_setting(NULL, "filter", &text));
    IS_STALE("shadows", shadecast_get_setting(stale->shadows, "filter", &text));
    IS_NULL("name", shadecast_get_setting(shadows, NULL, &text));
    IS_NULL("value", shadecast_get_setting(shadows, "filter", NULL));
    IS_NULL("shadows", shadecast_set_settings(NULL, ""));
    IS_STALE("shadows", shadecast_set_settings(stale->shadows, ""));
    IS_NULL("settings", shadecast_set_settings(shadows, NULL));
    IS_NULL("shadows", shadecast_get_settings(NULL, &text));
    IS_STALE("shadows", shadecast_get_settings(stale->shadows, &text));
    IS_NULL("settings", shadecast_get_settings(shadows, NULL));
    IS_NULL("shadows", shadecast_set_preset(NULL, "low"));
    IS_STALE("shadows", shadecast_set_preset(stale->shadows, "low"));
    IS_NULL("preset", shadecast_set_preset(shadows, NULL));
    IS_NULL("shadows", shadecast_govern(NULL, 1, 1));
    IS_STALE("shadows", shadecast_govern(stale->shadows, 1, 1));
    IS_NULL("shadows", shadecast_add_mask(NULL, &image, &new_mask));
    IS_STALE("shadows", shadecast_add_mask(stale->shadows, &image, &new_mask));
    IS_NULL("desc", shadecast_add_mask(shadows, NULL, &new_mask));
    IS_NULL("mask", shadecast_add_mask(shadows, &image, NULL));
    IS_NULL("shadows", shadecast_remove_mask(NULL, mask));
    IS_STALE("shadows", shadecast_remove_mask(stale->shadows, mask));
    IS_STALE("mask", shadecast_remove_mask(shadows, stale->mask));
    IS_NULL("shadows", shadecast_add_mesh(NULL, &square, &new_mesh));
    IS_STALE("shadows", shadecast_add_mesh(stale->shadows, &square, &new_mesh));
    IS_NULL("desc", shadecast_add_mesh(shadows, NULL, &new_mesh));
    IS_NULL("mesh", shadecast_add_mesh(shadows, &square, NULL));
    IS_NULL("desc", shadecast_create_prepared_mesh(NULL, &new_prepared));
    IS_NULL("prepared", shadecast_create_prepared_mesh(&square, NULL));
    IS_NULL("prepared", shadecast_destroy_prepared_mesh(NULL));
    IS_STALE("prepared", shadecast_destroy_prepared_mesh(stale->prepared));
    IS_NULL("shadows", shadecast_add_prepared_mesh(NULL, prepared, &new_mesh));
    IS_STALE("shadows", shadecast_add_prepared_mesh(stale->shadows, prepared, &new_mesh));
    IS_NULL("prepared", shadecast_add_prepared_mesh(shadows, NULL, &new_mesh));
    IS_STALE("prepared", shadecast_add_prepared_mesh(shadows, stale->prepared, &new_mesh));
    IS_NULL("mesh", shadecast_add_prepared_mesh(shadows, prepared, NULL));
    IS_NULL("shadows", shadecast_is_uploaded(NULL, mesh, &flag));
    IS_STALE("shadows", shadecast_is_uploaded(stale->shadows, mesh, &flag));
    IS_STALE("mesh", shadecast_is_uploaded(shadows, stale->mesh, &flag));
    IS_NULL("uploaded", shadecast_is_uploaded(shadows, mesh, NULL));
    IS_NULL("shadows", shadecast_finish_uploads(NULL));
    IS_STALE("shadows", shadecast_finish_uploads(stale->shadows));
    IS_NULL("shadows", shadecast_set_positions(NULL, mesh, place, 0, 6));
    IS_STALE("shadows", shadecast_set_positions(stale->shadows, mesh, place, 0, 6));
    IS_STALE("mesh", shadecast_set_positions(shadows, stale->mesh, place, 0, 6));
    IS_NULL("positions", shadecast_set_positions(shadows, mesh, NULL, 0, 6));
    IS_NULL("shadows", shadecast_set_vertex_buffer(NULL, mesh, buffer, 12, 0, low, high));
    IS_STALE("shadows", shadecast_set_vertex_buffer(stale->shadows, mesh, buffer, 12, 0, low, high));
    IS_STALE("mesh", shadecast_set_vertex_buffer(shadows, stale->mesh, buffer, 12, 0, low, high));
    IS_NULL("buffer", shadecast_set_vertex_buffer(shadows, mesh, NULL, 12, 0, low, high));
    IS_NULL("box_min", shadecast_set_vertex_buffer(shadows, mesh, buffer, 12, 0, NULL, high));
    IS_NULL("box_max", shadecast_set_vertex_buffer(shadows, mesh, buffer, 12, 0, low, NULL));
    IS_NULL("shadows", shadecast_add_host_mesh(NULL, low, high, &new_mesh));
    IS_STALE("shadows", shadecast_add_host_mesh(stale->shadows, low, high, &new_mesh));
    IS_NULL("box_min", shadecast_add_host_mesh(shadows, NULL, high, &new_mesh));
    IS_NULL("box_max", shadecast_add_host_mesh(shadows, low, NULL, &new_mesh));
    IS_NULL("mesh", shadecast_add_host_mesh(shadows, low, high, NULL));
    IS_NULL("shadows", shadecast_set_host_bounds(NULL, mesh, low, high));
    IS_STALE("shadows", shadecast_set_host_bounds(stale->shadows, mesh, low, high));
    IS_STALE("mesh", shadecast_set_host_bounds(shadows, stale->mesh, low, high));
    IS_NULL("box_min", shadecast_set_host_bounds(shadows, mesh, NULL, high));
    IS_NULL("box_max", shadecast_set_host_bounds(shadows, mesh, low, NULL));
    IS_NULL("shadows", shadecast_remove_mesh(NULL, mesh));
    IS_STALE("shadows", shadecast_remove_mesh(stale->shadows, mesh));
    IS_STALE("mesh", shadecast_remove_mesh(shadows, stale->mesh));
    IS_NULL("shadows", shadecast_add_caster(NULL, mesh, place, &new_caster));
    IS_STALE("shadows", shadecast_add_caster(stale->shadows, mesh, place, &new_caster));
    IS_STALE("mesh", shadecast_add_caster(shadows, stale->mesh, place, &new_caster));
    IS_NULL("world_from_mesh", shadecast_add_caster(shadows, mesh, NULL, &new_caster));
    IS_NULL("caster", shadecast_add_caster(shadows, mesh, place, NULL));
    IS_NULL("shadows", shadecast_set_transform(NULL, caster, place));
    IS_STALE("shadows", shadecast_set_transform(stale->shadows, caster, place));
    IS_STALE("caster", shadecast_set_transform(shadows, stale->caster, place));
    IS_NULL("world_from_mesh", shadecast_set_transform(shadows, caster, NULL));
    IS_NULL("shadows", shadecast_set_visible(NULL, caster, FALSE));
    IS_STALE("shadows", shadecast_set_visible(stale->shadows, caster, FALSE));
    IS_STALE("caster", shadecast_set_visible(shadows, stale->caster, FALSE));
    IS_NULL("shadows", shadecast_set_layers(NULL, caster, 0));
    IS_STALE("shadows", shadecast_set_layers(stale->shadows, caster, 0));
    IS_STALE("caster", shadecast_set_layers(shadows, stale->caster, 0));
    IS_NULL("shadows", shadecast_set_joints(NULL, caster, place, 1));
    IS_STALE("shadows", shadecast_set_joints(stale->shadows, caster, place, 1));
    IS_STALE("caster", shadecast_set_joints(shadows, stale->caster, place, 1));
    IS_NULL("matrices", shadecast_set_joints(shadows, caster, NULL, 1));
    IS_NULL("shadows", shadecast_set_morph_weights(NULL, caster, place, 1));
    IS_STALE("shadows", shadecast_set_morph_weights(stale->shadows, caster, place, 1));
    IS_STALE("caster", shadecast_set_morph_weights(shadows, stale->caster, place, 1));
    IS_NULL("weights", shadecast_set_morph_weights(shadows, caster, NULL, 1));
    IS_NULL("shadows", shadecast_remove_caster(NULL, caster));
    IS_STALE("shadows", shadecast_remove_caster(stale->shadows, caster));
    IS_STALE("caster", shadecast_remove_caster(shadows, stale->caster));
    IS_NULL("shadows", shadecast_add_light(NULL, &sun, &new_light));
    IS_STALE("shadows", shadecast_add_light(stale->shadows, &sun, &new_light));
    IS_NULL("desc", shadecast_add_light(shadows, NULL, &new_light));
    IS_NULL("light", shadecast_add_light(shadows, &sun, NULL));
    IS_NULL("shadows", shadecast_set_light(NULL, light, &sun));
    IS_STALE("shadows", shadecast_set_light(stale->shadows, light, &sun));
    IS_STALE("light", shadecast_set_light(shadows, stale->light, &sun));
    IS_NULL("desc", shadecast_set_light(shadows, light, NULL));
    IS_NULL("shadows", shadecast_remove_light(NULL, light));
    IS_STALE("shadows", shadecast_remove_light(stale->shadows, light));
    IS_STALE("light", shadecast_remove_light(shadows, stale->light));
    IS_NULL("shadows", shadecast_prepare(NULL, context, &host->camera));
    IS_STALE("shadows", shadecast_prepare(stale->shadows, context, &host->camera));
    IS_NULL("context", shadecast_prepare(shadows, NULL, &host->camera));
    IS_NULL("camera", shadecast_prepare(shadows, context, NULL));
    IS_NULL("shadows", shadecast_render(NULL, context));
    IS_STALE("shadows", shadecast_render(stale->shadows, context));
    IS_NULL("context", shadecast_render(shadows, NULL));
    IS_NULL("shadows", shadecast_render_with(NULL, context, never_called, NULL));
    IS_STALE("shadows", shadecast_render_with(stale->shadows, context, never_called, NULL));
    IS_NULL("context", shadecast_render_with(shadows, NULL, never_called, NULL));
    IS_NULL("callback", shadecast_render_with(shadows, context, NULL, NULL));
    IS_NULL("shadows", shadecast_observe_depth(NULL, context, depth));
    IS_STALE("shadows", shadecast_observe_depth(stale->shadows, context, depth));
    IS_NULL("context", shadecast_observe_depth(shadows, NULL, depth));
    IS_NULL("depth", shadecast_observe_depth(shadows, context, NULL));
    IS_NULL("shadows", shadecast_trace_screen(NULL, context, &host->screen));
    IS_STALE("shadows", shadecast_trace_screen(stale->shadows, context, &host->screen));
    IS_NULL("context", shadecast_trace_screen(shadows, NULL, &host->screen));
    IS_NULL("screen", shadecast_trace_screen(shadows, context, NULL));
    IS_NULL("shadows", shadecast_warm_up(NULL, 1, 0));
    IS_STALE("shadows", shadecast_warm_up(stale->shadows, 1, 0));
    IS_NULL("shadows", shadecast_forget_frames(NULL));
    IS_STALE("shadows", shadecast_forget_frames(stale->shadows));
    IS_NULL("shadows", shadecast_bind(NULL, context));
    IS_STALE("shadows", shadecast_bind(stale->shadows, context));
    IS_NULL("context", shadecast_bind(shadows, NULL));
    IS_NULL("shadows", shadecast_get_pass_count(NULL, light, &count));
    IS_STALE("shadows", shadecast_get_pass_count(stale->shadows, light, &count));
    IS_STALE("light", shadecast_get_pass_count(shadows, stale->light, &count));
    IS_NULL("count", shadecast_get_pass_count(shadows, light, NULL));
    IS_NULL("shadows", shadecast_set_pass(NULL, light, 0));
    IS_STALE("shadows", shadecast_set_pass(stale->shadows, light, 0));
    IS_STALE("light", shadecast_set_pass(shadows, stale->light, 0));
    IS_NULL("shadows", shadecast_unbind(NULL));
    IS_STALE("shadows", shadecast_unbind(stale->shadows));
    IS_NULL("shadows", shadecast_get_shader_key(NULL, &key));
    IS_STALE("shadows", shadecast_get_shader_key(stale->shadows, &key));
    IS_NULL("key", shadecast_get_shader_key(shadows, NULL));
    IS_NULL("shadows", shadecast_get_shader_info(NULL, &shaders));
    IS_STALE("shadows", shadecast_get_shader_info(stale->shadows, &shaders));
    IS_NULL("info", shadecast_get_shader_info(shadows, NULL));
    IS_NULL("shadows", shadecast_get_info(NULL, &info));
    IS_STALE("shadows", shadecast_get_info(stale->shadows, &info));
    IS_NULL("info", shadecast_get_info(shadows, NULL));
    IS_NULL("shadows", shadecast_get_stats(NULL, &stats));
    IS_STALE("shadows", shadecast_get_stats(stale->shadows, &stats));
    IS_NULL("stats", shadecast_get_stats(shadows, NULL));
    IS_NULL("shadows", shadecast_enum_notices(NULL, 0, &notice));
    IS_STALE("shadows", shadecast_enum_notices(stale->shadows, 0, &notice));
    IS_NULL("notice", shadecast_enum_notices(shadows, 0, NULL));

    CHECK(!created && !new_prepared && !new_mask.id && !new_mesh.id && !new_caster.id && !new_light.id && !text);
    CHECK(flag == 7 && count == 7 && key == 7);
    CHECK(!shaders.hlsl && !info.filter && !stats.map_bytes && !notice.topic);
}

// Each change is made to a copy of a good structure.
#define WITH(good, field, value) (desc = (good), desc.field = (value), &desc)

static void spoil_a_mesh(ShadecastShadows *shadows, const Handles *live, const Handles *stale) {
    const uint16_t indices[3] = {0, 1, 6}, joints[6][4] = {{0}};
    const float zeros[6][4] = {{0}}, endless[6][3] = {{INFINITY}};
    ShadecastMeshDesc desc, square = square_desc(), indexed = square, masked = square, skinned = square;
    ShadecastPreparedMesh *prepared;
    ShadecastMesh mesh;
    indexed.indices = indices;
    indexed.index_count = 3;
    indexed.index_format = DXGI_FORMAT_R16_UINT;
    masked.mask = live->mask;
    masked.uvs.data = zeros;
    skinned.joint_count = 1;
    skinned.joints.data = joints;
    skinned.weights.data = zeros;

    IS_NULL("desc->positions", shadecast_add_mesh(shadows, WITH(square, positions.data, NULL), &mesh));
    IS_NULL("desc->indices", shadecast_add_mesh(shadows, WITH(indexed, indices, NULL), &mesh));
    IS_NULL("desc->uvs", shadecast_add_mesh(shadows, WITH(masked, uvs.data, NULL), &mesh));
    IS_NULL("desc->joints", shadecast_add_mesh(shadows, WITH(skinned, joints.data, NULL), &mesh));
    IS_NULL("desc->weights", shadecast_add_mesh(shadows, WITH(skinned, weights.data, NULL), &mesh));
    IS_NULL("desc->morph_targets", shadecast_add_mesh(shadows, WITH(square, morph_target_count, 1), &mesh));
    IS_STALE("mask", shadecast_add_mesh(shadows, WITH(masked, mask, stale->mask), &mesh));
    OK(shadecast_create_prepared_mesh(&desc, &prepared));
    IS_STALE("mask", shadecast_add_prepared_mesh(shadows, prepared, &mesh));
    OK(shadecast_destroy_prepared_mesh(prepared));
    IS_INVALID("flags", shadecast_add_mesh(shadows, WITH(square, flags, 1u << 31), &mesh));
    IS_INVALID("index_format", shadecast_add_mesh(shadows, WITH(indexed, index_format, DXGI_FORMAT_R8_UINT), &mesh));
    IS_INVALID("index 6", shadecast_add_mesh(shadows, &indexed, &mesh));
    IS_INVALID("stride", shadecast_add_mesh(shadows, WITH(square, positions.stride, 3), &mesh));
    IS_INVALID("all memory", shadecast_add_mesh(shadows, WITH(square, positions.stride, (size_t)-12), &mesh));
    IS_INVALID("not finite", shadecast_add_mesh(shadows, WITH(square, positions.data, endless), &mesh));
    IS_INVALID("multiple of 3", shadecast_add_mesh(shadows, WITH(square, vertex_count, 4), &mesh));
    IS_INVALID("multiple of 4", shadecast_add_mesh(shadows, WITH(skinned, joints_per_vertex, 3), &mesh));
    IS_UNTIMELY("in use", shadecast_remove_mesh(shadows, live->mesh));
}

static void spoil_a_mask(ShadecastShadows *shadows) {
    ShadecastMaskDesc desc, good = solid_mask();
    ShadecastMask mask;
    IS_NULL("desc->texels", shadecast_add_mask(shadows, WITH(good, texels, NULL), &mask));
    IS_INVALID("flags", shadecast_add_mask(shadows, WITH(good, flags, 1u << 31), &mask));
    IS_INVALID("format", shadecast_add_mask(shadows, WITH(good, format, DXGI_FORMAT_BC3_UNORM), &mask));
    IS_INVALID("address_u", shadecast_add_mask(shadows, WITH(good, address_u, D3D11_TEXTURE_ADDRESS_BORDER), &mask));
    IS_INVALID("address_v", shadecast_add_mask(shadows, WITH(good, address_v, 99), &mask));
    IS_INVALID("no texels", shadecast_add_mask(shadows, WITH(good, width, 0), &mask));
}

static void spoil_a_light(ShadecastShadows *shadows, ShadecastLight light) {
    const ShadecastFrustumDesc unsized = {0};
    ShadecastLightDesc desc, sun = sun_desc();
    IS_INVALID("kind", shadecast_set_light(shadows, light, WITH(sun, kind, 0)));
    IS_INVALID("kind", shadecast_set_light(shadows, light, WITH(sun, kind, 4)));
    IS_INVALID("flags", shadecast_set_light(shadows, light, WITH(sun, flags, 1u << 31)));
    IS_INVALID("range", shadecast_set_light(shadows, light, WITH(sun, range, -1)));
    IS_INVALID("size", shadecast_set_light(shadows, light, WITH(sun, size, -1)));
    IS_INVALID("priority", shadecast_set_light(shadows, light, WITH(sun, priority, NAN)));
    IS_INVALID("frustum->struct_size", shadecast_set_light(shadows, light, WITH(sun, frustum, &unsized)));
}

static void spoil_a_camera(Host *host, Gpu *other) {
    ShadecastShadows *shadows = host->shadows;
    ID3D11DeviceContext *context = host->gpu->context;
    ShadecastCameraDesc desc, good = host->camera;
    IS_NULL("camera->view_from_world", shadecast_prepare(shadows, context, WITH(good, view_from_world, NULL)));
    IS_NULL("camera->clip_from_view", shadecast_prepare(shadows, context, WITH(good, clip_from_view, NULL)));
    IS_INVALID("share", shadecast_prepare(shadows, context, WITH(good, share, -1)));
    IS_INVALID("reserved", shadecast_prepare(shadows, context, WITH(good, reserved, 1)));
    IS_INVALID("another device", shadecast_prepare(shadows, other->context, &good));
}

static void spoil_a_screen(Host *host) {
    ShadecastShadows *shadows = host->shadows;
    ID3D11DeviceContext *context = host->gpu->context;
    ShadecastScreenDesc desc, good = host->screen;
    IS_INVALID("flags", shadecast_warm_up(shadows, 1, 2));
    IS_NULL("screen->depth", shadecast_trace_screen(shadows, context, WITH(good, depth, NULL)));
    IS_INVALID("reserved", shadecast_trace_screen(shadows, context, WITH(good, reserved, 1)));
    if (good.depth) {
        IS_INVALID("smooth normals", shadecast_trace_screen(shadows, context, WITH(good, smooth_normals, good.depth)));
    }
    if (host->gpu->level >= D3D_FEATURE_LEVEL_11_0) {
        IS_INVALID("depth buffer", shadecast_trace_screen(shadows, context, WITH(good, corner[1], 1)));
    }
}

static void spoil_the_settings(ShadecastShadows *shadows) {
    const char *text;
    IS_INVALID("did you mean `filter`", shadecast_set_setting(shadows, "filtre", "point"));
    IS_INVALID("did you mean `filter`", shadecast_get_setting(shadows, "filtre", &text));
    IS_INVALID("expected auto|", shadecast_set_setting(shadows, "filter", "\xFF\xFE"));
    IS_INVALID("limit", shadecast_set_setting(shadows, "map-size", "100000"));
    IS_INVALID("line 2", shadecast_set_settings(shadows, "filter = 'linear'\ncascades = 99"));
    IS_INVALID("low|medium|high", shadecast_set_preset(shadows, "ultra"));
    IS_INVALID("target_time", shadecast_govern(shadows, -1, 1));
    IS_INVALID("frame_time", shadecast_govern(shadows, 1, NAN));
}

static void call_out_of_turn(Host *host, const Handles *live) {
    ShadecastShadows *shadows = host->shadows;
    ID3D11DeviceContext *context = host->gpu->context;
    uint32_t count;
    IS_UNTIMELY("not bound", shadecast_unbind(shadows));
    IS_UNTIMELY("not bound", shadecast_get_pass_count(shadows, host->light, &count));
    IS_UNTIMELY("not bound", shadecast_set_pass(shadows, host->light, 0));
    OK(shadecast_bind(shadows, context));
    IS_UNTIMELY("are bound", shadecast_bind(shadows, context));
    IS_UNTIMELY("are bound", shadecast_prepare(shadows, context, &host->camera));
    IS_UNTIMELY("are bound", shadecast_remove_caster(shadows, live->caster));
    IS_UNTIMELY("are bound", shadecast_set_setting(shadows, "cascades", "1"));
    OK(shadecast_get_pass_count(shadows, host->light, &count));
    IS_INVALID("pass count", shadecast_set_pass(shadows, host->light, count));
    OK(shadecast_unbind(shadows));
}

// As a program that was compiled for a later version has them.
static void give_longer_structures(Host *host) {
    struct {
        ShadecastLightDesc desc;
        uint64_t later;
    } light;
    struct {
        ShadecastStats stats;
        uint64_t later, beyond;
    } filled;
    light.desc = sun_desc();
    light.desc.struct_size = sizeof light;
    light.later = 0;
    OK(shadecast_set_light(host->shadows, host->light, &light.desc));
    light.later = 1;
    IS_INVALID("newer version", shadecast_set_light(host->shadows, host->light, &light.desc));
    light.desc.struct_size = sizeof &light;
    IS_INVALID("struct_size", shadecast_set_light(host->shadows, host->light, &light.desc));

    memset(&filled, 0xCC, sizeof filled);
    IS_INVALID("struct_size", shadecast_get_stats(host->shadows, &filled.stats));
    filled.stats.struct_size = sizeof filled.stats + sizeof filled.later;
    OK(shadecast_get_stats(host->shadows, &filled.stats));
    CHECK(filled.stats.struct_size == sizeof filled.stats + sizeof filled.later && filled.stats.pending_bytes == 0);
    CHECK(filled.later == 0 && filled.beyond == 0xCCCCCCCCCCCCCCCC);
}

void test_refusals(Gpu *gpu, Gpu *other) {
    const ShadecastMeshDesc square = square_desc();
    const ShadecastLightDesc sun = sun_desc();
    Host host = open_host(gpu), stranger = open_host(gpu);
    ID3D11ShaderResourceView *depth = gpu->readable_depth ? gpu->readable_depth : other->readable_depth;
    Handles live, stale[3] = {{0}};
    ShadecastStats before;
    ShadecastMesh mesh;
    ShadecastLight light;
    const char *text;

    // Three sets of bad handles: removed ones whose places the live ones have taken, those of other shadows, and zeros.
    stale[0] = add_one_of_each(&host);
    OK(shadecast_remove_caster(host.shadows, stale[0].caster));
    OK(shadecast_remove_mesh(host.shadows, stale[0].mesh));
    OK(shadecast_remove_mask(host.shadows, stale[0].mask));
    OK(shadecast_remove_light(host.shadows, stale[0].light));
    OK(shadecast_destroy_prepared_mesh(stale[0].prepared));
    live = add_one_of_each(&host);
    CHECK(live.mesh.index == stale[0].mesh.index && live.light.index == stale[0].light.index);
    stale[1] = add_one_of_each(&stranger);
    OK(shadecast_destroy_prepared_mesh(stale[1].prepared));
    OK(shadecast_destroy(stranger.shadows));
    stale[0].shadows = stranger.shadows;
    stale[2].shadows = (ShadecastShadows *)live.prepared;
    stale[2].prepared = (ShadecastPreparedMesh *)live.shadows;

    // The maps settle, so that any change would show as a view that is drawn again.
    for (int frame = 0; frame < 4; frame++) SHADOW(&host, 1, 2, 0, 1);
    before = stats_of(&host);
    CHECK(before.views_drawn == 0);

    for (int at = 0; at < 3; at++) spoil_each_argument(&host, &live, &stale[at], depth);
    spoil_a_mesh(host.shadows, &live, &stale[0]);
    spoil_a_mask(host.shadows);
    spoil_a_light(host.shadows, host.light);
    spoil_a_camera(&host, other);
    spoil_a_screen(&host);
    spoil_the_settings(host.shadows);
    call_out_of_turn(&host, &live);
    give_longer_structures(&host);

    SHADOW(&host, 1, 2, 0, 1);
    CHECK(stats_of(&host).views_drawn == 0 && stats_of(&host).geometry_bytes == before.geometry_bytes);
    OK(shadecast_get_setting(host.shadows, "map-size", &text));
    CHECK(!strcmp(text, "256") && !strcmp(info_of(&host).preset, "high"));
    // No refused call has added anything.
    OK(shadecast_add_mesh(host.shadows, &square, &mesh));
    OK(shadecast_add_light(host.shadows, &sun, &light));
    CHECK(mesh.index == live.mesh.index + 1 && light.index == live.light.index + 1);
    OK(shadecast_destroy_prepared_mesh(live.prepared));
    OK(shadecast_destroy(host.shadows));
}
