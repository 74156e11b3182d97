/* A fragment stage and an output state, with all that follows from them for one target: which buffers they use, when
 * the tests run, and which routes through a tile cannot be told from the general one. A snapshot, for any worker. */
#pragma once

#include "core/draw.h"
#include "core/image/codec.h"
#include "core/pipeline/clear.h"
#include "core/pipeline/routes.h"
#include "core/pipeline/writer.h"
#include "core/settings.h"

enum { BUFFER_DEPTH = TS_MAX_COLOR_BUFFERS, BUFFER_STENCIL, BUFFER_COUNT, COLOR_BUFFERS = (1 << BUFFER_DEPTH) - 1 };

/* Where an interpolant is evaluated. The first two are bits. */
enum { AT_NOPERSPECTIVE = 1, AT_CENTROID = 2, AT_PROVOKING_VERTEX = 4 };

typedef struct WriteRoutines WriteRoutines;

struct Pipeline {
    const FragmentStage *stage;
    WriteRoutines *routines; /* the renderer's, or NULL */
    unsigned routes;         /* a bit for each Route that it may take */
    unsigned uses, writes;   /* a bit for each buffer */

    bool shades;      /* fragments need their colours */
    bool kills;       /* discard, the alpha test, alpha to coverage or a sample mask may drop what is shaded */
    bool has_tests;   /* of stencil or depth, or a count of samples */
    bool tests_late;  /* they run on batches: after the stage, or just before it under FragmentStage.tests_early */
    bool looks_early; /* then, a fragment that fails the depth test already need not be shaded */

    bool keeps_nearest; /* the depth test passes what is nearer, or as near; what fails has no effect */
    int32_t depth_flip; /* then, -1 if the greater depth is the nearer: XOR with it makes nearer mean less */
    bool simple_depth;  /* keeps_nearest, early, written, not counted and with no stencil */

    bool takes_bytes;   /* nothing needs the colour as floats */
    bool alpha_is_byte; /* the alpha test compares bytes, as the first buffer stores them */
    bool alpha_is_clamped;
    bool passes_bytes; /* the first interpolant goes unchanged to the first buffer alone, as RGBA8 */
    bool paint;        /* a flat colour goes in Primitive.color, as the word that pipeline_pack() gives */
    bool makes_specks;
    bool joins_halves; /* no one can tell a rectangle from its two triangles */

    bool is_wide;            /* it may use AVX-512 */
    bool has_centroids;      /* some interpolants are AT_CENTROID */
    bool shades_each_sample; /* then all are, and the sample in hand is the centroid */
    int interpolant_count;
    uint8_t slot[TS_MAX_VARYINGS], components[TS_MAX_VARYINGS], location[TS_MAX_VARYINGS]; /* of each interpolant */

    OutputState output; /* with whatever cannot have an effect turned off */
    Codec packing;      /* under `paint`, unless the first writer's format is RGBA8 */
    Writer writer[TS_MAX_COLOR_BUFFERS];
};

void pipeline_init(Pipeline *pipeline, const FragmentStage *stage, const OutputState *state, const Target *target,
                   const Settings *settings);
/* Makes it fit for fragments that bring their own depth. */
void pipeline_make_tests_late(Pipeline *pipeline);
/* The first thing that keeps a pipeline from the quickest routes, or NULL. */
const char *pipeline_missed_path(const Pipeline *pipeline);

static inline bool pipeline_takes(const Pipeline *pipeline, Route route)
{
    return pipeline->routes >> route & 1;
}

static inline Image *target_buffer(const Target *target, int buffer)
{
    return buffer == BUFFER_DEPTH ? target->depth : buffer == BUFFER_STENCIL ? target->stencil : target->color[buffer];
}

static inline bool target_depth_is_float(const Target *target)
{
    return target->depth && format_is_float(target->depth->format);
}

/* What depth 1 is, in the units of the depth buffer. */
static inline float target_depth_scale(const Target *target)
{
    if (!target->depth || target_depth_is_float(target))
        return 1;
    return (float)low_bits(format_info(target->depth->format)->channel[0].bits);
}
