// shadecast: real-time shadows for Direct3D 11, from feature level 9_1 to 11_0, with no bias to tune. For C99 and C++.
//
// Once:       shadecast_create, _add_mesh, _add_caster, _add_light, and _get_shader_info to compile your shaders.
// Each frame: shadecast_prepare and _render. Draw your depth and ambient light, and call _trace_screen if you can.
//             Then _bind, add each light to the picture once after each _set_pass, and _unbind.
//
// Results     Each call returns S_OK or one of these codes, and shadecast_last_error names the cause. A call that is
//             refused changes nothing, and writes no result.
//
//               E_POINTER                   A pointer is NULL. Only an empty array or an optional field may be.
//               E_HANDLE                    A handle's object was removed or destroyed, or belongs to other shadows.
//               E_INVALIDARG                A value is unknown or out of range, or an object is another device's.
//               DXGI_ERROR_INVALID_CALL     Not now: the object is still in use, or the shadows are bound or busy.
//               DXGI_ERROR_NOT_FOUND        An enumeration has ended.
//               DXGI_ERROR_UNSUPPORTED      The feature level or the driver cannot do it.
//               DXGI_ERROR_DEVICE_REMOVED   The device was lost. Make a new one, and call shadecast_rebuild.
//               E_UNEXPECTED                A bug in shadecast. The shadows that met it can only be destroyed.
//               Any other                   The device's own, such as E_OUTOFMEMORY, when it would not make an object.
//
// Structures  Zero one, set `struct_size` to its sizeof, and set the fields that you need. Zero is the default of every
//             optional field. One that the library fills in needs its `struct_size` too. Later versions add fields
//             only at the end, so a compiled program keeps working with a newer DLL.
// Matrices    16 floats, laid out as DirectXMath's XMFLOAT4X4 and not transposed: pass `&matrix._11`. The translation
//             is in floats 12 to 14. The world may be left-handed or right-handed. A vector is 3 floats.
// Memory      The library copies what it is given. Text is UTF-8 and ends in a zero. Text that the shadows return is
//             valid until their next shadecast_prepare or shadecast_destroy.
// COM         The library adds a reference to each interface that it keeps, and never releases one of yours.
// Context     It is the device's immediate one. Each call puts back the state that it changed, except shader class
//             instances. Stream output must be off.
// Threads     Any thread may call, but one set of shadows serves one call at a time, and refuses a second.
//
// Licensed under MIT or Apache-2.0, at your option.

#ifndef SHADECAST_H
#define SHADECAST_H

// Generated from the crate shadecast-c by `cargo xtask header`. Do not edit.

#include <d3d11.h>
#include <stddef.h>
#include <stdint.h>

// For `ShadecastMeshDesc::flags`: the mesh is translucent, in `glass_color`. The first glass changes the shader key.
#define SHADECAST_MESH_GLASS 1

// For `ShadecastMeshDesc::flags`: only the triangles that face a light cast, so a lamp shines out of its bulb.
// Triangle abc faces along cross(b - a, c - a), which is its clockwise side in a left-handed world.
#define SHADECAST_MESH_ONE_SIDED 2

// For `ShadecastMeshDesc::flags`: your cameras cull its back faces. They still cast, and do so even within 1/8 pixel of
// the surface beneath, as in the folds of a scan. A back face that you do draw may then shadow itself.
#define SHADECAST_MESH_UNSEEN_BACKS 4

// For `ShadecastMaskDesc::flags`: takes the nearest texel, where by default four are interpolated.
#define SHADECAST_MASK_NEAREST 1

// For `ShadecastLightDesc::kind`: parallel light that travels along `direction`.
#define SHADECAST_KIND_SUN 1

// For `ShadecastLightDesc::kind`: a cone of light from `position` along `direction`.
#define SHADECAST_KIND_SPOT 2

// For `ShadecastLightDesc::kind`: light in all directions from `position`.
#define SHADECAST_KIND_POINT 3

// For `ShadecastLightDesc::flags`: the light casts no shadows.
#define SHADECAST_LIGHT_UNSHADOWED 1

// For `ShadecastScreenDesc::flags`: every triangle is shaded flat, so each casts its own shadow. By default a gentle bend is
// taken for a smooth-shaded surface, and the shadows of its facets are left out.
#define SHADECAST_SCREEN_FLAT_SHADING 1

// For `shadecast_warm_up`: glass, a volume or vertex alpha may come. From then on the scene counts as having glass, at
// the same cost, so the first pane changes no shader. Get your own shaders' HLSL afterwards.
#define SHADECAST_WARM_UP_GLASS 1

