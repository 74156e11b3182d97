/* What the two halves of transform feedback share: its commands, and the recording of a draw. */
#pragma once

#include "core/draw.h"
#include "gl/objects/bindings.h"

typedef struct FeedbackObject FeedbackObject;
struct FeedbackObject {
    GlObject object;
    FeedbackBindings bindings;
    bool is_paused;
    bool has_ended;
    GLsizei ended_vertices[TS_MAX_STREAMS];

    /* While it is active. */
    FeedbackObject *next_active;
    void *program; /* a reference */
    FeedbackLayout layout;
    int corners;
    uint64_t written[TS_MAX_STREAMS]; /* primitives */
};

typedef struct FeedbackObjects {
    FeedbackObject *bound, *unnamed;
    FeedbackObject *active;
    /* From feedback_prepare() to the draw. The stores are held because the share lock may be let go meanwhile. */
    Feedback destination;
    Store *stores[TS_MAX_FEEDBACK_BUFFERS];
} FeedbackObjects;

void feedback_release_stores(FeedbackObjects *objects);
