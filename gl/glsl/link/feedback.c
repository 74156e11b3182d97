/* Finds the outputs that transform feedback is to capture, from names such as "lights[1].color" or from the
 * shader's own layouts. */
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
    int element = 0;
    for (const Type *type = instance_type(linker, block); is_array(type); type = type->element) {
        int index = read_subscript(path, type->length);
        if (index < 0)
            return;
        element += index * type->element->size;
    }
    if (*path->rest != '.')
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

/* ---- Capturing ---- */

enum { MAX_WORDS = GLSL_MAX_FEEDBACK_INTERLEAVED_COMPONENTS };

typedef struct {
    int buffer, word;
} Cursor;

typedef struct {
    Linker *linker;
    bool is_captured[4 * OUTPUT_COUNT];
    unsigned used_buffers, double_buffers; /* a bit for each that has outputs, and that has doubles */
    int ends[GLSL_MAX_FEEDBACK_BUFFERS];
} Capture;

static void advance(Capture *c, Cursor *at, const char *name, int words)
{
    int limit = c->linker->separates_feedback ? GLSL_MAX_FEEDBACK_SEPARATE_COMPONENTS : MAX_WORDS;
    if (at->buffer >= GLSL_MAX_FEEDBACK_BUFFERS)
        LINK_FAIL(c->linker, "with `%.200s', transform feedback has more than %d buffers", name,
                  GLSL_MAX_FEEDBACK_BUFFERS);
    if (words > limit - at->word)
        LINK_FAIL(c->linker, "with `%.200s', transform feedback has more than %d components for one buffer", name,
                  limit);
    at->word += words;
    c->ends[at->buffer] = max_int(c->ends[at->buffer], at->word);
}

static void capture(Capture *c, Cursor *at, Global *global, const Leaf *leaf)
{
    Linker *linker = c->linker;
    int first = at->word, stream = global->qualifiers.layout.value[LAYOUT_STREAM];
    advance(c, at, leaf->name, leaf->type->size);
    if (global->vertices || is_patch(global))
        LINK_FAIL(linker, "transform feedback cannot capture `%.200s' from a patch", leaf->name);
    if (c->used_buffers >> at->buffer & 1 && linker->feedback.buffer[at->buffer].stream != stream)
        LINK_FAIL(linker, "`%.200s' is of another stream than the rest of its buffer", leaf->name);
    linker->feedback.buffer[at->buffer].stream = stream;
    c->used_buffers |= 1U << at->buffer;
    global->is_captured = true;
    if (global->location < 0)
        global->location = add_varying(linker, &last_vertex_stage(linker)->output_slots, global, scalars_in(global));

    uint8_t *words = &linker->feedback.buffer[at->buffer].word[first];
    for (int i = 0; i < leaf->type->size; i++) {
        int output = global->location + leaf->scalar + i;
        if (c->is_captured[output])
            LINK_FAIL(linker, "transform feedback asks for `%.200s' more than once", leaf->name);
        if (words[i] != FEEDBACK_GAP)
            LINK_FAIL(linker, "`%.200s' overlaps another output in its feedback buffer", leaf->name);
        c->is_captured[output] = true;
        words[i] = (uint8_t)output;
        linker->captured_slots |= slot_bit(output / 4);
    }
    GlslResource *varying = add_variable(linker, GLSL_FEEDBACK_VARYINGS, leaf, 0);
    varying->is_array = false; /* its name stays as it was given */
    varying->offset = WORD_BYTES * first;
    varying->owner = at->buffer; /* until the buffers are listed */
}

/* ---- As the application asks ---- */

int glsl_feedback_skip(const char *name)
{
    static const char *const names[] = {"gl_NextBuffer", "gl_SkipComponents1", "gl_SkipComponents2",
                                        "gl_SkipComponents3", "gl_SkipComponents4"};
    int skip = COUNT_OF(names) - 1;
    while (skip >= 0 && strcmp(name, names[skip]) != 0)
        skip--;
    return skip;
}

static void capture_named(Capture *c)
{
    Linker *linker = c->linker;
    const GlslLinkOptions *options = linker->options;
    linker->separates_feedback = options->separates_feedback;
    Cursor at = {0};
    for (int i = 0; i < options->feedback_name_count; i++) {
        const char *name = keep_text(linker, options->feedback_names[i]);
        int skip = options->api == API_ES ? -1 : glsl_feedback_skip(name);
        if (skip >= 0) {
            add_resource(linker, GLSL_FEEDBACK_VARYINGS, name)->count = skip;
            advance(c, &at, name, skip);
        } else {
            Path path = find_output(linker, name);
            capture(c, &at, path.global, &(Leaf){.name = name, .type = path.type, .scalar = path.offset});
        }
        if (skip == 0 || options->separates_feedback)
            at = (Cursor){at.buffer + 1, 0};
    }
}