// A mesh that is checked and has its BVH and edges built, which is nearly all the work of adding one.
typedef struct ShadecastPreparedMesh ShadecastPreparedMesh;

// The casters, the lights and their maps.
typedef struct ShadecastShadows ShadecastShadows;

// Describes one setting, for a menu or a console. Its text is valid for as long as the library is loaded.
typedef struct ShadecastSettingInfo {
    // The structure's `sizeof`.
    uint32_t struct_size;
    // The library sets it to 0.
    uint32_t reserved;
    // The setting's name, such as "map-size".
    const char *name;
    // The values that it takes, such as "auto|TEXELS". Capitals stand for a number.
    const char *values;
    // What it does, with its unit and default.
    const char *help;
} ShadecastSettingInfo;

// An image that cuts holes in a mesh's shadow, or colours that of glass.
typedef struct ShadecastMaskDesc {
    // The structure's `sizeof`.
    uint32_t struct_size;
    // Any of SHADECAST_MASK_*.
    uint32_t flags;
    // The image's width in texels.
    uint32_t width;
    // The image's height in texels.
    uint32_t height;
    // The image, in rows from the top.
    const void *texels;
    // The bytes from one row to the next. 0 means that they have no gaps.
    size_t row_pitch;
    // DXGI_FORMAT_A8_UNORM, or DXGI_FORMAT_R8G8B8A8_UNORM_SRGB with alpha that is not premultiplied.
    DXGI_FORMAT format;
    // The least alpha that is solid, up to 1. With 0, alpha blends on glass, and cuts other meshes at a half.
    float cutoff;
    // How the image continues along u: D3D11_TEXTURE_ADDRESS_WRAP, _MIRROR or _CLAMP. 0 means _WRAP.
    D3D11_TEXTURE_ADDRESS_MODE address_u;
    // How the image continues along v, with the values that `address_u` takes.
    D3D11_TEXTURE_ADDRESS_MODE address_v;
} ShadecastMaskDesc;

// Names a mask until it is removed.
typedef struct ShadecastMask {
    // Never 0, and never used again. Compare handles by it.
    uint64_t id;
    // A small number that no other live mask of these shadows has.
    uint64_t index;
} ShadecastMask;

// One attribute of a mesh's vertices, in memory that may hold other attributes too. It need not be aligned.
typedef struct ShadecastAttribute {
    // The first vertex's value.
    const void *data;
    // The bytes from one vertex's value to the next. 0 means that they have no gaps.
    size_t stride;
} ShadecastAttribute;

// A list of triangles. Only `vertex_count` and `positions` are needed, and what is left zero is not used.
typedef struct ShadecastMeshDesc {
    // The structure's `sizeof`.
    uint32_t struct_size;
    // Any of SHADECAST_MESH_*.
    uint32_t flags;
    // The number of values in each attribute.
    uint32_t vertex_count;
    // The number of indices: three for each triangle. With 0 and no `indices`, each three vertices are a triangle.
    uint32_t index_count;
    // DXGI_FORMAT_R16_UINT or DXGI_FORMAT_R32_UINT, if there are indices.
    DXGI_FORMAT index_format;
    // The joints of the skeleton that `shadecast_set_joints` poses, up to 65,536. With 0 the mesh has no skin.
    uint32_t joint_count;
    // The joints that move each vertex: a multiple of 4. 0 means 4.
    uint32_t joints_per_vertex;
    // The number of `morph_targets`.
    uint32_t morph_target_count;
    // The triangles' vertices: `index_count` indices in `index_format`.
    const void *indices;
    // Three floats for each vertex.
    struct ShadecastAttribute positions;
    // With a mask, two floats for each vertex. (0, 0) is the mask's top left.
    struct ShadecastAttribute uvs;
    // Four floats for each vertex: linear RGBA, from 0 to 1. A mesh that is not glass takes only the alpha, which
    // multiplies its mask's, or with no mask is cut at a half. The first alpha below 1 can change the shader key.
    struct ShadecastAttribute colors;
    // With a skin, `joints_per_vertex` of `uint16_t` for each vertex.
    struct ShadecastAttribute joints;
    // With a skin, a float for each of a vertex's `joints`. Weights must not be negative. The library does not
    // normalise them, so give those that your own shader uses.
    struct ShadecastAttribute weights;
    // For each target, an offset of three floats for every vertex with no gaps, or NULL if it moves none. They apply
    // before the skin.
    const float *const *morph_targets;
    // The mesh casts only where this mask is solid. On glass the mask also colours the light.
    struct ShadecastMask mask;
    // With SHADECAST_MESH_GLASS, linear RGBA from 0 to 1, which `colors` and the mask multiply. Each triangle that
    // light crosses multiplies it by 1 - alpha + alpha * colour. So {1, 0.2, 0.2, 1} is red glass, and {0, 0, 0, 0.3}
    // stops 30% of the light.
    float glass_color[4];
    // How far the surface that you draw may be from this mesh, in the mesh's units, as for another level of detail or
    // rounded vertices. The mesh casts nothing on a surface within that distance of it.
    float tolerance;
    // The linear colour of white light after `volume_distance` inside the mesh. With that distance above 0, the mesh
    // is full of glass that absorbs by Beer's law.
    float volume_color[3];
    // The distance inside the glass after which white light has `volume_color`, in world units.
    float volume_distance;
    // The glass's thickness, in the mesh's units. It stands for the light's path where no ray measures that: in a mesh
    // that is not closed, and under the filters that cast no rays.
    float volume_thickness;
} ShadecastMeshDesc;

