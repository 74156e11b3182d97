/* What the linker makes: IR for each stage, and the tables of the program's interface. */
#pragma once

#include "gl/glsl/glsl.h"

/* ---- Resources ---- */

/* The lists of the program interface query. */
typedef enum {
    GLSL_UNIFORM_BLOCKS, /* each element of an array of blocks is one, and they share their members */
    GLSL_STORAGE_BLOCKS,
    GLSL_COUNTER_BUFFERS,
    GLSL_FEEDBACK_BUFFERS,
    GLSL_UNIFORMS,
    GLSL_BUFFER_VARIABLES,
    GLSL_INPUTS,  /* of the first stage */
    GLSL_OUTPUTS, /* of the last */
    GLSL_FEEDBACK_VARYINGS,
    GLSL_SUBROUTINES,                                          /* + stage; by index, and an unused one has no name */
    GLSL_SUBROUTINE_UNIFORMS = GLSL_SUBROUTINES + GLSL_STAGES, /* + stage */
    GLSL_INTERFACES = GLSL_SUBROUTINE_UNIFORMS + GLSL_STAGES,
} GlslInterface;

/* Something active, as OpenGL lists it: structures are taken apart, but an array of a basic type stays whole. A number
 * that does not apply is -1. */
typedef struct {
    const char *name; /* "lights[2].weights": no final "[0]". Empty if it has none. */
    unsigned stages;  /* a bit for each GlslStage that refers to it */

    /* Of a variable. */
    GlslShape shape;
    bool is_array, is_row_major, is_patch;
    int count;                     /* of elements; 1 if it is no array, and 0 if its buffer decides */
    int location, location_stride; /* of the first element, and from each to the next */
    int component, index;          /* within the location; 1 for the second source of blending */
    int word;                      /* the first, of a uniform outside blocks */
    int owner;                     /* its block or buffer; in an array of blocks, the first */
    int offset, array_stride, matrix_stride, top_level_stride; /* in bytes */
    int top_level_count;

    /* Of a block or buffer. */
    int binding; /* at first */
    int bytes;   /* for feedback, the stride */

    const int *members; /* their variables; or the subroutines that fit a subroutine uniform */
    int member_count;
} GlslResource;

typedef struct {
    const GlslResource *items;
    int count;
    const GlslResource **by_name;
} GlslResources;

enum { GLSL_LOCATION_UNUSED = -1, GLSL_LOCATION_INACTIVE = -2 /* the shader gave it to an inactive uniform */ };

/* What a location of a uniform or a subroutine uniform stands for. */
typedef struct {
    int uniform; /* its index, or one of the above */
    int element;
} GlslLocation;

typedef struct {
    const GlslLocation *items;
    int count;
} GlslLocations;

/* ---- What the IR's numbers mean ---- */

/* The IR's sampler number N is GlslProgram.samplers[N]. Images are among them. */
typedef struct {
    TextureShape target;
    bool shadow;
    GlslKind texel;
    unsigned gl_type; /* samplers of different types may not share a unit */
    unsigned stages;  /* a bit for each GlslStage that may sample it; 0 if it is not active */
    int offset;       /* of the word that holds its unit */
    bool has_binding; /* the shader chose that unit */
    bool is_image, is_read_only;
    bool is_indexed; /* the shader may choose it by a computed index */
    bool is_fetched; /* texelFetch() may read it */
} GlslSampler;

/* A block, or a buffer of atomic counters, that a stage refers to. */
typedef struct {
    uint8_t interface; /* a GlslInterface */
    uint8_t index;
} GlslBufferUse;

/* Each stage numbers its own buffers. */
typedef struct {
    GlslBufferUse uniform_buffers[GLSL_MAX_UNIFORM_BLOCKS];
    GlslBufferUse storage_buffers[GLSL_MAX_STORAGE_BLOCKS + GLSL_MAX_ATOMIC_COUNTER_BINDINGS]; /* counters last */
    int uniform_buffer_count, storage_buffer_count;
    GlslLocations subroutine_locations;
} GlslStageTables;

/* One piece of built-in state that the program reads, to be written at `offset` before a draw. */
typedef struct {
    GlslState state;
    int index;  /* of the light, plane or texture unit; else 0 */
    int offset; /* in words */
} GlslStateUse;

/* ---- Stages ---- */

typedef struct {
    unsigned input;  /* GL_POINTS, GL_LINES, GL_LINES_ADJACENCY, GL_TRIANGLES or GL_TRIANGLES_ADJACENCY */
    unsigned output; /* GL_POINTS, GL_LINE_STRIP or GL_TRIANGLE_STRIP */
    int input_vertices, max_vertices, invocations;
} GlslGeometry;

typedef struct {
    int vertices; /* of the control stage's patches */
    TessellationMode mode;
} GlslTessellation;

typedef struct {
    int local_size[3];
    int shared_words;
} GlslCompute;

/* A variable that a separable program takes from another program, or gives to one. */
typedef struct {
    const char *key;      /* what it is matched by: its location if it has one, and otherwise `name_key` */
    const char *name_key; /* its name, with its block's */
    const char *type;     /* spelled out, with all that OpenGL ES wants to be the same on both sides */
    int slot, room;       /* of an input: its first IR input, or -1 if it is never read; and how many it has */
    bool is_patch;
} GlslVarying;

typedef struct {
    const GlslVarying *items;
    int count;
} GlslVaryings;

typedef struct {
    Resource resource;
    bool linked;
    const char *log; /* never NULL; if the link failed, nothing below is set */

    unsigned stages; /* a bit for each that it has */
    /* NULL for a stage with no shader. The caller may destroy one early, and set it to NULL. */
    IrBuilder *function[GLSL_STAGES];
    GlslStageTables tables[GLSL_STAGES];

    GlslResources resources[GLSL_INTERFACES];
    GlslLocations uniform_locations;
    const GlslSampler *samplers;
    int sampler_count;
    const GlslStateUse *states;
    int state_count;
    const GlslWord *initial_words; /* the initialisers, and zero elsewhere */
    int word_count;                /* tables of constants follow the uniforms */

    VaryingModes modes;
    GlslTessellation tessellation; /* these three, if there are such stages */
    GlslGeometry geometry;
    GlslCompute compute;
    FeedbackLayout feedback;
    GlslVaryings varyings_in, varyings_out; /* if it is separable */
    bool is_separable, separates_feedback;
    bool has_early_tests, shades_each_sample;
    bool has_vector_shadows;    /* it calls shadow2D() or its like, whose results follow GL_DEPTH_TEXTURE_MODE */
    bool clips_position_itself; /* with no gl_ClipVertex, since 1.30, user planes meet gl_Position as it is */
} GlslProgram;

/* ---- Linking ---- */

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
    bool is_separable;
    /* The `varyings_in` of the program that the last stage is to feed. They change only that stage's IR, and which of
     * its outputs feedback captures. */
    GlslVaryings next_inputs;
} GlslLinkOptions;

/* Returns NULL when out of memory. */
GlslProgram *glsl_link(GlslShader *const *shaders, int shader_count, const GlslLinkOptions *options);

/* Of the special names of transform feedback: the components that it skips, or 0 for gl_NextBuffer. Otherwise -1. */
int glsl_feedback_skip(const char *name);
