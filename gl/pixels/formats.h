/* The formats and types of client images, as the converter's layouts. Constant, so any thread may call it. */
#pragma once

#include "gl/api.h"
#include "gl/pixels/client.h"

/* GL_NO_ERROR if the two are known and go together. Otherwise the error, and its cause in `message`. */
GLenum client_format_error(Api api, GLenum format, GLenum type, const char **message);

/* From here on, the format and type go together. */

/* The layout of one aspect of a pixel. A bitmap's is a byte for each bit. */
PixelLayout client_layout(GLenum format, GLenum type, Aspect aspect, bool swaps_bytes);
bool client_is_luminance(GLenum format);
int client_pixel_bytes(GLenum format, GLenum type);
/* The size of one datum of `type`: what is aligned, and whose bytes are swapped. */
int client_unit_bytes(GLenum type);
