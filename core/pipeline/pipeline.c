#include "core/pipeline/pipeline.h"

#include "core/jit/jit.h"

#include <string.h>

enum { ALL_COMPONENTS = 15 };

static bool changes_on_failure(const StencilFace *face)
{
    return face->on_fail != STENCIL_KEEP || face->on_depth_fail != STENCIL_KEEP;
}

static bool one_passes(Compare compare, float reference)
{
    return compare & (1 < reference ? COMPARE_LESS : 1 > reference ? COMPARE_GREATER : COMPARE_EQUAL);
}

static void simplify_stencil(StencilFace *stencil)
{
    if (!stencil->write_mask || stencil->compare == COMPARE_ALWAYS)
        stencil->on_fail = STENCIL_KEEP;
    if (!stencil->write_mask)
        stencil->on_depth_fail = stencil->on_pass = STENCIL_KEEP;
    if (!changes_on_failure(stencil) && stencil->on_pass == STENCIL_KEEP)
        stencil->write_mask = 0;
}

static void drop_what_has_no_effect(OutputState *output, const Target *target)
{
    bool has_alpha = !target->color[0] || !format_is_integer(target->color[0]->format);
    output->multisamples &= target->samples > 1;
    output->alpha_to_coverage &= has_alpha && target->samples > 1;
    output->alpha_to_one &= has_alpha && target->samples > 1;
    output->dropped_samples &= target->samples > 1 ? (1 << TS_MAX_SAMPLES) - 1 : 0;
    output->tests_alpha &= has_alpha && output->alpha_compare != COMPARE_ALWAYS;
    output->tests_stencil &= target->stencil != NULL;
    output->tests_depth &= target->depth && (output->writes_depth || output->depth_compare != COMPARE_ALWAYS);
    output->writes_depth &= output->tests_depth;
    for (Face face = 0; face < FACE_COUNT; face++)
        simplify_stencil(&output->stencil[face]);
    if (!output->clamps_depth) {
        output->depth_low = 0;
        output->depth_high = 1;
    }
}

/* Alpha and its reference are compared as the first buffer would store them. */
static void plan_alpha_test(Pipeline *pipeline, const Target *target, bool alpha_is_one)
{
    OutputState *output = &pipeline->output;
    Format format = target->color[0] ? format_linear(target->color[0]->format) : FORMAT_RGBA8;
    pipeline->alpha_is_byte = format_is_unorm8(format);
    pipeline->alpha_is_clamped = output->clamps_color || !format_is_float(format);
    if (pipeline->alpha_is_clamped)
        output->alpha_reference = clamp_float(output->alpha_reference, 0, 1);
    bool rounds_to_one = pipeline->alpha_is_byte && output->alpha_reference * 255 > 254.5f;
    if (alpha_is_one && one_passes(output->alpha_compare, rounds_to_one ? 1 : output->alpha_reference))
        output->tests_alpha = false;
    output->alpha_to_coverage &= !alpha_is_one;
}

static void plan_buffers(Pipeline *pipeline, const Target *target, bool alpha_is_one)
{
    const OutputState *output = &pipeline->output;
    const FragmentStage *stage = pipeline->stage;
    for (int i = 0; i < TS_MAX_COLOR_BUFFERS; i++) {
        if (target->color[i] && !(stage->unwritten_buffers >> i & 1) &&
            writer_init(&pipeline->writer[i], target->color[i]->format, i, stage, output,
                        alpha_is_one && (i == 0 || !stage->color_per_buffer)))
            pipeline->writes |= 1u << i;
    }
    bool writes_stencil =
        output->tests_stencil && (output->stencil[FACE_FRONT].write_mask || output->stencil[FACE_BACK].write_mask);
    pipeline->writes |= (unsigned)output->writes_depth << BUFFER_DEPTH | (unsigned)writes_stencil << BUFFER_STENCIL;
    pipeline->uses = pipeline->writes | (unsigned)output->tests_depth << BUFFER_DEPTH;
    pipeline->uses |= (unsigned)output->tests_stencil << BUFFER_STENCIL;
}

static void add_interpolant(Pipeline *pipeline, int slot, uint8_t components)
{
    const VaryingModes *modes = &pipeline->stage->modes;
    unsigned location = modes->noperspective >> slot & 1 ? AT_NOPERSPECTIVE : 0;
    if (pipeline->shades_each_sample || (pipeline->has_centroids && modes->centroid >> slot & 1))
        location |= AT_CENTROID;
    if (modes->flat >> slot & 1 || INTEGER_VARYING_SLOTS & slot_bit(slot))
        location = AT_PROVOKING_VERTEX;
    int i = pipeline->interpolant_count++;
    pipeline->slot[i] = (uint8_t)slot;
    pipeline->components[i] = components;
    pipeline->location[i] = (uint8_t)location;
}

