/* Layout qualifiers: their names, their values, and what each may apply to. */
#include "gl/glsl/parse/parser.h"

#include <GL/gl.h>
#include <GL/glext.h>
#include <string.h>
#include <strings.h>

enum {
    TAKES_NUMBER = -1,
    ON_BLOCKS = ON_UNIFORM_BLOCK | ON_STORAGE_BLOCK,
    ON_BUFFERS = ON_BLOCKS | ON_UNIFORM_DEFAULTS | ON_STORAGE_DEFAULTS,
};

#define WITH_BUFFERS (WITH_UNIFORM_BLOCKS | WITH_STORAGE_BUFFERS)
#define ES_FORMAT(name, format)                            \
    {                                                      \
        name, LAYOUT_FORMAT, format, ON_IMAGE, WITH_IMAGES \
    }
#define FORMAT(name, format)                                     \
    {                                                            \
        name, LAYOUT_FORMAT, format, ON_IMAGE, WITH_IMAGES & ~ES \
    }

typedef struct {
    const char *name;
    LayoutKey key;
    int value;
    unsigned targets;
    Dialect dialects;
} LayoutName;

/* Rows of one name follow each other, and differ only in their targets and dialects. */
static const LayoutName names[] = {
    {"location", LAYOUT_LOCATION, TAKES_NUMBER, ON_ATTRIBUTE | ON_FRAGMENT_OUTPUT,
     WITH_LOCATIONS | ARB_SEPARATE_SHADER_OBJECTS},
    {"location", LAYOUT_LOCATION, TAKES_NUMBER, ON_VARYING | ON_VARYING_BLOCK, WITH_VARYING_LOCATIONS},
    {"location", LAYOUT_LOCATION, TAKES_NUMBER, ON_VARYING_MEMBER,
     WITH_ENHANCED_LAYOUTS | OES_SHADER_IO_BLOCKS | OES_GEOMETRY_SHADER},
    {"location", LAYOUT_LOCATION, TAKES_NUMBER, ON_UNIFORM, WITH_UNIFORM_LOCATIONS},
    {"component", LAYOUT_COMPONENT, TAKES_NUMBER, ON_ATTRIBUTE | ON_FRAGMENT_OUTPUT | ON_VARYING | ON_VARYING_MEMBER,
     WITH_ENHANCED_LAYOUTS},
    {"index", LAYOUT_INDEX, TAKES_NUMBER, ON_FRAGMENT_OUTPUT, WITH_LOCATIONS & ~ES},
    {"index", LAYOUT_INDEX, TAKES_NUMBER, ON_SUBROUTINE, WITH_UNIFORM_LOCATIONS & ~ES},
    {"binding", LAYOUT_BINDING, TAKES_NUMBER, ON_SAMPLER | ON_IMAGE | ON_BLOCKS, WITH_BINDINGS},
    {"binding", LAYOUT_BINDING, TAKES_NUMBER, ON_STORAGE_BLOCK, WITH_STORAGE_BUFFERS},
    {"binding", LAYOUT_BINDING, TAKES_NUMBER, ON_COUNTER, WITH_ATOMIC_COUNTERS},
    {"offset", LAYOUT_OFFSET, TAKES_NUMBER, ON_COUNTER, WITH_ATOMIC_COUNTERS},
    {"offset", LAYOUT_OFFSET, TAKES_NUMBER, ON_BUFFER_MEMBER, WITH_ENHANCED_LAYOUTS},
    {"align", LAYOUT_ALIGN, TAKES_NUMBER, ON_BLOCKS | ON_BUFFER_MEMBER, WITH_ENHANCED_LAYOUTS},
    {"shared", LAYOUT_PACKING, PACKING_SHARED, ON_BUFFERS, WITH_BUFFERS},
    {"packed", LAYOUT_PACKING, PACKING_PACKED, ON_BUFFERS, WITH_BUFFERS},
    {"std140", LAYOUT_PACKING, PACKING_STD140, ON_BUFFERS, WITH_BUFFERS},
    {"std430", LAYOUT_PACKING, PACKING_STD430, ON_STORAGE_BLOCK | ON_STORAGE_DEFAULTS, WITH_STORAGE_BUFFERS},
    {"row_major", LAYOUT_MATRIX_ORDER, ROW_MAJOR, ON_BUFFERS | ON_BUFFER_MEMBER, WITH_BUFFERS},
    {"column_major", LAYOUT_MATRIX_ORDER, COLUMN_MAJOR, ON_BUFFERS | ON_BUFFER_MEMBER, WITH_BUFFERS},

    {"origin_upper_left", LAYOUT_ORIGIN_UPPER_LEFT, true, ON_FRAG_COORD, WITH_COORD_CONVENTIONS},
    {"pixel_center_integer", LAYOUT_PIXEL_CENTER_INTEGER, true, ON_FRAG_COORD, WITH_COORD_CONVENTIONS},
    {"depth_any", LAYOUT_DEPTH, DEPTH_LAYOUT_ANY, ON_FRAG_DEPTH, WITH_CONSERVATIVE_DEPTH},
    {"depth_greater", LAYOUT_DEPTH, DEPTH_LAYOUT_GREATER, ON_FRAG_DEPTH, WITH_CONSERVATIVE_DEPTH},
    {"depth_less", LAYOUT_DEPTH, DEPTH_LAYOUT_LESS, ON_FRAG_DEPTH, WITH_CONSERVATIVE_DEPTH},
    {"depth_unchanged", LAYOUT_DEPTH, DEPTH_LAYOUT_UNCHANGED, ON_FRAG_DEPTH, WITH_CONSERVATIVE_DEPTH},
    {"early_fragment_tests", LAYOUT_EARLY_FRAGMENT_TESTS, true, ON_FRAGMENT_INPUT, WITH_IMAGES},

    {"stream", LAYOUT_STREAM, TAKES_NUMBER, ON_EMITTED | ON_GEOMETRY_OUTPUT, WITH_GPU_SHADER5},
    {"xfb_buffer", LAYOUT_XFB_BUFFER, TAKES_NUMBER, ON_CAPTURED | ON_CAPTURE_DEFAULTS, WITH_ENHANCED_LAYOUTS},
    {"xfb_stride", LAYOUT_XFB_STRIDE, TAKES_NUMBER, ON_CAPTURED | ON_CAPTURE_DEFAULTS, WITH_ENHANCED_LAYOUTS},
    {"xfb_offset", LAYOUT_XFB_OFFSET, TAKES_NUMBER, ON_CAPTURED, WITH_ENHANCED_LAYOUTS},

    {"points", LAYOUT_PRIMITIVE, GL_POINTS, ON_GEOMETRY_INPUT | ON_GEOMETRY_OUTPUT, WITH_GEOMETRY},
    {"lines", LAYOUT_PRIMITIVE, GL_LINES, ON_GEOMETRY_INPUT, WITH_GEOMETRY},
    {"lines_adjacency", LAYOUT_PRIMITIVE, GL_LINES_ADJACENCY, ON_GEOMETRY_INPUT, WITH_GEOMETRY},
    {"triangles", LAYOUT_PRIMITIVE, GL_TRIANGLES, ON_GEOMETRY_INPUT, WITH_GEOMETRY},
    {"triangles", LAYOUT_PRIMITIVE, GL_TRIANGLES, ON_EVALUATION_INPUT, WITH_TESSELLATION},
    {"triangles_adjacency", LAYOUT_PRIMITIVE, GL_TRIANGLES_ADJACENCY, ON_GEOMETRY_INPUT, WITH_GEOMETRY},
    {"line_strip", LAYOUT_PRIMITIVE, GL_LINE_STRIP, ON_GEOMETRY_OUTPUT, WITH_GEOMETRY},
    {"triangle_strip", LAYOUT_PRIMITIVE, GL_TRIANGLE_STRIP, ON_GEOMETRY_OUTPUT, WITH_GEOMETRY},
    {"max_vertices", LAYOUT_MAX_VERTICES, TAKES_NUMBER, ON_GEOMETRY_OUTPUT, WITH_GEOMETRY},
    {"invocations", LAYOUT_INVOCATIONS, TAKES_NUMBER, ON_GEOMETRY_INPUT, WITH_INVOCATIONS},

    {"vertices", LAYOUT_VERTICES, TAKES_NUMBER, ON_CONTROL_OUTPUT, WITH_TESSELLATION},
    {"quads", LAYOUT_PRIMITIVE, GL_QUADS, ON_EVALUATION_INPUT, WITH_TESSELLATION},
    {"isolines", LAYOUT_PRIMITIVE, GL_ISOLINES, ON_EVALUATION_INPUT, WITH_TESSELLATION},
    {"equal_spacing", LAYOUT_SPACING, GL_EQUAL, ON_EVALUATION_INPUT, WITH_TESSELLATION},
    {"fractional_even_spacing", LAYOUT_SPACING, GL_FRACTIONAL_EVEN, ON_EVALUATION_INPUT, WITH_TESSELLATION},
    {"fractional_odd_spacing", LAYOUT_SPACING, GL_FRACTIONAL_ODD, ON_EVALUATION_INPUT, WITH_TESSELLATION},
    {"cw", LAYOUT_VERTEX_ORDER, GL_CW, ON_EVALUATION_INPUT, WITH_TESSELLATION},
    {"ccw", LAYOUT_VERTEX_ORDER, GL_CCW, ON_EVALUATION_INPUT, WITH_TESSELLATION},
    {"point_mode", LAYOUT_POINT_MODE, true, ON_EVALUATION_INPUT, WITH_TESSELLATION},

    {"local_size_x", LAYOUT_LOCAL_SIZE_X, TAKES_NUMBER, ON_COMPUTE_INPUT, WITH_COMPUTE},
    {"local_size_y", LAYOUT_LOCAL_SIZE_Y, TAKES_NUMBER, ON_COMPUTE_INPUT, WITH_COMPUTE},
    {"local_size_z", LAYOUT_LOCAL_SIZE_Z, TAKES_NUMBER, ON_COMPUTE_INPUT, WITH_COMPUTE},

    ES_FORMAT("rgba32f", GL_RGBA32F),
    ES_FORMAT("rgba16f", GL_RGBA16F),
    FORMAT("rg32f", GL_RG32F),
    FORMAT("rg16f", GL_RG16F),
    FORMAT("r11f_g11f_b10f", GL_R11F_G11F_B10F),
    ES_FORMAT("r32f", GL_R32F),
    FORMAT("r16f", GL_R16F),
    FORMAT("rgba16", GL_RGBA16),
    FORMAT("rgb10_a2", GL_RGB10_A2),
    ES_FORMAT("rgba8", GL_RGBA8),
    FORMAT("rg16", GL_RG16),
    FORMAT("rg8", GL_RG8),
    FORMAT("r16", GL_R16),
    FORMAT("r8", GL_R8),
    FORMAT("rgba16_snorm", GL_RGBA16_SNORM),
    ES_FORMAT("rgba8_snorm", GL_RGBA8_SNORM),
    FORMAT("rg16_snorm", GL_RG16_SNORM),
    FORMAT("rg8_snorm", GL_RG8_SNORM),
    FORMAT("r16_snorm", GL_R16_SNORM),
    FORMAT("r8_snorm", GL_R8_SNORM),
    ES_FORMAT("rgba32i", GL_RGBA32I),
    ES_FORMAT("rgba16i", GL_RGBA16I),
    ES_FORMAT("rgba8i", GL_RGBA8I),
    FORMAT("rg32i", GL_RG32I),
    FORMAT("rg16i", GL_RG16I),
    FORMAT("rg8i", GL_RG8I),
    ES_FORMAT("r32i", GL_R32I),
    FORMAT("r16i", GL_R16I),
    FORMAT("r8i", GL_R8I),
    ES_FORMAT("rgba32ui", GL_RGBA32UI),
    ES_FORMAT("rgba16ui", GL_RGBA16UI),
    FORMAT("rgb10_a2ui", GL_RGB10_A2UI),
    ES_FORMAT("rgba8ui", GL_RGBA8UI),
    FORMAT("rg32ui", GL_RG32UI),
    FORMAT("rg16ui", GL_RG16UI),
    FORMAT("rg8ui", GL_RG8UI),
    ES_FORMAT("r32ui", GL_R32UI),
    FORMAT("r16ui", GL_R16UI),
    FORMAT("r8ui", GL_R8UI),
};

