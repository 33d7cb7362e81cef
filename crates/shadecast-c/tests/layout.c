// What compiled programs rely on. A later version may add to this file, and never changes a line.

#include <d3d11.h>
#include <stddef.h>
#include <stdint.h>

// A field that took the place of padding would be read from an older program's rubbish.
#if defined(__GNUC__) && defined(_WIN64)
#pragma GCC diagnostic error "-Wpadded"
#include <shadecast.h>
#pragma GCC diagnostic ignored "-Wpadded"
#endif

#include "host.h"

#ifdef _WIN64
#define AT(type, field, offset) CHECK(offsetof(Shadecast##type, field) == offset)
#else
#define AT(type, field, offset) CHECK(offsetof(Shadecast##type, field) <= offset)
#endif

void test_layout(void) {
    AT(SettingInfo, name, 8);
    AT(SettingInfo, values, 16);
    AT(SettingInfo, help, 24);

    AT(MaskDesc, flags, 4);
    AT(MaskDesc, width, 8);
    AT(MaskDesc, height, 12);
    AT(MaskDesc, texels, 16);
    AT(MaskDesc, row_pitch, 24);
    AT(MaskDesc, format, 32);
    AT(MaskDesc, cutoff, 36);
    AT(MaskDesc, address_u, 40);
    AT(MaskDesc, address_v, 44);

    AT(Mask, index, 8);

    AT(Attribute, stride, 8);

    AT(MeshDesc, flags, 4);
    AT(MeshDesc, vertex_count, 8);
    AT(MeshDesc, index_count, 12);
    AT(MeshDesc, index_format, 16);
    AT(MeshDesc, joint_count, 20);
    AT(MeshDesc, joints_per_vertex, 24);
    AT(MeshDesc, morph_target_count, 28);
    AT(MeshDesc, indices, 32);
    AT(MeshDesc, positions, 40);
    AT(MeshDesc, uvs, 56);
    AT(MeshDesc, colors, 72);
    AT(MeshDesc, joints, 88);
    AT(MeshDesc, weights, 104);
    AT(MeshDesc, morph_targets, 120);
    AT(MeshDesc, mask, 128);
    AT(MeshDesc, glass_color, 144);
    AT(MeshDesc, tolerance, 160);
    AT(MeshDesc, volume_color, 164);
    AT(MeshDesc, volume_thickness, 180);

    AT(Mesh, index, 8);

    AT(Caster, index, 8);

    AT(FrustumDesc, up, 4);
    AT(FrustumDesc, near_z, 16);
    AT(FrustumDesc, far_z, 20);
    AT(FrustumDesc, field_of_view, 24);
    AT(FrustumDesc, width, 28);
    AT(FrustumDesc, height, 32);

    AT(LightDesc, flags, 4);
    AT(LightDesc, kind, 8);
    AT(LightDesc, position, 12);
    AT(LightDesc, direction, 24);
    AT(LightDesc, half_angle, 36);
    AT(LightDesc, range, 40);
    AT(LightDesc, size, 44);
    AT(LightDesc, priority, 48);
    AT(LightDesc, ignored_layers, 52);
    AT(LightDesc, frustum, 56);

    AT(Light, index, 8);

    AT(CameraDesc, id, 4);
    AT(CameraDesc, width, 8);
    AT(CameraDesc, height, 12);
    AT(CameraDesc, view_from_world, 16);
    AT(CameraDesc, clip_from_view, 24);
    AT(CameraDesc, origin, 32);
    AT(CameraDesc, share, 44);
    AT(CameraDesc, ignored_layers, 48);

    AT(HostDraw, mesh, 8);
    AT(HostDraw, caster, 24);
    AT(HostDraw, clip_from_mesh, 40);

    AT(ScreenDesc, depth, 8);
    AT(ScreenDesc, smooth_normals, 16);
    AT(ScreenDesc, corner, 24);
    AT(ScreenDesc, jitter, 32);
    AT(ScreenDesc, flags, 40);

    AT(ShaderInfo, hlsl, 8);
    AT(ShaderInfo, defines, 16);
    AT(ShaderInfo, model, 24);

    AT(Info, profile, 8);
    AT(Info, filter, 16);
    AT(Info, depth, 24);
    AT(Info, rays, 32);
    AT(Info, preset, 40);

    AT(Stats, views_drawn, 8);
    AT(Stats, views_reused, 12);
    AT(Stats, draw_calls, 16);
    AT(Stats, caster_draws, 20);
    AT(Stats, host_draws, 24);
    AT(Stats, light_uploads, 28);
    AT(Stats, triangles, 32);
    AT(Stats, edges, 40);
    AT(Stats, texels, 48);
    AT(Stats, rays, 56);
    AT(Stats, map_bytes, 64);
    AT(Stats, screen_bytes, 72);
    AT(Stats, stored_bytes, 80);
    AT(Stats, geometry_bytes, 88);
    AT(Stats, pending_bytes, 96);
    AT(Stats, dispatches, 104);
    AT(Stats, copies, 108);
    AT(Stats, screen_dispatches, 112);
    AT(Stats, screen_copies, 116);
    AT(Stats, resources_made, 120);
    AT(Stats, pipelines_built, 124);
    AT(Stats, gpu_ns, 128);
    AT(Stats, deform_ns, 136);
    AT(Stats, maps_ns, 144);
    AT(Stats, blur_ns, 152);
    AT(Stats, summary_ns, 160);
    AT(Stats, screen_tiles_ns, 168);
    AT(Stats, screen_classify_ns, 176);
    AT(Stats, screen_rays_ns, 184);
    AT(Stats, screen_rest_ns, 192);

    AT(Notice, topic, 8);
    AT(Notice, message, 16);
    AT(Notice, light, 24);
    AT(Notice, mesh, 40);

    CHECK(SHADECAST_WARM_UP_GLASS == 1);
    CHECK(SHADECAST_MESH_GLASS == 1);
    CHECK(SHADECAST_MESH_ONE_SIDED == 2);
    CHECK(SHADECAST_MESH_UNSEEN_BACKS == 4);
    CHECK(SHADECAST_SCREEN_FLAT_SHADING == 1);
    CHECK(SHADECAST_MASK_NEAREST == 1);
    CHECK(SHADECAST_KIND_SUN == 1);
    CHECK(SHADECAST_KIND_SPOT == 2);
    CHECK(SHADECAST_KIND_POINT == 3);
    CHECK(SHADECAST_LIGHT_UNSHADOWED == 1);
}
