/* What the texture module asks of the image units. Private to this folder. */
#pragma once

#include "gl/texture/object.h"

/* Resets each unit that has the texture, or every unit if that is NULL. */
void image_units_unbind(GlContext *gl, const Texture *texture);
/* A Module's `get_indexed`. */
bool image_units_get(GlContext *gl, GLenum name, GLuint index, Answer answer);
