/* From a pruned graph to the steps that run it. Private to this folder. */
#pragma once

#include "core/shader/shader.h"
#include "core/shader/step.h"

typedef struct {
    Step *at;
    uint32_t count, capacity;
} Steps;

struct Routine {
    Steps prologue; /* what is uniform: it runs once, on a new snapshot */
    Steps body;
    uint32_t *constants;
    uint32_t constant_count, constant_capacity;
};

/* Adds the routine's own words to shader->word_count. NULL on failure, which nodes->status explains. */
Routine *routine_create(Nodes *nodes, Shader *shader, KernelSet kernels);
void routine_destroy(Routine *routine);

/* stages.c: sets the functions of shader->description. */
void shader_connect_stage(Shader *shader);
