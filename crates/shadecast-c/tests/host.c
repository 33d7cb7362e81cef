#include "host.h"

#include <d3dcompiler.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const char SHADER[] =
    "cbuffer Caster : register(b0) { row_major float4x4 clip_from_mesh; };\n"
    "float4 cast(float3 position : POSITION) : SV_Position { return mul(float4(position, 1), clip_from_mesh); }\n"
    "struct Pixel { float4 clip : SV_Position; ShadecastVaryings shadow; };\n"
    "Pixel place(float3 corner : POSITION) {\n"
    "    float3 position = corner * 8 - float3(4, 0, 4);\n"
    "    Pixel pixel = { float4(position.xz / 4, 9.0 / 19, 1), shadecast_project(position, float3(0, 1, 0)) };\n"
    "    return pixel;\n"
    "}\n"
    "float4 shade(Pixel pixel) : SV_Target {\n"
    "#if SHADECAST_SCREEN\n"
    "    return shadecast_screen_transmittance(shadecast_selected_light, pixel.clip.xy, pixel.shadow.position,\n"
    "        pixel.shadow.normal).rgbb;\n"
    "#else\n"
    "    return shadecast_transmittance(pixel.shadow).rgbb;\n"
    "#endif\n"
    "}\n";

const float SQUARE[6][3] = {{0, 0, 0}, {0, 0, 1}, {1, 0, 1}, {0, 0, 0}, {1, 0, 1}, {1, 0, 0}};

// XMMatrixLookAtLH from (0, 10, 0) with z up, and XMMatrixOrthographicLH(8, 8, 1, 20).
static const float VIEW[16] = {1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 10, 1};
static const float PROJECTION[16] = {0.25f, 0, 0, 0, 0, 0.25f, 0, 0, 0, 0, 1.0f / 19, 0, 0, 0, -1.0f / 19, 1};

void check(int holds, const char *text, const char *file, int line) {
    if (holds) return;
    printf("\n%s:%d: failed: %s\n", file, line, text);
    exit(1);
}

void gives(HRESULT wanted, const char *cause, HRESULT got, const char *text, const char *file, int line) {
    if (got == wanted && strstr(shadecast_last_error(), cause)) return;
    printf("\nwanted 0x%08lX \"%s\", got 0x%08lX \"%s\"", (unsigned long)wanted, cause, (unsigned long)got,
           shadecast_last_error());
    check(0, text, file, line);
}

ID3D11Buffer *create_buffer(Gpu *gpu, UINT bind, const void *bytes, UINT size) {
    const D3D11_BUFFER_DESC desc = {.ByteWidth = size, .BindFlags = bind};
    const D3D11_SUBRESOURCE_DATA data = {.pSysMem = bytes};
    ID3D11Buffer *buffer = NULL;
    OK(ID3D11Device_CreateBuffer(gpu->device, &desc, &data, &buffer));
    return buffer;
}

static ID3D11Texture2D *create_texture(Gpu *gpu, DXGI_FORMAT format, UINT bind) {
    D3D11_TEXTURE2D_DESC desc = {SIDE, SIDE, 1, 1, DXGI_FORMAT_UNKNOWN, {1, 0}, D3D11_USAGE_DEFAULT, 0, 0, 0};
    ID3D11Texture2D *texture = NULL;
    desc.Format = format;
    desc.BindFlags = bind;
    if (!bind) {
        desc.Usage = D3D11_USAGE_STAGING;
        desc.CPUAccessFlags = D3D11_CPU_ACCESS_READ;
    }
    OK(ID3D11Device_CreateTexture2D(gpu->device, &desc, NULL, &texture));
    return texture;
}

static void create_depth(Gpu *gpu) {
    D3D11_DEPTH_STENCIL_VIEW_DESC drawn = {.Format = DXGI_FORMAT_D24_UNORM_S8_UINT};
    D3D11_SHADER_RESOURCE_VIEW_DESC read = {.Format = DXGI_FORMAT_R32_FLOAT};
    ID3D11Resource *texture;
    drawn.ViewDimension = D3D11_DSV_DIMENSION_TEXTURE2D;
    read.ViewDimension = D3D11_SRV_DIMENSION_TEXTURE2D;
    read.Texture2D.MipLevels = 1;
    if (gpu->level < D3D_FEATURE_LEVEL_10_0) {
        texture = (ID3D11Resource *)create_texture(gpu, drawn.Format, D3D11_BIND_DEPTH_STENCIL);
    } else {
        const UINT bind = D3D11_BIND_DEPTH_STENCIL | D3D11_BIND_SHADER_RESOURCE;
        texture = (ID3D11Resource *)create_texture(gpu, DXGI_FORMAT_R32_TYPELESS, bind);
        drawn.Format = DXGI_FORMAT_D32_FLOAT;
        OK(ID3D11Device_CreateShaderResourceView(gpu->device, texture, &read, &gpu->readable_depth));
    }
    OK(ID3D11Device_CreateDepthStencilView(gpu->device, texture, &drawn, &gpu->depth));
}

