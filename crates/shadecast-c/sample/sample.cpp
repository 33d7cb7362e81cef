// The classic scene: a cube above a floor, under one spot light, at any feature level from 9_1 up.
//
// Start at add_scene and Renderer::draw, which hold most of the calls to shadecast. The rest is plain Direct3D 11.

#include <shadecast.h>

#include <d3dcompiler.h>
#include <wincodec.h>
#include <wrl/client.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

using Microsoft::WRL::ComPtr;

const char USAGE[] =
    "Usage: sample [--feature-level 9_1|9_2|9_3|10_0|10_1|11_0] [--SETTING VALUE]... [-o PICTURE.png]\n"
    "With -o it draws one picture, and otherwise it opens a window.\n";
const char KEYS[] = "S smoothing, A automatic filter, L feature level, X lose the device, Esc quit";
const UINT WIDTH = 960, HEIGHT = 540;

struct DeviceLost : std::runtime_error {
    DeviceLost() : std::runtime_error("the device was lost") {}
};

// For Direct3D's calls.
void check(HRESULT result, const std::string &what) {
    if (result == DXGI_ERROR_DEVICE_REMOVED || result == DXGI_ERROR_DEVICE_RESET) throw DeviceLost();
    if (SUCCEEDED(result)) return;
    char code[16];
    std::snprintf(code, sizeof code, " (0x%08lX)", static_cast<unsigned long>(result));
    throw std::runtime_error(what + code);
}

// For shadecast's, which say what went wrong.
void check(HRESULT result) {
    if (FAILED(result)) check(result, shadecast_last_error());
}

// ---- Maths ----
// MinGW has none of DirectXMath's functions, so these stand in for them: left-handed, with row vectors.

struct Vector {
    float x, y, z;
};

struct Matrix {
    float m[16];
};

Vector operator+(Vector a, Vector b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
Vector operator*(Vector a, float scale) { return {a.x * scale, a.y * scale, a.z * scale}; }
float dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
Vector cross(Vector a, Vector b) { return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x}; }
Vector normalize(Vector a) { return a * (1 / std::sqrt(dot(a, a))); }

// XMMatrixLookAtLH, with y up.
Matrix look_at(Vector eye, Vector focus) {
    Vector z = normalize(focus + eye * -1), x = normalize(cross({0, 1, 0}, z)), y = cross(z, x);
    return {{x.x, y.x, z.x, 0, x.y, y.y, z.y, 0, x.z, y.z, z.z, 0, -dot(x, eye), -dot(y, eye), -dot(z, eye), 1}};
}

// XMMatrixPerspectiveFovLH.
Matrix perspective(float angle, float aspect, float near_z, float far_z) {
    float zoom = 1 / std::tan(angle / 2), range = far_z / (far_z - near_z);
    return {{zoom / aspect, 0, 0, 0, 0, zoom, 0, 0, 0, 0, range, 1, 0, 0, -range * near_z, 0}};
}

// XMMatrixRotationY(angle) * XMMatrixTranslation(0, height, 0).
Matrix turned(float angle, float height) {
    float sine = std::sin(angle), cosine = std::cos(angle);
    return {{cosine, 0, -sine, 0, 0, 1, 0, 0, sine, 0, cosine, 0, 0, height, 0, 1}};
}

// ---- The scene, which outlives a device ----

const float PI = 3.14159265f;
const Vector EYE = {-5, 10, -13}, FOCUS = {-2, 0.5f, 2}, LIGHT = {20, 15, -20};

struct Vertex {
    Vector position, normal;
};

struct Object {
    Vector color;
    Matrix world;
    std::vector<Vertex> vertices;
    ShadecastCaster caster;

    // A square that faces along the cross product of its two half sides.
    void add_square(Vector centre, Vector u, Vector v) {
        const float corners[6][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}};
        for (auto [a, b] : corners) vertices.push_back({centre + u * a + v * b, normalize(cross(u, v))});
    }
};

struct Scene {
    Object floor = {{0.95f, 0.95f, 0.95f}, turned(0, 0), {}, {}};
    Object cube = {{1, 0.4f, 0.25f}, turned(-0.5f, 2.8f), {}, {}};
    ShadecastLight light = {};

