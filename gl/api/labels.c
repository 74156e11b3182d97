/* KHR_debug's object labels. */
#include "gl/api/debug.h"
#include "gl/context.h"
#include "gl/list/list.h"
#include "gl/objects/sync.h"

#include <stdlib.h>
#include <string.h>

static int kind_of(GLenum identifier)
{
    static const GLenum identifiers[NAME_KINDS] = {
        [NAMES_BUFFER] = GL_BUFFER,
        [NAMES_LIST] = GL_DISPLAY_LIST,
        [NAMES_TEXTURE] = GL_TEXTURE,
        [NAMES_SAMPLER] = GL_SAMPLER,
        [NAMES_PROGRAM] = GL_PROGRAM,
        [NAMES_RENDERBUFFER] = GL_RENDERBUFFER,
        [NAMES_FRAMEBUFFER] = GL_FRAMEBUFFER,
        [NAMES_VERTEX_ARRAY] = GL_VERTEX_ARRAY,
        [NAMES_QUERY] = GL_QUERY,
        [NAMES_FEEDBACK] = GL_TRANSFORM_FEEDBACK,
        [NAMES_PIPELINE] = GL_PROGRAM_PIPELINE,
    };
    for (int kind = 0; kind < NAME_KINDS; kind++) {
        if (identifier && identifiers[kind] == (identifier == GL_SHADER ? GL_PROGRAM : identifier))
            return kind;
    }
    return -1;
}

/* NULL, with the error raised, if there is none. */
static GlObject *find_object(GlContext *gl, GLenum identifier, GLuint name)
{
    int kind = kind_of(identifier);
    REQUIRE_OR(gl, kind >= 0, NULL, GL_INVALID_ENUM, "0x%X is not a kind of object", identifier);

    GlObject *object = names_find(gl, (NameKind)kind, name);
    if (!object && kind == NAMES_LIST && names_is_used(gl, NAMES_LIST, name))
        return list_define_empty(gl, name);
    bool is_of_kind = kind != NAMES_PROGRAM || gl_is_shader(gl, name) == (identifier == GL_SHADER);
    REQUIRE_OR(gl, object && is_of_kind, NULL, GL_INVALID_VALUE, "%u is not an object of that kind", name);
    return object;
}

static void set_label(GlContext *gl, GlObject *object, GLsizei length, const GLchar *label)
{
    length = object && label ? debug_text_length(gl, label, length, MAX_LABEL_LENGTH) : 0;
    if (!object || length < 0)
        return;
    char *copy = label ? strndup(label, (size_t)length) : NULL;
    REQUIRE_MEMORY(gl, copy || !label);

    free(object->label);
    object->label = copy;
}

static void get_label(GlContext *gl, const GlObject *object, GLsizei bufSize, GLsizei *length, GLchar *label)
{
    REQUIRE(gl, bufSize >= 0, GL_INVALID_VALUE, "the buffer's size is negative");
    if (!object)
        return;

    const char *text = object->label ? object->label : "";
    int size = (int)strlen(text);
    if (label && bufSize > 0) {
        size = min_int(size, bufSize - 1);
        memcpy(label, text, (size_t)size);
        label[size] = '\0';
    }
    if (length)
        *length = size;
}

void gl_object_label(GlContext *gl, GLenum identifier, GLuint name, GLsizei length, const GLchar *label)
{
    set_label(gl, find_object(gl, identifier, name), length, label);
}

void gl_get_object_label(GlContext *gl, GLenum identifier, GLuint name, GLsizei bufSize, GLsizei *length, GLchar *label)
{
    get_label(gl, find_object(gl, identifier, name), bufSize, length, label);
}

void gl_object_ptr_label(GlContext *gl, const void *ptr, GLsizei length, const GLchar *label)
{
    set_label(gl, sync_find(gl, ptr), length, label);
}

void gl_get_object_ptr_label(GlContext *gl, const void *ptr, GLsizei bufSize, GLsizei *length, GLchar *label)
{
    get_label(gl, sync_find(gl, ptr), bufSize, length, label);
}