static void plan_interpolants(Pipeline *pipeline)
{
    const FragmentStage *stage = pipeline->stage;
    pipeline->interpolant_count = 0;
    if (!pipeline->shades)
        return;
    if (!stage->run && !stage->is_constant)
        add_interpolant(pipeline, stage->color_slot, ALL_COMPONENTS);
    bool needs_viewport = stage->writes_depth && pipeline->output.depth_ranges;
    for (int slot = 0; slot < TS_MAX_VARYINGS && stage->run; slot++) {
        uint8_t components = stage->components[slot] | (needs_viewport && slot == VARYING_VIEWPORT_INDEX);
        if (components)
            add_interpolant(pipeline, slot, components);
    }
}

/* The tests wait for the stage only if they leave a trace of a fragment that it may yet drop. */
static void plan_early_tests(Pipeline *pipeline)
{
    const OutputState *output = &pipeline->output;
    bool leaves_trace = pipeline->writes & ~COLOR_BUFFERS || output->passed_samples;
    bool hidden_matters = output->tests_stencil && (changes_on_failure(&output->stencil[FACE_FRONT]) ||
                                                    changes_on_failure(&output->stencil[FACE_BACK]));
    bool depth_is_known = output->tests_depth && !pipeline->stage->writes_depth && !hidden_matters;
    Compare order = output->depth_compare & ~COMPARE_EQUAL;

    pipeline->tests_late &= pipeline->stage->writes_depth || leaves_trace;
    pipeline->keeps_nearest = depth_is_known && (order == COMPARE_LESS || order == COMPARE_GREATER);
    pipeline->depth_flip = order == COMPARE_GREATER ? -1 : 0;
    pipeline->looks_early =
        pipeline->tests_late && (pipeline->keeps_nearest || (depth_is_known && !output->writes_depth));
    pipeline->simple_depth = pipeline->keeps_nearest && output->writes_depth && !pipeline->tests_late &&
                             !output->passed_samples && !output->tests_stencil;
}

/* What holds for every buffer that is written. */
typedef struct {
    bool replace, take_bytes, take_floats, can_be_painted;
} Writers;

static Writers survey_writers(const Pipeline *pipeline)
{
    Writers all = {true, true, true, true};
    FOR_EACH_BIT (buffer, pipeline->writes & COLOR_BUFFERS) {
        const Writer *writer = &pipeline->writer[buffer];
        all.replace &= writer_replaces(writer);
        all.take_bytes &= writer_takes_bytes(writer);
        all.take_floats &= !format_is_integer(writer->format);
        all.can_be_painted &= writer->is_linear;
    }
    return all;
}

static unsigned route_if(Route route, bool is_safe)
{
    return (unsigned)is_safe << route;
}

/* A route is open if no one could tell that it was taken. */
static void plan_routes(Pipeline *pipeline, const Target *target, unsigned allowed)
{
    const OutputState *output = &pipeline->output;
    const FragmentStage *stage = pipeline->stage;
    unsigned colors = pipeline->writes & COLOR_BUFFERS;
    Writers writers = survey_writers(pipeline);
    bool has_one_sample = target->samples == 1;
    /* Every fragment that passes the early tests is written. */
    bool all_survive = colors && !pipeline->kills && !pipeline->tests_late;
    /* A survivor overwrites every channel, so its colour can wait until visibility is settled. */
    bool is_opaque = all_survive && writers.replace;
    /* What a nearer or later primitive covers, no other can affect. */
    bool occludes = (is_opaque || !pipeline->shades) && (pipeline->simple_depth || !pipeline->has_tests);
    /* Of the fragments that it does not drop, the nearest wins, in whatever order they come. */
    bool is_cut_out = pipeline->kills && writers.replace && pipeline->keeps_nearest && output->writes_depth &&
                      !output->tests_stencil && !output->passed_samples && !stage->tests_early;
    /* The colour is a constant, or the first interpolant, which is a float with perspective. */
    bool is_plain = all_survive && !stage->run && !output->alpha_to_one &&
                    (stage->is_constant || (writers.take_floats && !(pipeline->location[0] & AT_NOPERSPECTIVE)));
    bool lanes_are_free = !stage->run || (stage->needs_only_varyings && !stage->reads_samples && !stage->interpolates);

    pipeline->takes_bytes =
        writers.take_bytes && pipeline->alpha_is_byte && !output->alpha_to_coverage && !output->alpha_to_one;
    pipeline->passes_bytes = is_plain && !stage->is_constant && pipeline->takes_bytes && colors == 1;

    unsigned routes =
        route_if(ROUTE_BOUNDS, pipeline->keeps_nearest) | route_if(ROUTE_OCCLUSION, occludes || is_cut_out) |
        route_if(ROUTE_VISIBILITY, is_opaque) | route_if(ROUTE_LAYERS, colors && !is_opaque && !pipeline->tests_late) |
        route_if(ROUTE_SPANS, lanes_are_free) |
        route_if(ROUTE_GOURAUD, is_opaque && pipeline->passes_bytes && has_one_sample) |
        route_if(ROUTE_PIXELS, is_opaque) |
        route_if(ROUTE_SPARSE, is_opaque && lanes_are_free && stage->run && !stage->reads_position && has_one_sample) |
        route_if(ROUTE_PAINT, is_plain && writers.can_be_painted);
    routes &= allowed;
    pipeline->paint = routes >> ROUTE_PAINT & 1 && colors == 1 && pipeline->writer[0].planes == 1 &&
                      !pipeline->writer[0].blends_floats;
    if (pipeline->paint && pipeline->writer[0].format != FORMAT_RGBA8)
        pipeline->packing = format_codec(pipeline->writer[0].format);
    bool needs_no_shading = !pipeline->shades || pipeline->paint;
    bool has_stamp_loop = has_one_sample || (pipeline->is_wide && !output->dropped_samples);
    routes |= route_if(ROUTE_SPECKS, occludes && has_one_sample && needs_no_shading) |
              route_if(ROUTE_STAMPS, occludes && has_stamp_loop && (routes >> ROUTE_VISIBILITY & 1 || !colors));
    pipeline->routes |= routes & allowed;
    pipeline->makes_specks = pipeline_takes(pipeline, ROUTE_SPECKS);
}