// Its objects last until the program ends.
Gpu open_gpu(D3D_FEATURE_LEVEL level) {
    const D3D_DRIVER_TYPE drivers[2] = {D3D_DRIVER_TYPE_HARDWARE, D3D_DRIVER_TYPE_WARP};
    const D3D11_RENDER_TARGET_BLEND_DESC sum = {TRUE, D3D11_BLEND_ONE, D3D11_BLEND_ONE, D3D11_BLEND_OP_ADD,
                                                D3D11_BLEND_ONE, D3D11_BLEND_ONE, D3D11_BLEND_OP_ADD, 15};
    const D3D11_DEPTH_STENCIL_DESC less_equal = {
        .DepthEnable = TRUE, .DepthWriteMask = D3D11_DEPTH_WRITE_MASK_ALL, .DepthFunc = D3D11_COMPARISON_LESS_EQUAL};
    D3D11_BLEND_DESC additive = {0};
    Gpu gpu = {.level = level};
    for (int at = 0; at < 2 && !gpu.device; at++) {
        D3D11CreateDevice(NULL, drivers[at], NULL, 0, &level, 1, D3D11_SDK_VERSION, &gpu.device, NULL, &gpu.context);
    }
    CHECK(gpu.device != NULL);

    gpu.picture = create_texture(&gpu, DXGI_FORMAT_R8G8B8A8_UNORM, D3D11_BIND_RENDER_TARGET);
    gpu.staging = create_texture(&gpu, DXGI_FORMAT_R8G8B8A8_UNORM, 0);
    OK(ID3D11Device_CreateRenderTargetView(gpu.device, (ID3D11Resource *)gpu.picture, NULL, &gpu.target));
    create_depth(&gpu);
    gpu.square = create_buffer(&gpu, D3D11_BIND_VERTEX_BUFFER, SQUARE, sizeof SQUARE);
    gpu.constants = create_buffer(&gpu, D3D11_BIND_CONSTANT_BUFFER, VIEW, sizeof VIEW);
    additive.RenderTarget[0] = sum;
    OK(ID3D11Device_CreateBlendState(gpu.device, &additive, &gpu.additive));
    OK(ID3D11Device_CreateDepthStencilState(gpu.device, &less_equal, &gpu.less_equal));
    return gpu;
}

Bytecode compile(const char *library, const D3D_SHADER_MACRO *defines, const char *entry, const char *stage,
                 const char *model) {
    const size_t size = strlen(library) + sizeof SHADER;
    char target[32], *source = malloc(size);
    ID3DBlob *code = NULL, *messages = NULL;
    CHECK(source != NULL);
    snprintf(source, size, "%s%s", library, SHADER);
    snprintf(target, sizeof target, "%s%s", stage, model);
    D3DCompile(source, size - 1, "test.hlsl", defines, D3D_COMPILE_STANDARD_FILE_INCLUDE, entry, target,
               D3DCOMPILE_WARNINGS_ARE_ERRORS, 0, &code, &messages);
    if (messages) printf("\n%s", (const char *)ID3D10Blob_GetBufferPointer(messages));
    CHECK(code != NULL);
    free(source);
    return (Bytecode){ID3D10Blob_GetBufferPointer(code), ID3D10Blob_GetBufferSize(code)};
}