    Scene() {
        floor.add_square({-2, 0, 2}, {0, 0, 11}, {11, 0, 0});
        const Vector axes[] = {{1.5f, 0, 0}, {0, 1.5f, 0}, {0, 0, 1.5f}};
        for (int axis = 0; axis < 3; axis++) {
            for (float side : {-1.0f, 1.0f}) {
                cube.add_square(axes[axis] * side, axes[(axis + 1) % 3] * side, axes[(axis + 2) % 3]);
            }
        }
    }
};

// Tells the library what casts shadows, and what lights it.
void add_scene(ShadecastShadows *shadows, Scene &scene) {
    for (Object *object : {&scene.floor, &scene.cube}) {
        ShadecastMeshDesc desc = {};
        desc.struct_size = sizeof desc;
        desc.vertex_count = static_cast<uint32_t>(object->vertices.size());
        desc.positions = {&object->vertices[0].position, sizeof(Vertex)};
        ShadecastMesh mesh;
        check(shadecast_add_mesh(shadows, &desc, &mesh));
        check(shadecast_add_caster(shadows, mesh, object->world.m, &object->caster));
    }

    // The classic scene has a fixed frustum. Leave it out, and the library fits a tighter one.
    ShadecastFrustumDesc frustum = {};
    frustum.struct_size = sizeof frustum;
    frustum.up[1] = 1;
    frustum.field_of_view = PI / 2;
    frustum.near_z = 12;
    frustum.far_z = 50;

    Vector direction = LIGHT * -1;
    ShadecastLightDesc light = {};
    light.struct_size = sizeof light;
    light.kind = SHADECAST_KIND_SPOT;
    std::memcpy(light.position, &LIGHT, sizeof light.position);
    std::memcpy(light.direction, &direction, sizeof light.direction);
    light.half_angle = std::atan(std::sqrt(2.0f));
    light.frustum = &frustum;
    check(shadecast_add_light(shadows, &light, &scene.light));
}

// ---- The renderer, which a lost device takes with it ----

struct Level {
    const char *name;
    D3D_FEATURE_LEVEL number;
};

const Level LEVELS[] = {{"11_0", D3D_FEATURE_LEVEL_11_0}, {"10_1", D3D_FEATURE_LEVEL_10_1},
                        {"10_0", D3D_FEATURE_LEVEL_10_0}, {"9_3", D3D_FEATURE_LEVEL_9_3},
                        {"9_2", D3D_FEATURE_LEVEL_9_2},   {"9_1", D3D_FEATURE_LEVEL_9_1}};

// Answers the shader's #include with the library's HLSL for the present settings.
struct LibraryInclude final : ID3DInclude {
    const char *hlsl = "";

    HRESULT STDMETHODCALLTYPE Open(D3D_INCLUDE_TYPE, LPCSTR, LPCVOID, LPCVOID *text, UINT *size) noexcept override {
        *text = hlsl;
        *size = static_cast<UINT>(std::strlen(hlsl));
        return S_OK;
    }
    HRESULT STDMETHODCALLTYPE Close(LPCVOID) noexcept override { return S_OK; }
};

ComPtr<ID3DBlob> compile(const ShadecastShaderInfo &info, const char *entry, const std::string &stage) {
    std::wstring program(32768, 0);
    program.resize(GetModuleFileNameW(nullptr, program.data(), static_cast<DWORD>(program.size())));
    std::filesystem::path file = std::filesystem::path(program).replace_filename("sample.hlsl");

    LibraryInclude include;
    include.hlsl = info.hlsl;
    ComPtr<ID3DBlob> code, messages;
    HRESULT result = D3DCompileFromFile(file.c_str(), nullptr, &include, entry, (stage + info.model).c_str(),
                                        D3DCOMPILE_WARNINGS_ARE_ERRORS, 0, &code, &messages);
    check(result, messages ? static_cast<char *>(messages->GetBufferPointer()) : "cannot read sample.hlsl");
    return code;
}

class Renderer {
public:
    ComPtr<ID3D11Device> device;
    ComPtr<ID3D11DeviceContext> context;
    ComPtr<IDXGISwapChain> chain;
    ComPtr<ID3D11Texture2D> picture;
    size_t level = 0;

