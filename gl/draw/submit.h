/* The one way to the renderer: it turns the state that changed into snapshots. Commands call it. */
#pragma once

#include "core/draw.h"
#include "gl/values.h"

typedef struct {
    uint64_t present;
    uint64_t projective; /* texture coordinates whose q may not be 1 */
} ArraySlots;

/* Prepares the draw framebuffer, calls renderer_begin() and makes the snapshots, for vertices with these arrays. False
 * if nothing is to be drawn; any error has been raised. Other contexts may run first. */
bool submit_begin(GlContext *gl, ArraySlots arrays);
/* The slots that the draw will read. */
uint64_t submit_slots(const GlContext *gl);
/* Draws it. Only the arrays, indices, ranges and instances of `geometry` are set, and edge flags are one of the arrays.
 * Slots with no array take their current values. */
void submit_draw(GlContext *gl, const Draw *geometry);

/* What gl_BaseVertexARB, gl_BaseInstanceARB and gl_DrawIDARB read. */
typedef struct {
    int32_t base_vertex;
    uint32_t base_instance, number;
} DrawParameters;

/* For when submit_slots() has ATTRIBUTE_DRAW_PARAMETERS. */
void submit_draw_with(GlContext *gl, const Draw *geometry, DrawParameters parameters);

/* Prepares the draw framebuffer, calls renderer_begin(), and sets the pipeline and scissor of `rect`. False if nothing
 * is to be drawn; any error has been raised. While state stays, it costs a few comparisons. Otherwise other
 * contexts may run first. */
bool submit_prepare_pixels(GlContext *gl, PixelRect *rect);

/* Sends one point, with the current values, through the vertex stage and clipping. Unless it is clipped, `take` gets
 * it, with the front colours and every varying of fixed function. False after raising an error. */
bool submit_capture_point(GlContext *gl, Vec4 position, CaptureFunction *take, void *user);

bool submit_init(GlContext *gl);
