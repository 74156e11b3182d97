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
        object_retain(attachment.texture);
        framebuffer->attachment[slot] = attachment;
        object_release(old.renderbuffer);
        object_release(old.texture);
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
    REQUIRE_OR(gl, gl->framebuffer.object[binding], NULL, GL_INVALID_OPERATION,
               "nothing can be attached to the default framebuffer");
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

/* The commands that attach a texture, by what they take beside its name and level. */
typedef enum { BY_TARGET_1D = 1, BY_TARGET_2D = 2, BY_TARGET_3D = 4, BY_LAYER = 8, BY_NAME = 16 } AttachCommand;

typedef struct {
    GLenum target;
    uint8_t commands;
    int layers; /* the most that it can have */
} TargetRules;

static const TargetRules *find_rules(GLenum target)
{
    static const TargetRules rules[] = {
        {GL_TEXTURE_2D, BY_TARGET_2D | BY_NAME, 1},
        {GL_TEXTURE_CUBE_MAP, BY_TARGET_2D | BY_LAYER | BY_NAME, 6},
        {GL_TEXTURE_RECTANGLE, BY_TARGET_2D | BY_NAME, 1},
        {GL_TEXTURE_2D_MULTISAMPLE, BY_TARGET_2D | BY_NAME, 1},
        {GL_TEXTURE_1D, BY_TARGET_1D | BY_NAME, 1},
        {GL_TEXTURE_3D, BY_TARGET_3D | BY_LAYER | BY_NAME, MAX_3D_TEXTURE_SIZE},
        {GL_TEXTURE_1D_ARRAY, BY_LAYER | BY_NAME, MAX_ARRAY_LAYERS},
        {GL_TEXTURE_2D_ARRAY, BY_LAYER | BY_NAME, MAX_ARRAY_LAYERS},
        {GL_TEXTURE_CUBE_MAP_ARRAY, BY_LAYER | BY_NAME, MAX_ARRAY_LAYERS},
        {GL_TEXTURE_2D_MULTISAMPLE_ARRAY, BY_LAYER | BY_NAME, MAX_ARRAY_LAYERS},
    };
    for (int i = 0; i < COUNT_OF(rules); i++) {
        if (rules[i].target == target)
            return &rules[i];
    }
    return NULL;
}

static bool check_image_target(GlContext *gl, const Texture *texture, AttachCommand command, GLenum image_target)
{
    GLenum target = is_cube_face(image_target) ? GL_TEXTURE_CUBE_MAP : image_target;
    const TargetRules *rules = api_has_enum(gl, target) ? find_rules(target) : NULL;
    bool suits = rules && rules->commands & command && image_target != GL_TEXTURE_CUBE_MAP;
    REQUIRE_OR(gl, suits, false, rules && gl->api & API_DESKTOP ? GL_INVALID_OPERATION : GL_INVALID_ENUM,
               "0x%04X is not a texture target of this command", image_target);
    REQUIRE_OR(gl, texture_target(texture) == target, false, GL_INVALID_OPERATION, "the texture has another target");
    return true;
}

static bool check_texture(GlContext *gl, const Attachment *attachment, AttachCommand command, GLenum image_target)
{
    const Texture *texture = attachment->texture;
    REQUIRE_OR(gl, texture, false, command == BY_NAME ? GL_INVALID_VALUE : GL_INVALID_OPERATION,
               "the name is not a texture's");
    if (command < BY_LAYER && !check_image_target(gl, texture, command, image_target))
        return false;
    const TargetRules *rules = find_rules(texture_target(texture));
    bool takes_face_as_layer = command == BY_LAYER && texture_target(texture) == GL_TEXTURE_CUBE_MAP;
    REQUIRE_OR(gl, rules && rules->commands & command && (!takes_face_as_layer || gl->api & API_DESKTOP), false,
               GL_INVALID_OPERATION, "this command cannot attach a texture of target 0x%04X", texture_target(texture));
    REQUIRE_OR(gl, attachment->level >= 0 && attachment->level < texture_level_limit(texture), false, GL_INVALID_VALUE,
               "the texture can have no level %d", attachment->level);
    REQUIRE_OR(gl, attachment->layer >= 0 && attachment->layer < rules->layers, false, GL_INVALID_VALUE,
               "the texture can have no layer %d", attachment->layer);
    return true;
}

static void attach_texture(GlContext *gl, GLenum target, GLenum point, AttachCommand command, GLenum image_target,
                           GLuint name, int level, int layer)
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
    if (check_texture(gl, &attachment, command, image_target)) {
        if (command == BY_NAME && texture_has_layers(attachment.texture))
            attachment.layer = ALL_LAYERS;
        if (command == BY_LAYER && texture_target(attachment.texture) == GL_TEXTURE_CUBE_MAP)
            attachment = (Attachment){.texture = attachment.texture, .face = layer, .level = level};
        framebuffer_attach(framebuffer, slots, attachment);
    }
    object_release(attachment.texture);
}

void gl_framebuffer_texture_1d(GlContext *gl, GLenum target, GLenum attachment, GLenum textarget, GLuint texture,
                               GLint level)
{
    attach_texture(gl, target, attachment, BY_TARGET_1D, textarget, texture, level, 0);
}

void gl_framebuffer_texture_2d(GlContext *gl, GLenum target, GLenum attachment, GLenum textarget, GLuint texture,
                               GLint level)
{
    attach_texture(gl, target, attachment, BY_TARGET_2D, textarget, texture, level, 0);
}

void gl_framebuffer_texture_3d(GlContext *gl, GLenum target, GLenum attachment, GLenum textarget, GLuint texture,
                               GLint level, GLint zoffset)
{
    attach_texture(gl, target, attachment, BY_TARGET_3D, textarget, texture, level, zoffset);
}

void gl_framebuffer_texture_layer(GlContext *gl, GLenum target, GLenum attachment, GLuint texture, GLint level,
                                  GLint layer)
{
    attach_texture(gl, target, attachment, BY_LAYER, GL_NONE, texture, level, layer);
}

void gl_framebuffer_texture(GlContext *gl, GLenum target, GLenum attachment, GLuint texture, GLint level)
{
    attach_texture(gl, target, attachment, BY_NAME, GL_NONE, texture, level, 0);
}
