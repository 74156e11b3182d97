/* glGetFramebufferAttachmentParameteriv, for windows and objects. */
#include "gl/framebuffer/object.h"
#include "gl/framebuffer/window_private.h"

static void answer_storage(GlContext *gl, const TextureAttachment *storage, int slot, GLenum name, Answer answer)
{
    const Image *image = slot == SLOT_STENCIL ? storage->stencil : storage->image;
    bool is_index = slot == SLOT_STENCIL && gl->api == API_COMPAT;
    if (name >= GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE && name <= GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE)
        answer_value(answer, storage_bits(storage, (int)(name - GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE)));
    else if (name == GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING)
        answer_value(answer, image && format_is_srgb(image->format) ? GL_SRGB : GL_LINEAR);
    else if (name == GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE)
        answer_value(answer, !image ? GL_NONE : is_index ? GL_INDEX : component_type_of(image->format));
    else
        raise_error(gl, GL_INVALID_ENUM, "this kind of attachment has no parameter 0x%04X", name);
}

static void answer_nothing_attached(GlContext *gl, GLenum name, Answer answer)
{
    REQUIRE(gl, name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE || name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
            GL_INVALID_OPERATION, "nothing is attached there");
    answer_value(answer, 0);
}

/* A slot that no window has an image in, for the buffers that we lack; -1 for what is no buffer. */
static int window_slot(Api api, GLenum buffer)
{
    if (api == API_ES && buffer != GL_DEPTH && buffer != GL_STENCIL)
        return buffer == GL_BACK ? SLOT_FRONT : -1;
    switch (buffer) {
    case GL_FRONT_LEFT:
        return SLOT_FRONT;
    case GL_BACK_LEFT:
        return SLOT_BACK;
    case GL_DEPTH:
        return SLOT_DEPTH;
    case GL_STENCIL:
        return SLOT_STENCIL;
    default:
        return buffer == GL_FRONT_RIGHT || buffer == GL_BACK_RIGHT || (buffer >= GL_AUX0 && buffer <= GL_AUX3)
                   ? SLOT_BACK + 1
                   : -1;
    }
}

static void query_window(GlContext *gl, FramebufferBinding binding, GLenum buffer, GLenum name, Answer answer)
{
    int slot = window_slot(gl->api, buffer);
    REQUIRE(gl, slot >= 0, GL_INVALID_ENUM, "0x%04X is not a window's buffer", buffer);
    Surfaces surfaces = surfaces_get(gl, binding);
    if (slot == SLOT_BACK && surfaces.window && surfaces.window->config.double_buffered)
        slot = SLOT_FRONT; /* they are alike, or even one */
    TextureAttachment storage = {.image = surfaces.image[slot]};
    if (slot >= SLOT_DEPTH)
        storage = (TextureAttachment){.image = surfaces.image[SLOT_DEPTH], .stencil = surfaces.image[SLOT_STENCIL]};

    if (!surfaces.image[slot])
        answer_nothing_attached(gl, name, answer);
    else if (name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE)
        answer_value(answer, GL_FRAMEBUFFER_DEFAULT);
    else
        answer_storage(gl, &storage, slot, name, answer);
    surfaces_release(&surfaces);
}

static void query_attachment(GlContext *gl, const Attachment *attachment, int slot, GLenum name, Answer answer)
{
    const Texture *texture = attachment->texture;
    TextureAttachment storage;
    if (!texture && !attachment->renderbuffer) {
        answer_nothing_attached(gl, name, answer);
    } else if (name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) {
        answer_value(answer, texture ? GL_TEXTURE : GL_RENDERBUFFER);
    } else if (name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME) {
        answer_value(answer, texture ? object_name(texture) : object_name(attachment->renderbuffer));
    } else if (texture && name == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL) {
        answer_value(answer, attachment->level);
    } else if (texture && name == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER) {
        answer_value(answer, max_int(attachment->layer, 0));
    } else if (texture && name == GL_FRAMEBUFFER_ATTACHMENT_LAYERED && api_has_enum(gl, name)) {
        answer_value(answer, attachment->layer == ALL_LAYERS);
    } else if (texture && name == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE) {
        bool is_cube = texture_target(texture) == GL_TEXTURE_CUBE_MAP && attachment->layer != ALL_LAYERS;
        answer_value(answer, is_cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + attachment->face : 0);
    } else if (attachment_storage(gl, attachment, &storage)) {
        answer_storage(gl, &storage, slot, name, answer);
        storage_release(&storage);
    }
}

void gl_get_framebuffer_attachment_parameter(GlContext *gl, GLenum target, GLenum attachment, GLenum pname,
                                             Answer answer)
{
    FramebufferBinding binding;
    if (!framebuffer_binding_of(gl, target, &binding))
        return;
    const Framebuffer *framebuffer = gl->framebuffer.object[binding];
    if (!framebuffer) {
        query_window(gl, binding, attachment, pname, answer);
        return;
    }
    unsigned slots = attachment_point_slots(gl, attachment);
    if (!slots)
        return;
    if (attachment == GL_DEPTH_STENCIL_ATTACHMENT) {
        const Attachment *depth = &framebuffer->attachment[SLOT_DEPTH], *stencil = depth + 1;
        REQUIRE(gl, depth->texture == stencil->texture && depth->renderbuffer == stencil->renderbuffer,
                GL_INVALID_OPERATION, "different objects are attached for depth and stencil");
        REQUIRE(gl, pname != GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, GL_INVALID_OPERATION,
                "depth and stencil have no one type");
    }
    int slot = __builtin_ctz(slots);
    query_attachment(gl, &framebuffer->attachment[slot], slot, pname, answer);
}
