/* The two programmable places in the pipeline: a vertex stage and a fragment stage, with varyings between them.
 * Fixed function (core/fixed) and shaders (core/shader) provide them, and either mixes with the other.
 *
 * A provider embeds a stage as the first member of an immutable snapshot in scene memory. Any worker runs it, on a
 * batch that the worker owns, in our floating-point mode. Lanes from `count` up to the next whole vector hold
 * harmless values: compute them too. */
#pragma once

#include "core/basics.h"
#include "core/sizes.h"

/* One value for each vertex or fragment of a batch. */
typedef struct {
    alignas(32) float lane[TS_BATCH];
} Row;

/* Where providers agree to find their inputs. The pipeline itself gives the slots no meaning. */
enum {
    ATTRIBUTE_POSITION, /* also generic attribute 0 */
    ATTRIBUTE_NORMAL,
    ATTRIBUTE_COLOR,
    ATTRIBUTE_SECONDARY_COLOR,
    ATTRIBUTE_FOG_COORD,
    ATTRIBUTE_TEXCOORD,
    /* Materials that change from vertex to vertex: front, then back, of each. */
    ATTRIBUTE_AMBIENT = ATTRIBUTE_TEXCOORD + TS_TEXTURE_COORDS,
    ATTRIBUTE_DIFFUSE = ATTRIBUTE_AMBIENT + 2,
    ATTRIBUTE_SPECULAR = ATTRIBUTE_DIFFUSE + 2,
    ATTRIBUTE_EMISSION = ATTRIBUTE_SPECULAR + 2,
    ATTRIBUTE_SHININESS = ATTRIBUTE_EMISSION + 2,
    ATTRIBUTE_GENERIC = ATTRIBUTE_SHININESS + 2, /* generic attribute i > 0 is ATTRIBUTE_GENERIC + i */
    ATTRIBUTE_COUNT = ATTRIBUTE_GENERIC + 16,
};

enum {
    /* The pipeline clamps the two colours to 0..1, picks their side, and shades them flat if asked. */
    VARYING_COLOR,
    VARYING_SECONDARY_COLOR,
    VARYING_FOG_COORD,
    VARYING_TEXCOORD,
    VARYING_POINT_COORD = VARYING_TEXCOORD + TS_TEXTURE_COORDS, /* made by the pipeline, for sprites */
    VARYING_GENERIC,
    COLOR_VARYINGS = 2,
};

typedef struct {
    int count;
    uint64_t constant_inputs;        /* the slots that hold one value for the whole draw */
    Row input[TS_MAX_ATTRIBUTES][4]; /* missing components are 0, 0, 0, 1 */
    Row position[4];                 /* in clip space */
    Row clip_vertex[4];              /* what user planes are applied to; needed only if any is on */
    Row point_size;
    Row varying[TS_MAX_VARYINGS][4];
    Row back_color[COLOR_VARYINGS][4]; /* needed only under RasterState.two_sided */
    void *scratch;                     /* TS_STAGE_SCRATCH bytes, aligned to 64 */
} VertexBatch;

typedef struct VertexStage VertexStage;
struct VertexStage {
    /* Writes position, clip_vertex and point_size; and the varyings too, if `shade` is NULL. */
    void (*place)(const VertexStage *stage, VertexBatch *batch);
    /* Writes the varyings, in a later batch that holds only the vertices of primitives that may be seen. */
    void (*shade)(const VertexStage *stage, VertexBatch *batch);
    uint64_t place_inputs, shade_inputs; /* the attribute slots that each reads */
    uint32_t varyings;                   /* the slots written, all four components; others read as 0, 0, 0, 1 */
    bool writes_point_size;
    /* If set, `shade` is never called: each slot of `varyings` is a copy of the input that `copied_from` names. */
    bool only_copies;
    uint8_t copied_from[TS_MAX_VARYINGS];
};
