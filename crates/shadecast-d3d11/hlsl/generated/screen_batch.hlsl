// Generated from shadecast's `shared/screen_batch.wgsl` by `cargo xtask shaders`. Do not edit.

struct ScreenBatch {
    row_major float4x4 eye_from_pixel;
    row_major float4x4 last_pixel_from_pixel;
    uint4 sample_places;
    float3 query_shift;
    uint first_record;
    uint2 tiles;
    float2 depth_error;
    uint samples;
    uint traces;
    uint is_flat_shaded;
    uint first_tile;
    uint tile_count;
    uint first_entry;
    uint slice;
    uint light_lists;
    uint list_stride;
    uint tile_list;
    uint ray_list;
    uint has_smooth_normals;
    uint has_untraced;
    uint area_rays;
    uint shown_slice;
    uint depths;
    uint last_depths;
    uint is_still;
    uint noise_frame;
    uint sphere_count;
};