// Names a mesh until it is removed.
typedef struct ShadecastMesh {
    // Never 0, and never used again. Compare handles by it.
    uint64_t id;
    // A small number that no other live mesh of these shadows has.
    uint64_t index;
} ShadecastMesh;

// Names a caster until it is removed.
typedef struct ShadecastCaster {
    // Never 0, and never used again. Compare handles by it.
    uint64_t id;
    // A small number that no other live caster of these shadows has.
    uint64_t index;
} ShadecastCaster;

// Your own shadow frustum, along the light's direction: a square perspective one for a spot, or a box for a sun. Only
// what is inside it casts, and a surface outside it gets the setting "outside". Lengths are in world units.
typedef struct ShadecastFrustumDesc {
    // The structure's `sizeof`.
    uint32_t struct_size;
    // The direction that is up in the map.
    float up[3];
    // The distance of the near plane from the light's `position`, which for a sun is a point on the box's axis.
    float near_z;
    // The distance of the far plane from the light's `position`.
    float far_z;
    // For a spot, the whole angle in radians.
    float field_of_view;
    // For a sun, the box's width.
    float width;
    // For a sun, the box's height.
    float height;
} ShadecastFrustumDesc;

// A source of light. Its colour and strength are your business.
typedef struct ShadecastLightDesc {
    // The structure's `sizeof`.
    uint32_t struct_size;
    // Any of SHADECAST_LIGHT_*.
    uint32_t flags;
    // One of SHADECAST_KIND_*.
    uint32_t kind;
    // The light's position in the world. A sun needs it only with a frustum.
    float position[3];
    // The direction in which the light of a sun or a spot travels, of any length.
    float direction[3];
    // For a spot, the angle from the axis to the rim, from 0 to pi radians.
    float half_angle;
    // How far a spot or point light reaches, in world units. 0 means no limit.
    float range;
    // The diameter, for the filters "soft" and "area": radians for a sun, and world units for the others. The real
    // sun's is 0.00925. With 0 the shadows are hard.
    float size;
    // How much the light counts when the budget is short: as if this many times as many pixels rested on it. 0 means
    // 1.
    float priority;
    // The layers whose casters do not block this light, as bits.
    uint32_t ignored_layers;
    // Draws one map through this frustum. With NULL, the views are fitted to the scene.
    const struct ShadecastFrustumDesc *frustum;
} ShadecastLightDesc;

// Names a light until it is removed.
typedef struct ShadecastLight {
    // Never 0, and never used again. Compare handles by it.
    uint64_t id;
    // The number that shaders know the light by. Lights count up from 0, and a new one takes over a removed one's.
    uint64_t index;
} ShadecastLight;

// The view that shadows are fitted to. Only the size and the two matrices are needed.
typedef struct ShadecastCameraDesc {
    // The structure's `sizeof`.
    uint32_t struct_size;
    // Tells one camera from another, so that each keeps its own maps from frame to frame. One is in use until 240
    // calls of `shadecast_prepare` have passed without it.
    uint32_t id;
    // The viewport's width in pixels. If it or the height is 0, the frame is skipped and everything is lit.
    uint32_t width;
    // The viewport's height in pixels.
    uint32_t height;
    // The view matrix, left-handed or right-handed.
    const float *view_from_world;
    // The projection: perspective or orthographic, with depth from 0 to 1, forward or reversed, and a finite or
    // infinite far plane.
    const float *clip_from_view;
    // For renderers that work relative to the camera: the view matrix and the positions that shaders pass are measured
    // from this world position. Casters and lights stay in world space.
    float origin[3];
    // This camera's share of the budget, relative to those of the others in use. 0 means 1.
    float share;
    // The layers whose casters throw no shadow in this camera's picture, as bits.
    uint32_t ignored_layers;
    // Must be 0.
    uint32_t reserved;
} ShadecastCameraDesc;

