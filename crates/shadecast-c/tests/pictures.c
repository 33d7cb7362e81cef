// Each feature, through C, puts its shadow where geometry says.

#include "host.h"

static void casters_move_hide_and_keep_to_their_layers(Host *host) {
    // A quarter turn about y, as XMMatrixRotationY gives it, after a stretch along x.
    const float turned[16] = {0, 0, -2, 0, 0, 1, 0, 0, 1, 0, 0, 0, -3, 2, 1, 1};
    const ShadecastMeshDesc square = square_desc();
    ShadecastLightDesc sun = sun_desc();
    ShadecastMesh mesh;
    const ShadecastCaster caster = add_overhead(host, &square, &mesh);
    SHADOW(host, 1, 2, 0, 1);
    OK(shadecast_set_transform(host->shadows, caster, turned));
    SHADOW(host, -2, -1, -1, 1);
    OK(shadecast_set_visible(host->shadows, caster, FALSE));
    NO_SHADOW(host);
    OK(shadecast_set_visible(host->shadows, caster, 2));

    OK(shadecast_set_layers(host->shadows, caster, 4));
    host->camera.ignored_layers = 4;
    NO_SHADOW(host);
    host->camera.ignored_layers = 2;
    SHADOW(host, -2, -1, -1, 1);
    sun.ignored_layers = 4;
    OK(shadecast_set_light(host->shadows, host->light, &sun));
    NO_SHADOW(host);
    OK(shadecast_set_layers(host->shadows, caster, 8));
    SHADOW(host, -2, -1, -1, 1);

    OK(shadecast_remove_caster(host->shadows, caster));
    OK(shadecast_remove_mesh(host->shadows, mesh));
    NO_SHADOW(host);
}

static void vertices_may_be_interleaved_unaligned_and_indexed(Host *host) {
    const float corners[4][3] = {{0, 0, 0}, {0, 0, 2}, {1, 0, 2}, {1, 0, 0}};
    const uint16_t short_indices[6] = {0, 1, 2, 0, 2, 3};
    const uint32_t long_indices[6] = {0, 1, 2, 0, 2, 3};
    BYTE bytes[4][19];
    ShadecastMeshDesc desc = square_desc();
    memset(bytes, 0xFF, sizeof bytes);
    for (int at = 0; at < 4; at++) memcpy(&bytes[at][5], corners[at], sizeof corners[at]);
    desc.positions = (ShadecastAttribute){&bytes[0][5], sizeof bytes[0]};
    desc.vertex_count = 4;
    desc.index_count = 6;
    for (int is_long = 0; is_long < 2; is_long++) {
        ShadecastCaster caster;
        desc.indices = is_long ? (const void *)long_indices : (const void *)short_indices;
        desc.index_format = is_long ? DXGI_FORMAT_R32_UINT : DXGI_FORMAT_R16_UINT;
        caster = add_overhead(host, &desc, NULL);
        SHADOW(host, 1, 2, 0, 2);
        OK(shadecast_remove_caster(host->shadows, caster));
    }
}

static void a_one_sided_mesh_casts_with_its_clockwise_side(Host *host) {
    const float upside_down[16] = {1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, 0, 0, 2, 0, 1};
    ShadecastMeshDesc desc = square_desc();
    ShadecastCaster caster;
    desc.flags = SHADECAST_MESH_ONE_SIDED;
    caster = add_overhead(host, &desc, NULL);
    SHADOW(host, 1, 2, 0, 1);
    OK(shadecast_set_transform(host->shadows, caster, upside_down));
    NO_SHADOW(host);
    for (int is_unseen = 0; is_unseen < 2; is_unseen++) {
        desc.flags = is_unseen ? SHADECAST_MESH_UNSEEN_BACKS : 0;
        caster = add_overhead(host, &desc, NULL);
        OK(shadecast_set_transform(host->shadows, caster, upside_down));
        SHADOW(host, 1, 2, -1, 0);
        OK(shadecast_remove_caster(host->shadows, caster));
    }
}

static void a_mesh_casts_nothing_within_its_tolerance(Host *host) {
    ShadecastMeshDesc desc = square_desc();
    ShadecastCaster caster;
    desc.tolerance = 0.125f;
    caster = add_overhead(host, &desc, NULL);
    SHADOW(host, 1, 2, 0, 1);
    OK(shadecast_set_transform(host->shadows, caster, moved(0, 0.1f, 0).m));
    NO_SHADOW(host);
}

