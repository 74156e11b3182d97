/* The compiler for GLSL 1.10 and 1.20: source text in, core's IR and the tables of a program's interface out.
 *
 * It needs no context and keeps no global state. What it returns is immutable and reference-counted, so any thread
 * may use it; a program does not point into the shaders that it was linked from. Call it in our floating-point
 * mode, because it folds constants. */
#pragma once

#include "core/resource.h"
#include "core/shader/ir.h"
#include "gl/glsl/limits.h"
#include "gl/glsl/state.h"

typedef enum { GLSL_VERTEX, GLSL_FRAGMENT, GLSL_STAGES } GlslStage;

typedef enum { GLSL_VOID, GLSL_FLOAT, GLSL_INT, GLSL_BOOL, GLSL_SAMPLER, GLSL_STRUCT, GLSL_ARRAY } GlslKind;

typedef enum {
    GLSL_SAMPLER_1D,
    GLSL_SAMPLER_2D,
    GLSL_SAMPLER_3D,
    GLSL_SAMPLER_CUBE,
    GLSL_SAMPLER_RECTANGLE,
} GlslSamplerTarget;

/* The type of a scalar (1 by 1), a vector (1 column), a matrix or a sampler (1 by 1). */
typedef struct {
    GlslKind kind;
    int columns, rows;
    unsigned gl_type; /* GL_FLOAT_VEC3, for example */
    GlslSamplerTarget target;
    bool shadow;
} GlslShape;

/* ---- Compiling ---- */

typedef struct {
    Resource resource;
    GlslStage stage;
    bool compiled;
    const char *log;             /* never NULL */
    const struct GlslUnit *unit; /* for the linker */
} GlslShader;

/* `source` is all of the shader's strings, joined. Returns NULL when out of memory. */
GlslShader *glsl_compile(GlslStage stage, const char *source, size_t length);

/* ---- Linking ---- */

/* A program's uniforms live in one array of words, tightly packed, matrices column by column. An int is an int32_t;
 * a bool is 0 or 1; a sampler is the number of its texture unit, and the IR never reads it. */
typedef union {
    float f;
    int32_t i;
} GlslWord;

/* An active uniform as OpenGL lists it: structures are taken apart, but an array of a basic type stays whole. */
typedef struct {
    const char *name; /* "lights[2].weights": no final "[0]" */
    GlslShape shape;
    bool is_array;
    bool is_built_in; /* it has no location, and GlslProgram.states fills it */
    int count;        /* of elements; 1 if it is no array */
    int offset;       /* in words */
} GlslUniform;

/* An active attribute. A matrix takes one location a column. */
typedef struct {
    const char *name;
    GlslShape shape;
    int location; /* -1 for a built-in one */
} GlslAttribute;

/* The IR's sampler number N is GlslProgram.samplers[N]. */
typedef struct {
    GlslSamplerTarget target;
    bool shadow;
    unsigned stages; /* a bit for each GlslStage that may sample it; 0 if it is not active */
    int offset;      /* of the word that holds its texture unit */
} GlslSampler;

/* One piece of built-in state that the program reads, to be written at `offset` before a draw. */
typedef struct {
    GlslState state;
    int index;  /* of the light, plane or texture unit; else 0 */
    int offset; /* in words */
} GlslStateUse;

typedef struct {
    Resource resource;
    bool linked;
    const char *log; /* never NULL; if the link failed, nothing below is set */

    /* NULL for a stage with no shader. The caller may destroy one early, and set it to NULL. */
    IrBuilder *function[GLSL_STAGES];

    const GlslAttribute *attributes;
    int attribute_count;
    const GlslUniform *uniforms;
    int uniform_count;
    const GlslSampler *samplers;
    int sampler_count;
    const GlslStateUse *states;
    int state_count;
    const GlslWord *initial_words; /* the initialisers, and zero elsewhere */
    int word_count;                /* tables of constants follow the uniforms */
} GlslProgram;

typedef struct {
    const char *name;
    int location;
} GlslBinding;

/* `bindings` has each name at most once. Returns NULL when out of memory. */
GlslProgram *glsl_link(GlslShader *const *shaders, int shader_count, const GlslBinding *bindings, int binding_count);
