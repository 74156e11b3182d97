/* Framebuffer objects and renderbuffers. Both belong to the share group, whose lock guards them. */
#pragma once

#include "gl/framebuffer/surfaces.h"
#include "gl/texture/texture.h"

enum { MAX_RENDERBUFFER_SIZE = TS_MAX_TARGET_SIZE };

struct Renderbuffer {
    GlObject object;
    uint64_t version;
    int width, height;
    TextureAttachment storage; /* a stencil image is never its `image` */
};

/* At most one of the two objects is set, and it is a reference. */
typedef struct {
    Renderbuffer *renderbuffer;
    Texture *texture;
    int face, level, layer; /* the layer may be ALL_LAYERS */
} Attachment;

/* What a framebuffer has while nothing is attached, in the order of GL_FRAMEBUFFER_DEFAULT_WIDTH and its kind. */
enum { DEFAULT_WIDTH, DEFAULT_HEIGHT, DEFAULT_LAYERS, DEFAULT_SAMPLES, DEFAULT_FIXED_LOCATIONS, DEFAULT_COUNT };

struct Framebuffer {
    GlObject object;
    uint64_t version;
    unsigned attached_slots;
    Attachment attachment[SLOT_COUNT];
    BufferChoice choice;
    int defaults[DEFAULT_COUNT];
};

/* GL_FRAMEBUFFER stands for the draw binding. Raises GL_INVALID_ENUM for any other target than the three. */
bool framebuffer_binding_of(GlContext *gl, GLenum target, FramebufferBinding *binding);
/* Binds a framebuffer, or NULL for the window, for the length of a command. The second takes what the first returns. */
Framebuffer *framebuffer_swap(GlContext *gl, FramebufferBinding binding, Framebuffer *framebuffer);
void framebuffer_swap_back(GlContext *gl, FramebufferBinding binding, Framebuffer *before);
/* A bit for each slot that an attachment point names. 0 after raising the error. */
unsigned attachment_point_slots(GlContext *gl, GLenum point);

/* Retains what `attachment` names, which may be nothing. */
void framebuffer_attach(Framebuffer *framebuffer, unsigned slots, Attachment attachment);
/* Detaches a renderbuffer or texture from the bound framebuffers. */
void framebuffer_detach(GlContext *gl, const void *object);
FramebufferVersion framebuffer_version(const Framebuffer *framebuffer);

/* Describes what is attached, with a reference to each image. False after raising GL_OUT_OF_MEMORY. */
bool attachment_storage(GlContext *gl, const Attachment *attachment, TextureAttachment *storage);
void storage_release(TextureAttachment *storage);
/* Answers a size in bits: red, green, blue, alpha, depth or stencil for `which` from 0 to 5. */
int storage_bits(const TextureAttachment *storage, int which);

void framebuffer_get_surfaces(GlContext *gl, const Framebuffer *framebuffer, Surfaces *surfaces);
