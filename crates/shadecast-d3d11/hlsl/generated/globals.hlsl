// Generated from shadecast's `shared/globals.wgsl` by `cargo xtask shaders`. Do not edit.

struct ShadecastGlobals {
    float3 eye;
    uint light_count;
    float3 origin;
    uint tlas_root;
    float2 atlas_texel;
    float towards_light;
    float depth_step;
    float2 bias;
    float shadow_distance;
    float outside;
    float pcf_radius;
    float blur_radius;
    uint traces;
    uint blurred_pictures;
    row_major float4x4 clip_from_position;
    row_major float4x4 position_from_clip;
    float2 pixel_size;
    uint tlas_grid;
    uint screen_layers;
    uint2 screen_corner;
    uint2 screen_size;
    uint screen_slots;
    uint marks_write_depth;
    float2 pixel_in_device_coordinates;
    float3 backwards;
    uint packets;
    float tolerance;
    uint camera_layers;
    uint screen_depths;
    uint screen_entries;
    uint screen_pool;
    uint padding;
    uint2 more_padding;
};
