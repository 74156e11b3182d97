/* Asking about the interface of a linked program: its attributes, uniforms, blocks, outputs and feedback varyings. */
#pragma once

#include "gl/program/objects.h"

/* Copies `text` and then `suffix`, as far as they fit with a NUL after them. */
void answer_text(const char *text, const char *suffix, GLsizei room, GLsizei *length, GLchar *to);

/* The counts and the longest names, for glGetProgramiv. Returns whether it knows the name. */
bool interface_get(const GlslProgram *interface, GLenum name, size_t *value);
