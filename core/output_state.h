/* From fragments to the target, as plain values. The renderer copies them into snapshots. */
#pragma once

#include "core/state.h"

#include <stdatomic.h>

/* The rotated grid of 4x multisampling, in subpixels from the centre of a pixel. */
static const int8_t sample_x[TS_MAX_SAMPLES] = {-32, 96, -96, 32};
static const int8_t sample_y[TS_MAX_SAMPLES] = {-96, -32, 32, 96};

typedef enum {
    STENCIL_KEEP,
    STENCIL_ZERO,
    STENCIL_REPLACE,
    STENCIL_INCREMENT,
    STENCIL_DECREMENT,
    STENCIL_INVERT,
    STENCIL_INCREMENT_WRAP,
    STENCIL_DECREMENT_WRAP,
} StencilOp;

typedef struct {
    Compare compare;
    StencilOp on_fail, on_depth_fail, on_pass;
    uint8_t reference, read_mask, write_mask;
} StencilFace;

/* An odd factor is one minus the factor before it. */
typedef enum {
    FACTOR_ZERO,
    FACTOR_ONE,
    FACTOR_SOURCE_COLOR,
    FACTOR_ONE_MINUS_SOURCE_COLOR,
    FACTOR_SOURCE_ALPHA,
    FACTOR_ONE_MINUS_SOURCE_ALPHA,
    FACTOR_DEST_COLOR,
    FACTOR_ONE_MINUS_DEST_COLOR,
    FACTOR_DEST_ALPHA,
    FACTOR_ONE_MINUS_DEST_ALPHA,
    FACTOR_CONSTANT_COLOR,
    FACTOR_ONE_MINUS_CONSTANT_COLOR,
    FACTOR_CONSTANT_ALPHA,
    FACTOR_ONE_MINUS_CONSTANT_ALPHA,
    FACTOR_SECOND_COLOR,
    FACTOR_ONE_MINUS_SECOND_COLOR,
    FACTOR_SECOND_ALPHA,
    FACTOR_ONE_MINUS_SECOND_ALPHA,
    FACTOR_SOURCE_ALPHA_SATURATE,
} BlendFactor;

typedef enum { BLEND_ADD, BLEND_SUBTRACT, BLEND_REVERSE_SUBTRACT, BLEND_MIN, BLEND_MAX } BlendEquation;

typedef struct {
    uint8_t equation;     /* a BlendEquation */
    uint8_t source, dest; /* BlendFactors */
} BlendFunction;

typedef struct {
    BlendFunction color, alpha;
} BlendState;

/* From fragments to the target. A test of a buffer that the target lacks passes. */
typedef struct {
    /* These five are ignored if the target has one sample. */
    bool multisamples;       /* otherwise a stage has no say over samples */
    bool shades_each_sample; /* whatever the stage */
    bool alpha_to_coverage, alpha_to_one;
    uint8_t dropped_samples; /* a bit for each sample that is never covered */

    bool may_fade;          /* antialiasing or a faded point may scale a fragment's alpha */
    bool clamps_color;      /* to 0..1, for float buffers too. Normalised ones always clamp, and integer ones never. */
    bool normalizes_floats; /* a float buffer is held to 0..1 like a normalised one, through blending too */
    bool encodes_srgb;      /* otherwise an sRGB buffer is taken as linear */

    bool tests_alpha;
    Compare alpha_compare;
    float alpha_reference;

    bool tests_stencil;
    StencilFace stencil[FACE_COUNT];

    bool tests_depth, writes_depth; /* without the test, nothing is written */
    Compare depth_compare;
    bool clamps_depth; /* what a stage writes, to this range in place of 0..1 */
    float depth_low, depth_high;
    const float (*depth_ranges)[2];       /* if not NULL, the same for each viewport, in the pass's memory */
    atomic_uint_fast64_t *passed_samples; /* counts them, unless NULL; read it after renderer_finish() */

    uint8_t blended_buffers; /* a bit for each; integer buffers ignore it */
    BlendState blend[TS_MAX_COLOR_BUFFERS];
    float blend_constant[4];

    bool applies_logic;  /* in place of blending */
    uint8_t logic_table; /* bit 0: the result where source and destination are 1 and 1; 1: 1, 0; 2: 0, 1; 3: 0, 0 */
    uint8_t color_mask[TS_MAX_COLOR_BUFFERS]; /* bit 0 is red, and bit 3 alpha */
} OutputState;

typedef struct {
    Rect scissor;
    uint8_t color_mask[TS_MAX_COLOR_BUFFERS]; /* 0 leaves that buffer alone */
    bool encodes_srgb;
    bool clears_depth;
    uint8_t stencil_mask;
    float color[4]; /* for an integer buffer, the integers' bits */
    float depth;
    uint8_t stencil;
} Clear;
