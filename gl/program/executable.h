/* What a successful link makes: code, an interface, and the values of the uniforms. It is touched only while the share
 * group is locked; workers get copies of the values. */
#pragma once

#include "core/shader/shader.h"
#include "gl/draw/stages.h"
#include "gl/glsl/glsl.h"

/* What a uniform location stands for. An array's elements have consecutive locations. */
typedef struct {
    const GlslUniform *uniform;
    int element;
} UniformSlot;

typedef struct {
    const GlslUniform *uniform;
    int location; /* of its first element; -1 if it has none */
} NamedUniform;

typedef struct {
    Shader *shader;
    uint32_t depends_on;       /* the DIRTY_ bits that call for a new snapshot */
    const GlContext *state_of; /* whose built-in state its words hold */
} ExecutableStage;

typedef struct Executable {
    Resource resource;
    GlslProgram *interface;
    ExecutableStage stage[GLSL_STAGES];
    ProgramLayout layout;
    UniformSlot *slots;
    int slot_count;
    NamedUniform *by_name; /* every uniform, sorted */
    uint8_t block_bindings[GLSL_MAX_COMBINED_UNIFORM_BLOCKS];
    bool has_unit_conflict; /* samplers of different types use one texture unit */
    bool cannot_draw;       /* and not merely because they were never set */
    uint64_t version;       /* counts changes to the uniforms */
    GlslWord words[];
} Executable;

/* Retains `linked`, and uses up its IR. Sets `executable` to NULL if it fails. */
IrStatus executable_create(GlslProgram *linked, const Settings *settings, Executable **executable);
/* Call it when a sampler's unit has changed. */
void executable_check_samplers(Executable *executable);

static inline int shape_words(GlslShape shape)
{
    return shape.columns * shape.rows;
}

/* built_in.c: the DIRTY_ bits that say when a piece of state changes, and its value. */
uint32_t built_in_depends_on(GlslState state);
void built_in_write(GlContext *gl, const GlslStateUse *use, GlslWord *words);
/* Whether a stage may read any of it. */
bool built_in_is_read_by(const GlslStateUse *use, const Shader *shader);
