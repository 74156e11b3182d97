/* Which client formats and types go with which internal formats. Commands call it. A function that returns false or
 * NULL has raised its error. Each begins with client_check_format(). */
#pragma once

#include "gl/format/internal.h"

/* For glTexImage: the format that the image gets. In ES, an unsized one depends on `type`. */
const InternalFormat *format_for_upload(GlContext *gl, GLenum internal_format, GLenum format, GLenum type);
/* For glTexSubImage; and for glGetTexImage, where `internal` is NULL if there is no image. */
bool format_check_upload(GlContext *gl, const InternalFormat *internal, GLenum format, GLenum type);
bool format_check_download(GlContext *gl, const InternalFormat *internal, GLenum format, GLenum type);

/* The client format and type that hold the stored values as they are. */
typedef struct {
    GLenum format, type;
} ClientPair;

ClientPair format_natural_pair(const InternalFormat *internal);
/* Those that glReadPixels is best given. */
ClientPair format_read_pair(const InternalFormat *source);