// A request that you draw one of your own casters into one view. Later versions may add fields at its end.
typedef struct ShadecastHostDraw {
    // The structure's `sizeof` in the library.
    uint32_t struct_size;
    // Always 0.
    uint32_t reserved;
    // The mesh to draw.
    struct ShadecastMesh mesh;
    // The caster that places it.
    struct ShadecastCaster caster;
    // The matrix from the mesh's space to clip space. It includes the caster's matrix.
    float clip_from_mesh[16];
} ShadecastHostDraw;

// Draws one caster. The target, viewport and depth test are set, no face is culled, and there is no geometry or pixel
// shader.
//
// The callback sets its input, its constants and a vertex shader that applies `draw->clip_from_mesh`, and may add a
// pixel shader that discards. It must not leave a tessellation shader, a predicate or another target bound. It must
// return, and not throw. Calls that it makes on these shadows are refused.
typedef void (*ShadecastDrawCallback)(void *user, const struct ShadecastHostDraw *draw);

// What the screen pass reads. Only `depth` is needed.
typedef struct ShadecastScreenDesc {
    // The structure's `sizeof`.
    uint32_t struct_size;
    // Must be 0.
    uint32_t reserved;
    // The depth buffer, as `shadecast_observe_depth` takes it, with a texel for each of the camera's pixels. Shadows
    // are as precise as its depths are, so reversed 32-bit floats are best.
    ID3D11ShaderResourceView *depth;
    // Tells smooth surfaces from flat ones pixel by pixel. It has four channels of floats, one sample, and the depth
    // buffer's size. Each texel is the normal that the lookups get, and a w that is 0 where the triangle is shaded flat.
    ID3D11ShaderResourceView *smooth_normals;
    // The top left pixel of the camera's viewport, where that is only a part of the buffer.
    uint32_t corner[2];
    // How far the picture was moved from where the camera's matrices put it, in pixels to the right and down.
    float jitter[2];
    // Any of SHADECAST_SCREEN_*.
    uint32_t flags;
    // Must be 0.
    uint32_t also_reserved;
} ShadecastScreenDesc;

// What your shaders need. `shadecast.hlsl` lists its functions at its top.
typedef struct ShadecastShaderInfo {
    // The structure's `sizeof`.
    uint32_t struct_size;
    // The library sets it to 0.
    uint32_t reserved;
    // `shadecast.hlsl` with `defines` set and its includes filled in, to put before your own HLSL at run time.
    const char *hlsl;
    // The variant of `shadecast.hlsl`, to pick among shaders that were compiled ahead of time. The last `Name` is
    // NULL.
    const D3D_SHADER_MACRO *defines;
    // What to compile for, after "vs_" or "ps_": "4_0_level_9_1", "4_0_level_9_3", "4_0" or "4_1". A higher model that
    // the device has will do too.
    const char *model;
} ShadecastShaderInfo;

// What is in use, in the words of the settings. None of it is "auto".
typedef struct ShadecastInfo {
    // The structure's `sizeof`.
    uint32_t struct_size;
    // The library sets it to 0.
    uint32_t reserved;
    // The lower of the device's feature level and the setting, such as "9_1".
    const char *profile;
    // The filter in use, such as "exact".
    const char *filter;
    // The bits of the maps' depth: "16", "24" or "32".
    const char *depth;
    // Where `shadecast_trace_screen` has rays cast: "screen" or "inline".
    const char *rays;
    // The preset that `shadecast_set_preset` or `shadecast_govern` last chose.
    const char *preset;
} ShadecastInfo;

