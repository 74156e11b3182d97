/* How a colour meets one buffer of a tile: its format, blending, logic operation and mask, reduced to data. */
#pragma once

#include "core/fragment_stage.h"
#include "core/image/format.h"
#include "core/output_state.h"

/* From one plane of a tile to the next. It has two spare rows, and so is not a multiple of the page size: one pixel of
 * different planes falls in different sets of the cache. */
enum { PLANE_WORDS = (TS_TILE_SIZE + 2) * TS_TILE_SIZE };

/* How colours come to a writer: as four Rows, as a word of RGBA8 for each lane, or as four floats for all lanes. */
typedef enum { COLORS_IN_ROWS, COLORS_PACKED, COLORS_FLAT } ColorForm;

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
    COMBINE_WORDS_BLEND, /* of RGBA8, with any equation and factors */
} WordCombine;

/* What a colour is held to before it is blended as floats, or encoded. */
typedef enum { LIMIT_NONE, LIMIT_UNIT, LIMIT_SIGNED, LIMIT_PLUS_ZERO } ColorLimit;

/* Any function of two bits, under a mask, is constant ^ (s & by_source) ^ (d & by_dest) ^ (s & d & by_both). */
typedef struct {
    uint32_t constant, by_source, by_dest, by_both;
} BitFunction;

/* `table` is as in OutputState. Outside the mask the function is the destination. */
static inline BitFunction bit_function(unsigned table, uint32_t mask)
{
    uint32_t both = -(table & 1), source = -(table >> 1 & 1), dest = -(table >> 2 & 1), neither = -(table >> 3 & 1);
    return (BitFunction){neither & mask, (source ^ neither) & mask, (dest ^ neither) | ~mask,
                         (both ^ source ^ dest ^ neither) & mask};
}

/* A blend factor for RGBA8 is two shuffles and an XOR: each byte picks a byte of the source, or of the destination, or
 * neither, and XOR with 255 is one minus it. */
typedef struct {
    uint32_t from_source, from_dest, flips;
} ByteFactor;

enum { PICKS_NOTHING = 0x80 };

/* The even bytes, or the odd ones, each twice. */
static inline uint32_t doubled_pair(uint32_t bytes, int parity)
{
    return (bytes >> 8 * parity & 0x00FF00FF) * 0x0101;
}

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
    uint8_t result_limit;
    uint8_t second_color; /* if a factor reads it, how many colours of a batch it lies after the buffer's own */
    union {
        BlendFunction function[2]; /* under `blends_floats`: for colour, and for alpha */
        ByteBlend bytes;
    };

    /* The constant colour as floats; or for bytes, each factor's `flips` as weights, of the even and the odd bytes. */
    uint32_t constant[4];
    bool reads_constant;
    uint64_t key; /* in the low 60 bits, all that the rest follows from, but for the constant colour */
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
