// What the tests share: checks, and a renderer whose pictures can be worked out on paper.
//
// A left-handed, orthographic camera looks straight down at the floor y = 0, and sees x and z from -4 to 4. The sun
// leans so that a caster at height 2 throws its shadow 1 further along x.

#ifndef HOST_H
#define HOST_H

#include <shadecast.h>

#include <string.h>

#define SIDE 64

// A failed check ends the program, and names its place.
#define CHECK(holds) check((holds) != 0, #holds, __FILE__, __LINE__)
#define GIVES(code, call) gives(code, "", call, #call, __FILE__, __LINE__)
#define OK(call) GIVES(S_OK, call)
// The message must hold `cause`.
#define REFUSED(code, cause, call) gives(code, cause, call, #call, __FILE__, __LINE__)
// Draws a frame, whose shadow must cover this part of the floor and no other, and let this much light through.
#define SHADOW(host, x0, x1, z0, z1) TINTED_SHADOW(host, x0, x1, z0, z1, 0, 0, 0)
#define TINTED_SHADOW(host, x0, x1, z0, z1, red, green, blue) \
    shadow(host, (double[]){x0, x1, z0, z1}, (double[]){red, green, blue}, __FILE__, __LINE__)
#define NO_SHADOW(host) SHADOW(host, 9, 9, 9, 9)
// Declares a structure with every field at its default.
#define BLANK(type, name) type name = {.struct_size = sizeof(type)}

typedef struct Matrix {
    float m[16];
} Matrix;

// It lasts until the program ends.
typedef struct Bytecode {
    const void *bytes;
    size_t size;
} Bytecode;

typedef struct Shaders {
    uint64_t key;
    ID3D11InputLayout *layout;
    ID3D11VertexShader *place, *cast;
    ID3D11PixelShader *shade;
} Shaders;

typedef struct Gpu {
    D3D_FEATURE_LEVEL level;
    ID3D11Device *device;
    ID3D11DeviceContext *context;
    ID3D11Texture2D *picture, *staging;
    ID3D11RenderTargetView *target;
    ID3D11DepthStencilView *depth;
    // NULL at level 9.
    ID3D11ShaderResourceView *readable_depth;
    ID3D11Buffer *square, *constants;
    ID3D11BlendState *additive;
    ID3D11DepthStencilState *less_equal;
    Shaders shaders[8];
    size_t shader_count;
} Gpu;

// Shadows that hold the floor and the sun. A test changes the fields that it is about.
typedef struct Host {
    Gpu *gpu;
    ShadecastShadows *shadows;
    ShadecastLight light;
    ShadecastCaster floor;
    ShadecastCameraDesc camera;
    ShadecastScreenDesc screen;
    ShadecastDrawCallback callback;
    void *user;
    // The light's, in the last frame.
    uint32_t passes;
} Host;

typedef void (*Test)(Host *host);

// Two triangles that face up, with x and z from 0 to 1.
extern const float SQUARE[6][3];

void check(int holds, const char *text, const char *file, int line);
void gives(HRESULT wanted, const char *cause, HRESULT got, const char *text, const char *file, int line);
void shadow(Host *host, const double area[4], const double color[3], const char *file, int line);

Gpu open_gpu(D3D_FEATURE_LEVEL level);
ID3D11Buffer *create_buffer(Gpu *gpu, UINT bind, const void *bytes, UINT size);
// Compiles one entry point for a stage, "vs_" or "ps_", after the given text.
Bytecode compile(const char *library, const D3D_SHADER_MACRO *defines, const char *entry, const char *stage,
                 const char *model);
// Draws SQUARE into whatever target is bound, with no pixel shader.
void cast_square(Host *host, const float *clip_from_mesh);

Host open_host(Gpu *gpu);
// Gives each test a host of its own.
void run_each(Gpu *gpu, const Test *tests, size_t count);
Matrix moved(float x, float y, float z);
ShadecastMeshDesc square_desc(void);
ShadecastLightDesc sun_desc(void);
// Adds a mesh and one caster of it at height 2. `mesh` may be NULL.
ShadecastCaster add_overhead(Host *host, const ShadecastMeshDesc *desc, ShadecastMesh *mesh);
ShadecastStats stats_of(Host *host);
ShadecastInfo info_of(Host *host);
// The first notice with this topic, whose `topic` is NULL if there is none.
ShadecastNotice notice_of(Host *host, const char *topic);

// Each file's tests.
void test_layout(void);
void test_lifetime(Gpu *gpu, Gpu *other);
void test_pictures(Gpu *gpu);
void test_refusals(Gpu *gpu, Gpu *other);
void test_settings(Gpu *gpu);

#endif