static void a_mask_cuts_by_its_pitch_cutoff_and_addressing(Host *host) {
    // Only the last texel is over the cutoff, and the gap between the rows is solid.
    const BYTE alphas[7] = {0, 150, 255, 255, 255, 150, 220};
    float corners[6][3], uvs[6][2];
    BLANK(ShadecastMaskDesc, mask);
    ShadecastMeshDesc desc = square_desc();
    for (int at = 0; at < 6; at++) {
        corners[at][0] = uvs[at][0] = 2 * SQUARE[at][0];
        corners[at][1] = 0;
        corners[at][2] = uvs[at][1] = 2 * SQUARE[at][2];
    }
    mask.flags = SHADECAST_MASK_NEAREST;
    mask.width = mask.height = 2;
    mask.texels = alphas;
    mask.row_pitch = 5;
    mask.format = DXGI_FORMAT_A8_UNORM;
    mask.cutoff = 0.8f;
    mask.address_u = D3D11_TEXTURE_ADDRESS_MIRROR;
    mask.address_v = D3D11_TEXTURE_ADDRESS_CLAMP;
    OK(shadecast_add_mask(host->shadows, &mask, &desc.mask));
    desc.positions.data = corners;
    desc.uvs.data = uvs;
    add_overhead(host, &desc, NULL);
    SHADOW(host, 1.5, 2.5, 0.5, 2);
}

static void a_volume_absorbs_by_its_thickness(Host *host) {
    ShadecastMeshDesc desc = square_desc();
    memcpy(desc.volume_color, (float[]){0.9f, 0.5f, 0.7f}, sizeof desc.volume_color);
    desc.volume_distance = 0.25f;
    desc.volume_thickness = 0.5f;
    add_overhead(host, &desc, NULL);
    if (host->gpu->level >= D3D_FEATURE_LEVEL_10_0) {
        TINTED_SHADOW(host, 1, 2, 0, 1, 0.81, 0.25, 0.49);
    }
}

static void glass_multiplies_its_three_colours(Host *host) {
    // 188 is a half in sRGB.
    const BYTE texel[4] = {255, 255, 188, 255};
    float colors[6][4], uvs[6][2] = {{0}};
    BLANK(ShadecastMaskDesc, mask);
    ShadecastMeshDesc desc = square_desc();
    for (int at = 0; at < 6; at++) memcpy(colors[at], (float[]){0.5f, 1, 1, 1}, sizeof colors[at]);
    mask.width = mask.height = 1;
    mask.texels = texel;
    mask.format = DXGI_FORMAT_R8G8B8A8_UNORM_SRGB;
    OK(shadecast_add_mask(host->shadows, &mask, &desc.mask));
    desc.flags = SHADECAST_MESH_GLASS;
    desc.colors.data = colors;
    desc.uvs.data = uvs;
    memcpy(desc.glass_color, (float[]){0.6f, 0.2f, 0.8f, 1}, sizeof desc.glass_color);
    add_overhead(host, &desc, NULL);
    if (host->gpu->level < D3D_FEATURE_LEVEL_10_0) {
        SHADOW(host, 1, 2, 0, 1);
        CHECK(notice_of(host, "glass").topic);
    } else {
        TINTED_SHADOW(host, 1, 2, 0, 1, 0.3, 0.2, 0.4);
        CHECK(!notice_of(host, "glass").topic);
    }
}

static void a_skin_of_eight_joints_a_vertex_follows_its_morph_targets(Host *host) {
    struct {
        uint16_t joints[8];
        float weights[8];
    } skin[6] = {0};
    float longer[6][3] = {{0}};
    const float *targets[2] = {NULL, NULL}, weights[2] = {5, 0.5f};
    Matrix joints[3];
    ShadecastMeshDesc desc = square_desc();
    ShadecastCaster caster;
    // Half of each vertex stays with joint 0. The other half follows joint 1 on the left, and joint 2 on the right.
    for (int at = 0; at < 6; at++) {
        skin[at].weights[0] = skin[at].weights[6] = 0.5f;
        skin[at].joints[6] = SQUARE[at][0] > 0 ? 2 : 1;
        longer[at][2] = 2 * SQUARE[at][2];
    }
    targets[1] = longer[0];
    desc.joint_count = 3;
    desc.joints_per_vertex = 8;
    desc.joints = (ShadecastAttribute){skin[0].joints, sizeof skin[0]};
    desc.weights = (ShadecastAttribute){skin[0].weights, sizeof skin[0]};
    desc.morph_target_count = 2;
    desc.morph_targets = targets;
    caster = add_overhead(host, &desc, NULL);
    joints[0] = moved(0, 0, 0);
    joints[1] = moved(-4, 0, 0);
    joints[2] = moved(2, 0, 0);
    OK(shadecast_set_joints(host->shadows, caster, joints[0].m, 3));
    SHADOW(host, -1, 3, 0, 1);
    OK(shadecast_set_morph_weights(host->shadows, caster, weights, 2));
    SHADOW(host, -1, 3, 0, 2);
}