    // Takes the first of LEVELS from `first_level` on that there is a device for. With no window it draws off screen.
    Renderer(size_t first_level, HWND window, const Scene &scene) {
        create_device(first_level);
        create_targets(window);
        floor_vertices = create_vertices(scene.floor);
        cube_vertices = create_vertices(scene.cube);
        CD3D11_BUFFER_DESC constants_desc(sizeof(Constants), D3D11_BIND_CONSTANT_BUFFER);
        check(device->CreateBuffer(&constants_desc, nullptr, &constants), "cannot create the constants");

        CD3D11_DEPTH_STENCIL_DESC depth_desc(D3D11_DEFAULT);
        depth_desc.DepthFunc = D3D11_COMPARISON_EQUAL;
        depth_desc.DepthWriteMask = D3D11_DEPTH_WRITE_MASK_ZERO;
        check(device->CreateDepthStencilState(&depth_desc, &same_depth), "cannot create the depth state");
        CD3D11_BLEND_DESC blend_desc(D3D11_DEFAULT);
        blend_desc.RenderTarget[0].BlendEnable = TRUE;
        blend_desc.RenderTarget[0].DestBlend = blend_desc.RenderTarget[0].DestBlendAlpha = D3D11_BLEND_ONE;
        check(device->CreateBlendState(&blend_desc, &additive), "cannot create the blend state");
    }

    // Unbound, the swap chain can go, and the window can take another.
    ~Renderer() { context->ClearState(); }

    void draw(ShadecastShadows *shadows, const Scene &scene) {
        // Some settings, such as the filter, need other shaders.
        uint64_t key;
        check(shadecast_get_shader_key(shadows, &key));
        if (!vertex_shader || key != shader_key) create_shaders(shadows);
        shader_key = key;

        // The shadow maps. No call of the library's disturbs the context's state.
        ShadecastCameraDesc camera = {};
        camera.struct_size = sizeof camera;
        camera.width = WIDTH;
        camera.height = HEIGHT;
        camera.view_from_world = view.m;
        camera.clip_from_view = projection.m;
        check(shadecast_prepare(shadows, context.Get(), &camera));
        check(shadecast_render(shadows, context.Get()));

        // Depth and ambient light.
        begin_picture();
        draw_objects(scene);

        // Optional: the depth gives tighter maps from 10_0 on, and cheaper rays at 11_0.
        if (readable_depth) {
            ShadecastScreenDesc screen = {};
            screen.struct_size = sizeof screen;
            screen.depth = readable_depth.Get();
            check(shadecast_trace_screen(shadows, context.Get(), &screen));
        }

        // The light, added in as many passes as the level needs.
        context->OMSetDepthStencilState(same_depth.Get(), 0);
        context->OMSetBlendState(additive.Get(), nullptr, ~0u);
        context->PSSetShader(light_shader.Get(), nullptr, 0);
        uint32_t passes;
        check(shadecast_bind(shadows, context.Get()));
        check(shadecast_get_pass_count(shadows, scene.light, &passes));
        for (uint32_t pass = 0; pass < passes; pass++) {
            check(shadecast_set_pass(shadows, scene.light, pass));
            draw_objects(scene);
        }
        check(shadecast_unbind(shadows));
    }

    // Waits for the picture, and returns it as blue, green and red bytes.
    std::vector<BYTE> read() {
        CD3D11_TEXTURE2D_DESC desc(FORMAT, WIDTH, HEIGHT, 1, 1, 0, D3D11_USAGE_STAGING, D3D11_CPU_ACCESS_READ);
        ComPtr<ID3D11Texture2D> staging;
        check(device->CreateTexture2D(&desc, nullptr, &staging), "cannot copy the picture");
        context->CopyResource(staging.Get(), picture.Get());
        D3D11_MAPPED_SUBRESOURCE mapped;
        check(context->Map(staging.Get(), 0, D3D11_MAP_READ, 0, &mapped), "cannot read the picture");
        std::vector<BYTE> bytes;
        for (UINT pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
            const BYTE *rgb = static_cast<BYTE *>(mapped.pData) + pixel / WIDTH * mapped.RowPitch + pixel % WIDTH * 4;
            bytes.insert(bytes.end(), {rgb[2], rgb[1], rgb[0]});
        }
        context->Unmap(staging.Get(), 0);
        return bytes;
    }

private:
    static constexpr DXGI_FORMAT FORMAT = DXGI_FORMAT_R8G8B8A8_UNORM_SRGB;

