/* The interfaces that have several vertices: the inputs of a geometry shader, and the patches of tessellation. */
#include "gl/glsl/lower/lowering.h"

#include "core/shader/patch_words.h"
#include "gl/glsl/lower/built_ins.h"

#include <GL/gl.h>

bool find_vertices_place(const Lowering *l, const Global *global, Place *place)
{
    const Variable *variable = global->variable;
    GlslStage stage = l->stage->kind;
    bool is_of_patch = global->qualifiers.is_patch, is_plain_built_in = variable->built_in && !global->block;
    if (!is_of_patch && (is_plain_built_in || !is_per_vertex(stage, variable->storage, false)))
        return false;
    bool is_control_input = stage == GLSL_TESS_CONTROL && variable->storage == STORAGE_INPUT;
    *place = (Place){.kind = is_of_patch ? PLACE_PATCH : PLACE_VERTICES,
                     .first = global->location,
                     .area = is_of_patch        ? PATCH_SHARED
                             : is_control_input ? PATCH_INPUTS
                                                : PATCH_OUTPUTS};
    return true;
}

Place select_vertex(Lowering *l, const Place *place, int size, IrValue vertex)
{
    if (l->stage->kind != GLSL_GEOMETRY)
        return (Place){.kind = PLACE_PATCH, .first = place->first, .area = place->area, .vertex = vertex};
    Scalar *values = new_scalars(&l->emitter, size);
    for (int i = 0; i < size; i++)
        values[i] = ir_vertex_input(l->ir, place->first + i, l->linker->geometry.input_vertices, vertex);
    return values_place(values);
}

/* One scalar of a value of this type. */
static IrPatchWord find_word(Lowering *l, const Place *place, const Type *type, int scalar)
{
    if (place->kind == PLACE_PATCH)
        return (IrPatchWord){place->area, place->vertex, offset_of(place, scalar), place->span, place->index};
    int size = type->element->size;
    return (IrPatchWord){place->area, ir_int(l->ir, scalar / size), .first = place->first + scalar % size};
}

Scalar load_from_vertices(Lowering *l, const Place *place, const Type *type, int scalar)
{
    IrPatchWord word = find_word(l, place, type, scalar);
    return l->stage->kind == GLSL_GEOMETRY ? ir_vertex_input(l->ir, word.first, type->length, word.vertex)
                                           : ir_patch_load(l->ir, &word);
}

void store_to_vertices(Lowering *l, const Place *place, const Type *type, int scalar, Scalar value)
{
    IrPatchWord word = find_word(l, place, type, scalar);
    ir_patch_store(l->ir, &word, value);
}

void lower_emission(Lowering *l, const Expression *call)
{
    int stream = call->count ? (int)constant_of(call->operands[0])[0] : 0;
    if (stream < 0 || stream >= GLSL_MAX_VERTEX_STREAMS)
        LINK_FAIL(l->linker, "there is no stream %d: the last is %d", stream, GLSL_MAX_VERTEX_STREAMS - 1);
    if (stream && l->linker->geometry.output != GL_POINTS)
        LINK_FAIL(l->linker, "stream %d is used, but the geometry shader's output is not points", stream);
    if (call->built_in->flags & ENDS_PRIMITIVE) {
        ir_end_primitive(l->ir);
        return;
    }
    write_outputs(l);
    if (stream)
        ir_output(l->ir, 4 * OUTPUT_STREAM, ir_int(l->ir, stream));
    ir_emit_vertex(l->ir);
    if (stream)
        ir_output(l->ir, 4 * OUTPUT_STREAM, IR_ZERO);
}
