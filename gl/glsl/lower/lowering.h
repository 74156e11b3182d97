/* Lowering turns a linked stage into IR: every call is inlined, and every value is taken apart into scalars.
 * It writes plain code, and leaves improving it to the IR's optimiser. */
#pragma once

#include "core/compute_stage.h"
#include "gl/glsl/link/linker.h"
#include "gl/glsl/lower/emit.h"

/* The call that is being inlined. */
typedef struct {
    LinkedUnit *unit;
    Place result;
    IrLabel on_return, on_break, on_continue;
} Frame;

/* Constants that were copied to uniform words. */
typedef struct {
    const Scalar *constants;
    int count, first_word;
} ConstantTable;

typedef struct {
    Emitter emitter;
    Job *job;
    IrBuilder *ir;
    Linker *linker;
    const LinkedStage *stage;
    Frame frame;
    int depth;
    WorkGroupShape work_group;
    LIST(ConstantTable) tables;
} Lowering;

/* stage.c */
void lowering_descend(Lowering *l); /* undone by l->depth-- */

/* interface.c */
Place interface_place(Lowering *l, const Global *global); /* of a uniform or an input */
void write_outputs(Lowering *l);
const Scalar *lower_interpolation(Lowering *l, const Expression *call);

/* places.c */
Place values_place(const Scalar *values);
Place variables_place(Lowering *l, int size);
Place *place_of_variable(Lowering *l, const Variable *variable);

const Scalar *load_place(Lowering *l, const Place *place, const Type *type);
void store_place(Lowering *l, const Place *place, const Type *type, const Scalar *values);
/* Makes a local variable or parameter that starts with what `source` holds. */
void bind_variable(Lowering *l, Place *place, const Variable *variable, const Place *source);

int offset_of(const Place *place, int scalar);
/* The same in a buffer, for a scalar, vector or matrix. */
int buffer_offset_of(const Place *place, const Type *type, int scalar);
Place copy_to_variables(Lowering *l, const Place *source, const Type *type);

/* Where one scalar of a value is in a buffer. */
typedef struct {
    int offset;
    GlslKind kind;
} BufferWord;

const BufferWord *list_buffer_words(Lowering *l, const Place *place, const Type *type);

/* memory.c */
static inline bool is_in_memory(const Place *place)
{
    return place->buffer_kind != IN_UNIFORM_BUFFER;
}

void find_work_group_size(Lowering *l);
/* False unless it is in a storage block, shared, a counter, or gl_GlobalInvocationID. */
bool find_memory_place(Lowering *l, const Global *global, Place *place);
void load_from_memory(Lowering *l, const Place *place, const BufferWord *words, int count, Scalar *values);
void store_to_memory(Lowering *l, const Place *place, const BufferWord *words, int count, const Scalar *values);
const Scalar *lower_length(Lowering *l, const Expression *length);
const Scalar *lower_memory_function(Lowering *l, const Expression *expression);

/* vertices.c */
bool find_vertices_place(const Lowering *l, const Global *global, Place *place); /* false if it has none */
Place select_vertex(Lowering *l, const Place *place, int size, IrValue vertex);
Scalar load_from_vertices(Lowering *l, const Place *place, const Type *type, int scalar);
void store_to_vertices(Lowering *l, const Place *place, const Type *type, int scalar, Scalar value);
void lower_emission(Lowering *l, const Expression *call); /* of EmitVertex() and its kind */

static inline bool is_in_vertices(const Place *place)
{
    return place->kind == PLACE_VERTICES || place->kind == PLACE_PATCH;
}

/* selection.c */
Place lower_place(Lowering *l, const Expression *expression);

/* values.c, calls.c, control.c */
const Scalar *lower_value(Lowering *l, const Expression *expression);
const Scalar *lower_call(Lowering *l, const Expression *call);
const Scalar *lower_subroutine_call(Lowering *l, const Expression *call);
void lower_body(Lowering *l, const Routine *routine, Place result);
