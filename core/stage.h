/* The programmable stages that make vertices, and the varyings that they hand to the fragment stage. Fixed function
 * (core/fixed) and shaders (core/shader) provide stages, and either mixes with the other.
 *
 * A provider embeds a stage as the first member of an immutable snapshot in a pass's memory. Any worker runs it, on a
 * batch that the worker owns, in our floating-point mode. Lanes from `count` up to the next whole vector hold
 * harmless values: compute them too. */
#pragma once

#include "core/basics.h"
#include "core/sizes.h"

/* One value for each vertex, primitive or fragment of a batch. An integer is carried as its bits. */
typedef struct {
    alignas(CACHE_LINE) float lane[TS_BATCH];
} Row;

/* The inputs of a vertex stage. Each slot has four components. */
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
    /* A slot holds two doubles. The other two of generic attribute i, from 0, are in ATTRIBUTE_UPPER + i. */
    ATTRIBUTE_UPPER = ATTRIBUTE_GENERIC + TS_GENERIC_ATTRIBUTES,
    /* The pipeline makes these two. Each is an integer, in the first component. */
    ATTRIBUTE_VERTEX_ID = ATTRIBUTE_UPPER + TS_GENERIC_ATTRIBUTES,
    ATTRIBUTE_INSTANCE_ID,
    ATTRIBUTE_DRAW_PARAMETERS, /* integers from an array: the base vertex, the base instance and the draw's number */
    ATTRIBUTE_COUNT,
};

/* The inputs of the later stages, other than what the stage before wrote. Each is 4 * slot + component. */
enum {
    INPUT_TESSELLATION_COORD = 4 * ATTRIBUTE_POSITION,
    /* Integers. */
    INPUT_PRIMITIVE_ID = 4 * ATTRIBUTE_VERTEX_ID,
    INPUT_INVOCATION_ID,
    INPUT_PATCH_VERTICES,
    INPUT_PATCH, /* the place of the lane's patch in VertexBatch.patches */
};

/* What a stage before the rasterizer writes. Each slot has four components, and a set of slots fits in 64 bits. */
enum {
    /* Varyings. The built-in ones have fixed slots, so that a shader can meet fixed function. */
    VARYING_COLOR,
    VARYING_SECONDARY_COLOR,
    VARYING_FOG_COORD,
    VARYING_TEXCOORD,
    VARYING_POINT_COORD = VARYING_TEXCOORD + TS_TEXTURE_COORDS, /* made by the pipeline, for sprites */
    /* Integers, and always flat. With no geometry stage, the pipeline makes the first, and the others are 0. */
    VARYING_PRIMITIVE_ID,
    VARYING_LAYER,
    VARYING_VIEWPORT_INDEX,
    VARYING_CLIP_DISTANCE, /* distance i is component i % 4 of slot VARYING_CLIP_DISTANCE + i / 4 */
    VARYING_CULL_DISTANCE = VARYING_CLIP_DISTANCE + TS_MAX_CLIP_PLANES / 4, /* likewise */
    VARYING_GENERIC = VARYING_CULL_DISTANCE + TS_MAX_CLIP_PLANES / 4,       /* the linker assigns the rest */

    /* No fragment reads these, but a later stage and transform feedback can. */
    OUTPUT_BACK_COLOR = TS_MAX_VARYINGS,     /* and the secondary one; needed only under RasterState.two_sided */
    OUTPUT_POSITION = OUTPUT_BACK_COLOR + 2, /* in clip space */
    OUTPUT_CLIP_VERTEX,                      /* one that RasterState.user_planes may name */
    OUTPUT_POINT_SIZE,                       /* only its first component is written */
    OUTPUT_STREAM, /* of an emitted vertex: an integer in the first component. Only points have one. */
    OUTPUT_COUNT,

    COLOR_VARYINGS = 2,
    COLOR_VARYING_SLOTS = 1 << VARYING_COLOR | 1 << VARYING_SECONDARY_COLOR,
    INTEGER_VARYING_SLOTS = (1 << VARYING_CLIP_DISTANCE) - (1 << VARYING_PRIMITIVE_ID),
    CLIP_DISTANCE_SLOTS = (1 << VARYING_CULL_DISTANCE) - (1 << VARYING_CLIP_DISTANCE),
    CULL_DISTANCE_SLOTS = (1 << VARYING_GENERIC) - (1 << VARYING_CULL_DISTANCE),
};

/* What a control stage writes for a whole patch. Each slot has four components. */
enum { PATCH_OUTER_LEVELS, PATCH_INNER_LEVELS, PATCH_GENERIC, PATCH_SLOT_COUNT = PATCH_GENERIC + 32 };

_Static_assert((int)ATTRIBUTE_COUNT <= TS_MAX_ATTRIBUTES && OUTPUT_COUNT < 64, "a set of slots is one word");

static inline uint64_t slot_bit(int slot)
{
    return (uint64_t)1 << slot;
}

/* The outputs that clipping and culling need. */
#define POSITION_OUTPUTS \
    ((slot_bit(OUTPUT_COUNT) - slot_bit(OUTPUT_POSITION)) | CLIP_DISTANCE_SLOTS | CULL_DISTANCE_SLOTS)

/* How a fragment stage takes its varyings, with a bit for each slot. The default is perspective-correct, at the centre
 * of the pixel. */
