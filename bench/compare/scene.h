/* The scenes of `./dev compare`, and the props that they share. A process draws one scene on one library. */
#pragma once

#include "bench/library.h"

#include <stddef.h>

// clang-format off
#define SCENE_CALLS(X)                                                                                                \
    LIBRARY_CALLS(X) FRAMEBUFFER_CALLS(X) X(ActiveTexture) X(AttachShader) X(Begin) X(BindTexture) X(Color3f)         \
    X(Color4f) X(CompileShader) X(CreateProgram) X(CreateShader) X(DrawBuffers) X(DrawElements)                       \
    X(DrawElementsInstanced) X(End) X(FramebufferTexture2D) X(Frustum) X(GenTextures) X(GenerateMipmap)               \
    X(GetProgramInfoLog) X(GetProgramiv) X(GetUniformLocation) X(LineStipple) X(LinkProgram) X(LoadIdentity)          \
    X(MatrixMode) X(NormalPointer) X(PolygonOffset) X(ReadPixels) X(Rectf) X(Rotatef) X(ShaderSource)       \
    X(TexCoord2f) X(Translatef) X(Uniform1f) X(Uniform1i) X(UseProgram) X(Vertex3f)
// clang-format on

typedef struct {
    SCENE_CALLS(DECLARE_CALL)
} SceneCalls;

extern SceneCalls gl;

enum { WIDTH = 1920, HEIGHT = 1080 };

typedef struct {
    const char *name, *description;
    /* `phase` goes from 0 to 1, and moves things a little, so that no frame is like the one before it. */
    void (*draw)(float phase);
    GLenum enables[2], filter; /* a filter brings a texture of 512 x 512 */
    struct {
        int rings, sides;
        GLenum mode;
    } torus; /* it brings a perspective view, a depth test and culling */
    const char *shaders[2];
    void (*set_up)(void); /* whatever else the scene needs */
    bool is_flat;
    int side; /* of a square frame, or 0 for WIDTH x HEIGHT */
} Scene;

#define TEXTURED_TORUS .torus = {200, 75, GL_TRIANGLES}, .filter = GL_LINEAR_MIPMAP_LINEAR

extern const Scene fixed_scenes[], shader_scenes[]; /* each ends with a scene that has no name */
extern int indices;                                 /* the torus's count */
extern GLuint program;                              /* of the scene's shaders */
extern double link_seconds;                         /* spent in use_program() */

_Noreturn void fail(const char *subject, const char *cause);
void *allocate(size_t size);
void set_up_scene(const Scene *scene);
void look_at_torus(float phase);
void draw_torus(float phase);
GLuint use_program(const char *vertex, const char *fragment);
