/* What compile.c and outputs.c share. Private to this folder. */
#pragma once

#include "core/shader/routine.h"

typedef struct {
    Graph graph;
    Shader *shader;
    const Shader *next;
    const Settings *settings;
    uint64_t kept_varyings;
} Compiler;

/* outputs.c */
void complete_vertex_outputs(Compiler *compiler);
void complete_geometry_outputs(Compiler *compiler);
void complete_fragment_outputs(Compiler *compiler);
