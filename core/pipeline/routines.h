/* Write routines: generated code that takes a batch's colours through one Writer, straight into the planes of a tile.
 * A renderer keeps those that have become hot, by key. Any worker may ask for one, and none waits for another. */
#pragma once

#include "core/jit/jit.h"
#include "core/pipeline/pipeline.h"

/* A routine takes a *strip* of lanes at a time, of which no two may lie on one pixel. */
typedef enum {
    STRIP_OF_TWO_QUADS,
    STRIP_OF_FOUR_QUADS,
    STRIP_OF_TWO_SPANS,
    STRIP_IN_RUN, /* Each follows the one before, from the start of the planes, and all is covered. So it needs no list
                     of places, and no masks. */
} Strip;

static inline int strip_lanes(Strip strip)
{
    return strip == STRIP_OF_TWO_QUADS ? 8 : 16;
}

/* A routine is a JitFunction. After the spills, its arguments are these. */
enum {
    WRITE_COLORS = 1, /* as the ColorForm says */
    WRITE_PLACES,     /* a byte for each span, or a word for each quad, up to a whole strip */
    WRITE_MASKS,      /* a bit for each lane; three bytes past the last are read */
    WRITE_PLANES,
    WRITE_CALL,
};

typedef struct {
    size_t strips;               /* at least one */
    const int32_t *bit_distance; /* 31 less the number of each lane of a strip */
    uint32_t constant[4];        /* the writer's */
} WriteCall;

/* What these settings let any code be generated for. */
JitTarget generation_target(const Settings *settings);

/* NULL if no code is to be generated, or when out of memory. The functions below take that too. */
WriteRoutines *write_routines_create(const Settings *settings);
void write_routines_destroy(WriteRoutines *routines);
/* NULL if there is none yet. It may take the time to make one. */
JitFunction *write_routine(WriteRoutines *routines, const Writer *writer, Strip strip, ColorForm form);

/* generate.c: records one function, and returns where it starts. */
uint32_t generate_write(Jit *jit, JitTarget target, const Writer *writer, Strip strip, ColorForm form);