// The work and memory of one frame's shadows.
typedef struct ShadecastStats {
    // The structure's `sizeof`.
    uint32_t struct_size;
    // The library sets it to 0.
    uint32_t reserved;
    // Cascades, cube faces and spot maps that were drawn, whole or only their dynamic casters.
    uint32_t views_drawn;
    // Views kept from an earlier frame.
    uint32_t views_reused;
    // All draw calls: casters, silhouettes, and the resetting and copying of tiles.
    uint32_t draw_calls;
    // The draw calls that put casters' triangles into the maps.
    uint32_t caster_draws;
    // Calls of your callback. The other counts leave out what it draws.
    uint32_t host_draws;
    // 1 if the lights' constants changed and were uploaded, else 0.
    uint32_t light_uploads;
    // Triangles drawn into the maps, counted once for each view that draws them.
    uint64_t triangles;
    // Mesh edges tested for being silhouettes, by the filters "exact" and "edge".
    uint64_t edges;
    // Texels in the views that were drawn.
    uint64_t texels;
    // The rays that a recent screen pass of this camera cast. Rays that your own shaders cast cannot be counted.
    uint64_t rays;
    // Bytes of map textures, over all cameras. The setting "budget" limits this.
    uint64_t map_bytes;
    // Bytes that screen passes take, over all cameras. They count against the budget too.
    uint64_t screen_bytes;
    // Bytes of map attachments that the frame's passes store, which a tile-based GPU writes back to memory.
    uint64_t stored_bytes;
    // Bytes of meshes, masks and ray-tracing data on the device.
    uint64_t geometry_bytes;
    // Bytes of prepared meshes that later frames will upload.
    uint64_t pending_bytes;
    // Compute dispatches.
    uint32_t dispatches;
    // Uploads, copies and read-backs. Constants are mapped, and take none.
    uint32_t copies;
    // The screen pass's share of `dispatches`.
    uint32_t screen_dispatches;
    // The screen pass's share of `copies`.
    uint32_t screen_copies;
    // Buffers and textures that were created. A steady frame has none.
    uint32_t resources_made;
    // Shaders that were created. Each may stall a frame, which `shadecast_warm_up` avoids.
    uint32_t pipelines_built;
    // The device's nanoseconds for a recent frame of this camera: the sum of the eight parts that follow. It is 0
    // without timestamps.
    uint64_t gpu_ns;
    // Skinning, morphing, and refitting BVHs and edges.
    uint64_t deform_ns;
    // Drawing the maps, with the casters that you draw.
    uint64_t maps_ns;
    // The blur.
    uint64_t blur_ns;
    // Summarising the depth buffer.
    uint64_t summary_ns;
    // In the screen pass, resolving the depth and settling whole tiles.
    uint64_t screen_tiles_ns;
    // In the screen pass, settling the pixels that the maps are sure of.
    uint64_t screen_classify_ns;
    // In the screen pass, casting rays.
    uint64_t screen_rays_ns;
    // The rest of the screen pass, which denoises area lights.
    uint64_t screen_rest_ns;
} ShadecastStats;

// Something that the device or the budget forced lower than was asked for.
typedef struct ShadecastNotice {
    // The structure's `sizeof`.
    uint32_t struct_size;
    // The library sets it to 0.
    uint32_t reserved;
    // What the notice is about: the name of a setting that was lowered, or one of these. Later versions may add more.
    //
    // - "unshadowed": the budget is full, and `light` has no shadow.
    // - "hardened": the budget is full, and the screen pass keeps no colour or smooth edge for `light`.
    // - "untraced": there is no room to trace `mesh`, so its shadow is from the maps alone.
    // - "glass": glass casts all or nothing.
    // - "shaders": the first glass has come, so the shader key has changed.
    // - "host-meshes": meshes that you draw cast nothing, since `shadecast_render_with` was not called.
    const char *topic;
    // A sentence for a log, with what was wanted and what is used.
    const char *message;
    // The light that the notice is about, or zero.
    struct ShadecastLight light;
    // The mesh that the notice is about, or zero.
    struct ShadecastMesh mesh;
} ShadecastNotice;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Creates shadows with no casters and no lights. They hold references to the device until they are destroyed or
// rebuilt.
//
// `settings` is as for `shadecast_set_settings`, and "" gives the defaults, which need no tuning. At level 9, a driver
// that does not say whether it has shadows is tried with two draws, which this waits for. A device below 10_0 that
// lacks them gives DXGI_ERROR_UNSUPPORTED.
HRESULT shadecast_create(ID3D11Device *device, const char *settings, struct ShadecastShadows **shadows);

// Unbinds the shadows if they are bound, frees all that they hold, and releases every reference that they took.
HRESULT shadecast_destroy(struct ShadecastShadows *shadows);

