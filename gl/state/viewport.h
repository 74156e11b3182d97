/* Viewports, depth ranges and scissors, as the state module's hooks take them. */
#pragma once

#include "gl/values.h"

/* Gives every viewport and scissor box the size of the first window. */
void viewports_fit_window(GlContext *gl, int width, int height);

bool viewport_get(GlContext *gl, GLenum name, Answer answer);
bool viewport_get_indexed(GlContext *gl, GLenum name, GLuint index, Answer answer);
bool scissor_set_enabled(GlContext *gl, GLenum name, bool enabled);
bool scissor_set_enabled_indexed(GlContext *gl, GLenum name, GLuint index, bool enabled);
bool scissor_is_enabled_indexed(GlContext *gl, GLenum name, GLuint index, bool *enabled);
