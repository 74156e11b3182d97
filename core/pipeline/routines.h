/* Write routines: generated code that takes a batch's colours through one Writer, straight into the planes of a tile.
 * A renderer keeps those that have become hot, by key. Any worker may ask for one, and none waits for another. */
#pragma once

#include "core/jit/jit.h"
#include "core/pipeline/pipeline.h"

/* A routine takes a *strip* at a time: this many vectors of eight lanes. Two spans never overlap. Quads of different
 * primitives may, and only the two of one vector are known to lie apart. */
enum { SPANS_IN_STRIP = 2, QUAD_PAIRS_IN_STRIP = 1 };

/* From one vector's byte of coverage to the next. */
enum { SPAN_MASK_BYTES = 1, QUAD_MASK_BYTES = 8 };

/* A routine is a JitFunction. After the spills, its arguments are these. */
enum {
    WRITE_COLORS = 1, /* as the ColorForm says */
    WRITE_PLACES,     /* a byte for each span, or a word for each quad, up to a whole strip */
    WRITE_MASKS,      /* three bytes past the last are read */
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
JitFunction *write_routine(WriteRoutines *routines, const Writer *writer, Layout layout, ColorForm form);

/* generate.c: records one function, and returns where it starts. */
uint32_t generate_write(Jit *jit, JitTarget target, const Writer *writer, Layout layout, ColorForm form);
