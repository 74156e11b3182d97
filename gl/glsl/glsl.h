/* The compiler for GLSL 1.10 to 4.50, and ES 1.00 to 3.10: source text in, core's IR and the tables of a program's
 * interface out. program.h has the linker's half.
 *
 * It needs no context and keeps no global state. What it returns is immutable and reference-counted, so any thread
 * may use it; a program does not point into the shaders that it was linked from. Call it in our floating-point
 * mode, because it folds constants. */
#pragma once

#include "core/resource.h"
#include "core/shader/ir.h"
#include "gl/api.h"
#include "gl/glsl/limits.h"
#include "gl/glsl/state.h"

typedef enum {
    GLSL_VERTEX,
    GLSL_TESS_CONTROL,
    GLSL_TESS_EVALUATION,
    GLSL_GEOMETRY,
    GLSL_FRAGMENT,
    GLSL_COMPUTE,
    GLSL_STAGES,
} GlslStage;

typedef enum {
    GLSL_VOID,
    GLSL_FLOAT,
    GLSL_INT,
    GLSL_UINT,
    GLSL_BOOL,
    GLSL_DOUBLE,  /* two words, the low one first */
    GLSL_SAMPLER, /* these four are opaque, and take one word */
    GLSL_IMAGE,
    GLSL_ATOMIC_COUNTER,
    GLSL_SUBROUTINE,
    GLSL_STRUCT,
    GLSL_ARRAY,
} GlslKind;

/* The type of a scalar (1 by 1), a vector (1 column), a matrix or something opaque (1 by 1). */
typedef struct {
    GlslKind kind;
    int columns, rows;
    unsigned gl_type; /* GL_FLOAT_VEC3, for example */
    TextureShape target;
    bool shadow;
    GlslKind texel; /* what a sampler or image gives: GLSL_FLOAT, GLSL_INT or GLSL_UINT */
} GlslShape;

/* The uniforms outside blocks live in one array of words, tightly packed, matrices column by column. A bool is 0 or 1;
 * a sampler or an image is the number of its unit, and the IR never reads it. */
typedef union {
    float f;
    int32_t i;
    uint32_t u;
} GlslWord;

typedef struct {
    Resource resource;
    GlslStage stage;
    bool compiled;
    const char *log;             /* never NULL */
    const struct GlslUnit *unit; /* for the linker */
    size_t bytes;                /* that it holds, at most */
} GlslShader;

/* `api` is the context's, which decides what a shader may ask for. `source` is all of the shader's strings, joined.
 * Returns NULL when out of memory. */
GlslShader *glsl_compile(Api api, GlslStage stage, const char *source, size_t length);
