/* Layout qualifiers: on variables, and on their own, where they set defaults or describe a geometry shader. */
#include "gl/glsl/parse/parser.h"

#include <string.h>
#include <strings.h>

enum { TAKES_NUMBER = -1, ON_UNIFORMS = ON_UNIFORM_BLOCK | ON_UNIFORM_DEFAULTS };
enum { POINTS, LINES, LINE_STRIP = 3, TRIANGLES, TRIANGLE_STRIP, LINES_ADJACENCY = 10, TRIANGLES_ADJACENCY = 12 };

typedef struct LayoutName {
    const char *name;
    LayoutKey key;
    int value;
    unsigned targets;
    Dialect dialects;
} LayoutName;

static const LayoutName names[] = {
    {"location", LAYOUT_LOCATION, TAKES_NUMBER, ON_ATTRIBUTE | ON_FRAGMENT_OUTPUT, WITH_LOCATIONS},
    {"index", LAYOUT_INDEX, TAKES_NUMBER, ON_FRAGMENT_OUTPUT, WITH_LOCATIONS & ~ES},
    {"binding", LAYOUT_BINDING, TAKES_NUMBER, ON_SAMPLER | ON_UNIFORM_BLOCK, ARB_420PACK},
    {"shared", LAYOUT_PACKING, PACKING_SHARED, ON_UNIFORMS, WITH_UNIFORM_BLOCKS},
    {"packed", LAYOUT_PACKING, PACKING_PACKED, ON_UNIFORMS, WITH_UNIFORM_BLOCKS},
    {"std140", LAYOUT_PACKING, PACKING_STD140, ON_UNIFORMS, WITH_UNIFORM_BLOCKS},
    {"row_major", LAYOUT_MATRIX_ORDER, ROW_MAJOR, ON_UNIFORMS | ON_UNIFORM_MEMBER, WITH_UNIFORM_BLOCKS},
    {"column_major", LAYOUT_MATRIX_ORDER, COLUMN_MAJOR, ON_UNIFORMS | ON_UNIFORM_MEMBER, WITH_UNIFORM_BLOCKS},
    {"origin_upper_left", LAYOUT_ORIGIN_UPPER_LEFT, true, ON_FRAG_COORD, WITH_COORD_CONVENTIONS},
    {"pixel_center_integer", LAYOUT_PIXEL_CENTER_INTEGER, true, ON_FRAG_COORD, WITH_COORD_CONVENTIONS},
    {"points", LAYOUT_PRIMITIVE, POINTS, ON_GEOMETRY_INPUT | ON_GEOMETRY_OUTPUT, SINCE_150},
    {"lines", LAYOUT_PRIMITIVE, LINES, ON_GEOMETRY_INPUT, SINCE_150},
    {"lines_adjacency", LAYOUT_PRIMITIVE, LINES_ADJACENCY, ON_GEOMETRY_INPUT, SINCE_150},
    {"triangles", LAYOUT_PRIMITIVE, TRIANGLES, ON_GEOMETRY_INPUT, SINCE_150},
    {"triangles_adjacency", LAYOUT_PRIMITIVE, TRIANGLES_ADJACENCY, ON_GEOMETRY_INPUT, SINCE_150},
    {"line_strip", LAYOUT_PRIMITIVE, LINE_STRIP, ON_GEOMETRY_OUTPUT, SINCE_150},
    {"triangle_strip", LAYOUT_PRIMITIVE, TRIANGLE_STRIP, ON_GEOMETRY_OUTPUT, SINCE_150},
    {"max_vertices", LAYOUT_MAX_VERTICES, TAKES_NUMBER, ON_GEOMETRY_OUTPUT, SINCE_150},
};

int input_vertex_count(const Layout *input)
{
    static const int counts[] = {
        [POINTS] = 1, [LINES] = 2, [TRIANGLES] = 3, [LINES_ADJACENCY] = 4, [TRIANGLES_ADJACENCY] = 6};
    return has_layout(input, LAYOUT_PRIMITIVE) ? counts[input->value[LAYOUT_PRIMITIVE]] : 0;
}

static const LayoutName *parse_layout_name(Parser *p)
{
    Location at = p->token.at;
    const char *text = expect_identifier(p)->text;
    for (const LayoutName *row = names; row < names + COUNT_OF(names); row++) {
        if ((speaks(p, ES) ? strcmp : strcasecmp)(row->name, text) == 0) {
            require_dialect(p, at, row->dialects, quoted(p, text));
            return row;
        }
    }
    FAIL(p, at, "`%s' is not a layout qualifier", text);
}

static int parse_layout_number(Parser *p)
{
    expect(p, '=');
    if (p->token.kind != TOKEN_NUMBER || token_is_float(&p->token))
        fail_expecting(p, "a whole number");
    int64_t number = token_integer(p->job, &p->token);
    if (number > INT32_MAX)
        FAIL(p, p->token.at, "`%s' is too large for a layout qualifier", p->token.name->text);
    advance(p);
    return (int)number;
}

void parse_layout(Parser *p, Declaration *d)
{
    Layout *layout = &d->qualifiers.layout;
    p->in_layout = true;
    expect(p, '(');
    do {
        Location at = p->token.at;
        const LayoutName *row = parse_layout_name(p);
        if (row->key == LAYOUT_PRIMITIVE && has_layout(layout, row->key) &&
            (layout->value[row->key] != row->value || !speaks(p, ARB_420PACK)))
            FAIL(p, at, "`%s' cannot follow `%s'", row->name, d->layout_names[row->key]->name);
        layout->given |= 1U << row->key;
        layout->value[row->key] = row->value == TAKES_NUMBER ? parse_layout_number(p) : row->value;
        d->layout_names[row->key] = row;
    } while (accept_token(p, ','));
    p->in_layout = false;
    expect(p, ')');
}

