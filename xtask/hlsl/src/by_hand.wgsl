// Stands in for what the Direct3D 11 back end has by hand, so that the shared files can be checked and translated.
// Nothing here reaches the HLSL. The switches are variables, so that naga leaves them to the HLSL compiler.

// hlsl/lookup/switches.hlsl
var<private> SHADECAST_HAS_PLANE_BIAS: bool;
var<private> SHADECAST_HAS_ANGLE_BIAS: bool;
var<private> SHADECAST_HAS_SLOPE_BIAS: bool;
var<private> SHADECAST_BLENDS_CASCADES: bool;
var<private> SHADECAST_HAS_GLASS: bool;
var<private> SHADECAST_HAS_VOLUMES: bool;
var<private> SHADECAST_READS_ONE_TEXEL: bool;
var<private> SHADECAST_TOWARDS_LIGHT: f32;

// hlsl/lookup/bindings.hlsl and reads.hlsl
@group(0) @binding(0) var<uniform> shadecast_globals: ShadecastGlobals;
fn shadecast_table_texel(address: u32) -> vec4u { return vec4u(0u); }
fn shadecast_geometry_texel(address: u32) -> vec4u { return vec4u(0u); }
fn shadecast_visibility_word(address: u32) -> u32 { return 0u; }
fn shadecast_blurred_texel(texel: vec2i) -> vec4u { return vec4u(0u); }
fn shadecast_blurred_size() -> vec2u { return vec2u(0u); }
fn shadecast_gather_depths(tile: ShadecastTile, corner: vec2f) -> vec4f { return vec4f(0.0); }
fn shadecast_gather_marks(tile: ShadecastTile, corner: vec2f) -> vec4f { return vec4f(0.0); }
fn shadecast_gather_edges(tile: ShadecastTile, corner: vec2f) -> ShadecastEdges { var edges: ShadecastEdges; return edges; }
fn shadecast_read_depth(tile: ShadecastTile, texel: vec2f) -> f32 { return 0.0; }
fn shadecast_read_color_map(tile: ShadecastTile, texel: vec2f) -> vec4f { return vec4f(0.0); }
fn shadecast_compare(tile: ShadecastTile, texel: vec2f, depth: f32) -> f32 { return 0.0; }

// hlsl/passes/drawing.hlsl
var<private> TOWARDS_LIGHT: f32;
var<private> DEPTH_STEP: f32;
fn edge_texel(edge_length: f32, angle: f32) -> vec4f { return vec4f(0.0); }

// hlsl/passes/source.hlsl
fn source_texel(texel: vec2i) -> vec4f { return vec4f(0.0); }
fn source_size() -> vec2u { return vec2u(0u); }

// hlsl/passes/mask.hlsl
var<private> mask_settings: vec4f;
fn mask_alpha(uv: vec2f) -> f32 { return 0.0; }
fn mask_color(uv: vec2f) -> vec3f { return vec3f(0.0); }
fn mask_coverage(uv: vec2f, level: f32) -> f32 { return 0.0; }
fn mask_size() -> vec2f { return vec2f(0.0); }
struct CasterFragment { @location(0) uv: vec2f }
fn is_outside_tile(fragment: CasterFragment) -> bool { return false; }

// hlsl/passes/screen_work.hlsl
var<private> IS_MULTISAMPLED: bool;
var<private> HAS_SMOOTH_NORMALS: bool;
var<private> HAS_UNTRACED: bool;
@group(0) @binding(1) var<uniform> constants: ScreenConstants;
fn screen_constants() -> ScreenConstants { return constants; }
fn changed_sphere(index: u32) -> vec4f { return vec4f(0.0); }
fn last_slots(index: u32) -> vec4u { return vec4u(0u); }
fn depth_sample(pixel: vec2i, index: u32) -> f32 { return 0.0; }
fn smooth_normal_texel(pixel: vec2i) -> vec4f { return vec4f(0.0); }
fn set_visibility_word(address: u32, word: u32) {}
fn add_to_counter(index: u32, value: u32) -> u32 { return 0u; }
fn take_counter(index: u32) -> u32 { return 0u; }
fn set_argument(index: u32, count: u32) {}
fn shared_word(index: u32) -> u32 { return 0u; }
fn set_shared_word(index: u32, word: u32) {}
fn shared_counter(index: u32) -> u32 { return 0u; }
fn clear_shared_counter(index: u32) {}
fn add_to_shared_counter(index: u32, value: u32) -> u32 { return 0u; }
fn wait_for_workgroup() {}

// hlsl/passes/work.hlsl
fn first_span() -> u32 { return 0u; }
fn work_word(address: u32) -> u32 { return 0u; }
fn input_word(address: u32) -> u32 { return 0u; }
fn output_word(address: u32) -> u32 { return 0u; }
fn set_output_word(address: u32, word: u32) {}
fn set_geometry_texel(address: u32, texel: vec4u) {}
