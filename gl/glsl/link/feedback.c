/* Finds the outputs that transform feedback is to capture, from names such as "lights[1].color". */
#include "gl/glsl/link/linker.h"

#include <stdlib.h>
#include <string.h>

/* Part of an output, and what is left to read of its name. */
typedef struct {
    const char *rest;
    Global *global;
    const Type *type;
    int offset;
} Path;

static Name *read_name(Linker *linker, Path *path)
{
    int length = (int)strcspn(path->rest, ".[ (");
    path->rest += length;
    return intern(&linker->names, path->rest - length, length);
}

/* Reads "[N]". Returns -1 if that is not there, or N is not below `count`. */
static int read_subscript(Path *path, int count)
{
    enum { MAX_DIGITS = 9 };
    size_t digits = *path->rest == '[' ? strspn(path->rest + 1, "0123456789") : 0;
    if (digits == 0 || digits > MAX_DIGITS || path->rest[1 + digits] != ']')
        return -1;
    int index = (int)strtol(path->rest + 1, NULL, 10);
    path->rest += digits + 2;
    return index < count ? index : -1;
}

/* "Block.member" or "Block[1].member" */
static void find_member(Linker *linker, Path *path, const LinkedBlock *block)
{
    int element = block->length == NO_ARRAY ? 0 : read_subscript(path, block->length);
    if (element < 0 || *path->rest != '.')
        return;
    path->rest++;
    const char *name = read_name(linker, path)->text;
    for (int i = 0; i < block->members.count; i++) {
        if (strcmp(block->members.items[i]->variable->name, name) == 0) {
            path->global = block->members.items[i];
            path->offset = element * path->global->type->size;
        }
    }
}

static bool select_field(Linker *linker, Path *path)
{
    path->rest++;
    const char *name = read_name(linker, path)->text;
    for (const Field *field = path->type->fields; field < path->type->fields + path->type->field_count; field++) {
        if (strcmp(field->name, name) == 0) {
            path->type = field->type;
            path->offset += field->offset;
            return true;
        }
    }
    return false;
}

static bool select_element(Path *path)
{
    int index = read_subscript(path, path->type->length);
    if (index < 0)
        return false;
    path->type = path->type->element;
    path->offset += index * path->type->size;
    return true;
}

static Path find_output(Linker *linker, const char *text)
{
    GlslStage stage = last_vertex_stage(linker)->kind;
    Path path = {.rest = text};
    Name *name = read_name(linker, &path);
    const LinkedBlock *block = find_block(linker, stage, STORAGE_OUTPUT, name->text);
    if (block)
        find_member(linker, &path, block);
    else
        path.global = name->linked[stage];

    bool is_found = path.global && path.global->variable->storage == STORAGE_OUTPUT;
    path.type = is_found ? path.global->type : NULL;
    while (is_found && *path.rest)
        is_found = *path.rest == '.' && path.type->fields ? select_field(linker, &path) : select_element(&path);
    if (!is_found)
        LINK_FAIL(linker, "transform feedback asks for `%.200s', which is no output of the %s shader", text,
                  stage_name(stage));
    if (contains(path.type, GLSL_STRUCT))
        LINK_FAIL(linker, "transform feedback captures the fields of `%.200s' only one by one", text);
    return path;
}

typedef struct {
    LIST(GlslCapture) captures;
    bool is_captured[4 * OUTPUT_COUNT];
} Captured;

static GlslFeedbackVarying capture(Linker *linker, Captured *captured, const char *name, int buffer)
{
    Path path = find_output(linker, name);
    path.global->is_captured = true;
    if (path.global->location < 0)
        path.global->location = add_varying(linker, path.global, scalars_in(path.global));

    int *stride = &linker->feedback.strides[buffer];
    int limit =
        linker->feedback.is_separate ? GLSL_MAX_FEEDBACK_SEPARATE_COMPONENTS : GLSL_MAX_FEEDBACK_INTERLEAVED_COMPONENTS;
    if (*stride + path.type->size > limit)
        LINK_FAIL(linker, "with `%.200s', transform feedback has more than %d components for one buffer", name, limit);
    for (int i = 0; i < path.type->size; i++) {
        GlslCapture word = {path.global->location + path.offset + i, buffer, (*stride)++};
        if (captured->is_captured[word.output])
            LINK_FAIL(linker, "transform feedback asks for `%.200s' more than once", name);
        captured->is_captured[word.output] = true;
        linker->captured_slots |= slot_bit(word.output / 4);
        APPEND(linker->job, kept, captured->captures, word);
    }
    return (GlslFeedbackVarying){keep_text(linker, name), without_array(path.type)->shape.gl_type,
                                 max_int(path.type->length, 1)};
}

void assign_feedback(Linker *linker)
{
    const GlslLinkOptions *options = linker->options;
    GlslFeedback *feedback = &linker->feedback;
    int count = options->feedback_name_count;
    feedback->is_separate = options->separates_feedback;
    feedback->buffer_count = feedback->is_separate ? count : min_int(count, 1);
    if (feedback->buffer_count > GLSL_MAX_FEEDBACK_BUFFERS)
        LINK_FAIL(linker, "transform feedback has more than %d separate varyings", GLSL_MAX_FEEDBACK_BUFFERS);

    Captured captured = {0};
    GlslFeedbackVarying *varyings = KEEP(linker->job, GlslFeedbackVarying, count);
    for (int i = 0; i < count; i++)
        varyings[i] = capture(linker, &captured, options->feedback_names[i], feedback->is_separate ? i : 0);
    feedback->varyings = varyings;
    feedback->varying_count = count;
    feedback->captures = captured.captures.items;
    feedback->capture_count = captured.captures.count;
}
