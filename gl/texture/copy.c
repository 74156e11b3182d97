/* glCopyImageSubData. It copies bytes, and a block of a compressed image counts as one pixel. */
#include "gl/framebuffer/object.h"
#include "gl/texture/levels.h"
#include "gl/texture/storage.h"

/* The source or the destination. */
typedef struct {
    ImageSlot slot;      /* with no texture for a renderbuffer */
    TextureImage stored; /* it holds no references */
    Box inside;          /* the stored texels that are no border */
    BlockSize block;
} Side;

/* A name that was only generated counts as an incomplete object. */
static void *find_object(GlContext *gl, NameKind kind, GLuint name)
{
    void *object = names_find(gl, kind, name);
    REQUIRE_OR(gl, object, NULL, names_is_used(gl, kind, name) ? GL_INVALID_OPERATION : GL_INVALID_VALUE,
               "%u is not a %s", name, kind == NAMES_TEXTURE ? "texture" : "renderbuffer");
    return object;
}

static bool open_renderbuffer(GlContext *gl, GLuint name, int level, Side *side)
{
    const Renderbuffer *renderbuffer = find_object(gl, NAMES_RENDERBUFFER, name);
    if (!renderbuffer)
        return false;
    REQUIRE_OR(gl, level == 0, false, GL_INVALID_VALUE, "a renderbuffer has only level 0");
    const TextureAttachment *storage = &renderbuffer->storage;
    side->stored = (TextureImage){
        .layout = {.format = internal_format_find(storage->internal_format), .samples = storage->samples},
        .part = {storage->image ? storage->image : storage->stencil, storage->image ? storage->stencil : NULL}};
    side->inside = (Box){.size = {renderbuffer->width, renderbuffer->height, 1}};
    return true;
}

static bool open_texture(GlContext *gl, GLuint name, GLenum target, int level, Side *side)
{
    TextureShape shape = shape_of_target(gl, target);
    REQUIRE_OR(gl, shape < SHAPE_EXTERNAL && shape != SHAPE_BUFFER, false, GL_INVALID_ENUM,
               "0x%04X is not a target of this command", target);
    Texture *texture = find_object(gl, NAMES_TEXTURE, name);
    if (!texture)
        return false;
    REQUIRE_OR(gl, texture->shape == shape, false, GL_INVALID_ENUM, "texture %u has another target", name);
    REQUIRE_OR(gl, level >= 0 && level < texture_level_limit(texture), false, GL_INVALID_VALUE,
               "the texture can have no level %d", level);
    REQUIRE_OR(gl, levels_can_copy(texture, level), false, GL_INVALID_OPERATION, "texture %u is incomplete", name);
    side->slot = (ImageSlot){.texture = texture, .level = level, .is_whole_cube = shape == SHAPE_CUBE};
    side->stored = *image_in(&side->slot);
    REQUIRE_OR(gl, side->stored.layout.format, false, GL_INVALID_VALUE, "the texture has no level %d", level);
    side->inside = inner_box(&side->slot);
    side->inside.size[2] *= shape_faces(shape);
    return layout_check_faces(gl, &side->slot);
}

static bool open_side(GlContext *gl, GLuint name, GLenum target, int level, Side *side)
{
    *side = (Side){.block = {1, 1}};
    if (target == GL_RENDERBUFFER ? !open_renderbuffer(gl, name, level, side)
                                  : !open_texture(gl, name, target, level, side))
        return false;
    if (layout_is_compressed(&side->stored.layout))
        side->block = compression_block_size(side->stored.layout.format->compression);
    return true;
}

static bool formats_agree(const InternalFormat *a, const InternalFormat *b)
{
    a = internal_format_sized(a);
    b = internal_format_sized(b);
    if ((a->kind == INTERNAL_COMPRESSED) == (b->kind == INTERNAL_COMPRESSED))
        return internal_formats_share_views(a, b);
    const InternalFormat *plain = a->kind == INTERNAL_COMPRESSED ? b : a;
    return internal_format_view_class(plain) != GL_NONE && internal_format_bits(a) == internal_format_bits(b);
}

