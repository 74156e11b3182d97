/* The sizes of texture images, and the rules that they must keep. Private to this folder. */
#pragma once

#include "core/convert/copy.h"
#include "gl/texture/object.h"

static inline bool layouts_are_equal(const ImageLayout *a, const ImageLayout *b)
{
    return a->format == b->format && a->border == b->border && a->samples == b->samples && a->size[0] == b->size[0] &&
           a->size[1] == b->size[1] && a->size[2] == b->size[2];
}

static inline int border_along(const ImageLayout *layout, TextureShape shape, int axis)
{
    return axis < shape_axes(shape) ? layout->border : 0;
}

static inline int inner_size(const ImageLayout *layout, TextureShape shape, int axis)
{
    return layout->size[axis] - 2 * border_along(layout, shape, axis);
}

static inline bool has_inner_texels(const ImageLayout *layout, TextureShape shape)
{
    return inner_size(layout, shape, 0) > 0 && inner_size(layout, shape, 1) > 0 && inner_size(layout, shape, 2) > 0;
}

static inline bool layout_is_compressed(const ImageLayout *layout)
{
    return layout->format && layout->format->kind == INTERNAL_COMPRESSED;
}

static inline Box whole_box(const ImageLayout *layout)
{
    return (Box){.size = {layout->size[0], layout->size[1], layout->size[2]}};
}

/* No size is much above the largest that a texture may have. */
static inline int64_t box_texels(Box box)
{
    return (int64_t)box.size[0] * box.size[1] * box.size[2];
}

/* From a box as commands count it, border included, to the same in the Image that holds it. */
Box stored_box(const ImageSlot *slot, Box box);
/* The stored box of the slot's image without its border. */
Box inner_box(const ImageSlot *slot);
/* How many bytes the blocks of a compressed box take. It saturates. */
int64_t compressed_bytes(const InternalFormat *format, Box box);

/* A buffer texture's size is that of its buffer today. */
ImageLayout layout_of_level(const Texture *texture, int face, int level);
/* The same, with a whole cube's faces as layers. */
ImageLayout layout_of_slot(const ImageSlot *slot);
bool layout_faces_agree(const Texture *texture, int level, const ImageLayout *layout);
/* Turns a level's layout into the next one's. Returns false if it is the last. */
bool layout_halve(ImageLayout *layout, TextureShape shape);

bool shape_holds_format(TextureShape shape, const InternalFormat *format);

/* Each returns false after raising the error. */

/* What is an error for proxies too. */
bool layout_check(GlContext *gl, TextureShape shape, const ImageLayout *layout);
/* Whether the image is not too large. For a proxy it sets the answer, and always returns false, but raises no error. */
bool layout_check_limits(GlContext *gl, const ImageSlot *slot, const ImageLayout *layout);
/* That a whole cube's faces are alike, and so have the same parts. */
bool layout_check_faces(GlContext *gl, const ImageSlot *slot);
/* That a part of a compressed image is whole blocks, but at its far edges. */
bool layout_check_blocks(GlContext *gl, const ImageLayout *layout, Box part, GLenum error);
/* Checks that a part, whose offsets count from inside the border, lies inside the image, and moves it by the border. */
bool layout_check_part(GlContext *gl, TextureShape shape, const ImageLayout *layout, Box *part, GLenum error);