static const Shaders *shaders_of(Host *host) {
    const D3D11_INPUT_ELEMENT_DESC input = {"POSITION", 0, DXGI_FORMAT_R32G32B32_FLOAT, 0, 0, 0, 0};
    Gpu *gpu = host->gpu;
    Shaders made;
    Bytecode place, cast, shade;
    BLANK(ShadecastShaderInfo, info);
    OK(shadecast_get_shader_key(host->shadows, &made.key));
    for (size_t at = 0; at < gpu->shader_count; at++) {
        if (gpu->shaders[at].key == made.key) return &gpu->shaders[at];
    }

    OK(shadecast_get_shader_info(host->shadows, &info));
    place = compile(info.hlsl, NULL, "place", "vs_", info.model);
    cast = compile(info.hlsl, NULL, "cast", "vs_", info.model);
    shade = compile(info.hlsl, NULL, "shade", "ps_", info.model);
    OK(ID3D11Device_CreateInputLayout(gpu->device, &input, 1, place.bytes, place.size, &made.layout));
    OK(ID3D11Device_CreateVertexShader(gpu->device, place.bytes, place.size, NULL, &made.place));
    OK(ID3D11Device_CreateVertexShader(gpu->device, cast.bytes, cast.size, NULL, &made.cast));
    OK(ID3D11Device_CreatePixelShader(gpu->device, shade.bytes, shade.size, NULL, &made.shade));
    CHECK(gpu->shader_count < ARRAYSIZE(gpu->shaders));
    gpu->shaders[gpu->shader_count] = made;
    return &gpu->shaders[gpu->shader_count++];
}

static void draw_square(Gpu *gpu, ID3D11VertexShader *shader) {
    const UINT stride = sizeof SQUARE[0], offset = 0;
    ID3D11DeviceContext_IASetPrimitiveTopology(gpu->context, D3D11_PRIMITIVE_TOPOLOGY_TRIANGLELIST);
    ID3D11DeviceContext_IASetInputLayout(gpu->context, gpu->shaders[0].layout);
    ID3D11DeviceContext_IASetVertexBuffers(gpu->context, 0, 1, &gpu->square, &stride, &offset);
    ID3D11DeviceContext_VSSetShader(gpu->context, shader, NULL, 0);
    ID3D11DeviceContext_Draw(gpu->context, 6, 0);
}

void cast_square(Host *host, const float *clip_from_mesh) {
    Gpu *gpu = host->gpu;
    ID3D11Resource *constants = (ID3D11Resource *)gpu->constants;
    ID3D11DeviceContext_UpdateSubresource(gpu->context, constants, 0, NULL, clip_from_mesh, 0, 0);
    ID3D11DeviceContext_VSSetConstantBuffers(gpu->context, 0, 1, &gpu->constants);
    draw_square(gpu, gpu->shaders[0].cast);
}

static void draw(Host *host) {
    const D3D11_VIEWPORT viewport = {0, 0, SIDE, SIDE, 0, 1};
    const float black[4] = {0};
    const Shaders *shaders = shaders_of(host);
    Gpu *gpu = host->gpu;
    ID3D11DeviceContext *context = gpu->context;
    ID3D11DeviceContext_ClearRenderTargetView(context, gpu->target, black);
    ID3D11DeviceContext_ClearDepthStencilView(context, gpu->depth, D3D11_CLEAR_DEPTH, 1, 0);
    ID3D11DeviceContext_OMSetRenderTargets(context, 0, NULL, gpu->depth);
    ID3D11DeviceContext_OMSetDepthStencilState(context, gpu->less_equal, 0);
    ID3D11DeviceContext_OMSetBlendState(context, gpu->additive, NULL, ~0u);
    ID3D11DeviceContext_RSSetViewports(context, 1, &viewport);

    OK(shadecast_prepare(host->shadows, context, &host->camera));
    if (host->callback) {
        OK(shadecast_render_with(host->shadows, context, host->callback, host->user));
    } else {
        OK(shadecast_render(host->shadows, context));
    }
    draw_square(gpu, shaders->place);
    host->screen.depth = gpu->readable_depth;
    if (gpu->readable_depth) OK(shadecast_trace_screen(host->shadows, context, &host->screen));

    ID3D11DeviceContext_OMSetRenderTargets(context, 1, &gpu->target, gpu->depth);
    ID3D11DeviceContext_PSSetShader(context, shaders->shade, NULL, 0);
    OK(shadecast_bind(host->shadows, context));
    OK(shadecast_get_pass_count(host->shadows, host->light, &host->passes));
    for (uint32_t pass = 0; pass < host->passes; pass++) {
        OK(shadecast_set_pass(host->shadows, host->light, pass));
        draw_square(gpu, shaders->place);
    }
    OK(shadecast_unbind(host->shadows));
    ID3D11DeviceContext_ClearState(context);
}

