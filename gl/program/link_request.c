/* What the application sets before a link: locations, and the varyings of transform feedback. */
#include "gl/objects/bindings.h"
#include "gl/program/objects.h"

#include <stdlib.h>
#include <string.h>

static void free_bindings(Bindings *bindings)
{
    for (int i = 0; i < bindings->count; i++)
        free((char *)bindings->items[i].name);
    free(bindings->items);
}

void link_request_free(LinkRequest *request)
{
    free_bindings(&request->attributes);
    free_bindings(&request->outputs);
    free(request->feedback_names);
}

void link_inputs_free(LinkInputs *inputs)
{
    for (int i = 0; i < inputs->shader_count; i++)
        object_release(inputs->shaders[i]);
    free(inputs->shaders);
    link_request_free(&inputs->request);
}

static bool bindings_match(const Bindings *a, const Bindings *b)
{
    bool match = a->count == b->count;
    for (int i = 0; match && i < a->count; i++)
        match = a->items[i].location == b->items[i].location && a->items[i].index == b->items[i].index &&
                strcmp(a->items[i].name, b->items[i].name) == 0;
    return match;
}

static bool requests_match(const LinkRequest *a, const LinkRequest *b)
{
    bool match = a->feedback_name_count == b->feedback_name_count && a->separates_feedback == b->separates_feedback &&
                 a->is_separable == b->is_separable;
    for (int i = 0; match && i < a->feedback_name_count; i++)
        match = strcmp(a->feedback_names[i], b->feedback_names[i]) == 0;
    return match && bindings_match(&a->attributes, &b->attributes) && bindings_match(&a->outputs, &b->outputs);
}

bool link_inputs_match(const LinkInputs *a, const LinkInputs *b)
{
    return a->api == b->api && a->shader_count == b->shader_count &&
           memcmp(a->shaders, b->shaders, a->shader_count * sizeof(GlslShader *)) == 0 &&
           requests_match(&a->request, &b->request);
}

GlslProgram *link_inputs(const LinkInputs *inputs, GlslVaryings next_inputs)
{
    const LinkRequest *request = &inputs->request;
    GlslLinkOptions options = {
        .api = inputs->api,
        .attributes = request->attributes.items,
        .attribute_count = request->attributes.count,
        .outputs = request->outputs.items,
        .output_count = request->outputs.count,
        .feedback_names = (const char *const *)request->feedback_names,
        .feedback_name_count = request->feedback_name_count,
        .separates_feedback = request->separates_feedback,
        .is_separable = request->is_separable,
        .next_inputs = next_inputs,
    };
    return glsl_link(inputs->shaders, inputs->shader_count, &options);
}

/* The list and its texts, in one allocation. */
static char **copy_names(const char *const *names, int count)
{
    size_t bytes = 1;
    for (int i = 0; i < count; i++)
        bytes += sizeof(char *) + strlen(names[i]) + 1;
    char **copy = malloc(bytes);
    char *text = copy ? (char *)(copy + count) : NULL;
    for (int i = 0; copy && i < count; i++) {
        copy[i] = text;
        text = stpcpy(text, names[i]) + 1;
    }
    return copy;
}

static bool copy_bindings(Bindings *copy, const Bindings *bindings)
{
    copy->items = calloc(bindings->count + 1, sizeof *copy->items);
    for (int i = 0; copy->items && i < bindings->count; i++) {
        copy->items[copy->count++] = bindings->items[i];
        copy->items[i].name = strdup(bindings->items[i].name);
        if (!copy->items[i].name)
            return false;
    }
    return copy->items;
}

bool link_request_copy(LinkRequest *copy, const LinkRequest *request)
{
    copy->feedback_names = copy_names((const char *const *)request->feedback_names, request->feedback_name_count);
    copy->feedback_name_count = request->feedback_name_count;
    copy->separates_feedback = request->separates_feedback;
    copy->is_separable = request->is_separable;
    return copy->feedback_names && copy_bindings(&copy->attributes, &request->attributes) &&
           copy_bindings(&copy->outputs, &request->outputs);
}

static void bind(GlContext *gl, Bindings *bindings, GlslBinding binding)
{
    REQUIRE(gl, strncmp(binding.name, "gl_", 3) != 0, GL_INVALID_OPERATION, "names that start with gl_ are reserved");

    for (int i = 0; i < bindings->count; i++) {
        if (strcmp(bindings->items[i].name, binding.name) == 0) {
            binding.name = bindings->items[i].name;
            bindings->items[i] = binding;
            return;
        }
    }
    GlslBinding *items = reallocarray(bindings->items, bindings->count + 1, sizeof *items);
    REQUIRE_MEMORY(gl, items);
    bindings->items = items;
    binding.name = strdup(binding.name);
    REQUIRE_MEMORY(gl, binding.name);
    items[bindings->count++] = binding;
}