/* Checks a box whose offsets count texels and whose sizes count blocks, and makes it a stored box of blocks. */
static bool place_blocks(GlContext *gl, const Side *side, Box *box)
{
    const int steps[3] = {side->block.width, side->block.height, 1};
    for (int axis = 0; axis < 3; axis++) {
        int step = steps[axis], first = box->at[axis] / step, blocks = (side->inside.size[axis] + step - 1) / step;
        REQUIRE_OR(gl, box->at[axis] >= 0 && box->size[axis] <= blocks - first, false, GL_INVALID_VALUE,
                   "the region does not lie inside the image");
        REQUIRE_OR(gl, box->at[axis] % step == 0, false, GL_INVALID_VALUE, "the region must start at a block");
        box->at[axis] = side->inside.at[axis] + first;
    }
    return true;
}

/* Only the image's edge may cut a block short. */
static bool count_blocks(GlContext *gl, const Side *source, Box *box)
{
    REQUIRE_OR(gl, box->size[0] >= 0 && box->size[1] >= 0 && box->size[2] >= 0, false, GL_INVALID_VALUE,
               "a size is negative");
    for (int axis = 0; axis < 2; axis++) {
        int step = axis ? source->block.height : source->block.width, size = box->size[axis];
        REQUIRE_OR(gl, size % step == 0 || box->at[axis] == source->inside.size[axis] - size, false, GL_INVALID_VALUE,
                   "the region must be whole blocks");
        box->size[axis] = size / step + (size % step != 0);
    }
    return true;
}

static Image *bytes_of(const Side *side)
{
    return side->stored.part[side->stored.part[PART_BLOCKS] ? PART_BLOCKS : PART_TEXELS];
}

static void copy_blocks(GlContext *gl, const Side *to, Box to_box, const Side *from, Box from_box)
{
    copy_box(gl->renderer, bytes_of(to), to_box.at, bytes_of(from), from_box);
    if (to->stored.part[PART_STENCIL])
        copy_box(gl->renderer, to->stored.part[PART_STENCIL], to_box.at, from->stored.part[PART_STENCIL], from_box);
    if (!to->stored.part[PART_BLOCKS])
        return;
    for (int axis = 0; axis < 2; axis++) {
        int step = axis ? to->block.height : to->block.width;
        to_box.at[axis] *= step;
        to_box.size[axis] *= step;
    }
    storage_decompress(gl, &to->slot, &to->stored, to_box);
}

void gl_copy_image_sub_data(GlContext *gl, GLuint srcName, GLenum srcTarget, GLint srcLevel, GLint srcX, GLint srcY,
                            GLint srcZ, GLuint dstName, GLenum dstTarget, GLint dstLevel, GLint dstX, GLint dstY,
                            GLint dstZ, GLsizei srcWidth, GLsizei srcHeight, GLsizei srcDepth)
{
    Side from, to;
    Box from_box = {{srcX, srcY, srcZ}, {srcWidth, srcHeight, srcDepth}};
    if (!open_side(gl, srcName, srcTarget, srcLevel, &from) || !open_side(gl, dstName, dstTarget, dstLevel, &to) ||
        !count_blocks(gl, &from, &from_box))
        return;
    Box to_box = {{dstX, dstY, dstZ}, {from_box.size[0], from_box.size[1], from_box.size[2]}};
    if (!place_blocks(gl, &from, &from_box) || !place_blocks(gl, &to, &to_box))
        return;
    REQUIRE(gl, formats_agree(from.stored.layout.format, to.stored.layout.format), GL_INVALID_OPERATION,
            "the two formats are not compatible");
    REQUIRE(gl, from.stored.layout.samples == to.stored.layout.samples, GL_INVALID_OPERATION,
            "the images differ in their number of samples");
    if (box_texels(to_box) > 0)
        copy_blocks(gl, &to, to_box, &from, from_box);
}
