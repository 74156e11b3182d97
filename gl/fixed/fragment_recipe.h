/* Fixed function's fragment stage is a shader like any other: texture lookups, a chain of combiners, the colour sum and
 * fog. A recipe says which shader, and the uniforms hold the rest of the state. */
#pragma once

#include "core/shader/shader.h"
#include "gl/fixed/module.h"

typedef enum {
    COMBINE_REPLACE,     /* a */
    COMBINE_MODULATE,    /* a * b */
    COMBINE_ADD,         /* a + b */
    COMBINE_ADD_SIGNED,  /* a + b - 1/2 */
    COMBINE_SUBTRACT,    /* a - b */
    COMBINE_INTERPOLATE, /* a * c + b * (1 - c) */
    COMBINE_DOT3,        /* of colour only: 4 (a - 1/2) . (b - 1/2) */
    COMBINE_DOT3_RGBA,   /* the same, and into alpha too */
} CombineFunction;

/* Values below these are the texels of that unit. */
enum { OPERAND_PREVIOUS = FIXED_TEXTURE_UNITS, OPERAND_PRIMARY, OPERAND_CONSTANT, OPERAND_SOURCES };

typedef struct {
    uint8_t source;
    bool takes_alpha, inverts;
} Operand;

typedef struct {
    uint8_t function; /* a CombineFunction */
    Operand operand[3];
    uint8_t scale;
} Combiner;

static inline int operand_count(CombineFunction function)
{
    return function == COMBINE_REPLACE ? 1 : function == COMBINE_INTERPOLATE ? 3 : 2;
}

/* Step i has sampler i. */
typedef struct {
    uint8_t unit;
    uint8_t coordinates; /* how many */
    bool compares, divides_by_q;
    bool clamps_texels;
    Combiner color, alpha;
} TextureStep;

typedef enum { FOG_OFF, FOG_LINEAR, FOG_EXP, FOG_EXP2 } FogMode;

/* All bytes, with no padding, so that two are compared as memory. */
typedef struct {
    uint8_t step_count;
    uint8_t fog;           /* a FogMode */
    bool primary_is_white; /* then it is not interpolated, and products with it fold away */
    bool sums_colors;
    bool clamps_inputs;   /* the colour varyings, which the vertex stage has not clamped */
    bool clamps_results;  /* of each combiner, and of the colour sum */
    bool has_wide_texels; /* some may reach the combiners from outside 0..1 */
    TextureStep step[FIXED_TEXTURE_UNITS];
} FragmentRecipe;

static inline size_t recipe_bytes(const FragmentRecipe *recipe)
{
    return offsetof(FragmentRecipe, step) + recipe->step_count * sizeof(TextureStep);
}

typedef struct {
    float fog_end, fog_scale, fog_density; /* linear fog leaves (end - c) * scale */
    float fog_color[3];
    float constant[FIXED_TEXTURE_UNITS][4]; /* of each step */
} FragmentUniforms;

/* Says a texture environment as a pair of combiners, in a step that has its unit. `textured_units` has a bit for each
 * unit with a complete texture; a combiner that reads any other leaves the colour as it is. */
void describe_combiners(TextureStep *step, const TextureEnvState *env, Format base_format, unsigned textured_units);

void lower_fragment(IrBuilder *ir, const FragmentRecipe *recipe);

/* The recipe's shader, from the context's cache, which holds the reference. NULL if memory runs out. */
Shader *fragment_shader_for(GlContext *gl, const FragmentRecipe *recipe);
void destroy_fragment_shaders(GlContext *gl);
