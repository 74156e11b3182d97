/* All that one link reads. */
#pragma once

#include "gl/glsl/program.h"

/* It owns the names, and has each once. */
typedef struct {
    GlslBinding *items;
    int count;
} Bindings;

/* What the application asks of the next link. */
typedef struct {
    Bindings attributes, outputs;
    char **feedback_names; /* one allocation, with the texts */
    int feedback_name_count;
    bool separates_feedback;
    bool wants_binary, is_separable;
} LinkRequest;

/* A copy that nothing changes, so that a link needs no lock. */
typedef struct {
    Api api;
    LinkRequest request;
    GlslShader **shaders;
    int shader_count;
} LinkInputs;

/* `copy` starts empty, and is to be freed even after false, which means that memory ran out. */
bool link_request_copy(LinkRequest *copy, const LinkRequest *request);
void link_request_free(LinkRequest *request);
void link_inputs_free(LinkInputs *inputs);
/* Whether they would link alike. Bindings that were made in another order count as different. */
bool link_inputs_match(const LinkInputs *a, const LinkInputs *b);
/* See GlslLinkOptions. NULL if memory runs out. */
GlslProgram *link_inputs(const LinkInputs *inputs, GlslVaryings next_inputs);