void check_layout(Parser *p, const Declaration *d, unsigned target)
{
    FOR_EACH_BIT (key, d->qualifiers.layout.given) {
        if (!(d->layout_names[key]->targets & target))
            FAIL(p, d->at, "the layout qualifier `%s' does not apply here", d->layout_names[key]->name);
    }
}

void check_binding(Parser *p, const Declaration *d, int count, int limit)
{
    if (has_layout(&d->qualifiers.layout, LAYOUT_BINDING) && d->qualifiers.layout.value[LAYOUT_BINDING] > limit - count)
        FAIL(p, d->at, "the binding goes past the %d that there are", limit);
}

void check_variable_layout(Parser *p, const Declaration *d, const Variable *variable)
{
    const Layout *layout = &d->qualifiers.layout;
    int word = d->words[QUALIFIER_STORAGE];
    if (word == TOKEN_IN && p->stage == GLSL_VERTEX)
        check_layout(p, d, ON_ATTRIBUTE);
    else if (word == TOKEN_OUT && p->stage == GLSL_FRAGMENT)
        check_layout(p, d, ON_FRAGMENT_OUTPUT);
    else
        check_layout(p, d, without_array(variable->type)->shape.kind == GLSL_SAMPLER ? ON_SAMPLER : 0);

    check_binding(p, d, max_int(variable->type->length, 1), GLSL_MAX_COMBINED_TEXTURE_IMAGE_UNITS);
    if (has_layout(layout, LAYOUT_INDEX) && (!has_layout(layout, LAYOUT_LOCATION) || layout->value[LAYOUT_INDEX] > 1))
        FAIL(p, d->at, "`index' must be 0 or 1, and needs a `location'");
}

bool layouts_conflict(const Layout *a, const Layout *b)
{
    FOR_EACH_BIT (key, a->given & b->given) {
        if (a->value[key] != b->value[key])
            return true;
    }
    return false;
}

void inherit_layout(Layout *layout, const Layout *outer)
{
    FOR_EACH_BIT (key, outer->given & ~layout->given)
        layout->value[key] = outer->value[key];
    layout->given |= outer->given;
}

/* ---- A geometry shader's primitives ---- */

int size_geometry_input(Parser *p, Location at, const char *name, int length, int needed_length)
{
    int vertices = input_vertex_count(&p->unit->input_layout);
    if (length == NO_ARRAY)
        FAIL(p, at, "`%s' must be an array, with an element for each vertex", name);
    if (length && p->input_length && length != p->input_length)
        FAIL(p, at, "`%s' has %d elements, but the input has %d vertices", name, length, p->input_length);
    if (vertices && needed_length > vertices)
        FAIL(p, at, "`%s' has been indexed by %d, but the input has %d vertices", name, needed_length - 1, vertices);
    p->input_length = max_int(p->input_length, length);
    return length ? length : vertices;
}

void size_geometry_variable(Parser *p, Location at, Variable *input)
{
    const Type *type = input->type;
    int length =
        size_geometry_input(p, at, input->name, is_array(type) ? type->length : NO_ARRAY, input->needed_length);
    input->type = array_type(p->job, at, type->element, length);
}

static void size_earlier_inputs(Parser *p, Location at)
{
    p->input_length = input_vertex_count(&p->unit->input_layout);
    for (int i = 0; i < p->unit->globals.count; i++) {
        Variable *variable = p->unit->globals.items[i];
        if (variable->storage == STORAGE_INPUT && !variable->block && !variable->built_in)
            size_geometry_variable(p, at, variable);
    }
    for (int i = 0; i < p->unit->blocks.count; i++) {
        Block *block = p->unit->blocks.items[i];
        if (block->storage == STORAGE_INPUT)
            block->length = size_geometry_input(p, at, block->instance, block->length, block->needed_length);
    }
}

static void describe_geometry(Parser *p, const Declaration *d, Layout *described)
{
    const Layout *layout = &d->qualifiers.layout;
    if (layouts_conflict(layout, described))
        FAIL(p, d->at, "this layout contradicts an earlier one");
    if (layout->value[LAYOUT_MAX_VERTICES] > GLSL_MAX_GEOMETRY_OUTPUT_VERTICES)
        FAIL(p, d->at, "`max_vertices' cannot be more than %d", GLSL_MAX_GEOMETRY_OUTPUT_VERTICES);
    inherit_layout(described, layout);
}

void declare_layout(Parser *p, const Declaration *d)
{
    allow_qualifiers(p, d, 1U << QUALIFIER_LAYOUT | 1U << QUALIFIER_STORAGE, "a layout on its own");
    Storage storage = storage_of(p, d);
    bool is_geometry = p->stage == GLSL_GEOMETRY;
    if (storage == STORAGE_UNIFORM) {
        check_layout(p, d, ON_UNIFORM_DEFAULTS);
        Layout layout = d->qualifiers.layout;
        inherit_layout(&layout, &p->uniform_defaults);
        p->uniform_defaults = layout;
    } else if (is_geometry && storage == STORAGE_INPUT) {
        check_layout(p, d, ON_GEOMETRY_INPUT);
        bool is_first = !p->unit->input_layout.given;
        describe_geometry(p, d, &p->unit->input_layout);
        if (is_first)
            size_earlier_inputs(p, d->at);
    } else {
        check_layout(p, d, is_geometry && storage == STORAGE_OUTPUT ? ON_GEOMETRY_OUTPUT : 0);
        describe_geometry(p, d, &p->unit->output_layout);
    }
}
