/* Lowering turns a linked stage into IR: every call is inlined, and every value is taken apart into scalars.
 * It writes plain code, and leaves improving it to the IR's optimiser. */
#pragma once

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
    LIST(ConstantTable) tables;
} Lowering;

/* stage.c */
void lowering_descend(Lowering *l); /* undone by l->depth-- */

/* interface.c */
Place interface_place(Lowering *l, const Global *global); /* of a uniform or an input */
void write_outputs(Lowering *l);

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

/* selection.c */
Place lower_place(Lowering *l, const Expression *expression);

/* values.c, control.c */
const Scalar *lower_value(Lowering *l, const Expression *expression);
const Scalar *lower_call(Lowering *l, const Expression *call);
void lower_body(Lowering *l, const Routine *routine, Place result);