    // As in sample.hlsl.
    struct Constants {
        Matrix world, view, projection;
        struct {
            Vector xyz;
            float w;
        } eye, light, color;
    };

    const Matrix view = look_at(EYE, FOCUS);
    const Matrix projection = perspective(PI / 4, static_cast<float>(WIDTH) / HEIGHT, 0.1f, 100);
    ComPtr<ID3D11RenderTargetView> target;
    ComPtr<ID3D11DepthStencilView> depth;
    ComPtr<ID3D11ShaderResourceView> readable_depth;
    ComPtr<ID3D11Buffer> floor_vertices, cube_vertices, constants;
    ComPtr<ID3D11DepthStencilState> same_depth;
    ComPtr<ID3D11BlendState> additive;
    ComPtr<ID3D11InputLayout> layout;
    ComPtr<ID3D11VertexShader> vertex_shader;
    ComPtr<ID3D11PixelShader> ambient_shader, light_shader;
    uint64_t shader_key = 0;

    void create_device(size_t first_level) {
        for (D3D_DRIVER_TYPE driver : {D3D_DRIVER_TYPE_HARDWARE, D3D_DRIVER_TYPE_WARP}) {
            for (level = first_level; level < std::size(LEVELS); level++) {
                HRESULT result = D3D11CreateDevice(nullptr, driver, nullptr, 0, &LEVELS[level].number, 1,
                                                   D3D11_SDK_VERSION, &device, nullptr, &context);
                if (SUCCEEDED(result)) return;
            }
        }
        throw std::runtime_error("there is no Direct3D 11 device");
    }

    void create_targets(HWND window) {
        if (window) {
            ComPtr<IDXGIDevice> dxgi;
            ComPtr<IDXGIAdapter> adapter;
            ComPtr<IDXGIFactory> factory;
            check(device.As(&dxgi), "the device has no DXGI");
            check(dxgi->GetAdapter(&adapter), "the device has no adapter");
            check(adapter->GetParent(IID_PPV_ARGS(&factory)), "the adapter has no factory");
            DXGI_SWAP_CHAIN_DESC desc = {};
            desc.BufferDesc.Width = WIDTH;
            desc.BufferDesc.Height = HEIGHT;
            desc.BufferDesc.Format = FORMAT;
            desc.SampleDesc.Count = desc.BufferCount = 1;
            desc.BufferUsage = DXGI_USAGE_RENDER_TARGET_OUTPUT;
            desc.OutputWindow = window;
            desc.Windowed = TRUE;
            check(factory->CreateSwapChain(device.Get(), &desc, &chain), "cannot create the swap chain");
            check(factory->MakeWindowAssociation(window, DXGI_MWA_NO_ALT_ENTER), "cannot keep to a window");
            check(chain->GetBuffer(0, IID_PPV_ARGS(&picture)), "the swap chain has no buffer");
        } else {
            CD3D11_TEXTURE2D_DESC desc(FORMAT, WIDTH, HEIGHT, 1, 1, D3D11_BIND_RENDER_TARGET);
            check(device->CreateTexture2D(&desc, nullptr, &picture), "cannot create the picture");
        }
        check(device->CreateRenderTargetView(picture.Get(), nullptr, &target), "cannot draw to the picture");

        // Level 9 cannot read a depth buffer.
        bool is_readable = LEVELS[level].number >= D3D_FEATURE_LEVEL_10_0;
        DXGI_FORMAT drawn = is_readable ? DXGI_FORMAT_D32_FLOAT : DXGI_FORMAT_D24_UNORM_S8_UINT;
        CD3D11_TEXTURE2D_DESC desc(drawn, WIDTH, HEIGHT, 1, 1, D3D11_BIND_DEPTH_STENCIL);
        if (is_readable) {
            desc.Format = DXGI_FORMAT_R32_TYPELESS;
            desc.BindFlags |= D3D11_BIND_SHADER_RESOURCE;
        }
        ComPtr<ID3D11Texture2D> depths;
        check(device->CreateTexture2D(&desc, nullptr, &depths), "cannot create the depth buffer");
        D3D11_DEPTH_STENCIL_VIEW_DESC drawn_desc = {};
        drawn_desc.Format = drawn;
        drawn_desc.ViewDimension = D3D11_DSV_DIMENSION_TEXTURE2D;
        check(device->CreateDepthStencilView(depths.Get(), &drawn_desc, &depth), "cannot draw depth");
        if (is_readable) {
            CD3D11_SHADER_RESOURCE_VIEW_DESC read_desc(D3D11_SRV_DIMENSION_TEXTURE2D, DXGI_FORMAT_R32_FLOAT, 0, 1);
            check(device->CreateShaderResourceView(depths.Get(), &read_desc, &readable_depth), "cannot read depth");
        }
    }

