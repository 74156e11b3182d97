/* The vector codec, for tests in plain C. */
#pragma once

#include "core/image/codec.h"
#include "simd/cpu.h"

enum { RUN = 512 };

typedef struct {
    uint32_t channel[4][RUN];
} Values;

typedef struct {
    void (*decode)(const Codec *codec, Values *values, const void *pixels, int count);
    void (*encode)(const Codec *codec, void *pixels, const Values *values, int count);
} CodecRoute;

/* By runs, and by the inline forms, which take whole vectors and read up to four bytes too far. */
extern const CodecRoute PORTABLE_KERNEL(codec_routes)[2], NATIVE_KERNEL(codec_routes)[2];