static void vertices_move_from_memory_and_from_a_buffer(Host *host) {
    const float box_min[3] = {-3, 0, 0}, box_max[3] = {0, 0, 1};
    const ShadecastMeshDesc square = square_desc();
    float vertices[6][5] = {{0}};
    ShadecastMesh mesh;
    ID3D11Buffer *buffer;
    HRESULT result;
    add_overhead(host, &square, &mesh);
    for (int at = 0; at < 6; at++) memcpy(&vertices[at][2], SQUARE[at], sizeof SQUARE[at]);
    for (int at = 0; at < 6; at++) vertices[at][2] -= 1;
    OK(shadecast_set_positions(host->shadows, mesh, &vertices[0][2], sizeof vertices[0], 6));
    SHADOW(host, 0, 1, 0, 1);

    for (int at = 0; at < 6; at++) vertices[at][2] *= 3;
    buffer = create_buffer(host->gpu, D3D11_BIND_VERTEX_BUFFER, vertices, sizeof vertices);
    result = shadecast_set_vertex_buffer(host->shadows, mesh, buffer, sizeof vertices[0], 8, box_min, box_max);
    ID3D11Buffer_Release(buffer);
    if (host->gpu->level < D3D_FEATURE_LEVEL_11_0) {
        REFUSED(DXGI_ERROR_UNSUPPORTED, "compute shaders", result);
        SHADOW(host, 0, 1, 0, 1);
    } else {
        OK(result);
        SHADOW(host, -2, 1, 0, 1);
    }
}

static DWORD WINAPI prepare_square(void *prepared) {
    const ShadecastMeshDesc square = square_desc();
    OK(shadecast_create_prepared_mesh(&square, prepared));
    return 0;
}

static void a_mesh_is_prepared_on_another_thread(Host *host) {
    const Matrix overhead = moved(0, 2, 0);
    ShadecastPreparedMesh *prepared = NULL;
    ShadecastMesh mesh;
    ShadecastCaster caster;
    BOOL is_uploaded;
    const HANDLE thread = CreateThread(NULL, 0, prepare_square, &prepared, 0, NULL);
    CHECK(WaitForSingleObject(thread, INFINITE) == WAIT_OBJECT_0 && CloseHandle(thread));
    OK(shadecast_add_prepared_mesh(host->shadows, prepared, &mesh));
    OK(shadecast_destroy_prepared_mesh(prepared));
    OK(shadecast_add_caster(host->shadows, mesh, overhead.m, &caster));
    OK(shadecast_is_uploaded(host->shadows, mesh, &is_uploaded));
    CHECK(is_uploaded == FALSE);
    OK(shadecast_finish_uploads(host->shadows));
    SHADOW(host, 1, 2, 0, 1);
    OK(shadecast_is_uploaded(host->shadows, mesh, &is_uploaded));
    CHECK(is_uploaded == TRUE);
}

typedef struct Hosted {
    Host *host;
    ShadecastMesh mesh;
    ShadecastCaster caster;
    uint32_t calls;
} Hosted;

static void draw_hosted(void *user, const ShadecastHostDraw *draw) {
    Hosted *hosted = user;
    CHECK(draw->struct_size == sizeof *draw);
    CHECK(draw->mesh.id == hosted->mesh.id && draw->caster.id == hosted->caster.id);
    REFUSED(DXGI_ERROR_INVALID_CALL, "callback", shadecast_remove_caster(hosted->host->shadows, draw->caster));
    REFUSED(DXGI_ERROR_INVALID_CALL, "callback", shadecast_destroy(hosted->host->shadows));
    cast_square(hosted->host, draw->clip_from_mesh);
    hosted->calls++;
}

static void the_host_draws_its_own_casters(Host *host) {
    const float far_min[3] = {90, 0, 90}, far_max[3] = {91, 0, 91};
    const Matrix place = moved(-2, 2, 1);
    Hosted hosted = {0};
    hosted.host = host;
    OK(shadecast_add_host_mesh(host->shadows, far_min, far_max, &hosted.mesh));
    OK(shadecast_add_caster(host->shadows, hosted.mesh, place.m, &hosted.caster));
    OK(shadecast_set_host_bounds(host->shadows, hosted.mesh, SQUARE[0], SQUARE[2]));
    NO_SHADOW(host);
    CHECK(notice_of(host, "host-meshes").topic);
    host->callback = draw_hosted;
    host->user = &hosted;
    SHADOW(host, -1, 0, 1, 2);
    CHECK(hosted.calls > 0 && stats_of(host).host_draws == hosted.calls && !notice_of(host, "host-meshes").topic);
}