    ComPtr<ID3D11Buffer> create_vertices(const Object &object) {
        CD3D11_BUFFER_DESC desc(static_cast<UINT>(object.vertices.size() * sizeof(Vertex)), D3D11_BIND_VERTEX_BUFFER);
        D3D11_SUBRESOURCE_DATA data = {object.vertices.data(), 0, 0};
        ComPtr<ID3D11Buffer> buffer;
        check(device->CreateBuffer(&desc, &data, &buffer), "cannot create the vertices");
        return buffer;
    }

    void create_shaders(ShadecastShadows *shadows) {
        ShadecastShaderInfo info = {};
        info.struct_size = sizeof info;
        check(shadecast_get_shader_info(shadows, &info));

        const D3D11_INPUT_ELEMENT_DESC inputs[] = {
            {"POSITION", 0, DXGI_FORMAT_R32G32B32_FLOAT, 0, 0, D3D11_INPUT_PER_VERTEX_DATA, 0},
            {"NORMAL", 0, DXGI_FORMAT_R32G32B32_FLOAT, 0, sizeof(Vector), D3D11_INPUT_PER_VERTEX_DATA, 0}};
        ComPtr<ID3DBlob> code = compile(info, "place", "vs_");
        check(device->CreateVertexShader(code->GetBufferPointer(), code->GetBufferSize(), nullptr, &vertex_shader),
              "cannot create the vertex shader");
        check(device->CreateInputLayout(inputs, 2, code->GetBufferPointer(), code->GetBufferSize(), &layout),
              "cannot create the input layout");
        ambient_shader = create_pixel_shader(compile(info, "ambient", "ps_"));
        light_shader = create_pixel_shader(compile(info, "phong", "ps_"));
    }

    ComPtr<ID3D11PixelShader> create_pixel_shader(const ComPtr<ID3DBlob> &code) {
        ComPtr<ID3D11PixelShader> shader;
        check(device->CreatePixelShader(code->GetBufferPointer(), code->GetBufferSize(), nullptr, &shader),
              "cannot create a pixel shader");
        return shader;
    }

    void begin_picture() {
        const float sky[] = {0.13f, 0.25f, 0.5f, 1};
        const D3D11_VIEWPORT viewport = {0, 0, WIDTH, HEIGHT, 0, 1};
        context->ClearRenderTargetView(target.Get(), sky);
        context->ClearDepthStencilView(depth.Get(), D3D11_CLEAR_DEPTH, 1, 0);
        context->OMSetRenderTargets(1, target.GetAddressOf(), depth.Get());
        context->OMSetDepthStencilState(nullptr, 0);
        context->OMSetBlendState(nullptr, nullptr, ~0u);
        context->RSSetViewports(1, &viewport);
        context->IASetPrimitiveTopology(D3D11_PRIMITIVE_TOPOLOGY_TRIANGLELIST);
        context->IASetInputLayout(layout.Get());
        context->VSSetShader(vertex_shader.Get(), nullptr, 0);
        context->PSSetShader(ambient_shader.Get(), nullptr, 0);
        context->VSSetConstantBuffers(0, 1, constants.GetAddressOf());
        context->PSSetConstantBuffers(0, 1, constants.GetAddressOf());
    }

    void draw_objects(const Scene &scene) {
        draw_object(scene.floor, floor_vertices.Get());
        draw_object(scene.cube, cube_vertices.Get());
    }

