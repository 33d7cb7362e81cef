// Generated from shadecast's `shared/job.wgsl` by `cargo xtask shaders`. Do not edit.

static const uint JOB_VERTICES = 0u;

static const uint JOB_SOURCE = 1u;

static const uint JOB_BINDINGS = 2u;

static const uint JOB_STRIDE = 3u;

static const uint JOB_MORPHS = 13u;

static const uint JOB_MORPH_COUNT = 4u;

static const uint JOB_POINTS = 5u;

static const uint JOB_FIRST_EDGE = 10u;

static const uint JOB_BLAS = 11u;

static const uint JOB_BOXES = 9u;

static const uint JOB_GRID = 12u;

static const uint JOB_LEAVES = 6u;

static const uint JOB_WORDS_IN_A_LEAF = 8u;

static const uint JOB_NODES = 7u;
