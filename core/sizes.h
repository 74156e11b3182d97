/* The renderer's fixed sizes. */
#pragma once

enum {
    TS_TILE_SIZE = 32, /* one period of the polygon stipple */
    TS_SUBPIXEL_BITS = 8,
    TS_MAX_TARGET_SIZE = 32768, /* also the largest viewport */
    TS_MAX_SAMPLES = 4,
    TS_MAX_COLOR_BUFFERS = 8,
    TS_GENERIC_ATTRIBUTES = 16,
    TS_MAX_ATTRIBUTES = 59,
    TS_MAX_VARYINGS = 57, /* of four components each: the built-in ones, 32 more, and room to pack those by mode */
    TS_MAX_FEEDBACK_BUFFERS = 4,
    TS_MAX_FEEDBACK_WORDS = 128, /* of one vertex, in one buffer */
    TS_MAX_STREAMS = 4,
    TS_MAX_INVOCATIONS = 32, /* of a geometry stage, for one primitive */
    TS_MAX_PATCH_VERTICES = 32,
    TS_MAX_TESSELLATION_LEVEL = 64,
    TS_MAX_VIEWPORTS = 16,
    TS_MAX_CLIP_PLANES = 8, /* and as many cull distances */
    TS_MAX_POINT_SIZE = 255,
    TS_MAX_LINE_WIDTH = 255,
    TS_MAX_THREADS = 256,
    TS_TEXTURE_COORDS = 8,
    TS_BATCH = 128,             /* vertices or fragments that a stage takes at once */
    TS_STAGE_SCRATCH = 4 << 20, /* bytes; pages that are never touched cost nothing */
};
