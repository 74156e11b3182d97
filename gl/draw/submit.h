/* The one way to the renderer: it turns the state that changed into snapshots. Commands call it. */
#pragma once

#include "core/draw.h"
#include "gl/values.h"

/* Prepares the draw framebuffer, calls renderer_begin(), and sets the pipeline and scissor of `rect`. False if nothing
 * is to be drawn; any error has been raised. While state stays, it costs a few comparisons. */
bool submit_prepare_pixels(GlContext *gl, PixelRect *rect);

/* Sends one point, with the current values, through the vertex stage and clipping. Unless it is clipped, `take` gets
 * it, with the front colours and every varying of fixed function. */
void submit_capture_point(GlContext *gl, Vec4 position, CaptureFunction *take, void *user);
