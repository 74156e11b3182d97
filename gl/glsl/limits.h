/* What a shader may ask for. Past a limit, it fails to compile or link with a message that names the limit. */
#pragma once

#include "core/sizes.h"

/* The built-in constants. glGet reports the same values. */
enum {
    GLSL_MAX_LIGHTS = 8,
    GLSL_MAX_CLIP_PLANES = TS_MAX_CLIP_PLANES,
    GLSL_MAX_TEXTURE_UNITS = 8,
    GLSL_MAX_TEXTURE_COORDS = TS_TEXTURE_COORDS,
    GLSL_MAX_VERTEX_ATTRIBS = TS_GENERIC_ATTRIBUTES,
    GLSL_MAX_UNIFORM_COMPONENTS = 16384, /* for each stage */
    GLSL_MAX_VARYING_FLOATS = 128,       /* out of any stage, and into any */
    GLSL_MAX_TEXTURE_IMAGE_UNITS = 16,   /* for each stage */
    GLSL_MAX_COMBINED_TEXTURE_IMAGE_UNITS = 6 * GLSL_MAX_TEXTURE_IMAGE_UNITS,
    GLSL_MAX_DRAW_BUFFERS = TS_MAX_COLOR_BUFFERS,
    GLSL_MAX_DUAL_SOURCE_DRAW_BUFFERS = 1,
    GLSL_MIN_TEXEL_OFFSET = -8,
    GLSL_MAX_TEXEL_OFFSET = 7,
    GLSL_MAX_GEOMETRY_OUTPUT_VERTICES = 256,
    GLSL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS = 1024,
    GLSL_MAX_GEOMETRY_INVOCATIONS = 32,
    GLSL_MAX_VERTEX_STREAMS = 4,
    GLSL_MAX_VIEWPORTS = 16,
    GLSL_MAX_SAMPLES = TS_MAX_SAMPLES,
    GLSL_MAX_CULL_DISTANCES = GLSL_MAX_CLIP_PLANES, /* also the most clip and cull distances together */
    GLSL_MAX_UNIFORM_LOCATIONS = 1 << 16,
    GLSL_MAX_SUBROUTINES = 256,
    GLSL_MAX_SUBROUTINE_UNIFORM_LOCATIONS = 1024,

    GLSL_MAX_PATCH_VERTICES = 32,
    GLSL_MAX_TESS_GEN_LEVEL = 64,
    GLSL_MAX_TESS_PATCH_COMPONENTS = 120,
    GLSL_MAX_TESS_CONTROL_TOTAL_OUTPUT_COMPONENTS = 4096,

    GLSL_MAX_WORK_GROUP_COUNT = 65535, /* along each axis */
    GLSL_MAX_WORK_GROUP_SIZE = 1024,   /* likewise */
    GLSL_MAX_WORK_GROUP_INVOCATIONS = 1024,
    GLSL_MAX_SHARED_BYTES = 32768,

    GLSL_MAX_IMAGE_UNITS = 32,
    GLSL_MAX_IMAGE_UNIFORMS = 16, /* for each stage */
    GLSL_MAX_COMBINED_IMAGE_UNIFORMS = 6 * GLSL_MAX_IMAGE_UNIFORMS,
    GLSL_MAX_IMAGE_SAMPLES = TS_MAX_SAMPLES,

    GLSL_MAX_STORAGE_BLOCKS = 16, /* for each stage */
    GLSL_MAX_COMBINED_STORAGE_BLOCKS = 32,
    GLSL_MAX_STORAGE_BUFFER_BINDINGS = 32,
    GLSL_MAX_STORAGE_BLOCK_BYTES = 1 << 27,
    GLSL_MAX_COMBINED_OUTPUT_RESOURCES =
        GLSL_MAX_COMBINED_IMAGE_UNIFORMS + GLSL_MAX_COMBINED_STORAGE_BLOCKS + GLSL_MAX_DRAW_BUFFERS,

    GLSL_MAX_ATOMIC_COUNTERS = 4096,      /* for each stage, and for all together */
    GLSL_MAX_ATOMIC_COUNTER_BINDINGS = 8, /* also the most buffers for a stage, and for all together */
    GLSL_MAX_ATOMIC_COUNTER_BUFFER_BYTES = 4 * GLSL_MAX_ATOMIC_COUNTERS,

    GLSL_MAX_UNIFORM_BLOCKS = 14, /* for each stage */
    GLSL_MAX_COMBINED_UNIFORM_BLOCKS = 6 * GLSL_MAX_UNIFORM_BLOCKS,
    GLSL_MAX_UNIFORM_BUFFER_BINDINGS = GLSL_MAX_COMBINED_UNIFORM_BLOCKS,
    GLSL_MAX_UNIFORM_BLOCK_BYTES = 1 << 16,

    GLSL_MAX_FEEDBACK_BUFFERS = TS_MAX_FEEDBACK_BUFFERS, /* also the most separate varyings */
    GLSL_MAX_FEEDBACK_INTERLEAVED_COMPONENTS = TS_MAX_FEEDBACK_WORDS,
    GLSL_MAX_FEEDBACK_SEPARATE_COMPONENTS = 64,
};

/* These bound the compiler's own time, memory and stack. */
enum {
    GLSL_MAX_SOURCE_BYTES = 4 << 20,
    GLSL_MAX_MACRO_TOKENS = 1 << 20, /* copied by all of a shader's macro expansions */
    GLSL_MAX_NESTING = 128,          /* of statements and expressions, or of macro arguments */
    GLSL_MAX_INLINED_NESTING = 256,  /* the same, through all calls */
    GLSL_MAX_STRUCT_NESTING = 16,
    GLSL_MAX_ARRAY_DIMENSIONS = 32, /* along any way into a type */
    GLSL_MAX_TYPE_SIZE = 1 << 26,   /* in scalars. Headers that are shared with C declare huge ones. */
    GLSL_MAX_VARIABLE_SIZE = 1 << 16,
    GLSL_MAX_BLOCK_ARRAY = 1 << 10,
    GLSL_MAX_STEPS = 1 << 22,    /* statements and scalar operations, once every call is inlined */
    GLSL_MAX_MEMORY = 256 << 20, /* bytes, for one compile or link */
};