void pipeline_init(Pipeline *pipeline, const FragmentStage *stage, const OutputState *state, const Target *target,
                   const Settings *settings)
{
    memset(pipeline, 0, offsetof(Pipeline, slot));
    pipeline->stage = stage;
    pipeline->output = *state;
    pipeline->routes = 1u << ROUTE_QUADS;
    pipeline->is_wide = !settings->general_only && !settings->avoids_avx512 && jit_best_target() == JIT_AVX512;
    bool has_samples = target->samples > 1;
    pipeline->shades_each_sample =
        has_samples && state->multisamples && (stage->shades_each_sample || state->shades_each_sample);
    pipeline->has_centroids = pipeline->shades_each_sample || (has_samples && stage->modes.centroid);
    /* The shortcuts change which fragments are shaded, and which of their samples are left by then. */
    bool sees_coverage = has_samples && (stage->reads_samples || stage->interpolates);
    bool takes_shortcuts = !settings->general_only && !pipeline->has_centroids && !sees_coverage && !stage->has_effects;
    bool alpha_is_one = stage->is_constant && !stage->run ? stage->color[3] == 1 : stage->alpha_is_one;
    alpha_is_one &= takes_shortcuts && !state->may_fade;

    OutputState *output = &pipeline->output;
    drop_what_has_no_effect(output, target);
    plan_alpha_test(pipeline, target, alpha_is_one);
    plan_buffers(pipeline, target, alpha_is_one);
    pipeline->kills = stage->discards || output->tests_alpha || output->alpha_to_coverage ||
                      (stage->keeps_samples && output->multisamples);
    pipeline->has_tests = output->tests_depth || output->tests_stencil || output->passed_samples;
    bool must_follow_stage = !stage->tests_early && (pipeline->kills || stage->writes_depth || stage->has_effects);
    pipeline->tests_late = pipeline->has_tests && (must_follow_stage || sees_coverage);
    if (takes_shortcuts)
        plan_early_tests(pipeline);
    pipeline->shades = pipeline->tests_late || pipeline->writes & COLOR_BUFFERS || stage->has_effects;
    plan_interpolants(pipeline);
    pipeline->joins_halves = takes_shortcuts;
    if (takes_shortcuts)
        plan_routes(pipeline, target, ~settings->routes_off);
}

bool pipeline_rounds_pixels(const Pipeline *pipeline)
{
    return pipeline->passes_bytes && pipeline->slot[0] == VARYING_COLOR;
}

void pipeline_make_tests_late(Pipeline *pipeline)
{
    pipeline->routes = 1u << ROUTE_QUADS;
    pipeline->shades = true;
    pipeline->tests_late = pipeline->has_tests;
    pipeline->looks_early = pipeline->keeps_nearest = pipeline->simple_depth = false;
    pipeline->paint = pipeline->makes_specks = false;
    plan_interpolants(pipeline);
}

const char *pipeline_missed_path(const Pipeline *pipeline)
{
    if (pipeline->stage->has_effects)
        return "a fragment shader that writes memory: no shortcuts";
    if (pipeline->has_centroids)
        return "centroid varyings or sample shading on a multisampled target: no shortcuts";
    if (pipeline->tests_late)
        return "alpha test, alpha to coverage, discard or depth output: depth is tested after shading";
    if (pipeline->output.tests_depth && !pipeline->keeps_nearest)
        return "a stencil that hidden fragments change, or a depth function that is not an order: no depth bounds";
    if (pipeline->output.tests_stencil)
        return "stencil: primitives are tested one by one, in their own order";
    if (pipeline->shades && !pipeline_takes(pipeline, ROUTE_VISIBILITY) && !pipeline_takes(pipeline, ROUTE_PAINT))
        return "blending, a logic operation, a colour mask or discard: it hides nothing behind it";
    if (pipeline->shades && !pipeline_takes(pipeline, ROUTE_SPANS))
        return "mipmaps or derivatives: shaded in 2 x 2 quads";
    return NULL;
}