const char *layout_name(const Declaration *d, LayoutKey key)
{
    return names[d->layout_rows[key]].name;
}

static const LayoutName *next_row(const LayoutName *row)
{
    return row + 1 < names + COUNT_OF(names) && strcmp(row[1].name, row->name) == 0 ? row + 1 : NULL;
}

static const LayoutName *parse_layout_name(Parser *p)
{
    Location at = p->token.at;
    if (p->token.kind != TOKEN_IDENTIFIER && p->token.kind != TOKEN_SHARED)
        fail_expecting(p, "a name");
    const char *text = p->token.name->text;
    advance(p);
    for (const LayoutName *first = names; first < names + COUNT_OF(names); first++) {
        if ((speaks(p, ES) ? strcmp : strcasecmp)(first->name, text) != 0)
            continue;
        if (!next_row(first)) /* else it depends on the target */
            require_dialect(p, at, first->dialects, quoted(p, text));
        return first;
    }
    FAIL(p, at, "`%s' is not a layout qualifier", text);
}

static int parse_layout_number(Parser *p)
{
    expect(p, '=');
    Location at = p->token.at;
    if (speaks(p, WITH_ENHANCED_LAYOUTS)) {
        int number = parse_constant_integer(p, "the value of a layout qualifier");
        if (number < 0)
            FAIL(p, at, "the value of a layout qualifier cannot be negative");
        return number;
    }
    int parentheses = 0;
    while (accept_token(p, '('))
        parentheses++;
    if (p->token.kind != TOKEN_NUMBER || token_is_float(&p->token))
        fail_expecting(p, "a whole number");
    int64_t number = token_integer(p->job, &p->token);
    if (number > INT32_MAX)
        FAIL(p, at, "`%s' is too large for a layout qualifier", p->token.name->text);
    advance(p);
    while (parentheses--)
        expect(p, ')');
    return (int)number;
}

