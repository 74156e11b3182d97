/* Finding a name in the state table, which is all the modules' rows. */
#pragma once

#include "gl/module.h"

bool state_index_init(GlContext *gl);
/* NULL if the name has no row. */
const StateRow *state_find(const GlContext *gl, GLenum name);

typedef struct {
    uint32_t offset, bytes, dirty;
} StateSpan;

/* Where in a context the rows of some attribute groups lie, with neighbours joined. */
typedef struct {
    uint32_t groups;
    uint32_t bytes; /* of all the spans */
    int count;
    StateSpan span[];
} GroupLayout;

/* For free(). NULL if memory runs out. */
GroupLayout *group_layout_create(uint32_t groups);

void attribute_stacks_destroy(GlContext *gl);
bool attribute_stacks_get(GlContext *gl, GLenum name, Answer answer);

enum { MAX_ATTRIBUTE_DEPTH = 32 };
