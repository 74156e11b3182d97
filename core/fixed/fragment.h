/* The fixed-function fragment stage: texture lookups, a chain of combiners, the colour sum and fog. It is an immutable
 * snapshot in scene memory, which any worker reads. */
#pragma once

#include "core/fragment_stage.h"
#include "core/texture/sampler.h"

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

enum { CHANNELS_COLOR = 7, CHANNELS_ALPHA = 8, COMPONENT_R = 4, COMPONENT_Q = 8 };

/* Values below these are the texels of that unit. */
enum { OPERAND_PREVIOUS = TS_TEXTURE_COORDS, OPERAND_PRIMARY, OPERAND_CONSTANT };

typedef struct {
    uint8_t source;
    bool takes_alpha, inverts;
} Operand;

typedef struct {
    CombineFunction function;
    Operand operand[3];
    float scale;
} Combiner;

static inline int operand_count(CombineFunction function)
{
    return function == COMBINE_REPLACE ? 1 : function == COMBINE_INTERPOLATE ? 3 : 2;
}

typedef struct {
    const Sampler *sampler;
    int unit;
    uint8_t channels; /* a bit for each that some combiner reads */
    Combiner color, alpha;
    float constant[4];
} TextureStep;

typedef enum { FOG_OFF, FOG_LINEAR, FOG_EXP, FOG_EXP2 } FogMode;

typedef struct {
    FogMode mode;
    float end, scale; /* linear: (end - c) * scale */
    float density;
    float color[3];
} Fog;

/* A lookup divides by q if the stage's `components` ask for it. */
typedef struct {
    FragmentStage stage;
    bool only_modulates;                  /* a shortcut: the one step multiplies the colour by texels that are bytes */
    uint8_t without_color, without_texel; /* then, a bit for each channel in which that factor is 1 */
    bool sums_colors;
    Fog fog;
    int step_count;
    TextureStep step[];
} FixedFragmentStage;

typedef struct {
    void (*run)(const FragmentStage *stage, FragmentBatch *batch);
} FixedFragmentKernels;

DECLARE_KERNEL_TABLE(FixedFragmentKernels, fixed_fragment_kernels)
