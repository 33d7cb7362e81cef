// Generated from shadecast's `shared/constants.wgsl` by `cargo xtask shaders`. Do not edit.

static const uint SHADECAST_VIEW_TEXELS = 3u;

static const uint SHADECAST_LEAF = 2147483648u;

static const uint SHADECAST_UNBOUNDED = 268435456u;

static const uint SHADECAST_RUN_SHIFT = 29u;

static const uint SHADECAST_PAIR = 536870912u;

static const uint SHADECAST_VACANT = 536870912u;

static const uint SHADECAST_CUTOUT = 1073741824u;

static const uint SHADECAST_MASK_TEXEL = 4u;

static const uint SHADECAST_UNSEEN_BACKS = 2147483648u;

static const uint SHADECAST_ONE_SIDED = 1073741824u;

static const uint SHADECAST_TINTED = 32u;

static const uint SHADECAST_BLENDED = 64u;

static const uint SHADECAST_NEAREST = 16u;

static const uint SHADECAST_COLORED = 128u;

static const uint SHADECAST_VOLUME_TEXEL = 5u;

static const uint SHADECAST_SHADOWED = 1u;

static const uint SHADECAST_PERSPECTIVE = 2u;

static const uint SHADECAST_FACES = 4u;

static const uint SHADECAST_FIRST_VIEW_SHIFT = 8u;

static const uint SHADECAST_FACE_TEXELS = 6u;

static const uint SHADECAST_FRUSTUM = 8u;

static const uint SHADECAST_CONE = 16u;

static const uint SHADECAST_LIGHT_TEXELS = 6u;

static const uint SHADECAST_TILE = 8u;

static const uint SHADECAST_ENTRY_WORDS = 2u;

static const uint SHADECAST_GROUP_SLOTS = 16u;

static const uint SHADECAST_PAGE_WORDS = 17u;

static const uint SHADECAST_SCREEN_TEXEL = 4u;

static const uint SHADECAST_MOST_SLOTS = 2048u;

static const uint SHADECAST_MOST_SPHERES = 128u;

static const uint SHADECAST_SHARED_WORDS = 512u;

static const uint SHADECAST_LISTED_COUNT = 0u;

static const uint SHADECAST_PAGE_COUNT = 1u;

static const uint SHADECAST_LINK_COUNT = 2u;

static const uint SHADECAST_RAY_COUNT = 3u;

static const uint SHADECAST_COUNTERS = 4u;

static const uint SHADECAST_OVER_LISTED = 0u;

static const uint SHADECAST_OVER_BLOCKS = 1u;

static const uint SHADECAST_OVER_PIXELS = 2u;

static const uint SHADECAST_RECORD_WORDS = 24u;

static const uint SHADECAST_IS_EDGE = 2147483648u;

static const uint SHADECAST_AXES_AVOID_Z = 1073741824u;
