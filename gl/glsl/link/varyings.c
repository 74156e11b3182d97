/* Gives varyings their slots. The built-in ones have fixed slots. The others are packed float by float, in the order in
 * which the stage that reads them declares them; a slot has one mode, so each mode starts a new one. Those of a whole
 * patch are numbered apart. */
#include "gl/glsl/link/linker.h"

/* How a varying is interpolated. 0 is with perspective and MODE_LINEAR without; either may have one of the first two
 * added to it. */
typedef enum { MODE_CENTROID = 1, MODE_SAMPLE = 2, MODE_LINEAR = 3, MODE_FLAT = 6, MODE_COUNT } Mode;

_Static_assert(4 * VARYING_GENERIC + GLSL_MAX_VARYING_FLOATS + 3 * MODE_COUNT <= 4 * TS_MAX_VARYINGS,
               "the slots must hold what we promise, and the gaps between modes");

static Mode mode_of(const Global *global)
{
    const Qualifiers *qualifiers = &global->qualifiers;
    if (qualifiers->interpolation == INTERPOLATE_FLAT)
        return MODE_FLAT;
    return (qualifiers->interpolation == INTERPOLATE_NOPERSPECTIVE ? MODE_LINEAR : 0) +
           (qualifiers->is_sample ? MODE_SAMPLE : qualifiers->is_centroid);
}

static void set_modes(VaryingModes *modes, const Global *global)
{
    Mode mode = mode_of(global);
    uint64_t slots = slot_bit((global->location + vertex_scalars(global) + 3) / 4) - slot_bit(global->location / 4);
    modes->flat |= mode == MODE_FLAT ? slots : 0;
    modes->noperspective |= mode / MODE_LINEAR == 1 ? slots : 0;
    modes->centroid |= mode % MODE_LINEAR == MODE_CENTROID ? slots : 0;
    modes->sample |= mode % MODE_LINEAR == MODE_SAMPLE ? slots : 0;
    modes->ignore_shade_model |= global->qualifiers.interpolation ? slots & COLOR_VARYING_SLOTS : 0;
}

int add_varying(Linker *linker, VaryingSlots *slots, const Global *global, int room)
{
    bool patch = is_patch(global);
    int limit = patch ? GLSL_MAX_TESS_PATCH_COMPONENTS : GLSL_MAX_VARYING_FLOATS;
    int first = first_varying(patch) + slots->end[patch];
    slots->components[patch] += vertex_scalars(global);
    slots->end[patch] += room;
    if (slots->components[patch] > limit || first + room > 4 * (patch ? PATCH_SLOT_COUNT : TS_MAX_VARYINGS))
        LINK_FAIL(linker, "with `%s', the varyings have more than %d components", global->variable->name, limit);
    return first;
}

_Noreturn static void fail_for_unwritten(Linker *linker, const LinkedStage *stage, const Global *input)
{
    LINK_FAIL(linker, "the %s shader reads the varying `%s', which no %s shader writes", stage_name(stage->kind),
              input->variable->name, stage_name(stage->previous->kind));
}

/* Another program may write a longer vector to a location than is read from it, unless it is split into components. */
static bool takes_whole_locations(const Linker *linker, const LinkedStage *stage)
{
    bool is_split = false;
    for (int i = 0; i < stage->globals.count; i++) {
        const Global *input = stage->globals.items[i];
        is_split |= is_user_variable(input, STORAGE_INPUT) && has_layout(&input->qualifiers.layout, LAYOUT_COMPONENT);
    }
    return linker->options->is_separable && !stage->previous && !is_split;
}

static void assign_input(Linker *linker, VaryingSlots *slots, Global *input, bool takes_whole_location)
{
    bool is_padded = takes_whole_location && has_layout(&input->qualifiers.layout, LAYOUT_LOCATION);
    input->room = max_int(vertex_scalars(input), is_padded ? 4 : 0);
    input->location = add_varying(linker, slots, input, input->room);
    Global *output = input->source;
    if (!output)
        return;
    /* Even an inactive input may have given the output its size. */
    if (output->location >= 0 || vertex_scalars(output) != vertex_scalars(input))
        LINK_FAIL(linker, "two inputs match the output `%s'", output->variable->name);
    output->location = input->location;
}

