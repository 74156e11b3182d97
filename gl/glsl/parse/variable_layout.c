/* The layout qualifiers of a variable outside any block: locations, bindings, image formats and counters' offsets. */
#include "gl/glsl/parse/parser.h"

#include <string.h>

static unsigned targets_of(const Parser *p, const Declaration *d, const Variable *variable)
{
    int word = d->words[QUALIFIER_STORAGE];
    if (word == TOKEN_IN || word == TOKEN_OUT) {
        if (is_varying(p, variable->storage))
            return ON_VARYING | feedback_targets(p, variable->storage);
        return word == TOKEN_IN ? ON_ATTRIBUTE : ON_FRAGMENT_OUTPUT;
    }
    switch (word == TOKEN_UNIFORM ? without_array(variable->type)->shape.kind : GLSL_VOID) {
    case GLSL_VOID:
        return 0;
    case GLSL_SAMPLER:
        return ON_UNIFORM | ON_SAMPLER;
    case GLSL_IMAGE:
        return ON_UNIFORM | ON_IMAGE;
    case GLSL_ATOMIC_COUNTER:
        return ON_COUNTER;
    default:
        return ON_UNIFORM;
    }
}

void check_binding(Parser *p, const Declaration *d, int count, int limit)
{
    const Layout *layout = &d->qualifiers.layout;
    if (has_layout(layout, LAYOUT_BINDING) && layout->value[LAYOUT_BINDING] > limit - max_int(count, 1))
        FAIL(p, d->at, "the binding goes past the %d that there are", limit);
}

void check_component(Parser *p, Location at, const Variable *variable)
{
    const Layout *layout = &variable->qualifiers.layout;
    const Type *type = without_array(variable->type);
    int component = layout->value[LAYOUT_COMPONENT];
    if (!has_layout(layout, LAYOUT_COMPONENT))
        return;
    if (!has_layout(layout, LAYOUT_LOCATION))
        FAIL(p, at, "`component' needs a `location'");
    if (!is_scalar(type) && !is_vector(type))
        FAIL(p, at, "`component' does not apply to `%s'", variable->type->name);
    if (component > 4 - type->size || component % words_of_kind(type->shape.kind))
        FAIL(p, at, "`%s' cannot start at component %d of a location", type->name, component);
}

/* ---- Images ---- */

static GlslKind texel_of_format(const char *name)
{
    const char *end = name + strlen(name);
    return (end[-1] | ' ') != 'i' ? GLSL_FLOAT : (end[-2] | ' ') == 'u' ? GLSL_UINT : GLSL_INT;
}

static void check_image(Parser *p, const Declaration *d, const Variable *image)
{
    const Type *type = without_array(image->type);
    unsigned memory = image->qualifiers.memory;
    check_binding(p, d, flat_length(image->type), GLSL_MAX_IMAGE_UNITS);
    if (!has_layout(&d->qualifiers.layout, LAYOUT_FORMAT)) {
        if (speaks(p, ES) || !(memory & MEMORY_WRITEONLY))
            FAIL(p, d->at, "the image `%s' needs a format in its layout", image->name);
        return;
    }
    const char *format = layout_name(d, LAYOUT_FORMAT);
    if (texel_of_format(format) != type->shape.texel)
        FAIL(p, d->at, "the format `%s' does not suit `%s'", format, type->name);
    if (speaks(p, ES) && strncmp(format, "r32", 3) != 0 && !(memory & (MEMORY_READONLY | MEMORY_WRITEONLY)))
        FAIL(p, d->at, "in GLSL ES, an image of the format `%s' must be `readonly' or `writeonly'", format);
}

/* ---- Atomic counters ---- */

/* Where the binding's next counter goes. */
static int *next_counter_offset(Parser *p, const Declaration *d, const Layout *layout)
{
    if (!has_layout(layout, LAYOUT_BINDING))
        FAIL(p, d->at, "an atomic counter needs a `binding'");
    check_binding(p, d, 1, GLSL_MAX_ATOMIC_COUNTER_BINDINGS);
    check_layout_range(p, d, LAYOUT_OFFSET, 0, GLSL_MAX_ATOMIC_COUNTER_BUFFER_BYTES);
    if (layout->value[LAYOUT_OFFSET] % 4)
        FAIL(p, d->at, "the offset of an atomic counter must be a multiple of 4");
    return &p->counter_offsets[layout->value[LAYOUT_BINDING]];
}

void set_counter_offset(Parser *p, const Declaration *d)
{
    check_layout(p, d, ON_COUNTER);
    int *next = next_counter_offset(p, d, &d->qualifiers.layout);
    if (has_layout(&d->qualifiers.layout, LAYOUT_OFFSET))
        *next = d->qualifiers.layout.value[LAYOUT_OFFSET];
}

static bool counters_overlap(const Variable *a, const Variable *b)
{
    const int *x = a->qualifiers.layout.value, *y = b->qualifiers.layout.value;
    return x[LAYOUT_BINDING] == y[LAYOUT_BINDING] && x[LAYOUT_OFFSET] < y[LAYOUT_OFFSET] + 4 * b->type->size &&
           y[LAYOUT_OFFSET] < x[LAYOUT_OFFSET] + 4 * a->type->size;
}

static void place_counter(Parser *p, const Declaration *d, Variable *counter)
{
    Layout *layout = &counter->qualifiers.layout;
    inherit_layout(layout, &p->counter_defaults);
    int *next = next_counter_offset(p, d, layout);
    if (is_unsized(counter->type))
        FAIL(p, d->at, "the array `%s' needs a size", counter->name);
    /* In a list of declarators, an offset is that of the first. */
    if (!has_layout(layout, LAYOUT_OFFSET) || d->declared)
        set_layout(layout, LAYOUT_OFFSET, *next);
    *next = layout->value[LAYOUT_OFFSET] + 4 * counter->type->size;
    if (*next > GLSL_MAX_ATOMIC_COUNTER_BUFFER_BYTES)
        FAIL(p, d->at, "`%s' goes past the %d bytes of a buffer of counters", counter->name,
             GLSL_MAX_ATOMIC_COUNTER_BUFFER_BYTES);

    job_spend(p->job, p->unit->globals.count / 8);
    for (int i = 0; i < p->unit->globals.count; i++) {
        const Variable *other = p->unit->globals.items[i];
        if (contains(other->type, GLSL_ATOMIC_COUNTER) && counters_overlap(counter, other))
            FAIL(p, d->at, "the counters `%s' and `%s' overlap", other->name, counter->name);
    }
}

void apply_variable_layout(Parser *p, const Declaration *d, Variable *variable)
{
    Layout *layout = &variable->qualifiers.layout;
    unsigned targets = targets_of(p, d, variable);
    check_layout(p, d, targets);
    check_component(p, d->at, variable);
    if (has_layout(layout, LAYOUT_INDEX) && (!has_layout(layout, LAYOUT_LOCATION) || layout->value[LAYOUT_INDEX] > 1))
        FAIL(p, d->at, "`index' must be 0 or 1, and needs a `location'");
    if (targets & ON_SAMPLER)
        check_binding(p, d, flat_length(variable->type), GLSL_MAX_COMBINED_TEXTURE_IMAGE_UNITS);
    if (targets & ON_IMAGE)
        check_image(p, d, variable);
    if (targets & ON_COUNTER)
        place_counter(p, d, variable);
    if (targets & ON_CAPTURED) {
        apply_feedback_layout(p, d, layout);
        check_feedback_offset(p, d->at, variable);
    }
}
