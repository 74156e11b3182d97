/* Attaching renderbuffers and texture images to framebuffer objects. */
#include "gl/framebuffer/object.h"
#include "gl/framebuffer/target.h"

unsigned attachment_point_slots(GlContext *gl, GLenum point)
{
    if (point == GL_DEPTH_ATTACHMENT)
        return 1u << SLOT_DEPTH;
    if (point == GL_STENCIL_ATTACHMENT)
        return 1u << SLOT_STENCIL;
    if (point == GL_DEPTH_STENCIL_ATTACHMENT)
        return 1u << SLOT_DEPTH | 1u << SLOT_STENCIL;
    REQUIRE_OR(gl, point >= GL_COLOR_ATTACHMENT0 && point <= GL_COLOR_ATTACHMENT31, 0, GL_INVALID_ENUM,
               "0x%04X is not an attachment point", point);
    REQUIRE_OR(gl, object_buffer_slots(point), 0, GL_INVALID_OPERATION, "there are only %d colour attachments",
               TS_MAX_COLOR_BUFFERS);
    return object_buffer_slots(point);
}

void framebuffer_attach(Framebuffer *framebuffer, unsigned slots, Attachment attachment)
{
    FOR_EACH_BIT (slot, slots) {
        Attachment old = framebuffer->attachment[slot];
        object_retain(attachment.renderbuffer);
        if (attachment.texture)
            texture_retain(attachment.texture);
        framebuffer->attachment[slot] = attachment;
        object_release(old.renderbuffer);
        texture_release(old.texture);
    }
    if (attachment.renderbuffer || attachment.texture)
        framebuffer->attached_slots |= slots;
    else
        framebuffer->attached_slots &= ~slots;
    framebuffer->version++;
}

void framebuffer_detach(GlContext *gl, const void *object)
{
    for (FramebufferBinding binding = 0; binding < BINDING_COUNT; binding++) {
        Framebuffer *framebuffer = gl->framebuffer.object[binding];
        FOR_EACH_BIT (slot, framebuffer ? framebuffer->attached_slots : 0)
            if (framebuffer->attachment[slot].renderbuffer == object || framebuffer->attachment[slot].texture == object)
                framebuffer_attach(framebuffer, 1u << slot, (Attachment){0});
    }
}

void framebuffer_detach_texture(GlContext *gl, Texture *texture)
{
    framebuffer_detach(gl, texture);
}

/* The bound object and the slots that a command names, or NULL after raising the error. */
static Framebuffer *find_slots(GlContext *gl, GLenum target, GLenum point, unsigned *slots)
{
    FramebufferBinding binding;
    if (!framebuffer_binding_of(gl, target, &binding))
        return NULL;
    REQUIRE_OR(gl, gl->framebuffer.object[binding], NULL, GL_INVALID_OPERATION, "no framebuffer object is bound");
    *slots = attachment_point_slots(gl, point);
    return *slots ? gl->framebuffer.object[binding] : NULL;
}

void gl_framebuffer_renderbuffer(GlContext *gl, GLenum target, GLenum attachment, GLenum renderbuffertarget,
                                 GLuint renderbuffer)
{
    REQUIRE(gl, renderbuffertarget == GL_RENDERBUFFER, GL_INVALID_ENUM, "renderbuffertarget must be GL_RENDERBUFFER");
    unsigned slots;
    Framebuffer *framebuffer = find_slots(gl, target, attachment, &slots);
    if (!framebuffer)
        return;
    Renderbuffer *object = names_find(gl, NAMES_RENDERBUFFER, renderbuffer);
    REQUIRE(gl, object || !renderbuffer, GL_INVALID_OPERATION, "%u is not a renderbuffer", renderbuffer);
    framebuffer_attach(framebuffer, slots, (Attachment){.renderbuffer = object});
}

static bool is_cube_face(GLenum target)
{
    return target >= GL_TEXTURE_CUBE_MAP_POSITIVE_X && target <= GL_TEXTURE_CUBE_MAP_NEGATIVE_Z;
}

/* 0 if no image has that target. */
static int dimensions_of(GLenum image_target)
{
    if (image_target == GL_TEXTURE_2D || image_target == GL_TEXTURE_RECTANGLE || is_cube_face(image_target))
        return 2;
    return image_target == GL_TEXTURE_1D ? 1 : image_target == GL_TEXTURE_3D ? 3 : 0;
}

static bool check_texture(GlContext *gl, const Attachment *attachment, int dimensions, GLenum image_target)
{
    const Texture *texture = attachment->texture;
    REQUIRE_OR(gl, texture, false, GL_INVALID_OPERATION, "the name is not a texture's");
    REQUIRE_OR(gl, dimensions_of(image_target) || image_target == GL_TEXTURE_CUBE_MAP, false, GL_INVALID_ENUM,
               "0x%04X is not a texture target", image_target);
    REQUIRE_OR(gl, dimensions_of(image_target) == dimensions, false, GL_INVALID_OPERATION,
               "the texture target is not that of a %dD image", dimensions);
    REQUIRE_OR(gl, texture_target(texture) == (is_cube_face(image_target) ? GL_TEXTURE_CUBE_MAP : image_target), false,
               GL_INVALID_OPERATION, "the texture has another target");
    REQUIRE_OR(gl, attachment->level >= 0 && attachment->level < texture_level_limit(texture), false, GL_INVALID_VALUE,
               "the texture can have no level %d", attachment->level);
    REQUIRE_OR(gl, attachment->layer >= 0 && attachment->layer < 1 << (MAX_3D_TEXTURE_LEVELS - 1), false,
               GL_INVALID_VALUE, "the texture can have no layer %d", attachment->layer);
    return true;
}

static void attach_texture(GlContext *gl, GLenum target, GLenum point, int dimensions, GLenum image_target, GLuint name,
                           int level, int layer)
{
    unsigned slots;
    Framebuffer *framebuffer = find_slots(gl, target, point, &slots);
    if (!framebuffer)
        return;
    if (!name) {
        framebuffer_attach(framebuffer, slots, (Attachment){0});
        return;
    }
    int face = is_cube_face(image_target) ? (int)(image_target - GL_TEXTURE_CUBE_MAP_POSITIVE_X) : 0;
    Attachment attachment = {.texture = texture_find(gl, name), .face = face, .level = level, .layer = layer};
    if (check_texture(gl, &attachment, dimensions, image_target))
        framebuffer_attach(framebuffer, slots, attachment);
    texture_release(attachment.texture);
}

void gl_framebuffer_texture_1d(GlContext *gl, GLenum target, GLenum attachment, GLenum textarget, GLuint texture,
                               GLint level)
{
    attach_texture(gl, target, attachment, 1, textarget, texture, level, 0);
}

void gl_framebuffer_texture_2d(GlContext *gl, GLenum target, GLenum attachment, GLenum textarget, GLuint texture,
                               GLint level)
{
    attach_texture(gl, target, attachment, 2, textarget, texture, level, 0);
}

void gl_framebuffer_texture_3d(GlContext *gl, GLenum target, GLenum attachment, GLenum textarget, GLuint texture,
                               GLint level, GLint zoffset)
{
    attach_texture(gl, target, attachment, 3, textarget, texture, level, zoffset);
}

void gl_framebuffer_texture_layer(GlContext *gl, GLenum target, GLenum attachment, GLuint texture, GLint level,
                                  GLint layer)
{
    attach_texture(gl, target, attachment, 3, GL_TEXTURE_3D, texture, level, layer);
}