/* ---- As the shader says ---- */

/* Each element of an array of blocks goes to a buffer of its own. */
static void capture_element(Capture *c, Global *global, int element)
{
    Linker *linker = c->linker;
    const int *layout = global->qualifiers.layout.value;
    Cursor at = {layout[LAYOUT_XFB_BUFFER] + element, layout[LAYOUT_XFB_OFFSET] / WORD_BYTES};
    const char *name = global->block && global->block->length != NO_ARRAY
                           ? job_join(linker->job, &linker->job->kept,
                                      block_element_name(linker, global->block, element), ".", global->variable->name)
                           : listed_name(linker, global);
    Leaves leaves = take_apart(linker, name, global->type, COLUMN_MAJOR);
    for (Leaf *leaf = leaves.items; leaf < leaves.items + leaves.count; leaf++) {
        bool has_doubles = contains(leaf->type, GLSL_DOUBLE);
        at.word += has_doubles ? at.word % 2 : 0;
        leaf->scalar += element * global->type->size;
        capture(c, &at, global, leaf);
        c->double_buffers |= (unsigned)has_doubles << at.buffer;
    }
}

static void apply_stride(Capture *c, const LinkedStage *stage, int buffer)
{
    int bytes = -1;
    for (int i = 0; i < stage->units.count; i++) {
        const GlslUnit *unit = stage->units.items[i]->unit;
        if (!(unit->given_feedback_strides >> buffer & 1))
            continue;
        if (bytes >= 0 && bytes != unit->feedback_strides[buffer])
            LINK_FAIL(c->linker, "the shaders give feedback buffer %d different strides", buffer);
        bytes = unit->feedback_strides[buffer];
    }
    int multiple = c->double_buffers >> buffer & 1 ? 2 * WORD_BYTES : WORD_BYTES;
    int needed = (int)round_up((size_t)c->ends[buffer] * WORD_BYTES, (size_t)multiple);
    if (bytes >= 0 && (bytes < needed || bytes % multiple || bytes > WORD_BYTES * MAX_WORDS))
        LINK_FAIL(c->linker, "the stride of feedback buffer %d must be a multiple of %d, from %d to %d", buffer,
                  multiple, needed, WORD_BYTES * MAX_WORDS);
    c->ends[buffer] = max_int(bytes, needed) / WORD_BYTES;
}

static void capture_laid_out(Capture *c, const LinkedStage *stage)
{
    for (int i = 0; i < stage->globals.count; i++) {
        Global *global = stage->globals.items[i];
        if (global->variable->storage != STORAGE_OUTPUT || !has_layout(&global->qualifiers.layout, LAYOUT_XFB_OFFSET))
            continue;
        for (int element = 0; element < scalars_in(global) / global->type->size; element++)
            capture_element(c, global, element);
    }
    for (int buffer = 0; buffer < GLSL_MAX_FEEDBACK_BUFFERS; buffer++)
        apply_stride(c, stage, buffer);
}

static void list_buffers(const Capture *c)
{
    Linker *linker = c->linker;
    FOR_EACH_BIT (binding, c->used_buffers) {
        linker->feedback.buffer_count = (int)binding + 1;
        linker->feedback.buffer[binding].word_count = c->ends[binding];
        GlslResource *buffer = add_resource(linker, GLSL_FEEDBACK_BUFFERS, "");
        buffer->binding = (int)binding;
        buffer->bytes = WORD_BYTES * c->ends[binding];
        gather_members(linker, buffer, GLSL_FEEDBACK_VARYINGS, (int)binding);
        for (int i = 0; i < buffer->member_count; i++)
            linker->resources[GLSL_FEEDBACK_VARYINGS].items[buffer->members[i]].owner =
                linker->resources[GLSL_FEEDBACK_BUFFERS].count - 1;
    }
}

void assign_feedback(Linker *linker)
{
    const LinkedStage *stage = last_vertex_stage(linker);
    bool has_layouts = false;
    for (int i = 0; i < stage->units.count && stage->kind != GLSL_TESS_CONTROL; i++)
        has_layouts |= stage->units.items[i]->unit->has_feedback_layout;
    for (int i = 0; i < GLSL_MAX_FEEDBACK_BUFFERS; i++)
        memset(linker->feedback.buffer[i].word, FEEDBACK_GAP, sizeof linker->feedback.buffer[i].word);

    Capture c = {.linker = linker};
    if (has_layouts)
        capture_laid_out(&c, stage);
    else
        capture_named(&c);
    list_buffers(&c);
}
