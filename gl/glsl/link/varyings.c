/* Gives varyings their slots. The built-in ones have fixed slots. The others are packed float by float, in the order of
 * their declarations; a slot has one mode, so each mode starts a new one. */
#include "gl/glsl/link/linker.h"

typedef enum { MODE_SMOOTH, MODE_CENTROID, MODE_LINEAR, MODE_LINEAR_CENTROID, MODE_FLAT, MODE_COUNT } Mode;

_Static_assert(4 * VARYING_GENERIC + GLSL_MAX_VARYING_FLOATS + 3 * MODE_COUNT <= 4 * TS_MAX_VARYINGS,
               "the slots must hold what we promise, and the gaps between modes");

static Mode mode_of(const Global *global)
{
    const Qualifiers *qualifiers = &global->qualifiers;
    if (qualifiers->interpolation == INTERPOLATE_FLAT)
        return MODE_FLAT;
    return (qualifiers->interpolation == INTERPOLATE_NOPERSPECTIVE ? MODE_LINEAR : MODE_SMOOTH) +
           qualifiers->is_centroid;
}

static void set_modes(VaryingModes *modes, const Global *global, int first)
{
    Mode mode = mode_of(global);
    uint64_t slots = slot_bit((first + scalars_in(global) + 3) / 4) - slot_bit(first / 4);
    modes->flat |= mode == MODE_FLAT ? slots : 0;
    modes->noperspective |= mode == MODE_LINEAR || mode == MODE_LINEAR_CENTROID ? slots : 0;
    modes->centroid |= mode == MODE_CENTROID || mode == MODE_LINEAR_CENTROID ? slots : 0;
    modes->ignore_shade_model |= global->qualifiers.interpolation ? slots & COLOR_VARYING_SLOTS : 0;
}

int add_varying(Linker *linker, const Global *global, int floats)
{
    linker->varying_floats += floats;
    if (linker->varying_floats > GLSL_MAX_VARYING_FLOATS)
        LINK_FAIL(linker, "with `%s', the varyings have more than %d components", global->variable->name,
                  GLSL_MAX_VARYING_FLOATS);
    linker->varying_end += floats;
    return linker->varying_end - floats;
}

_Noreturn static void fail_for_unwritten(Linker *linker, GlslStage stage, const Global *input)
{
    LINK_FAIL(linker, "the %s shader reads the varying `%s', which no %s shader writes", stage_name(stage),
              input->variable->name,
              stage_name(stage == GLSL_GEOMETRY ? GLSL_VERTEX : last_vertex_stage(linker)->kind));
}

/* For one vertex. */
static int floats_in(const Linker *linker, GlslStage stage, const Global *input)
{
    return scalars_in(input) / (stage == GLSL_GEOMETRY ? linker->geometry.input_vertices : 1);
}

static void assign_input(Linker *linker, GlslStage stage, Global *input)
{
    input->location = add_varying(linker, input, floats_in(linker, stage, input));
    if (input->source)
        input->source->location = input->location;
    if (stage == GLSL_FRAGMENT)
        set_modes(&linker->modes, input, input->location);
}

static void assign_inputs(Linker *linker, const LinkedStage *stage)
{
    linker->varying_end = 4 * VARYING_GENERIC;
    linker->varying_floats = 0;
    for (Mode mode = 0; mode < MODE_COUNT; mode++) {
        for (int i = 0; i < stage->globals.count; i++) {
            Global *input = stage->globals.items[i];
            if (!is_user_variable(input, STORAGE_INPUT) || mode_of(input) != mode)
                continue;
            if (!input->source && input->is_used && linker->versions & ES)
                fail_for_unwritten(linker, stage->kind, input);
            if (input->is_active)
                assign_input(linker, stage->kind, input);
        }
        linker->varying_end = (int)round_up((size_t)linker->varying_end, 4);
    }
}

void assign_varyings(Linker *linker)
{
    /* With no fragment shader, the last stage's own qualifiers give the modes. */
    const LinkedStage *fragment = &linker->stages[GLSL_FRAGMENT];
    const LinkedStage *giving_modes = fragment->main ? fragment : last_vertex_stage(linker);
    for (const LinkedStage *stage = linker->stages; stage < linker->stages + GLSL_STAGES; stage++) {
        for (int i = 0; i < stage->globals.count; i++) {
            Global *global = stage->globals.items[i];
            const Variable *variable = global->variable;
            if (!variable->built_in || (variable->storage != STORAGE_INPUT && variable->storage != STORAGE_OUTPUT))
                continue;
            global->location = variable->built_in->slot;
            if (stage == giving_modes && (stage == fragment) == (variable->storage == STORAGE_INPUT) &&
                global->location < 4 * VARYING_GENERIC)
                set_modes(&linker->modes, global, global->location);
        }
    }
    assign_inputs(linker, &linker->stages[GLSL_GEOMETRY]);
    assign_inputs(linker, fragment);
}

/* ---- Varyings that nothing writes ---- */

/* From GLSL 1.30 on, it is enough to declare one. */
static bool is_unwritten(const Linker *linker, const Global *input)
{
    return is_user_variable(input, STORAGE_INPUT) && input->is_active &&
           !(input->source && (input->source->is_written || linker->versions & (SINCE_130 | ES)));
}

/* Only the optimiser can say whether a read matters. This is rare, so it may cost a compile. */
void check_unwritten_varyings(Linker *linker, const LinkedStage *stage)
{
    bool any = false;
    for (int i = 0; i < stage->globals.count; i++)
        any |= is_unwritten(linker, stage->globals.items[i]);
    if (!any || !linker->stages[GLSL_VERTEX].main)
        return;

    bool is_live[4 * TS_MAX_VARYINGS] = {false};
    check_ir_status(linker, ir_live_inputs(linker->function[stage->kind], is_live));
    for (int i = 0; i < stage->globals.count; i++) {
        const Global *input = stage->globals.items[i];
        for (int k = 0; is_unwritten(linker, input) && k < floats_in(linker, stage->kind, input); k++) {
            if (is_live[input->location + k])
                fail_for_unwritten(linker, stage->kind, input);
        }
    }
}