// Moves to a new device, after DXGI_ERROR_DEVICE_REMOVED or for any other reason, and releases the old one. The scene,
// its handles and the settings are kept. A mesh with a vertex buffer goes back to its last positions until it gets a
// new one.
HRESULT shadecast_rebuild(struct ShadecastShadows *shadows, ID3D11Device *device);

// Why this thread's last failed call failed, or "" if none has. The text is valid until the thread's next failure.
const char *shadecast_last_error(void);

// Describes setting number `index`, from 0. Past the last it gives DXGI_ERROR_NOT_FOUND.
HRESULT shadecast_enum_settings(uint32_t index, struct ShadecastSettingInfo *info);

// Changes one setting, such as "filter" to "linear", or "map-size" to "1024". After a change, everything is lit until
// the next `shadecast_prepare`, and the shader key may differ.
HRESULT shadecast_set_setting(struct ShadecastShadows *shadows, const char *name, const char *value);

// One setting as it was asked for. `shadecast_get_info` and the notices say what is in use.
HRESULT shadecast_get_setting(struct ShadecastShadows *shadows, const char *name, const char **value);

// Replaces all settings with those in the text of a settings file, which is TOML: "filter = 'soft'\nmap-size = 1024".
// Settings that the text leaves out get their defaults.
HRESULT shadecast_set_settings(struct ShadecastShadows *shadows, const char *settings);

// All settings as they were asked for, as the text of a settings file.
HRESULT shadecast_get_settings(struct ShadecastShadows *shadows, const char **settings);

// Caps what the settings may cost, without changing them: "low", "medium", or "high", which is the default and no cap.
HRESULT shadecast_set_preset(struct ShadecastShadows *shadows, const char *preset);

// Steps between the presets to hold a frame time. Call it once a frame, before `shadecast_prepare`, with the time that
// the last frame's work took, without any wait for the display. Both times are in seconds.
//
// It steps down when the median of 31 frames is over the target, and up when that would leave a tenth of the target
// free. It starts from "high", and does so again with a new target or after `shadecast_set_preset`.
HRESULT shadecast_govern(struct ShadecastShadows *shadows, float target_time, float frame_time);

// Copies a mask, which any number of meshes may share.
HRESULT shadecast_add_mask(struct ShadecastShadows *shadows,
                           const struct ShadecastMaskDesc *desc,
                           struct ShadecastMask *mask);

// Frees a mask that has no meshes left.
HRESULT shadecast_remove_mask(struct ShadecastShadows *shadows, struct ShadecastMask mask);

// Copies a mesh. It casts nothing until `shadecast_add_caster` places it.
HRESULT shadecast_add_mesh(struct ShadecastShadows *shadows,
                           const struct ShadecastMeshDesc *desc,
                           struct ShadecastMesh *mesh);

// Copies and prepares a mesh. It needs no device and no shadows, so a loading thread can do it.
HRESULT shadecast_create_prepared_mesh(const struct ShadecastMeshDesc *desc, struct ShadecastPreparedMesh **prepared);

// Frees a prepared mesh. Meshes that were added from it live on.
HRESULT shadecast_destroy_prepared_mesh(struct ShadecastPreparedMesh *prepared);

// Adds a prepared mesh, which takes next to no time. Each `shadecast_prepare` then uploads 2 MiB of such meshes,
// oldest first: some 30,000 triangles. A mesh casts from the one that completes it. `prepared` is still yours to
// destroy.
HRESULT shadecast_add_prepared_mesh(struct ShadecastShadows *shadows,
                                    const struct ShadecastPreparedMesh *prepared,
                                    struct ShadecastMesh *mesh);

// Tells whether a mesh is on the device. It gives FALSE while a prepared mesh is on its way, and casts nothing.
HRESULT shadecast_is_uploaded(struct ShadecastShadows *shadows, struct ShadecastMesh mesh, BOOL *uploaded);

// Has the next `shadecast_prepare` upload all that is left of the prepared meshes, as a loading screen wants.
HRESULT shadecast_finish_uploads(struct ShadecastShadows *shadows);

// Moves the vertices of a mesh with no skin and no morph targets. Their number stays the same. Each position is three
// floats, and they start `stride` bytes apart, or with 0 have no gaps. The next `shadecast_prepare` refits the BVH on
// the CPU.
HRESULT shadecast_set_positions(struct ShadecastShadows *shadows,
                                struct ShadecastMesh mesh,
                                const float *positions,
                                size_t stride,
                                uint32_t vertex_count);

