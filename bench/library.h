/* An OpenGL library, Tessera's or anyone's, loaded at run time and reached through OSMesa or EGL. */
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>
#include <stdbool.h>

// clang-format off
#define LIBRARY_CALLS(X)                                                                                     \
    X(BeginQuery) X(BindBuffer) X(BlendFunc) X(BufferData) X(Clear) X(ColorPointer) X(Disable) X(DrawArrays) \
    X(Enable) X(EnableClientState) X(EndQuery) X(Finish) X(GenBuffers) X(GenQueries) X(GetError)             \
    X(GetQueryObjectuiv) X(GetString) X(Ortho) X(PolygonMode) X(PolygonStipple) X(ShadeModel)                \
    X(TexCoordPointer) X(TexImage2D) X(TexParameteri) X(VertexPointer)
/* Those that an older library may lack. */
#define FRAMEBUFFER_CALLS(X) \
    X(BindFramebuffer) X(BindRenderbuffer) X(FramebufferRenderbuffer) X(GenFramebuffers) X(GenRenderbuffers) \
    X(RenderbufferStorage)
// clang-format on

typedef struct {
#define DECLARE_CALL(name) __typeof__(gl##name) *name;
    LIBRARY_CALLS(DECLARE_CALL)
    FRAMEBUFFER_CALLS(DECLARE_CALL)
} GlCalls;

typedef struct {
    void *handle;
    bool uses_egl, has_framebuffers;
    char renderer[200];
    GlCalls gl;
    void *context, *display, *surface, *pixels;
} Library;

/* Each returns NULL, or why it failed. */
const char *library_load(Library *library, const char *path);
/* Loads it, and leaves its first context current. */
const char *library_open(Library *library, const char *path, int width, int height);
/* Makes a current context with RGBA8 and 24 bits of depth. A library has one at a time. */
const char *library_open_context(Library *library, int width, int height);
void library_close_context(Library *library);
/* An entry point that GlCalls lacks, or NULL. */
void *library_find(const Library *library, const char *name);
