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

static Framebuffer *create_framebuffer(GlContext *gl, GLuint name)
{
    Framebuffer *framebuffer = calloc(1, sizeof *framebuffer);
    REQUIRE_MEMORY_OR(gl, framebuffer, NULL);
    object_init(&framebuffer->object, name, destroy_framebuffer);
    framebuffer->choice = (BufferChoice){.draw = {GL_COLOR_ATTACHMENT0}, .read = GL_COLOR_ATTACHMENT0};
    return names_insert(gl, NAMES_FRAMEBUFFER, &framebuffer->object) ? framebuffer : NULL;
}

static void bind(GlContext *gl, FramebufferBinding binding, Framebuffer *framebuffer)
{
    if (binding == FOR_DRAWING && framebuffer != gl->framebuffer.object[binding])
        gl->framebuffer.target_is_current = false;
    OBJECT_BIND(gl->framebuffer.object[binding], framebuffer);
}

void gl_gen_framebuffers(GlContext *gl, GLsizei n, GLuint *framebuffers)
{
    names_generate(gl, NAMES_FRAMEBUFFER, n, framebuffers);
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
    Framebuffer *object = names_find(gl, NAMES_FRAMEBUFFER, framebuffer);
    if (framebuffer && !object && !(object = create_framebuffer(gl, framebuffer)))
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
