// Generated from shadecast's `shared/screen_constants.wgsl` by `cargo xtask shaders`. Do not edit.

struct ScreenConstants {
    row_major float4x4 eye_from_pixel;
    row_major float4x4 last_pixel_from_pixel;
    uint4 places;
    float3 query_shift;
    uint first_record;
    uint2 summary_size;
    float2 depth_error;
    uint samples;
    uint traces;
    uint is_flat_shaded;
    uint has_smooth_normals;
    uint has_untraced;
    uint slot_records;
    uint soft_slots;
    uint list;
    uint pool;
    uint pool_words;
    uint area_rays;
    uint last_depths;
    uint last_entries;
    uint last_pool;
    uint recalls;
    uint run_number;
    uint padding;
    uint is_still;
    uint noise_frame;
    uint sphere_count;
};
