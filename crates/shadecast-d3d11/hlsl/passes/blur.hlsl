// Shades each pixel of the depth buffer, then blurs across and down, keeping to one surface.

#define SHADECAST_BIAS shadecast_bias_kind
#define SHADECAST_BLUR 0
#include "../shadecast.hlsl"
#include "screen.hlsl"

cbuffer Blur : register(b1) {
    int2 blur_axis;
};

float3 position_at(int2 pixel) {
    return shadecast_unproject(pixel + 0.5, depth_size(), depth_at(pixel));
}

// A step along the surface. Of the two neighbours, the one that lines up with its own neighbour is on it.
float3 tangent(int2 pixel, int2 axis) {
    float depth = depth_at(pixel);
    float ahead = abs(2 * depth_at(pixel + axis) - depth_at(pixel + 2 * axis) - depth) + any(pixel + 2 * axis >= depth_size());
    float behind = abs(2 * depth_at(pixel - axis) - depth_at(pixel - 2 * axis) - depth) + any(pixel - 2 * axis < 0);
    return position_at(pixel + (ahead < behind ? axis : -axis)) - position_at(pixel);
}

float4 unpack_bytes(uint word) {
    return (word >> uint4(0, 8, 16, 24)) & 255;
}

uint pack_bytes(float4 values) {
    uint4 bytes = uint4(values + 0.5) << uint4(0, 8, 16, 24);
    return bytes.x | bytes.y | bytes.z | bytes.w;
}

uint4 shade(float4 at : SV_Position) : SV_Target {
    uint2 size = depth_size();
    int2 pixel = uint2(at.xy) % size;
    float depth = depth_at(pixel);
    if (!is_surface(depth)) {
        return 0;
    }
    float3 position = position_at(pixel);
    float2 centre = pixel + 0.5;
    float3 beside = shadecast_unproject(centre + float2(0, 1), size, depth) - position;
    float3 sight = position - shadecast_unproject(centre, size, 0.5);
    float3 either = normalize(cross(normalize(tangent(pixel, int2(1, 0))), normalize(tangent(pixel, int2(0, 1)))));
    float3 normal = dot(either, sight) * dot(sight, position - shadecast_eye) > 0 ? -either : either;
    // A position from depth is off by the buffer's precision, and by any jitter of the host's camera.
    float doubt = distance(position, shadecast_unproject(centre, size, depth * (1 - 4 * SHADECAST_EPSILON)));
    float3 lifted = position + normal * (doubt + 0.5 * length(beside));

    uint first = uint(at.y) / size.y * 8;
    uint2 words = 0;
    [loop] for (uint light = first; light < min(first + 8, shadecast_light_count); light++) {
        uint level = uint(shadecast_unblurred(light, lifted, normal) * 255 + 0.5) << (8 * (light & 3));
        words |= (light & 4) ? uint2(0, level) : uint2(level, 0);
    }
    uint3 packed = uint3(normal * 511 + 511.5) << uint3(0, 10, 20);
    return uint4(asuint(depth), packed.x | packed.y | packed.z, words);
}

uint4 blur(float4 at : SV_Position) : SV_Target {
    uint2 size = shadecast_screen_size();
    int2 pixel = uint2(at.xy) % size;
    uint4 own = shadecast_blurred.Load(int3(at.xy, 0));
    float3 position = shadecast_unproject(pixel + 0.5, size, asfloat(own.x));
    float3 normal = shadecast_unpack_normal(own.y);
    float reach = shadecast_blur_radius + 1;
    float total = reach;
    float4 low = unpack_bytes(own.z) * reach, high = unpack_bytes(own.w) * reach;
    [unroll] for (int side = -1; side <= 1; side += 2) {
        [loop] for (int steps = 1; steps < reach; steps++) {
            int2 offset = blur_axis * (side * steps);
            uint4 texel = shadecast_blurred.Load(int3(int2(at.xy) + offset, 0));
            // The blur stops at the first break, so it cannot jump a post or a groove.
            bool on_screen = all(uint2(pixel + offset) < size);
            if (!(on_screen && shadecast_shares_surface(texel, pixel + offset + 0.5, size, position, normal, 0.5 + 0.15 * steps))) {
                break;
            }
            float weight = reach - steps;
            total += weight;
            low += unpack_bytes(texel.z) * weight;
            high += unpack_bytes(texel.w) * weight;
        }
    }
    return uint4(own.xy, pack_bytes(low / total), pack_bytes(high / total));
}
