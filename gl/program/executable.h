/* What a successful link makes: code, an interface, and the values of the uniforms. It is touched only while the share
 * group is locked; workers get copies of the values. */
#pragma once

#include "core/shader/shader.h"
#include "gl/draw/stages.h"
#include "gl/program/link_request.h"

typedef struct ExecutableStage {
    Shader *shader;
    uint32_t depends_on; /* the DIRTY_ bits that call for a new snapshot */
} ExecutableStage;

/* The last stage of a separable program, linked again so that its outputs lie where another program reads them. */
typedef struct Joint {
    Resource resource; /* the program's list has a reference, and so has each pipeline that runs it */
    struct Joint *next;
    GlslVaryings inputs; /* the other program's, copied */
    ExecutableStage code;
    FeedbackLayout feedback;
} Joint;

enum { BOUND_INTERFACES = GLSL_COUNTER_BUFFERS + 1 };

typedef struct Executable {
    Resource resource;
    GlslProgram *interface;
    ExecutableStage stage[GLSL_STAGES];
    ProgramLayout layout;
    LinkInputs inputs;                                                    /* kept only if it may need joints */
    Joint *joints;                                                        /* the one that was used last comes first */
    uint8_t bindings[BOUND_INTERFACES][GLSL_MAX_COMBINED_UNIFORM_BLOCKS]; /* of each block, and buffer of counters */
    const GlContext *state_of;                                            /* whose built-in state the words hold, */
    unsigned stages_with_state;                                           /* for these stages */
    bool has_unit_conflict; /* samplers of different types use one texture unit */
    bool cannot_draw;       /* and not merely because they were never set */
    uint64_t version;       /* counts changes to the uniforms */
    GlslWord words[];
} Executable;

/* Retains `linked`, uses up its IR, and may take `inputs`, leaving them empty. Sets `executable` to NULL if it fails.
 */
IrStatus executable_create(GlslProgram *linked, LinkInputs *inputs, const Settings *settings, Executable **executable);
/* Shares the code and the interface of one that has not taken its inputs. The uniforms and bindings are as a link
 * leaves them. NULL if memory runs out. */
Executable *executable_create_like(const Executable *model);
/* Uses up that stage's IR. `next` is the shader that it feeds, or NULL. */
IrStatus executable_compile_stage(GlslProgram *linked, GlslStage number, const Settings *settings, const Shader *next,
                                  ExecutableStage *stage);
/* Drops a list of joints, from this link on. */
void release_joints(Joint **link);
/* Adds what one stage settles. Stages are added in their order. */
void layout_add_stage(ProgramLayout *layout, const Executable *executable, GlslStage stage);

/* Which samplers use each texture unit. It starts as zeros. */
typedef struct {
    const GlslSampler *user[GLSL_MAX_COMBINED_TEXTURE_IMAGE_UNITS];
    bool has_conflict, cannot_draw;
} UnitUsers;

void add_unit_users(UnitUsers *users, const Executable *executable);
/* Call it when a sampler's unit has changed. */
void executable_check_samplers(Executable *executable);

/* The binding point of one of GlslStageTables' buffers. */
static inline int binding_of(const Executable *executable, GlslBufferUse use)
{
    return executable->bindings[use.interface][use.index];
}

/* built_in.c: the DIRTY_ bits that say when a piece of state changes, and its value. */
uint32_t built_in_depends_on(GlslState state);
void built_in_write(GlContext *gl, const GlslStateUse *use, GlslWord *words);
/* Whether a stage may read any of it. */
bool built_in_is_read_by(const GlslStateUse *use, const Shader *shader);
