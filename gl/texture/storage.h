/* The memory behind texture images, and keeping clear of recorded drawing that uses it. Private to this folder.
 * A function that returns false has raised GL_OUT_OF_MEMORY, and changed nothing. */
#pragma once

#include "gl/texture/object.h"

static inline bool layouts_are_equal(const ImageLayout *a, const ImageLayout *b)
{
    return a->format == b->format && a->border == b->border && a->size[0] == b->size[0] && a->size[1] == b->size[1] &&
           a->size[2] == b->size[2];
}

static inline int border_along(const ImageLayout *layout, TextureShape shape, int axis)
{
    return axis < shape_axes(shape) ? layout->border : 0;
}

static inline int inner_size(const ImageLayout *layout, TextureShape shape, int axis)
{
    return layout->size[axis] - 2 * border_along(layout, shape, axis);
}

/* No size is much above the largest that a texture may have. */
static inline int64_t layout_texels(const ImageLayout *layout)
{
    return (int64_t)layout->size[0] * layout->size[1] * layout->size[2];
}

/* Makes what is to replace `old`. Its texels are black, unless the caller promises to write them all: then they may be
 * old's own. Hand it on to storage_install() or storage_discard(). */
bool storage_create(GlContext *gl, const TextureImage *old, const ImageLayout *layout, bool will_be_filled,
                    TextureImage *created);
void storage_install(GlContext *gl, const ImageSlot *slot, const TextureImage *created);
void storage_discard(TextureImage *stored);

/* Lets the caller write the `texels` texels that it is about to change; it must write every one if those are all. */
bool storage_open_for_writing(GlContext *gl, const ImageSlot *slot, int64_t texels);
void storage_open_for_reading(GlContext *gl, const TextureImage *stored);