// Takes a mesh's vertices from a buffer, such as that of a cloth simulation or of your own skinning. Call it whenever
// they have changed. It needs level 11_0. The shadows hold a reference to the buffer until the first
// `shadecast_prepare` after the mesh has stopped using it.
//
// Vertex n's position is three floats at byte `offset` + n * `stride`, both multiples of 4. All lie between `box_min`
// and `box_max`, in the mesh's space. The buffer may be of any kind. The next `shadecast_prepare` reads it, so write
// it before that, and do not leave it mapped. It may be read again later, so put nothing else there while the mesh has
// it.
HRESULT shadecast_set_vertex_buffer(struct ShadecastShadows *shadows,
                                    struct ShadecastMesh mesh,
                                    ID3D11Buffer *buffer,
                                    uint32_t stride,
                                    uint32_t offset,
                                    const float *box_min,
                                    const float *box_max);

// Adds a mesh that you draw yourself, in `shadecast_render_with`, for vertices that only your shaders know. All of it
// must stay within this box in the mesh's space. No ray can hit it, so the filters "exact" and "edge" act as "linear"
// where the box's shadow falls.
HRESULT shadecast_add_host_mesh(struct ShadecastShadows *shadows,
                                const float *box_min,
                                const float *box_max,
                                struct ShadecastMesh *mesh);

// Gives a new box to a mesh that you draw.
HRESULT shadecast_set_host_bounds(struct ShadecastShadows *shadows,
                                  struct ShadecastMesh mesh,
                                  const float *box_min,
                                  const float *box_max);

// Frees a mesh that has no casters left.
HRESULT shadecast_remove_mesh(struct ShadecastShadows *shadows, struct ShadecastMesh mesh);

// Places a mesh in the world. The matrix is affine, and may mirror, shear or flatten.
HRESULT shadecast_add_caster(struct ShadecastShadows *shadows,
                             struct ShadecastMesh mesh,
                             const float *world_from_mesh,
                             struct ShadecastCaster *caster);

// Moves a caster. Giving the matrix that it has already redraws nothing.
HRESULT shadecast_set_transform(struct ShadecastShadows *shadows,
                                struct ShadecastCaster caster,
                                const float *world_from_mesh);

// Hides or shows a caster. Casters start out visible.
HRESULT shadecast_set_visible(struct ShadecastShadows *shadows, struct ShadecastCaster caster, BOOL visible);

// Puts a caster on these layers, as bits. It throws a shadow only if it is on one that the light does not ignore, and
// on one that the camera does not. It starts out with bit 0 alone.
HRESULT shadecast_set_layers(struct ShadecastShadows *shadows, struct ShadecastCaster caster, uint32_t layers);

// Poses one caster of a mesh with a skin, with a matrix for each of its joints. Each is affine, and takes the rest
// pose to the mesh's space: it includes the inverse bind matrix, and not the caster's own. They start out as
// identities.
//
// At level 11_0 the device skins the vertices and refits the BVH. Below it, `shadecast_prepare` does so on the CPU.
HRESULT shadecast_set_joints(struct ShadecastShadows *shadows,
                             struct ShadecastCaster caster,
                             const float *matrices,
                             uint32_t joint_count);

// Gives one caster a weight for each of its mesh's morph targets. They start out as 0.
HRESULT shadecast_set_morph_weights(struct ShadecastShadows *shadows,
                                    struct ShadecastCaster caster,
                                    const float *weights,
                                    uint32_t morph_target_count);

// Removes a caster, and keeps its mesh.
HRESULT shadecast_remove_caster(struct ShadecastShadows *shadows, struct ShadecastCaster caster);

// Adds a light.
HRESULT shadecast_add_light(struct ShadecastShadows *shadows,
                            const struct ShadecastLightDesc *desc,
                            struct ShadecastLight *light);

// Replaces a light, which keeps its handle.
HRESULT shadecast_set_light(struct ShadecastShadows *shadows,
                            struct ShadecastLight light,
                            const struct ShadecastLightDesc *desc);

// Removes a light. In shaders its index reads as fully lit until a new light takes it.
HRESULT shadecast_remove_light(struct ShadecastShadows *shadows, struct ShadecastLight light);

// Fits the maps to a camera, works out what must be drawn, and uploads it. Changes to the scene show from here on. If
// the device refuses memory, it tries half as much, with a notice. A lost device gives DXGI_ERROR_DEVICE_REMOVED.
HRESULT shadecast_prepare(struct ShadecastShadows *shadows,
                          ID3D11DeviceContext *context,
                          const struct ShadecastCameraDesc *camera);

