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
TextureImage storage_retain(const TextureImage *stored);
void storage_discard(TextureImage *stored);
void storage_discard_all(Texture *texture);

/* Before `texels` of the slot's image are written: swaps it for a copy, if passes use it and that is cheaper than
 * waiting for them. The caller must write every texel, if those are all. */
bool storage_prepare_change(GlContext *gl, const ImageSlot *slot, int64_t texels);
/* Waits until the caller may touch the texels. It should hold references, and no lock. */
void storage_wait(GlContext *gl, const TextureImage *stored, Access access);

/* After the texels of a box of a compressed image have changed: encodes them, and decodes them again, so that what is
 * sampled is what is read back. The box is a stored one. */
void storage_compress(const TextureImage *stored, Box box);
void storage_decompress(const TextureImage *stored, Box box);