    void draw_object(const Object &object, ID3D11Buffer *vertices) {
        const Constants values = {object.world, view, projection, {EYE, 1}, {LIGHT, 1}, {object.color, 1}};
        const UINT stride = sizeof(Vertex), offset = 0;
        context->UpdateSubresource(constants.Get(), 0, nullptr, &values, 0, 0);
        context->IASetVertexBuffers(0, 1, &vertices, &stride, &offset);
        context->Draw(static_cast<UINT>(object.vertices.size()), 0);
    }
};

// ---- A picture, or a window ----

void write_png(const std::string &file, std::vector<BYTE> pixels, const std::string &why) {
    ComPtr<IWICImagingFactory> factory;
    ComPtr<IWICStream> stream;
    ComPtr<IWICBitmapEncoder> encoder;
    ComPtr<IWICBitmapFrameEncode> frame;
    WICPixelFormatGUID format = GUID_WICPixelFormat24bppBGR;
    std::wstring wide(file.size() + 1, 0);
    MultiByteToWideChar(CP_ACP, 0, file.c_str(), -1, wide.data(), static_cast<int>(wide.size()));
    check(CoInitialize(nullptr), why);
    check(CoCreateInstance(CLSID_WICImagingFactory, nullptr, CLSCTX_INPROC_SERVER, IID_PPV_ARGS(&factory)), why);
    check(factory->CreateStream(&stream), why);
    check(stream->InitializeFromFilename(wide.c_str(), GENERIC_WRITE), why);
    check(factory->CreateEncoder(GUID_ContainerFormatPng, nullptr, &encoder), why);
    check(encoder->Initialize(stream.Get(), WICBitmapEncoderNoCache), why);
    check(encoder->CreateNewFrame(&frame, nullptr), why);
    check(frame->Initialize(nullptr), why);
    check(frame->SetSize(WIDTH, HEIGHT), why);
    check(frame->SetPixelFormat(&format), why);
    check(frame->WritePixels(HEIGHT, 3 * WIDTH, static_cast<UINT>(pixels.size()), pixels.data()), why);
    check(frame->Commit(), why);
    check(encoder->Commit(), why);
}

void save_picture(ShadecastShadows *shadows, Renderer &renderer, const Scene &scene, const std::string &file) {
    // Maps are fitted to an earlier frame's depth, so a still picture takes two.
    renderer.draw(shadows, scene);
    renderer.read();
    renderer.draw(shadows, scene);

    ShadecastNotice notice = {};
    notice.struct_size = sizeof notice;
    for (uint32_t index = 0; SUCCEEDED(shadecast_enum_notices(shadows, index, &notice)); index++) {
        std::fprintf(stderr, "sample: %s\n", notice.message);
    }

    // Written beside the file and then renamed, so that a failure leaves an old one whole.
    const std::string partial = file + "." + std::to_string(GetCurrentProcessId()), why = "cannot write " + file;
    try {
        write_png(partial, renderer.read(), why);
        if (!MoveFileExA(partial.c_str(), file.c_str(), MOVEFILE_REPLACE_EXISTING)) {
            check(HRESULT_FROM_WIN32(GetLastError()), why);
        }
    } catch (...) {
        DeleteFileA(partial.c_str());
        throw;
    }
}

LRESULT CALLBACK handle_message(HWND window, UINT message, WPARAM word, LPARAM number) {
    if (message != WM_CLOSE) return DefWindowProcA(window, message, word, number);
    PostQuitMessage(0);
    return 0;
}

HWND open_window() {
    WNDCLASSA kind = {};
    kind.lpfnWndProc = handle_message;
    kind.hInstance = GetModuleHandleA(nullptr);
    kind.hCursor = LoadCursor(nullptr, IDC_ARROW);
    kind.lpszClassName = "shadecast";
    RegisterClassA(&kind);
    const DWORD style = WS_CAPTION | WS_SYSMENU | WS_VISIBLE;
    RECT area = {0, 0, WIDTH, HEIGHT};
    AdjustWindowRect(&area, style, FALSE);
    HWND window = CreateWindowA("shadecast", "shadecast", style, CW_USEDEFAULT, CW_USEDEFAULT, area.right - area.left,
                                area.bottom - area.top, nullptr, nullptr, kind.hInstance, nullptr);
    if (!window) throw std::runtime_error("cannot open a window");
    return window;
}

