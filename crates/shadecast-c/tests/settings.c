// Settings, presets, and the shaders that follow from them.

#include "host.h"

static const char *setting_of(Host *host, const char *name) {
    const char *value = NULL;
    OK(shadecast_get_setting(host->shadows, name, &value));
    return value;
}

static void settings_are_listed_and_survive_as_text(Host *host) {
    BLANK(ShadecastSettingInfo, info);
    const char *file, *before = setting_of(host, "map-size");
    uint32_t count = 0;
    while (SUCCEEDED(shadecast_enum_settings(count, &info))) {
        CHECK(*info.values && *info.help);
        OK(shadecast_set_setting(host->shadows, info.name, setting_of(host, info.name)));
        count++;
    }
    GIVES(DXGI_ERROR_NOT_FOUND, shadecast_enum_settings(count, &info));
    OK(shadecast_enum_settings(0, &info));
    CHECK(count >= 17 && !strcmp(info.name, "filter"));

    OK(shadecast_set_setting(host->shadows, "cascades", "2"));
    OK(shadecast_get_settings(host->shadows, &file));
    OK(shadecast_set_settings(host->shadows, "budget = 7\r\n"));
    CHECK(!strcmp(setting_of(host, "budget"), "7") && !strcmp(setting_of(host, "cascades"), "4"));
    // Text that was returned earlier is still there.
    OK(shadecast_set_settings(host->shadows, file));
    CHECK(!strcmp(setting_of(host, "cascades"), "2") && !strcmp(before, "256"));
}

static void what_the_level_lacks_is_lowered_with_a_notice(Host *host) {
    const D3D_FEATURE_LEVEL level = host->gpu->level;
    const int is_level_9 = level < D3D_FEATURE_LEVEL_10_0, has_it = level > D3D_FEATURE_LEVEL_10_0;
    CHECK(!strcmp(info_of(host).profile, is_level_9 ? "9_1" : has_it ? "11_0" : "10_0"));
    CHECK(!strcmp(info_of(host).filter, is_level_9 ? "point" : "exact"));
    CHECK(!strcmp(info_of(host).depth, is_level_9 ? "16" : "32"));
    OK(shadecast_set_setting(host->shadows, "filter", "edge"));
    CHECK(!strcmp(setting_of(host, "filter"), "edge") && (strcmp(info_of(host).filter, "edge") == 0) == has_it);
    CHECK(has_it ? !notice_of(host, "filter").topic : strstr(notice_of(host, "filter").message, "edge") != NULL);
}

static void a_full_budget_names_a_light_of_low_priority(Host *host) {
    BLANK(ShadecastLightDesc, lamp);
    ShadecastLight light, least;
    lamp.kind = SHADECAST_KIND_SPOT;
    lamp.position[1] = 3;
    lamp.direction[1] = -1;
    lamp.half_angle = 1;
    OK(shadecast_set_settings(host->shadows, "budget = 1"));
    // Under a filter that casts rays, a light with no map keeps its shadow.
    OK(shadecast_set_setting(host->shadows, "filter", "linear"));
    lamp.priority = 0.001f;
    OK(shadecast_add_light(host->shadows, &lamp, &least));
    // A view takes at least 32 by 32 texels of 2 bytes, so these cannot all fit in 1 MiB.
    lamp.priority = 0;
    for (int at = 0; at < 600; at++) OK(shadecast_add_light(host->shadows, &lamp, &light));
    OK(shadecast_prepare(host->shadows, host->gpu->context, &host->camera));
    for (uint32_t index = 0;; index++) {
        BLANK(ShadecastNotice, notice);
        OK(shadecast_enum_notices(host->shadows, index, &notice));
        if (!strcmp(notice.topic, "unshadowed") && notice.light.id == least.id && notice.mesh.id == 0) break;
    }
}

static void presets_cap_the_settings_and_the_governor_steps_between_them(Host *host) {
    OK(shadecast_set_setting(host->shadows, "depth", "24"));
    OK(shadecast_set_preset(host->shadows, "low"));
    CHECK(!strcmp(info_of(host).depth, "16") && !strcmp(setting_of(host, "depth"), "24"));
    OK(shadecast_set_preset(host->shadows, "high"));
    CHECK(!strcmp(info_of(host).depth, "24"));

    for (int frame = 1; frame <= 62; frame++) {
        OK(shadecast_govern(host->shadows, 0.016f, 0.05f));
        CHECK(!strcmp(info_of(host).preset, frame < 31 ? "high" : frame < 62 ? "medium" : "low"));
    }
    CHECK(!strcmp(info_of(host).depth, "16"));
    OK(shadecast_govern(host->shadows, 0.1f, 0.05f));
    CHECK(!strcmp(info_of(host).preset, "high"));
}

static void glass_changes_no_shader_after_a_warm_up_for_it(Host *host) {
    ShadecastMeshDesc glass = square_desc();
    uint64_t before, after;
    glass.flags = SHADECAST_MESH_GLASS;
    OK(shadecast_warm_up(host->shadows, 1, SHADECAST_WARM_UP_GLASS));
    OK(shadecast_get_shader_key(host->shadows, &before));
    add_overhead(host, &glass, NULL);
    OK(shadecast_get_shader_key(host->shadows, &after));
    CHECK(before == after);
}

// fxc is a command line around the same compiler.
static void the_shipped_hlsl_compiles_to_the_bytecode_of_the_text(Host *host) {
    ShadecastMeshDesc glass = square_desc();
    BLANK(ShadecastShaderInfo, info);
    Bytecode from_text, from_files;
    glass.flags = SHADECAST_MESH_GLASS;
    add_overhead(host, &glass, NULL);
    OK(shadecast_set_setting(host->shadows, "filter", "linear"));
    OK(shadecast_set_setting(host->shadows, "bias", "angle"));
    OK(shadecast_get_shader_info(host->shadows, &info));
    from_text = compile(info.hlsl, NULL, "shade", "ps_", info.model);
    from_files = compile("#include \"" HLSL_DIR "/shadecast.hlsl\"\n", info.defines, "shade", "ps_", info.model);
    CHECK(from_text.size == from_files.size && !memcmp(from_text.bytes, from_files.bytes, from_text.size));
}

void test_settings(Gpu *gpu) {
    const Test tests[] = {
        settings_are_listed_and_survive_as_text,
        what_the_level_lacks_is_lowered_with_a_notice,
        glass_changes_no_shader_after_a_warm_up_for_it,
        a_full_budget_names_a_light_of_low_priority,
        presets_cap_the_settings_and_the_governor_steps_between_them,
        the_shipped_hlsl_compiles_to_the_bytecode_of_the_text,
    };
    run_each(gpu, tests, ARRAYSIZE(tests));
}
