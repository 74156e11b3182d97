/* The codec for arrays: a tight loop for each coding and each size of pixel, compiled once. For kernel files.
 *
 *     pixels in memory  -- split_pixels -->  a plane for each word  -- decode_planes -->  a plane for each channel
 *                       <-- join_pixels --                          <-- encode_planes --
 */
#pragma once

#include "core/image/codec.h"
#include "simd/cpu.h"

/* Up to four arrays of 32-bit values. Each is used in whole vectors, so it needs room for `count` rounded up. */
typedef struct {
    void *first;
    size_t stride; /* in bytes, from one to the next */
} Planes;

/* Of an array of arrays, or a pointer to the first. */
#define PLANES(arrays) ((Planes){(void *)(arrays), sizeof((arrays)[0])})

static inline uint32_t *plane_at(Planes planes, size_t index)
{
    return (uint32_t *)((char *)planes.first + index * planes.stride);
}

#define split_pixels KERNEL(split_pixels)
#define join_pixels KERNEL(join_pixels)
#define decode_planes KERNEL(decode_planes)
#define encode_planes KERNEL(encode_planes)
#define decode_run KERNEL(decode_run)
#define encode_run KERNEL(encode_run)

/* These touch the memory of exactly `count` pixels, which needs no alignment. */
void split_pixels(Planes words, const void *pixels, size_t bytes, int count);
void join_pixels(void *pixels, Planes words, size_t bytes, int count);

/* `channels` has a bit for each plane of `color` that is wanted. The two sides are apart. */
void decode_planes(const Codec *codec, Planes color, unsigned channels, Planes words, int count);
void encode_planes(const Codec *codec, Planes words, Planes color, int count);

/* Both steps, for pixels in a row. */
void decode_run(const Codec *codec, Planes color, unsigned channels, const void *pixels, int count);
void encode_run(const Codec *codec, void *pixels, Planes color, int count);
