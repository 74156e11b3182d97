/* How a colour meets one buffer of a tile: its format, blending, logic operation and mask, reduced to data. */
#pragma once

#include "core/fragment_stage.h"
#include "core/image/format.h"
#include "core/output_state.h"

/* A tile holds each format of 8-bit channels in the order of RGBA8, and any other as the words of its pixels. */
static inline Format tile_format(Format format)
{
    return !format_is_unorm8(format_linear(format)) ? format : format_is_srgb(format) ? FORMAT_SRGBA8 : FORMAT_RGBA8;
}

/* What becomes of a word of the tile and a word of the encoded colour. */
typedef enum {
    COMBINE_WORDS_REPLACE,
    COMBINE_WORDS_BITS,  /* a logic operation or a mask */
    COMBINE_WORDS_SUM,   /* of RGBA8, with factors that do not read the destination */
    COMBINE_WORDS_MIX,   /* such a sum, in which one factor is one minus the other */
    COMBINE_WORDS_BLEND, /* of RGBA8, with any equation and factors */
} WordCombine;

/* What a colour is held to before it is blended as floats, or encoded. */
typedef enum { LIMIT_NONE, LIMIT_UNIT, LIMIT_SIGNED, LIMIT_PLUS_ZERO } ColorLimit;

/* A blend factor for RGBA8 is two shuffles and an XOR: each byte picks a byte of the source, or of the destination, or
 * neither, and XOR with 255 is one minus it. */
typedef struct {
    uint32_t from_source, from_dest, flips;
} ByteFactor;

enum { PICKS_NOTHING = 0x80 };

/* The last four have 255 in the bytes of the channels that they apply to. */
typedef struct {
    ByteFactor source, dest;
    uint32_t subtracts_source, subtracts_dest, takes_min, takes_max;
} ByteBlend;

typedef struct {
    Format format;  /* as the tile holds it; RGBA8 if an sRGB buffer is taken as linear */
    uint8_t planes; /* the words of a pixel */
    uint8_t combine, limit;
    uint8_t logic_table;
    bool is_linear; /* a given colour scales the destination and adds to it, or keeps and flips its bits */
    uint32_t mask[MAX_PIXEL_WORDS]; /* the bits that are written */

    /* Blending that integers cannot do: the buffer is decoded, blended and encoded, and then combined. */
    bool blends_floats;
    union {
        BlendFunction function[2]; /* under `blends_floats`: for colour, and for alpha */
        ByteBlend bytes;
    };
} Writer;

/* False if nothing is written. `alpha_is_one` is of every fragment. */
bool writer_init(Writer *writer, Format format, int buffer, const FragmentStage *stage, const OutputState *output,
                 bool alpha_is_one);

/* Whether it takes its colour as RGBA8. */
static inline bool writer_takes_bytes(const Writer *writer)
{
    return writer->format == FORMAT_RGBA8 && !writer->blends_floats;
}

static inline bool writer_replaces(const Writer *writer)
{
    return writer->combine == COMBINE_WORDS_REPLACE && !writer->blends_floats;
}