/* The last of a key counts. But a stage has one primitive, spacing and order, so those cannot differ. */
static bool may_follow(const Parser *p, const Layout *layout, const LayoutName *row)
{
    bool repeats_freely = speaks(p, WITH_BINDINGS | WITH_ENHANCED_LAYOUTS);
    switch (has_layout(layout, row->key) ? row->key : LAYOUT_KEYS) {
    case LAYOUT_PRIMITIVE:
    case LAYOUT_SPACING:
    case LAYOUT_VERTEX_ORDER:
        return repeats_freely && layout->value[row->key] == row->value;
    case LAYOUT_LOCATION:
    case LAYOUT_STREAM:
        return repeats_freely || speaks(p, ES);
    default:
        return true;
    }
}

void parse_layout(Parser *p, Declaration *d)
{
    Layout *layout = &d->qualifiers.layout;
    p->in_layout = true;
    expect(p, '(');
    do {
        Location at = p->token.at;
        const LayoutName *row = parse_layout_name(p);
        if (!may_follow(p, layout, row))
            FAIL(p, at, "`%s' cannot follow `%s'", row->name, layout_name(d, row->key));
        set_layout(layout, row->key, row->value == TAKES_NUMBER ? parse_layout_number(p) : row->value);
        d->layout_rows[row->key] = (uint8_t)(row - names);
    } while (accept_token(p, ','));
    p->in_layout = false;
    expect(p, ')');
}

