/* Making, binding and deleting framebuffer objects. */
#include "gl/framebuffer/object.h"

#include <stdlib.h>

bool framebuffer_binding_of(GlContext *gl, GLenum target, FramebufferBinding *binding)
{
    REQUIRE_OR(gl, target == GL_FRAMEBUFFER || target == GL_DRAW_FRAMEBUFFER || target == GL_READ_FRAMEBUFFER, false,
               GL_INVALID_ENUM, "target must be GL_FRAMEBUFFER, GL_DRAW_FRAMEBUFFER or GL_READ_FRAMEBUFFER");
    *binding = target == GL_READ_FRAMEBUFFER ? FOR_READING : FOR_DRAWING;
    return true;
}

static void destroy_framebuffer(void *object)
{
    Framebuffer *framebuffer = object;
    framebuffer_attach(framebuffer, framebuffer->attached_slots, (Attachment){0});
    free(framebuffer);
}

static void *make_framebuffer(GLuint name, GLenum target)
{
    (void)target;
    Framebuffer *framebuffer = calloc(1, sizeof *framebuffer);
    if (!framebuffer)
        return NULL;
    object_init(&framebuffer->object, name, destroy_framebuffer);
    framebuffer->choice = (BufferChoice){.draw = {GL_COLOR_ATTACHMENT0}, .read = GL_COLOR_ATTACHMENT0};
    return framebuffer;
}

static void bind(GlContext *gl, FramebufferBinding binding, Framebuffer *framebuffer)
{
    if (binding == FOR_DRAWING && framebuffer != gl->framebuffer.object[binding])
        gl->framebuffer.target_is_current = false;
    OBJECT_BIND(gl->framebuffer.object[binding], framebuffer);
}

Framebuffer *framebuffer_swap(GlContext *gl, FramebufferBinding binding, Framebuffer *framebuffer)
{
    Framebuffer *before = object_retain(gl->framebuffer.object[binding]);
    bind(gl, binding, framebuffer);
    return before;
}

void framebuffer_swap_back(GlContext *gl, FramebufferBinding binding, Framebuffer *before)
{
    bind(gl, binding, before);
    object_release(before);
}

void gl_gen_framebuffers(GlContext *gl, GLsizei n, GLuint *framebuffers)
{
    names_generate(gl, NAMES_FRAMEBUFFER, n, framebuffers);
}

void gl_create_framebuffers(GlContext *gl, GLsizei n, GLuint *framebuffers)
{
    names_create(gl, NAMES_FRAMEBUFFER, n, framebuffers, make_framebuffer, GL_NONE);
}

GLboolean gl_is_framebuffer(GlContext *gl, GLuint framebuffer)
{
    return names_find(gl, NAMES_FRAMEBUFFER, framebuffer) != NULL;
}

void gl_bind_framebuffer_ext(GlContext *gl, GLenum target, GLuint framebuffer)
{
    FramebufferBinding binding;
    if (!framebuffer_binding_of(gl, target, &binding))
        return;
    Framebuffer *object = NULL;
    if (framebuffer && !(object = names_find_or_make(gl, NAMES_FRAMEBUFFER, framebuffer, make_framebuffer, GL_NONE)))
        return;
    bind(gl, binding, object);
    if (target == GL_FRAMEBUFFER)
        bind(gl, FOR_READING, object);
}

/* The compatibility profile wants a generated name too, but programs rely on drivers that take any. */
void gl_bind_framebuffer(GlContext *gl, GLenum target, GLuint framebuffer)
{
    REQUIRE(gl, gl->api != API_CORE || !framebuffer || names_is_used(gl, NAMES_FRAMEBUFFER, framebuffer),
            GL_INVALID_OPERATION, "%u did not come from glGenFramebuffers", framebuffer);
    gl_bind_framebuffer_ext(gl, target, framebuffer);
}