static void assign_inputs(Linker *linker, const LinkedStage *stage, VaryingSlots *slots)
{
    bool pads = takes_whole_locations(linker, stage), is_interpolated = stage->kind == GLSL_FRAGMENT;
    for (Mode mode = 0; mode < (is_interpolated ? MODE_COUNT : 1); mode++) {
        for (int i = 0; i < stage->globals.count; i++) {
            Global *input = stage->globals.items[i];
            if (!is_user_variable(input, STORAGE_INPUT) || (is_interpolated && mode_of(input) != mode))
                continue;
            if (stage->previous && !input->source && input->is_used && linker->versions & ES)
                fail_for_unwritten(linker, stage, input);
            if (input->is_active)
                assign_input(linker, slots, input, pads);
            if (input->is_active && is_interpolated)
                set_modes(&linker->modes, input);
        }
        slots->end[0] = (int)round_up((size_t)slots->end[0], 4);
    }
}

static void assign_built_ins(Linker *linker, const LinkedStage *stage)
{
    for (int i = 0; i < stage->globals.count; i++) {
        Global *global = stage->globals.items[i];
        const Variable *variable = global->variable;
        if (!variable->built_in || (variable->storage != STORAGE_INPUT && variable->storage != STORAGE_OUTPUT))
            continue;
        global->location = variable->built_in->slot;
        if (stage->kind == GLSL_FRAGMENT && variable->storage == STORAGE_INPUT &&
            global->location < 4 * VARYING_GENERIC)
            set_modes(&linker->modes, global);
    }
}

/* A control stage can read its own outputs, so they need slots whatever the next stage reads. */
static void assign_unread_outputs(Linker *linker, LinkedStage *stage)
{
    for (int i = 0; i < stage->globals.count; i++) {
        Global *output = stage->globals.items[i];
        if (is_user_variable(output, STORAGE_OUTPUT) && output->is_active && output->location < 0)
            output->location = add_varying(linker, &stage->output_slots, output, vertex_scalars(output));
    }
}

void assign_varyings(Linker *linker)
{
    FOR_EACH_BIT (kind, linker->stage_mask) {
        LinkedStage *stage = &linker->stages[kind];
        bool has_inputs = kind != GLSL_VERTEX && kind != GLSL_COMPUTE, has_outputs = kind < GLSL_FRAGMENT;
        assign_built_ins(linker, stage);
        if (has_inputs) {
            check_varying_locations(linker, stage, STORAGE_INPUT);
            assign_inputs(linker, stage, stage->previous ? &stage->previous->output_slots : &(VaryingSlots){0});
        }
        if (has_outputs)
            check_varying_locations(linker, stage, STORAGE_OUTPUT);
        if (has_inputs && !stage->previous && linker->options->is_separable)
            linker->varyings_in = describe_varyings(linker, stage, STORAGE_INPUT);
        if (has_outputs && !stage->next && linker->options->is_separable) {
            linker->varyings_out = describe_varyings(linker, stage, STORAGE_OUTPUT);
            feed_next_program(linker, stage, &stage->output_slots);
        }
    }
    assign_unread_outputs(linker, &linker->stages[GLSL_TESS_CONTROL]);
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
    for (int i = 0; stage->previous && i < stage->globals.count; i++) {
        any |= is_unwritten(linker, stage->globals.items[i]);
        if (any && IN_TESSELLATION >> stage->kind & 1)
            fail_for_unwritten(linker, stage, stage->globals.items[i]);
    }
    if (!any)
        return;

    bool is_live[4 * TS_MAX_VARYINGS] = {false};
    check_ir_status(linker, ir_live_inputs(linker->function[stage->kind], is_live));
    for (int i = 0; i < stage->globals.count; i++) {
        const Global *input = stage->globals.items[i];
        for (int k = 0; is_unwritten(linker, input) && k < vertex_scalars(input); k++) {
            if (is_live[input->location + k])
                fail_for_unwritten(linker, stage, input);
        }
    }
}