static void lamps_throw_shadows_in_perspective(Host *host) {
    const Matrix halfway = moved(0.75f, 1.5f, -0.5f);
    const ShadecastMeshDesc square = square_desc();
    BLANK(ShadecastLightDesc, lamp);
    OK(shadecast_set_transform(host->shadows, add_overhead(host, &square, NULL), halfway.m));
    lamp.kind = SHADECAST_KIND_POINT;
    lamp.position[1] = 3;
    OK(shadecast_add_light(host->shadows, &lamp, &host->light));
    CHECK(host->light.index == 1);
    // The shadow crosses from the cube's lower face to a side.
    SHADOW(host, 1.5, 3.5, -1, 1);
    CHECK(host->gpu->level < D3D_FEATURE_LEVEL_10_0 ? host->passes >= 5 : host->passes == 1);

    lamp.kind = SHADECAST_KIND_SPOT;
    lamp.direction[1] = -1;
    lamp.half_angle = 1;
    OK(shadecast_set_light(host->shadows, host->light, &lamp));
    SHADOW(host, 1.5, 3.5, -1, 1);
    lamp.flags = SHADECAST_LIGHT_UNSHADOWED;
    OK(shadecast_set_light(host->shadows, host->light, &lamp));
    NO_SHADOW(host);
    lamp.flags = 0;
    lamp.range = 2;
    OK(shadecast_set_light(host->shadows, host->light, &lamp));
    NO_SHADOW(host);
}

static void a_suns_own_frustum_bounds_its_shadows(Host *host) {
    const float roof[16] = {8, 0, 0, 0, 0, 1, 0, 0, 0, 0, 8, 0, -4, 2, -4, 1};
    const ShadecastMeshDesc square = square_desc();
    BLANK(ShadecastFrustumDesc, frustum);
    ShadecastLightDesc sun = sun_desc();
    OK(shadecast_set_transform(host->shadows, add_overhead(host, &square, NULL), roof));
    frustum.up[2] = 1;
    frustum.near_z = 1;
    frustum.far_z = 9;
    frustum.width = 4;
    frustum.height = 2;
    sun.direction[0] = 0;
    sun.position[0] = 1;
    sun.position[1] = 5;
    sun.frustum = &frustum;
    OK(shadecast_set_light(host->shadows, host->light, &sun));
    SHADOW(host, -1, 3, -1, 1);
}

static void a_camera_has_an_origin_and_maps_of_its_own(Host *host) {
    const ShadecastMeshDesc square = square_desc();
    add_overhead(host, &square, NULL);
    for (int frame = 0; frame < 8; frame++) {
        // Each camera keeps its maps through the other's frame, once both have settled.
        host->camera.id = (uint32_t)frame % 2;
        host->camera.origin[2] = (float)host->camera.id;
        SHADOW(host, 1, 2, 0.0 - host->camera.id, 1.0 - host->camera.id);
    }
    CHECK(stats_of(host).views_drawn == 0 && stats_of(host).views_reused > 0);
    OK(shadecast_forget_frames(host->shadows));
    SHADOW(host, 1, 2, -1, 0);
    CHECK(stats_of(host).views_drawn > 0 && stats_of(host).views_reused == 0);
    CHECK(stats_of(host).triangles >= 2 && stats_of(host).map_bytes >= 2 * 256 * 256);
}

static void the_screen_pass_runs_at_11_0(Host *host) {
    const ShadecastMeshDesc square = square_desc();
    const int has_pass = host->gpu->level >= D3D_FEATURE_LEVEL_11_0;
    add_overhead(host, &square, NULL);
    SHADOW(host, 1, 2, 0, 1);
    CHECK(!strcmp(info_of(host).rays, has_pass ? "screen" : "inline"));
    CHECK((stats_of(host).screen_bytes > 0) == has_pass);
    if (has_pass) {
        // The picture is said to have moved, though it has not. The shadow follows the claim.
        host->screen.jitter[0] = SIDE / 8;
        host->screen.jitter[1] = SIDE / 4;
        SHADOW(host, 2, 3, -2, -1);
    }
}

void test_pictures(Gpu *gpu) {
    const Test tests[] = {
        casters_move_hide_and_keep_to_their_layers,
        vertices_may_be_interleaved_unaligned_and_indexed,
        a_one_sided_mesh_casts_with_its_clockwise_side,
        a_mesh_casts_nothing_within_its_tolerance,
        a_mask_cuts_by_its_pitch_cutoff_and_addressing,
        glass_multiplies_its_three_colours,
        a_volume_absorbs_by_its_thickness,
        a_skin_of_eight_joints_a_vertex_follows_its_morph_targets,
        vertices_move_from_memory_and_from_a_buffer,
        a_mesh_is_prepared_on_another_thread,
        the_host_draws_its_own_casters,
        lamps_throw_shadows_in_perspective,
        a_suns_own_frustum_bounds_its_shadows,
        a_camera_has_an_origin_and_maps_of_its_own,
        the_screen_pass_runs_at_11_0,
    };
    run_each(gpu, tests, ARRAYSIZE(tests));
}
