/* A fragment stage and an output state, with all that follows from them for one target: which buffers they use, when
 * the tests run, and which shortcuts cannot be observed. Immutable scene memory, for any worker. */
#pragma once

#include "core/draw.h"
#include "core/settings.h"

enum { BUFFER_DEPTH = TS_MAX_COLOR_BUFFERS, BUFFER_STENCIL, BUFFER_COUNT, COLOR_BUFFERS = (1 << BUFFER_DEPTH) - 1 };

/* What can colour a flat primitive without a batch. */
typedef enum { PAINT_NOTHING, PAINT_REPLACE, PAINT_BLEND, PAINT_LOGIC } Paint;

/* How a colour meets a buffer of bytes. */
typedef enum {
    WRITE_ANY,
    WRITE_REPLACE,
    WRITE_OVER, /* source alpha, one minus source alpha */
    WRITE_ADD,  /* one, one */
    WRITE_BITS, /* a logic operation or a colour mask, with no blending */
} Write;

enum { MAX_SPAN_INTERPOLANTS = 4 };

/* Blending into one buffer, with the factors that its format makes constant replaced. */
typedef struct {
    BlendFunction color, alpha;
} BufferBlend;

struct Pipeline {
    const FragmentStage *stage;
    OutputState output; /* with whatever cannot have an effect turned off */
    BufferBlend blend[TS_MAX_COLOR_BUFFERS];
    uint32_t blend_constant8, color_mask8; /* as RGBA8 */
    unsigned uses, writes;                 /* a bit for each buffer */

    int interpolant_count;
    uint8_t slot[TS_MAX_VARYINGS], components[TS_MAX_VARYINGS]; /* of each interpolant */

    bool shades;     /* the stage must run */
    bool has_tests;  /* of stencil or depth, or a count of samples */
    bool tests_late; /* survival or depth is known only after shading */

    /* The shortcuts, all off under TESSERA_DEBUG=general. */
    bool keeps_nearest; /* a depth test passes what is nearer, or as near; what fails has no effect */
    int32_t depth_flip; /* then, -1 if the greater depth is the nearer: XOR with it makes nearer mean less */
    bool simple_depth;  /* keeps_nearest, early, written, not counted and with no stencil */
    bool opaque;        /* a survivor overwrites every channel, so shading can wait until visibility is settled */
    bool occludes;      /* what a nearer or later primitive covers, no other can affect */
    bool plain_color;   /* the colour varying goes unchanged into one 8-bit buffer, the first */
    bool wants_bytes;   /* nothing needs the colour as floats */
    bool shades_spans;  /* wants_bytes, and nothing needs quads */
    Write write;
    Paint paint;
    bool makes_specks;
};

void pipeline_init(Pipeline *pipeline, const FragmentStage *stage, const OutputState *state, const Target *target,
                   const Settings *settings);
/* Makes it fit for fragments that bring their own depth. */
void pipeline_make_tests_late(Pipeline *pipeline);

/* Tiles hold such a format as RGBA8, and any other as floats. */
static inline bool format_is_bytes(Format format)
{
    return format_info(format)->channel[0].bits == 8;
}

static inline Image *target_buffer(const Target *target, int buffer)
{
    return buffer == BUFFER_DEPTH ? target->depth : buffer == BUFFER_STENCIL ? target->stencil : target->color[buffer];
}

static inline bool target_depth_is_float(const Target *target)
{
    return target->depth && format_info(target->depth->format)->is_float;
}

/* What depth 1 is, in the units of the depth buffer. */
static inline float target_depth_scale(const Target *target)
{
    if (!target->depth || target_depth_is_float(target))
        return 1;
    return (float)((1u << format_info(target->depth->format)->channel[0].bits) - 1);
}

static inline unsigned cleared_buffers(const Clear *clear, const Target *target)
{
    unsigned buffers = 0;
    for (int i = 0; i < BUFFER_COUNT; i++) {
        bool is_asked = i == BUFFER_DEPTH     ? clear->clears_depth
                        : i == BUFFER_STENCIL ? clear->stencil_mask
                                              : clear->color_mask[i];
        buffers |= (unsigned)(is_asked && target_buffer(target, i)) << i;
    }
    return buffers;
}

/* Whether it overwrites all of each pixel of that buffer. */
static inline bool clear_is_unmasked(const Clear *clear, int buffer)
{
    return buffer == BUFFER_STENCIL ? clear->stencil_mask == UINT8_MAX
                                    : buffer == BUFFER_DEPTH || clear->color_mask[buffer] == 15;
}

/* What it stores in an image of that format. Call it in our floating-point mode. */
void clear_pixel_for(const Clear *clear, Format format, uint8_t pixel[MAX_PIXEL_BYTES]);

/* The first thing that keeps a pipeline from the fastest paths, or NULL. */
const char *pipeline_missed_path(const Pipeline *pipeline, const Target *target);
