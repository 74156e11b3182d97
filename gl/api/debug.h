/* KHR_debug's messages. Only the context's thread calls it. */
#pragma once

#include "gl/values.h"

enum { MAX_DEBUG_MESSAGE_LENGTH = 4096, MAX_DEBUG_MESSAGES = 16, MAX_DEBUG_GROUPS = 64, MAX_LABEL_LENGTH = 256 };

bool debug_init(GlContext *gl, bool is_debug);
void debug_destroy(GlContext *gl);

/* Gives a message to the application's callback or log, if it wants it. Text past the limit is cut. */
void debug_report(GlContext *gl, GLenum source, GLenum type, GLuint id, GLenum severity, const char *text);
bool debug_is_on(const GlContext *gl);

/* As a Module's hooks. */
bool debug_get(GlContext *gl, GLenum name, Answer answer);
bool *debug_capability(GlContext *gl, GLenum name);
bool debug_get_pointer(GlContext *gl, GLenum name, void **pointer);