void gl_bind_attrib_location(GlContext *gl, GLuint program, GLuint index, const GLchar *name)
{
    ProgramObject *object = find_program(gl, program);
    if (!object || !name)
        return;
    REQUIRE(gl, index < GLSL_MAX_VERTEX_ATTRIBS, GL_INVALID_VALUE, "index must be below GL_MAX_VERTEX_ATTRIBS");

    bind(gl, &object->request.attributes, (GlslBinding){name, (int)index, 0});
}

void gl_bind_frag_data_location_indexed(GlContext *gl, GLuint program, GLuint colorNumber, GLuint index,
                                        const GLchar *name)
{
    ProgramObject *object = find_program(gl, program);
    if (!object || !name)
        return;
    REQUIRE(gl, index <= 1, GL_INVALID_VALUE, "index must be 0 or 1");
    GLuint limit = index ? GLSL_MAX_DUAL_SOURCE_DRAW_BUFFERS : GLSL_MAX_DRAW_BUFFERS;
    REQUIRE(gl, colorNumber < limit, GL_INVALID_VALUE, "the colour number must be below %u", limit);

    bind(gl, &object->request.outputs, (GlslBinding){name, (int)colorNumber, (int)index});
}

void gl_bind_frag_data_location(GlContext *gl, GLuint program, GLuint color, const GLchar *name)
{
    gl_bind_frag_data_location_indexed(gl, program, color, 0, name);
}

void gl_transform_feedback_varyings(GlContext *gl, GLuint program, GLsizei count, const GLchar *const *varyings,
                                    GLenum bufferMode)
{
    REQUIRE(gl, gl->api == API_ES || !gl->buffers->bound_feedback->is_active, GL_INVALID_OPERATION,
            "transform feedback is active");
    REQUIRE(gl, bufferMode == GL_INTERLEAVED_ATTRIBS || bufferMode == GL_SEPARATE_ATTRIBS, GL_INVALID_ENUM,
            "the mode must be GL_INTERLEAVED_ATTRIBS or GL_SEPARATE_ATTRIBS");
    REQUIRE(gl, count >= 0, GL_INVALID_VALUE, "count is negative");
    REQUIRE(gl, bufferMode == GL_INTERLEAVED_ATTRIBS || count <= GLSL_MAX_FEEDBACK_BUFFERS, GL_INVALID_VALUE,
            "at most %d varyings can be separate", GLSL_MAX_FEEDBACK_BUFFERS);
    ProgramObject *object = find_program(gl, program);
    if (!object)
        return;
    int buffers = 1;
    for (int i = 0; i < count; i++) {
        REQUIRE(gl, varyings && varyings[i], GL_INVALID_VALUE, "name %d is NULL", i);
        int skip = gl->api == API_ES ? -1 : glsl_feedback_skip(varyings[i]);
        REQUIRE(gl, skip < 0 || bufferMode == GL_INTERLEAVED_ATTRIBS, GL_INVALID_OPERATION,
                "%s needs GL_INTERLEAVED_ATTRIBS", varyings[i]);
        buffers += skip == 0;
    }
    REQUIRE(gl, buffers <= GLSL_MAX_FEEDBACK_BUFFERS, GL_INVALID_OPERATION, "there are only %d buffers",
            GLSL_MAX_FEEDBACK_BUFFERS);
    char **names = copy_names(varyings, count);
    REQUIRE_MEMORY(gl, names);

    free(object->request.feedback_names);
    object->request.feedback_names = names;
    object->request.feedback_name_count = count;
    object->request.separates_feedback = bufferMode == GL_SEPARATE_ATTRIBS;
}

void gl_program_parameteri(GlContext *gl, GLuint program, GLenum pname, GLint value)
{
    ProgramObject *object = find_program(gl, program);
    if (!object)
        return;
    REQUIRE(gl, pname == GL_PROGRAM_BINARY_RETRIEVABLE_HINT || pname == GL_PROGRAM_SEPARABLE, GL_INVALID_ENUM,
            "a program has no parameter 0x%X", pname);
    REQUIRE(gl, value == GL_FALSE || value == GL_TRUE, GL_INVALID_VALUE, "the value must be GL_FALSE or GL_TRUE");

    *(pname == GL_PROGRAM_SEPARABLE ? &object->request.is_separable : &object->request.wants_binary) = value;
}