void shadow(Host *host, const double area[4], const double color[3], const char *file, int line) {
    // Filters may soften the one pixel to each side of an edge. Colours are stored in 8 bits or fewer.
    const double edge = 8.0 / SIDE, tolerance = 0.02;
    Gpu *gpu = host->gpu;
    ID3D11Resource *staging = (ID3D11Resource *)gpu->staging;
    D3D11_MAPPED_SUBRESOURCE mapped;
    char sketch[SIDE][SIDE + 1] = {{0}};
    int wrong = 0;
    draw(host);
    ID3D11DeviceContext_CopyResource(gpu->context, staging, (ID3D11Resource *)gpu->picture);
    OK(ID3D11DeviceContext_Map(gpu->context, staging, 0, D3D11_MAP_READ, 0, &mapped));
    for (UINT row = 0; row < SIDE; row++) {
        for (UINT column = 0; column < SIDE; column++) {
            const BYTE *pixel = (const BYTE *)mapped.pData + row * mapped.RowPitch + 4 * column;
            const double x = (column + 0.5) * 8 / SIDE - 4, z = 4 - (row + 0.5) * 8 / SIDE;
            const double inside = fmin(fmin(x - area[0], area[1] - x), fmin(z - area[2], area[3] - z));
            int is_wrong = 0;
            for (int channel = 0; channel < 3 && fabs(inside) > edge; channel++) {
                is_wrong |= fabs(pixel[channel] / 255.0 - (inside > 0 ? color[channel] : 1)) > tolerance;
            }
            wrong += is_wrong;
            sketch[row][column] = (pixel[1] < 128 ? "#X" : ".o")[is_wrong];
        }
    }
    ID3D11DeviceContext_Unmap(gpu->context, staging, 0);
    for (int row = 0; wrong && row < SIDE; row++) printf("\n%s", sketch[row]);
    check(!wrong, "the shadow is wrong at each X and o", file, line);
}

Matrix moved(float x, float y, float z) {
    Matrix matrix = {{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}};
    matrix.m[12] = x;
    matrix.m[13] = y;
    matrix.m[14] = z;
    return matrix;
}

ShadecastMeshDesc square_desc(void) {
    BLANK(ShadecastMeshDesc, desc);
    desc.vertex_count = 6;
    desc.positions.data = SQUARE;
    return desc;
}

ShadecastLightDesc sun_desc(void) {
    return (ShadecastLightDesc){
        .struct_size = sizeof(ShadecastLightDesc), .kind = SHADECAST_KIND_SUN, .direction = {1, -2, 0}};
}

Host open_host(Gpu *gpu) {
    const float floor[16] = {12, 0, 0, 0, 0, 1, 0, 0, 0, 0, 12, 0, -6, 0, -6, 1};
    const ShadecastMeshDesc square = square_desc();
    const ShadecastLightDesc sun = sun_desc();
    ShadecastMesh mesh;
    Host host = {.gpu = gpu};
    host.camera.struct_size = sizeof host.camera;
    host.camera.width = host.camera.height = SIDE;
    host.camera.view_from_world = VIEW;
    host.camera.clip_from_view = PROJECTION;
    host.screen.struct_size = sizeof host.screen;
    OK(shadecast_create(gpu->device, "map-size = 256\nantialias = 0", &host.shadows));
    OK(shadecast_add_mesh(host.shadows, &square, &mesh));
    OK(shadecast_add_caster(host.shadows, mesh, floor, &host.floor));
    OK(shadecast_add_light(host.shadows, &sun, &host.light));
    return host;
}

void run_each(Gpu *gpu, const Test *tests, size_t count) {
    for (size_t at = 0; at < count; at++) {
        Host host = open_host(gpu);
        tests[at](&host);
        OK(shadecast_destroy(host.shadows));
    }
}

ShadecastCaster add_overhead(Host *host, const ShadecastMeshDesc *desc, ShadecastMesh *mesh) {
    const Matrix overhead = moved(0, 2, 0);
    ShadecastMesh added;
    ShadecastCaster caster;
    OK(shadecast_add_mesh(host->shadows, desc, &added));
    OK(shadecast_add_caster(host->shadows, added, overhead.m, &caster));
    if (mesh) *mesh = added;
    return caster;
}

ShadecastStats stats_of(Host *host) {
    BLANK(ShadecastStats, stats);
    OK(shadecast_get_stats(host->shadows, &stats));
    return stats;
}

ShadecastInfo info_of(Host *host) {
    BLANK(ShadecastInfo, info);
    OK(shadecast_get_info(host->shadows, &info));
    return info;
}

ShadecastNotice notice_of(Host *host, const char *topic) {
    BLANK(ShadecastNotice, notice);
    HRESULT result;
    for (uint32_t index = 0; SUCCEEDED(result = shadecast_enum_notices(host->shadows, index, &notice)); index++) {
        if (!strcmp(notice.topic, topic)) return notice;
    }
    GIVES(DXGI_ERROR_NOT_FOUND, result);
    notice.topic = NULL;
    return notice;
}
