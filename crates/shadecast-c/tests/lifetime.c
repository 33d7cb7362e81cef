// COM's counting rules, and the move to a new device.

#include "host.h"

static ULONG references(void *object) {
    IUnknown_AddRef((IUnknown *)object);
    return IUnknown_Release((IUnknown *)object);
}

static void destroying_releases_all_that_was_taken(Gpu *gpu) {
    ID3D11Buffer *buffer = create_buffer(gpu, D3D11_BIND_VERTEX_BUFFER, SQUARE, sizeof SQUARE);
    void *const objects[4] = {gpu->device, gpu->context, buffer, gpu->readable_depth};
    const size_t count = gpu->readable_depth ? 4 : 3;
    const ShadecastMeshDesc square = square_desc();
    ID3D11ShaderResourceView *bound = NULL;
    ULONG before[4];
    ShadecastMesh mesh;
    Host host;
    for (size_t at = 0; at < count; at++) before[at] = references(objects[at]);

    host = open_host(gpu);
    CHECK(references(gpu->device) > before[0]);
    add_overhead(&host, &square, &mesh);
    if (gpu->level >= D3D_FEATURE_LEVEL_11_0) {
        OK(shadecast_set_vertex_buffer(host.shadows, mesh, buffer, sizeof SQUARE[0], 0, SQUARE[0], SQUARE[2]));
        CHECK(references(buffer) == before[2] + 1);
    }
    SHADOW(&host, 1, 2, 0, 1);
    if (gpu->readable_depth) OK(shadecast_observe_depth(host.shadows, gpu->context, gpu->readable_depth));

    // Shadows that are still bound take their maps off the context.
    OK(shadecast_bind(host.shadows, gpu->context));
    ID3D11DeviceContext_PSGetShaderResources(gpu->context, 7, 1, &bound);
    CHECK(bound != NULL);
    ID3D11ShaderResourceView_Release(bound);
    OK(shadecast_destroy(host.shadows));
    ID3D11DeviceContext_PSGetShaderResources(gpu->context, 7, 1, &bound);
    CHECK(bound == NULL);

    for (size_t at = 0; at < count; at++) CHECK(references(objects[at]) == before[at]);
    CHECK(ID3D11Buffer_Release(buffer) == 0);
}

static void a_refused_creation_takes_nothing(Gpu *gpu) {
    const ULONG before = references(gpu->device);
    ShadecastShadows *shadows = NULL;
    REFUSED(E_INVALIDARG, "limit", shadecast_create(gpu->device, "map-size = 100000", &shadows));
    CHECK(shadows == NULL && references(gpu->device) == before);
}

static void rebuilding_keeps_the_scene_and_releases_the_old_device(Gpu *old, Gpu *new) {
    const ULONG before = references(old->device);
    const ShadecastMeshDesc square = square_desc();
    const Matrix place = moved(-2, 2, 0);
    Host host = open_host(old);
    const ShadecastCaster caster = add_overhead(&host, &square, NULL);
    SHADOW(&host, 1, 2, 0, 1);
    OK(shadecast_rebuild(host.shadows, new->device));
    CHECK(references(old->device) == before);
    REFUSED(E_INVALIDARG, "another device", shadecast_prepare(host.shadows, old->context, &host.camera));
    host.gpu = new;
    SHADOW(&host, 1, 2, 0, 1);
    OK(shadecast_set_transform(host.shadows, caster, place.m));
    SHADOW(&host, -1, 0, 0, 1);
    OK(shadecast_destroy(host.shadows));
}

// The tests' own shaders hold references to the device too, so the pictures' tests have made them by now.
void test_lifetime(Gpu *gpu, Gpu *other) {
    destroying_releases_all_that_was_taken(gpu);
    a_refused_creation_takes_nothing(gpu);
    rebuilding_keeps_the_scene_and_releases_the_old_device(gpu, other);
}
