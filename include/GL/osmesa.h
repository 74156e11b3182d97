/* OSMesa: OpenGL that draws into the caller's own memory. This is Tessera's header for it; the names and numbers are
 * Mesa's, so a program built against either runs on both.
 *
 * The buffer is complete when glFlush, glFinish or the next OSMesaMakeCurrent returns. From then until your next
 * drawing or reading call, you may read, overwrite or free it. Before that, any OpenGL call may write it. */
#ifndef OSMESA_H
#define OSMESA_H

#include <GL/gl.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The version of the interface, not of Tessera. */
#define OSMESA_MAJOR_VERSION 11
#define OSMESA_MINOR_VERSION 2
#define OSMESA_PATCH_VERSION 0

/* Formats, which name the channels in memory order. */
#define OSMESA_RGBA GL_RGBA
#define OSMESA_BGRA 0x1
#define OSMESA_ARGB 0x2
#define OSMESA_RGB GL_RGB
#define OSMESA_BGR 0x4
#define OSMESA_RGB_565 0x5
#define OSMESA_COLOR_INDEX GL_COLOR_INDEX /* always refused */

/* For OSMesaPixelStore and OSMesaGetIntegerv. */
#define OSMESA_ROW_LENGTH 0x10 /* pixels from one row to the next; at first 0, which means the width */
#define OSMESA_Y_UP 0x11       /* whether the bottom row comes first in memory; at first 1 */

/* For OSMesaGetIntegerv. */
#define OSMESA_WIDTH 0x20
#define OSMESA_HEIGHT 0x21
#define OSMESA_FORMAT 0x22
#define OSMESA_TYPE 0x23
#define OSMESA_MAX_WIDTH 0x24
#define OSMESA_MAX_HEIGHT 0x25

/* For OSMesaCreateContextAttribs, with OSMESA_FORMAT. */
#define OSMESA_DEPTH_BITS 0x30
#define OSMESA_STENCIL_BITS 0x31
#define OSMESA_ACCUM_BITS 0x32
#define OSMESA_PROFILE 0x33
#define OSMESA_CORE_PROFILE 0x34
#define OSMESA_COMPAT_PROFILE 0x35
#define OSMESA_CONTEXT_MAJOR_VERSION 0x36
#define OSMESA_CONTEXT_MINOR_VERSION 0x37

typedef struct osmesa_context *OSMesaContext;
typedef void (*OSMESAproc)(void);

/* Each of these three returns NULL if it cannot give what is asked. `share` is NULL, or a context whose textures,
 * buffers, lists and programs the new one shares. The first gives 24 bits of depth and 8 of stencil. `attributes`
 * holds pairs of name and value, then 0; it defaults to OSMESA_RGBA and no other buffer. */
GLAPI OSMesaContext GLAPIENTRY OSMesaCreateContext(GLenum format, OSMesaContext share);
GLAPI OSMesaContext GLAPIENTRY OSMesaCreateContextExt(GLenum format, GLint depth_bits, GLint stencil_bits,
                                                      GLint accum_bits, OSMesaContext share);
GLAPI OSMesaContext GLAPIENTRY OSMesaCreateContextAttribs(const int *attributes, OSMesaContext share);

/* Drops whatever was not flushed, and does not touch the buffer. */
GLAPI void GLAPIENTRY OSMesaDestroyContext(OSMesaContext context);

/* Makes the context this thread's, drawing into `buffer`. `type` is that of a channel: GL_UNSIGNED_BYTE,
 * GL_UNSIGNED_SHORT or GL_FLOAT; or GL_UNSIGNED_SHORT_5_6_5 with OSMESA_RGB_565. The first call sets the viewport.
 * A NULL context and buffer release the thread's context. */
GLAPI GLboolean GLAPIENTRY OSMesaMakeCurrent(OSMesaContext context, void *buffer, GLenum type, GLsizei width,
                                             GLsizei height);
GLAPI OSMesaContext GLAPIENTRY OSMesaGetCurrentContext(void);

/* These two act on the current context. */
GLAPI void GLAPIENTRY OSMesaPixelStore(GLint name, GLint value);
GLAPI void GLAPIENTRY OSMesaGetIntegerv(GLint name, GLint *value);

/* Gives a copy of the depth buffer, in the colour buffer's row order, with no gap between rows: 16-bit values, or 24
 * bits at the bottom of 32. Each flush renews it. It lasts until the context is resized or destroyed. */
GLAPI GLboolean GLAPIENTRY OSMesaGetDepthBuffer(OSMesaContext context, GLint *width, GLint *height,
                                                GLint *bytes_per_value, void **buffer);
/* Gives what OSMesaMakeCurrent was given. */
GLAPI GLboolean GLAPIENTRY OSMesaGetColorBuffer(OSMesaContext context, GLint *width, GLint *height, GLint *format,
                                                void **buffer);

GLAPI OSMESAproc GLAPIENTRY OSMesaGetProcAddress(const char *name);

/* Whether the current context holds a buffer of floats to 0..1, as it does at first. Framebuffer objects are not
 * affected. */
GLAPI void GLAPIENTRY OSMesaColorClamp(GLboolean enable);
/* Tessera has no post-processing filter, so this changes nothing. */
GLAPI void GLAPIENTRY OSMesaPostprocess(OSMesaContext context, const char *filter, unsigned enable);

#ifdef __cplusplus
}
#endif

#endif
