/* The layout qualifiers of transform feedback: an output's stream, its buffer, and its place there. */
#include "gl/glsl/parse/parser.h"

enum { XFB_KEYS = FEEDBACK_KEYS & ~(1 << LAYOUT_STREAM), MAX_STRIDE = 4 * GLSL_MAX_FEEDBACK_INTERLEAVED_COMPONENTS };

unsigned feedback_targets(const Parser *p, Storage storage)
{
    if (storage != STORAGE_OUTPUT || !is_varying(p, storage))
        return 0;
    return ON_CAPTURED | (p->stage == GLSL_GEOMETRY ? ON_EMITTED : 0);
}

static void note_stride(Parser *p, Location at, int buffer, int stride)
{
    GlslUnit *unit = p->unit;
    if (stride % 4)
        FAIL(p, at, "`xfb_stride' must be a multiple of 4");
    if (unit->given_feedback_strides >> buffer & 1 && unit->feedback_strides[buffer] != stride)
        FAIL(p, at, "the feedback buffer %d was given the stride %d", buffer, unit->feedback_strides[buffer]);
    unit->given_feedback_strides |= 1U << buffer;
    unit->feedback_strides[buffer] = stride;
}

void apply_feedback_layout(Parser *p, const Declaration *d, Layout *layout)
{
    const Layout *own = &d->qualifiers.layout;
    check_layout_range(p, d, LAYOUT_STREAM, 0, GLSL_MAX_VERTEX_STREAMS - 1);
    check_layout_range(p, d, LAYOUT_XFB_BUFFER, 0, GLSL_MAX_FEEDBACK_BUFFERS - 1);
    check_layout_range(p, d, LAYOUT_XFB_OFFSET, 0, MAX_STRIDE);
    check_layout_range(p, d, LAYOUT_XFB_STRIDE, 0, MAX_STRIDE);
    inherit_layout(layout, &p->output_defaults);
    p->unit->has_feedback_layout |= (own->given & XFB_KEYS) != 0;
    if (has_layout(own, LAYOUT_XFB_STRIDE))
        note_stride(p, d->at, layout->value[LAYOUT_XFB_BUFFER], own->value[LAYOUT_XFB_STRIDE]);
}

void set_feedback_defaults(Parser *p, const Declaration *d)
{
    Layout layout = d->qualifiers.layout;
    apply_feedback_layout(p, d, &layout);
    layout.given &= 1U << LAYOUT_STREAM | 1U << LAYOUT_XFB_BUFFER;
    override_layout(&p->output_defaults, &layout);
}

static int captured_alignment(const Type *type)
{
    return contains(type, GLSL_DOUBLE) ? 8 : 4;
}

static int captured_bytes(const Type *type)
{
    if (is_array(type))
        return type->length * captured_bytes(type->element);
    if (!type->fields || !contains(type, GLSL_DOUBLE))
        return 4 * type->size;
    size_t end = 0;
    for (const Field *field = type->fields; field < type->fields + type->field_count; field++)
        end = round_up(end, (size_t)captured_alignment(field->type)) + (size_t)captured_bytes(field->type);
    return (int)round_up(end, 8);
}

void check_feedback_offset(Parser *p, Location at, const Variable *output)
{
    const Layout *layout = &output->qualifiers.layout;
    if (!has_layout(layout, LAYOUT_XFB_OFFSET))
        return;
    if (is_unsized(output->type))
        FAIL(p, at, "`%s' needs a size before it has an `xfb_offset'", output->name);
    if (layout->value[LAYOUT_XFB_OFFSET] % captured_alignment(output->type))
        FAIL(p, at, "the `xfb_offset' of `%s' must be a multiple of %d", output->name,
             captured_alignment(output->type));
}

void place_captured_member(Parser *p, const Declaration *d, Variable *member, int *end)
{
    const Layout *own = &d->qualifiers.layout, *outer = &member->block->layout;
    Layout *layout = &member->qualifiers.layout;
    FOR_EACH_BIT (key, own->given & (1U << LAYOUT_STREAM | 1U << LAYOUT_XFB_BUFFER)) {
        if (own->value[key] != outer->value[key])
            FAIL(p, d->at, "a member must have its block's `%s'", layout_name(d, key));
    }
    apply_feedback_layout(p, d, layout);
    if (!has_layout(layout, LAYOUT_XFB_OFFSET))
        return;
    if (has_layout(outer, LAYOUT_XFB_OFFSET) && outer->value[LAYOUT_XFB_OFFSET] % captured_alignment(member->type))
        FAIL(p, d->at, "the `xfb_offset' of a block must be a multiple of %d", captured_alignment(member->type));
    if (!has_layout(own, LAYOUT_XFB_OFFSET))
        set_layout(layout, LAYOUT_XFB_OFFSET, (int)round_up((size_t)*end, (size_t)captured_alignment(member->type)));
    check_feedback_offset(p, d->at, member);
    job_spend(p->job, member->type->size / 8);
    *end = min_int(layout->value[LAYOUT_XFB_OFFSET] + captured_bytes(member->type), 2 * MAX_STRIDE);
}
