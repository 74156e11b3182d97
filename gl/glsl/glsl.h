/* The compiler for GLSL 1.10 to 4.50, and ES 1.00 to 3.10: source text in, core's IR and the tables of a program's
 * interface out.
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

/* ---- Compiling ---- */

typedef struct {
    Resource resource;
    GlslStage stage;
    bool compiled;
    const char *log;             /* never NULL */
    const struct GlslUnit *unit; /* for the linker */
} GlslShader;

/* `api` is the context's, which decides what a shader may ask for. `source` is all of the shader's strings, joined.
 * Returns NULL when out of memory. */
GlslShader *glsl_compile(Api api, GlslStage stage, const char *source, size_t length);

/* ---- Linking ---- */

/* The uniforms outside blocks live in one array of words, tightly packed, matrices column by column. A bool is 0 or 1;
 * a sampler is the number of its texture unit, and the IR never reads it. */
typedef union {
    float f;
    int32_t i;
    uint32_t u;
} GlslWord;

/* An active uniform as OpenGL lists it: structures are taken apart, but an array of a basic type stays whole. */
typedef struct {
    const char *name; /* "lights[2].weights": no final "[0]" */
    GlslShape shape;
    bool is_array;
    bool is_built_in; /* it has no location, and GlslProgram.states fills it */
    int count;        /* of elements; 1 if it is no array */
    int offset;       /* in words; -1 in a block */

    /* In a block, it has no location. Outside one, these four numbers are -1, as glGetActiveUniformsiv gives them. */
    int block;                                     /* in an array of blocks, the first */
    int block_offset, array_stride, matrix_stride; /* in bytes */
    bool is_row_major;
} GlslUniform;

/* An active uniform block. Each element of an array of blocks is one, and they share their members. The IR's uniform
 * buffer N is GlslProgram.blocks[N]. */
typedef struct {
    const char *name; /* "Lights[2]" */
    int bytes;
    int binding;     /* at first */
    unsigned stages; /* a bit for each GlslStage that refers to it */
    int first_uniform, uniform_count;
} GlslBlock;

/* An active attribute. It takes one location for each column of each element. */
typedef struct {
    const char *name; /* no final "[0]" */
    GlslShape shape;
    int location; /* -1 for a built-in one */
    bool is_array;
    int count; /* of elements; 1 if it is no array */
} GlslAttribute;

/* An output that the fragment shader declares. It takes one location for each element. */
typedef struct {
    const char *name; /* no final "[0]" */
    GlslShape shape;
    int location;
    int index; /* 1 for the second source of blending */
    bool is_array;
    int count;
} GlslOutput;

/* The IR's sampler number N is GlslProgram.samplers[N]. */
typedef struct {
    TextureShape target;
    bool shadow;
    GlslKind texel;
    unsigned gl_type; /* samplers of different types may not share a unit */
    unsigned stages;  /* a bit for each GlslStage that may sample it; 0 if it is not active */
    int offset;       /* of the word that holds its texture unit */
    bool has_binding; /* the shader chose that unit */
} GlslSampler;

/* One piece of built-in state that the program reads, to be written at `offset` before a draw. */
typedef struct {
    GlslState state;
    int index;  /* of the light, plane or texture unit; else 0 */
    int offset; /* in words */
} GlslStateUse;

typedef struct {
    unsigned input;  /* GL_POINTS, GL_LINES, GL_LINES_ADJACENCY, GL_TRIANGLES or GL_TRIANGLES_ADJACENCY */
    unsigned output; /* GL_POINTS, GL_LINE_STRIP or GL_TRIANGLE_STRIP */
    int input_vertices, max_vertices;
} GlslGeometry;

/* One of the names that transform feedback was asked for, as glGetTransformFeedbackVarying gives it. */
typedef struct {
    const char *name;
    unsigned gl_type;
    int count; /* of elements */
} GlslFeedbackVarying;

/* One word that transform feedback writes for each vertex. */
typedef struct {
    int output; /* the IR output that holds it, in the last stage before the rasterizer */
    int buffer;
    int offset; /* in words, within the vertex */
} GlslCapture;

typedef struct {
    const GlslFeedbackVarying *varyings;
    int varying_count;
    const GlslCapture *captures; /* in the order of buffer, then offset */
    int capture_count;
    bool is_separate;
    int buffer_count;
    int strides[GLSL_MAX_FEEDBACK_BUFFERS]; /* in words */
} GlslFeedback;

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
    const GlslBlock *blocks;
    int block_count;
    const GlslOutput *outputs;
    int output_count;
    const GlslSampler *samplers;
    int sampler_count;
    const GlslStateUse *states;
    int state_count;
    const GlslWord *initial_words; /* the initialisers, and zero elsewhere */
    int word_count;                /* tables of constants follow the uniforms */

    VaryingModes modes;
    GlslGeometry geometry; /* if there is such a stage */
    GlslFeedback feedback;
    bool has_vector_shadows;    /* it calls shadow2D() or its like, whose results follow GL_DEPTH_TEXTURE_MODE */
    bool clips_position_itself; /* with no gl_ClipVertex, since 1.30, user planes meet gl_Position as it is */
} GlslProgram;

typedef struct {
    const char *name;
    int location;
    int index; /* of an output */
} GlslBinding;

/* What the application has set before the link. A list of bindings has each name at most once. */
typedef struct {
    Api api;
    const GlslBinding *attributes;
    int attribute_count;
    const GlslBinding *outputs;
    int output_count;
    const char *const *feedback_names;
    int feedback_name_count;
    bool separates_feedback; /* GL_SEPARATE_ATTRIBS */
} GlslLinkOptions;

/* Returns NULL when out of memory. */
GlslProgram *glsl_link(GlslShader *const *shaders, int shader_count, const GlslLinkOptions *options);
