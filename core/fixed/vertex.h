/* The fixed-function vertex stage. Its parts are immutable snapshots in a pass's memory, which any worker reads. The
 * stage itself holds only the matrices, because they change most often; it points to the rest. */
#pragma once

#include "core/fixed/lighting.h"
#include "core/fixed/matrix.h"
#include "simd/cpu.h"

typedef enum {
    TEXGEN_OFF,
    TEXGEN_OBJECT_PLANE,
    TEXGEN_EYE_PLANE,
    TEXGEN_SPHERE,
    TEXGEN_REFLECTION,
    TEXGEN_NORMAL,
} Texgen;

/* OpenGL ES 1 has an array of point sizes, and none of fog coordinates. */
enum { ATTRIBUTE_POINT_SIZE = ATTRIBUTE_FOG_COORD };

/* A set of texture coordinates that is more than a copy of its input. */
typedef struct {
    int unit;
    Texgen texgen[4];
    float plane[4][4];
    bool transforms;
    Matrix matrix;
} TexcoordRecipe;

typedef struct {
    float point_size, point_attenuation[3]; /* if it writes OUTPUT_POINT_SIZE. It may read the size instead. */

    uint32_t copied_varyings; /* from the inputs that `copied_from` names */
    bool reads_eye, reads_normal, normalizes;
    bool fogs_by_depth;
    int texcoord_count;
    TexcoordRecipe texcoord[];
} VertexRecipe;

typedef struct {
    VertexStage stage;
    const VertexRecipe *recipe;
    const Lighting *lighting; /* NULL when unlit */
    const Material *material; /* one for each face that is lit */
    Matrix to_clip, to_eye;
    NormalMatrix normal_to_eye; /* under `reads_normal`; rescaling is part of it */
} FixedVertexStage;

typedef struct {
    void (*shade_positions)(const VertexStage *stage, VertexBatch *batch);
    void (*shade_varyings)(const VertexStage *stage, VertexBatch *batch);
} FixedVertexKernels;

DECLARE_KERNEL_TABLE(FixedVertexKernels, fixed_vertex_kernels)