typedef struct {
    uint64_t flat; /* the bits of the provoking vertex, untouched */
    uint64_t noperspective;
    uint64_t centroid;
    uint64_t sample;
    uint64_t ignore_shade_model; /* colours that were declared with a mode, so RasterState.flat_shaded leaves them */
} VaryingModes;

typedef struct {
    int count;
    Row input[TS_MAX_ATTRIBUTES][4]; /* missing components are 0, 0, 0, 1 */
    union {
        Row output[OUTPUT_COUNT][4];
        struct { /* the same rows, by name */
            Row varying[TS_MAX_VARYINGS][4];
            Row back_color[COLOR_VARYINGS][4];
            Row position[4];
            Row clip_vertex[4];
            Row point_size;
        };
    };
    bool mutes_effects;      /* see Draw */
    void *scratch;           /* TS_STAGE_SCRATCH bytes, aligned to 64 */
    struct Patches *patches; /* for the tessellation stages; see core/patches.h */
} VertexBatch;

typedef struct VertexStage VertexStage;
struct VertexStage {
    /* Writes POSITION_OUTPUTS; and the other outputs too, if `shade_varyings` is NULL. */
    void (*shade_positions)(const VertexStage *stage, VertexBatch *batch);
    /* Writes the other outputs, in a later batch, and only for vertices near primitives that may be seen. */
    void (*shade_varyings)(const VertexStage *stage, VertexBatch *batch);
    uint64_t position_inputs, varying_inputs; /* the attribute slots that each reads */
    /* The slots written, in all four components; the others read as 0, 0, 0, 1. The position always counts as written.
     * A back colour that is not written is the front one. */
    uint64_t outputs;
    bool has_effects; /* it writes memory, so it must run even if nothing reads its outputs */
    /* If set, `shade_varyings` is never called: each of its outputs is a copy of the input that `copied_from` names. */
    bool only_copies;
    uint8_t copied_from[TS_MAX_VARYINGS];
};

/* Each lane is one invocation, and those of a patch lie side by side. It reads and writes VertexBatch.patches. */
typedef struct ControlStage ControlStage;
struct ControlStage {
    void (*run)(const ControlStage *stage, VertexBatch *batch);
    uint64_t inputs;                 /* the slots read, of each vertex */
    uint64_t outputs, patch_outputs; /* the slots written or read back, of each vertex and of the patch */
    int vertices;                    /* of an output patch */
    bool has_effects;
};

typedef enum { DOMAIN_TRIANGLES, DOMAIN_QUADS, DOMAIN_ISOLINES } Domain;
typedef enum { SPACING_EQUAL, SPACING_FRACTIONAL_EVEN, SPACING_FRACTIONAL_ODD } Spacing;

typedef struct {
    Domain domain;
    Spacing spacing;
    bool is_clockwise, makes_points;
} TessellationMode;

/* Of what the tessellator makes: 1 for points, 2 for lines, 3 for triangles. */
static inline int tessellation_corners(TessellationMode mode)
{
    return mode.makes_points ? 1 : mode.domain == DOMAIN_ISOLINES ? 2 : 3;
}

/* A vertex stage whose vertices come from the tessellator. */
typedef struct {
    VertexStage vertex;
    uint64_t inputs, patch_inputs; /* the slots read, of each of a patch's vertices and of the patch */
    TessellationMode mode;
} EvaluationStage;

enum { MAX_INPUT_VERTICES = 6, MAX_EMITTED_VERTICES = 256 };

/* Each lane is one invocation for an input primitive. A mask has a word for each lane up to a whole vector: -1 for
 * those that take part, or else 0. Lanes past the count are ignored. */
typedef struct GeometryBatch GeometryBatch;
struct GeometryBatch {
    /* The count, the scratch memory and the outputs, at the offsets that a vertex stage has them. Of its inputs, only
     * INPUT_PRIMITIVE_ID and INPUT_INVOCATION_ID are set. */
    VertexBatch vertex;
    /* Takes the outputs as a vertex of each lane in the mask, and leaves them unchanged. A lane's vertices past
     * `max_vertices` are dropped. */
    void (*emit_vertex)(GeometryBatch *batch, const int32_t *mask);
    void (*end_primitive)(GeometryBatch *batch, const int32_t *mask);
    Row input[MAX_INPUT_VERTICES][OUTPUT_COUNT][4]; /* the outputs of the stage before, for each vertex */
};

typedef struct GeometryStage GeometryStage;
struct GeometryStage {
    void (*run)(const GeometryStage *stage, GeometryBatch *batch);
    uint64_t inputs, outputs; /* the slots read, and written; as VertexStage.outputs */
    int input_vertices;       /* 1, 2 or 3; with adjacency, 4 or 6 */
    int output_vertices;      /* 1 for points, 2 for a line strip, 3 for a triangle strip */
    int max_vertices;         /* that one invocation emits: 0 to MAX_EMITTED_VERTICES */
    int further_invocations;  /* for each primitive, after the first */
    bool has_effects;
};

enum { FEEDBACK_GAP = UINT8_MAX };

/* What transform feedback writes for each vertex of the last stage. */
typedef struct {
    int buffer_count;
    struct {
        int word_count; /* the stride; 0 if the buffer is not used */
        int stream;
        uint8_t word[TS_MAX_FEEDBACK_WORDS]; /* 4 * output slot + component, or a gap that is left as it is */
    } buffer[TS_MAX_FEEDBACK_BUFFERS];
} FeedbackLayout;