// Draws the maps that `shadecast_prepare` planned.
HRESULT shadecast_render(struct ShadecastShadows *shadows, ID3D11DeviceContext *context);

// `shadecast_render` for a scene with meshes that you draw. `callback` is called for each of their casters in each
// view that it reaches. It is given `user`, which may be NULL.
HRESULT shadecast_render_with(struct ShadecastShadows *shadows,
                              ID3D11DeviceContext *context,
                              ShadecastDrawCallback callback,
                              void *user);

// Shows the library the depth buffer of the camera last prepared, so that later frames spend their texels on the
// surfaces in view. It is optional, except for the setting "blur", and does nothing at level 9.
//
// Call it after the maps and the depth are drawn; for a blur, before shading. The buffer is cleared to 0 or 1, may be
// multisampled, and may still be bound as a target. For one still picture, draw a frame, wait for it, and draw
// another.
HRESULT shadecast_observe_depth(struct ShadecastShadows *shadows,
                                ID3D11DeviceContext *context,
                                ID3D11ShaderResourceView *depth);

// The screen pass: works out every light's shadow at each pixel of the depth buffer, for HLSL's
// `shadecast_screen_visibility` to read. It takes the place of `shadecast_observe_depth`. Call it after the maps and
// the depth are drawn, and before `shadecast_bind`. Below level 11_0 it only observes the depth, and the same shaders
// still work from 10_0 on.
HRESULT shadecast_trace_screen(struct ShadecastShadows *shadows,
                               ID3D11DeviceContext *context,
                               const struct ShadecastScreenDesc *screen);

// Creates every shader of the library's that frames may need under the present settings, so that none stalls on one. Call
// it while loading, and again after a change of the settings or of the device. `depth_samples` is the samples in each
// pixel of your depth buffer, or 0 if the library is never shown one. `flags` is any of SHADECAST_WARM_UP_*.
HRESULT shadecast_warm_up(struct ShadecastShadows *shadows,
                          uint32_t depth_samples,
                          uint32_t flags);

// Forgets all that earlier frames have left: the maps, how they were fitted, and which casters move. What follows then
// depends on the scene alone, as frames that are rendered on several machines must.
HRESULT shadecast_forget_frames(struct ShadecastShadows *shadows);

// Binds the maps of the camera last prepared, for your vertex and pixel shaders: b12, b13, t7 to t12, s7 and s8. Until
// `shadecast_unbind`, calls that would change the shadows are refused.
HRESULT shadecast_bind(struct ShadecastShadows *shadows, ID3D11DeviceContext *context);

// The number of times to draw the scene for a light, while the shadows are bound. Each pass adds the light times
// HLSL's `shadecast_visibility(varyings)` to the picture. From level 10_0 on there is one. At level 9 there is one for
// each cascade, spot map or view of a cube face, and each pixel gets its light from one of them.
HRESULT shadecast_get_pass_count(struct ShadecastShadows *shadows, struct ShadecastLight light, uint32_t *count);

// Sets the constants for a light's pass number `pass`, from 0, while the shadows are bound. Shaders that take a
// light's index, which they can from level 10_0 on, need no passes.
HRESULT shadecast_set_pass(struct ShadecastShadows *shadows, struct ShadecastLight light, uint32_t pass);

// Puts back what the registers held before `shadecast_bind`. Do it before draws that read no shadows: level 9_1 skips
// a draw whose textures and samplers do not match.
HRESULT shadecast_unbind(struct ShadecastShadows *shadows);

// A number that changes when your shaders must: with some settings, with the device's level, and with the first glass.
// It is cheap enough to ask for in each frame. It may differ between builds of the library, so do not save it.
HRESULT shadecast_get_shader_key(struct ShadecastShadows *shadows, uint64_t *key);

// Gets the HLSL, defines and shader model for the present shader key.
HRESULT shadecast_get_shader_info(struct ShadecastShadows *shadows, struct ShadecastShaderInfo *info);

// Gets what the settings resolve to on this device.
HRESULT shadecast_get_info(struct ShadecastShadows *shadows, struct ShadecastInfo *info);

// The work and memory of the last `shadecast_prepare`, and of the calls since.
HRESULT shadecast_get_stats(struct ShadecastShadows *shadows, struct ShadecastStats *stats);

// Notice number `index`, from 0, as of the last frame. Past the last it gives DXGI_ERROR_NOT_FOUND.
HRESULT shadecast_enum_notices(struct ShadecastShadows *shadows, uint32_t index, struct ShadecastNotice *notice);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* SHADECAST_H */