void run_window(ShadecastShadows *shadows, std::unique_ptr<Renderer> &renderer, Scene &scene, HWND window) {
    const ULONGLONG start = GetTickCount64();
    size_t level = renderer->level;
    std::string title;
    for (;;) {
        ShadecastInfo info = {};
        info.struct_size = sizeof info;
        check(shadecast_get_info(shadows, &info));
        const bool is_smooth = std::strcmp(info.filter, "point") != 0;
        const std::string state = std::string("Level ") + info.profile + ", " + info.filter + " (" + KEYS + ")";
        if (state != title) SetWindowTextA(window, (title = state).c_str());

        try {
            for (MSG message; PeekMessageA(&message, nullptr, 0, 0, PM_REMOVE); DispatchMessageA(&message)) {
                const WPARAM key = message.message == WM_KEYDOWN ? message.wParam : 0;
                if (message.message == WM_QUIT || key == VK_ESCAPE) return;
                if (key == 'S') check(shadecast_set_setting(shadows, "filter", is_smooth ? "point" : "linear"));
                if (key == 'A') check(shadecast_set_setting(shadows, "filter", "auto"));
                if (key == 'L') level = (level + 1) % std::size(LEVELS);
                if (key == 'L' || key == 'X') renderer.reset();
            }
            if (!renderer) {
                renderer = std::make_unique<Renderer>(level, window, scene);
                level = renderer->level;
                check(shadecast_rebuild(shadows, renderer->device.Get()));
            }
            scene.cube.world = turned(-0.5f - static_cast<float>(GetTickCount64() - start) / 2000, 2.8f);
            check(shadecast_set_transform(shadows, scene.cube.caster, scene.cube.world.m));
            renderer->draw(shadows, scene);
            check(renderer->chain->Present(1, 0), "cannot show the picture");
        } catch (const DeviceLost &) {
            renderer.reset();
        }
    }
}

int usage_error(const std::string &why) {
    std::fprintf(stderr, "sample: %s\n%s", why.c_str(), USAGE);
    return 2;
}

int main(int count, char **words) try {
    const Level *level = nullptr;
    std::string file;
    std::vector<std::pair<std::string, std::string>> settings;
    for (int at = 1; at < count; at += 2) {
        const std::string option = words[at], value = at + 1 < count ? words[at + 1] : "";
        if (option == "--help" || option == "-h") return std::fputs(USAGE, stdout) < 0;
        if (option != "-o" && option.rfind("--", 0) != 0) return usage_error("there is no option " + option);
        if (value.empty()) return usage_error(option + " needs a value");
        if (option == "-o") {
            file = value;
            const char *extension = std::strrchr(file.c_str(), '.');
            if (lstrcmpiA(extension ? extension : "", ".png") != 0) return usage_error("-o must name a .png file");
        } else if (option == "--feature-level") {
            level = std::find_if(LEVELS, std::end(LEVELS), [&](Level known) { return value == known.name; });
            if (level == std::end(LEVELS)) return usage_error("there is no feature level " + value);
        } else {
            settings.emplace_back(option.substr(2), value);
        }
    }

    Scene scene;
    HWND window = file.empty() ? open_window() : nullptr;
    auto renderer = std::make_unique<Renderer>(level ? static_cast<size_t>(level - LEVELS) : 0, window, scene);
    if (level && level != &LEVELS[renderer->level]) {
        throw std::runtime_error(std::string("the device lacks feature level ") + level->name);
    }

    ShadecastShadows *shadows;
    check(shadecast_create(renderer->device.Get(), "", &shadows));
    const std::unique_ptr<ShadecastShadows, decltype(&shadecast_destroy)> owner(shadows, shadecast_destroy);
    for (const auto &[name, value] : settings) check(shadecast_set_setting(shadows, name.c_str(), value.c_str()));
    add_scene(shadows, scene);

    if (window) {
        run_window(shadows, renderer, scene, window);
    } else {
        save_picture(shadows, *renderer, scene, file);
    }
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "sample: %s\n", error.what());
    return 1;
}