void gl_delete_framebuffers(GlContext *gl, GLsizei n, const GLuint *framebuffers)
{
    REQUIRE(gl, n >= 0, GL_INVALID_VALUE, "the count is negative");
    for (int i = 0; i < n; i++) {
        const Framebuffer *object = names_find(gl, NAMES_FRAMEBUFFER, framebuffers[i]);
        for (FramebufferBinding binding = 0; binding < BINDING_COUNT && object; binding++)
            if (gl->framebuffer.object[binding] == object)
                bind(gl, binding, NULL);
        names_remove(gl, NAMES_FRAMEBUFFER, framebuffers[i]);
    }
}

GLenum gl_check_framebuffer_status(GlContext *gl, GLenum target)
{
    FramebufferBinding binding;
    if (!framebuffer_binding_of(gl, target, &binding))
        return 0;
    Surfaces surfaces = surfaces_get(gl, binding);
    surfaces_release(&surfaces);
    return surfaces.status;
}

/* -1 for any other name. */
static int default_of(const GlContext *gl, GLenum pname)
{
    GLenum index = pname - GL_FRAMEBUFFER_DEFAULT_WIDTH;
    return index < DEFAULT_COUNT && api_has_enum(gl, pname) ? (int)index : -1;
}

void gl_framebuffer_parameteri(GlContext *gl, GLenum target, GLenum pname, GLint param)
{
    static const int limits[DEFAULT_COUNT] = {TS_MAX_TARGET_SIZE, TS_MAX_TARGET_SIZE, MAX_ARRAY_LAYERS, TS_MAX_SAMPLES,
                                              1};
    FramebufferBinding binding;
    if (!framebuffer_binding_of(gl, target, &binding))
        return;
    Framebuffer *framebuffer = gl->framebuffer.object[binding];
    int which = default_of(gl, pname), value = which == DEFAULT_FIXED_LOCATIONS ? param != 0 : param;
    REQUIRE(gl, framebuffer, GL_INVALID_OPERATION, "the default framebuffer has no parameters to set");
    REQUIRE(gl, which >= 0, GL_INVALID_ENUM, "0x%04X is not a parameter of a framebuffer", pname);
    REQUIRE(gl, value >= 0 && value <= limits[which], GL_INVALID_VALUE, "the value must be from 0 to %d",
            limits[which]);

    framebuffer->defaults[which] = value;
    framebuffer->version++;
}

static bool depends_on_framebuffer(GLenum pname)
{
    return pname == GL_DOUBLEBUFFER || pname == GL_STEREO || pname == GL_SAMPLES || pname == GL_SAMPLE_BUFFERS ||
           pname == GL_IMPLEMENTATION_COLOR_READ_FORMAT || pname == GL_IMPLEMENTATION_COLOR_READ_TYPE;
}

/* What glGet would answer if the framebuffer were bound both ways. */
static void get_as_bound(GlContext *gl, Framebuffer *framebuffer, GLenum pname, Answer answer)
{
    Framebuffer *before[BINDING_COUNT];
    for (FramebufferBinding binding = 0; binding < BINDING_COUNT; binding++)
        before[binding] = framebuffer_swap(gl, binding, framebuffer);
    gl_get(gl, pname, answer);
    for (FramebufferBinding binding = 0; binding < BINDING_COUNT; binding++)
        framebuffer_swap_back(gl, binding, before[binding]);
}

void gl_get_framebuffer_parameter(GlContext *gl, GLenum target, GLenum pname, Answer answer)
{
    FramebufferBinding binding;
    if (!framebuffer_binding_of(gl, target, &binding))
        return;
    Framebuffer *framebuffer = gl->framebuffer.object[binding];
    if (gl->api & API_DESKTOP && depends_on_framebuffer(pname)) {
        get_as_bound(gl, framebuffer, pname, answer);
        return;
    }
    int which = default_of(gl, pname);
    REQUIRE(gl, which >= 0, GL_INVALID_ENUM, "0x%04X is not a parameter of a framebuffer", pname);
    REQUIRE(gl, framebuffer, GL_INVALID_OPERATION, "the default framebuffer has no such parameter");

    answer_value(answer, framebuffer->defaults[which]);
}
