// From a light and a position to a view and a texel.

static const uint SHADECAST_SHADOWED = 1;
static const uint SHADECAST_PERSPECTIVE = 2;
static const uint SHADECAST_FACES = 4;
static const uint SHADECAST_FRUSTUM = 8;
static const uint SHADECAST_CONE = 16;
// The share of a cascade's side, at each end, over which it blends into the next.
static const float SHADECAST_BLEND = 1.0 / 48;
// In pixels. Interpolation loses precision as a triangle narrows on screen.
static const float SHADECAST_SLIVER = 0.04;

// A point on a surface, as one light sees it.
struct ShadecastReceiver {
    // The visibility where no map is needed to tell it, else -1.
    float settled;
    // How far the shadow has faded with distance, from 0 to 1.
    float faded;
    bool perspective;
    // The address of the first view to try.
    uint first_view;
    // In the views' space: x right, y down, z away from the light.
    float3 position;
    float3 normal;
    // In the host's space.
    float3 to_light;
    // How far rounding may have moved the point, in world units.
    float rounding;
    // How far the rasteriser may have put the point off a thin triangle's plane, in world units.
    float sliver;
    // The light's radius: a slope for a sun, else world units.
    float radius;
};

// The cube faces are +x, -x, -y, +y, +z and -z.
uint shadecast_face(float3 position) {
    float3 size = abs(position);
    uint not_x = size.y > size.z ? 2 + uint(position.y > 0) : 4 + uint(position.z < 0);
    return size.x > max(size.y, size.z) ? uint(position.x < 0) : not_x;
}

float3 shadecast_into_face(uint face, float3 v) {
    float side = (face & 1) ? -1 : 1;
    float3 not_x = face < 4 ? float3(v.x, side * v.z, -side * v.y) : float3(side * v.x, v.y, side * v.z);
    return face < 2 ? float3(-side * v.z, v.y, side * v.x) : not_x;
}

ShadecastReceiver shadecast_receiver(uint light, float3 position, float3 normal) {
    bool known = light < shadecast_light_count;
    uint address = known ? 4 * light : 0;
    uint4 head = shadecast_table_texel(address);
    float4 right = asfloat(shadecast_table_texel(address + 1));
    float4 down = asfloat(shadecast_table_texel(address + 2));
    float4 domain = asfloat(shadecast_table_texel(address + 3));
    uint flags = head.w;
    float3 forward = cross(right.xyz, down.xyz);
    float3x3 axes = float3x3(right.xyz, down.xyz, forward);
    float3 offset = position - asfloat(head.xyz);
    float3 local = mul(axes, offset);
    float from_light = length(offset);
    float from_eye = distance(position, shadecast_eye);

    ShadecastReceiver receiver;
    receiver.perspective = (flags & SHADECAST_PERSPECTIVE) != 0;
    bool has_faces = (flags & SHADECAST_FACES) != 0;
    uint face = has_faces ? shadecast_face(local) : 4;
    receiver.first_view = (flags >> 8) + (has_faces ? 6 * face : 0);
    receiver.position = shadecast_into_face(face, local);
    receiver.normal = shadecast_into_face(face, mul(axes, normal));
    receiver.to_light = receiver.perspective ? -offset / max(from_light, 1e-30) : -forward;
    receiver.rounding = SHADECAST_EPSILON * (3 * from_light + 2 * from_eye + 3 * dot(abs(normal), abs(position)));
    receiver.sliver = SHADECAST_SLIVER * (shadecast_pixel_size.x + shadecast_pixel_size.y * from_eye);
    receiver.radius = down.w;
    receiver.faded = saturate(10 * from_eye / shadecast_shadow_distance - 9);

    float2 half_size = domain.xy * (receiver.perspective ? local.z : 1);
    bool off_frustum = (flags & SHADECAST_FRUSTUM) && (any(abs(local.xy) > half_size) || local.z < domain.z || local.z > domain.w);
    bool off_cone = (flags & SHADECAST_CONE) && local.z < domain.x * from_light;
    bool outside = off_frustum || off_cone || from_light > right.w || receiver.faded >= 1;
    // A face that is edge-on, to within the error of its normal, counts as facing away.
    float settled = outside ? shadecast_outside : dot(normal, receiver.to_light) < 1e-3 * dot(normal, normal) ? 0 : -1;
    receiver.settled = known && (flags & SHADECAST_SHADOWED) ? settled : 1;
    return receiver;
}

// A receiver's place in one view.
struct ShadecastView {
    bool found;
    // Whether no view comes after this one.
    bool last;
    uint address;
    // Texels for each unit of the view's x and y.
    float2 scale;
    // From the tile's corner.
    float2 texel;
    float size;
    // The texels along each side that are only there for filters to read.
    float margin;
    // The texels between the receiver and that margin.
    float room;
};

// The first view, from `address` on, that holds the receiver.
ShadecastView shadecast_find_view(ShadecastReceiver receiver, uint address) {
    float3 position = receiver.position;
    float2 flat = position.xy / (receiver.perspective ? max(position.z, 1e-30) : 1);
    ShadecastView view;
    [loop] do {
        float4 grid = asfloat(shadecast_table_texel(address));
        float4 extent = asfloat(shadecast_table_texel(address + 1));
        view.address = address;
        view.scale = grid.xy;
        view.texel = flat * grid.xy + grid.zw;
        view.size = extent.z;
        view.margin = abs(extent.w);
        float2 inset = min(view.texel, view.size - view.texel);
        view.room = min(inset.x, inset.y) - view.margin;
        // A point on the edge between two faces may round to outside both.
        view.found = view.room > -0.1 && position.z >= extent.x && position.z <= extent.y;
        view.last = !(extent.w > 0);
        address += 3;
    } while (!view.found && !view.last);
    return view;
}
