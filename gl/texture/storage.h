/* The memory behind texture images, and keeping clear of recorded drawing that uses it. Private to this folder.
 * A function that returns false has raised GL_OUT_OF_MEMORY, and changed nothing.
 *
 * Several give out a TextureImage with references of its own. That stays valid while the share group is unlocked, and
 * goes to storage_install() or storage_discard(). */
#pragma once

#include "gl/texture/layout.h"

/* Makes what is to replace the slot's image. Its texels are zeros, but for another face's parts, or the slot's own if
 * the caller promises to write them all. */
bool storage_create(GlContext *gl, const ImageSlot *slot, const ImageLayout *layout, bool will_be_filled,
                    TextureImage *created);
/* The same with parts of its own, for all the faces of a level. */
bool storage_create_fresh(GlContext *gl, const ImageSlot *slot, const ImageLayout *layout, TextureImage *created);
/* Gives zeros to a cube's face that is specified again, in parts that it still has in common with another. */
void storage_erase_face(GlContext *gl, const ImageSlot *slot, const TextureImage *created);
void storage_install(GlContext *gl, const ImageSlot *slot, const TextureImage *created);
/* From now on the slot's parts are changed in place. */
void storage_pin(const ImageSlot *slot);
TextureImage storage_retain(const TextureImage *stored);
void storage_discard(TextureImage *stored);
void storage_discard_all(Texture *texture);

/* Before `texels` of the slot's image are written: swaps it for a copy, if passes use it and that is cheaper than
 * waiting for them. The caller must write every texel, if those are all. */
bool storage_prepare_change(GlContext *gl, const ImageSlot *slot, int64_t texels);

/* blocks.c. Each is a pass, and takes a stored box of what the slot has, had, or is about to have. */

/* After the texels of a compressed image have changed: encodes them, and decodes them again, so that what is sampled is
 * what is read back. */
void storage_compress(GlContext *gl, const ImageSlot *slot, const TextureImage *stored, Box box);
/* After its blocks have changed. */
void storage_decompress(GlContext *gl, const ImageSlot *slot, const TextureImage *stored, Box box);
/* Gives a level of a texture that is no view its PART_TWIN, which has texels of `format`. */
bool storage_make_twin(GlContext *gl, TextureImage *stored, Format format);