void check_layout(Parser *p, const Declaration *d, unsigned targets)
{
    FOR_EACH_BIT (key, d->qualifiers.layout.given) {
        Dialect dialects = 0;
        for (const LayoutName *row = &names[d->layout_rows[key]]; row; row = next_row(row))
            dialects |= row->targets & targets ? row->dialects : 0;
        if (!dialects)
            FAIL(p, d->at, "the layout qualifier `%s' does not apply here", layout_name(d, key));
        if (!speaks(p, dialects))
            require_dialect(p, d->at, dialects,
                            job_join(p->job, &p->job->scratch, "this use of `", layout_name(d, key), "'"));
    }
}

void check_layout_range(Parser *p, const Declaration *d, LayoutKey key, int lowest, int highest)
{
    const Layout *layout = &d->qualifiers.layout;
    if (has_layout(layout, key) && layout->value[key] < lowest)
        FAIL(p, d->at, "`%s' cannot be less than %d", layout_name(d, key), lowest);
    if (has_layout(layout, key) && layout->value[key] > highest)
        FAIL(p, d->at, "`%s' cannot be more than %d", layout_name(d, key), highest);
}

void set_layout(Layout *layout, LayoutKey key, int value)
{
    layout->given |= 1U << key;
    layout->value[key] = value;
}

void override_layout(Layout *defaults, const Layout *layout)
{
    FOR_EACH_BIT (key, layout->given)
        set_layout(defaults, key, layout->value[key]);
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
        set_layout(layout, key, outer->value[key]);
}
