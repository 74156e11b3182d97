/* KHR_debug's messages. Only the context's thread calls it. */
#pragma once

#include "gl/values.h"

enum { MAX_DEBUG_MESSAGE_LENGTH = 4096, MAX_DEBUG_MESSAGES = 16, MAX_DEBUG_GROUPS = 64, MAX_LABEL_LENGTH = 256 };

void debug_destroy(GlContext *gl);

/* The length of a message or label that has a terminator if `length` is negative. -1, with the error raised, unless it
 * is below `limit`. */
int debug_text_length(GlContext *gl, const char *text, GLsizei length, int limit);

/* Gives a message to the application's callback or log, if it wants it. Text past the limit is cut. */
void debug_report(GlContext *gl, GLenum source, GLenum type, GLuint id, GLenum severity, const char *text);

/* Each returns whether the name is KHR_debug's. */
bool debug_get(GlContext *gl, GLenum name, Answer answer);
bool debug_get_pointer(GlContext *gl, GLenum name, void **pointer);
