/* What the kernel files of the fixed-function vertex stage share. */
#pragma once

#include "core/fixed/rows.h"
#include "core/fixed/vertex.h"

/* The start of the batch's scratch memory. Each step may use what follows as it likes. */
typedef struct {
    Row position[4]; /* under `reads_eye` */
    Row normal[3];   /* under `reads_normal` */
} EyeSpace;

/* Writes a set of texture coordinates. */
void KERNEL(make_texcoord)(const TexcoordRecipe *recipe, const EyeSpace *eye, VertexBatch *batch, void *scratch);

/* Writes the colours of each side. The positions' w is 1. */
void KERNEL(light_vertices)(const FixedVertexStage *stage, const EyeSpace *eye, VertexBatch *batch, void *scratch);
