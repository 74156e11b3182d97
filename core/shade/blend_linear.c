/* Blending as floats where a fragment only scales the destination and adds to it, as nearly all blending does. With
 * those two terms from shares.c, a loop for each word of a pixel decodes, scales, adds and encodes. So the tile always
 * holds what the image would. */
#include "core/shade/blend.h"

/* The channels of one word. A copy, so that the compiler knows that the stores leave it alone. */
typedef struct {
    ChannelCodec channel[4];
    const float *added[4], *kept[4];
    size_t step;
    Placement placement; /* of one sample */
    Plane *plane;
    uint32_t constant, mask;
    bool is_plain; /* it has no constant bits, and writes all */
    bool clamps;
} WordBlend;

SIMD_INLINE void decode_word(BlendKind kind, int fields, const ChannelCodec *channel, f32x8 color[4], u32x8 word)
{
    if (kind == KIND_HALF && fields == 2) {
        f32x8_from_half_pairs(color, word);
    } else {
        SIMD_UNROLL
        for (int i = 0; i < fields; i++)
            color[i] = decode_channel_as(channel[i].coding, &channel[i], word);
    }
}

SIMD_INLINE u32x8 encode_word(BlendKind kind, int fields, const ChannelCodec *channel, f32x8 color[4])
{
    if (kind == KIND_HALF && fields == 2)
        return f32x8_to_half_pairs(color);
    u32x8 word = u32x8_splat(0);
    SIMD_UNROLL
    for (int i = 0; i < fields; i++)
        word |= encode_channel_as(channel[i].coding, &channel[i], color[i]);
    return word;
}

/* A vector of words, blended but not yet encoded. */
typedef struct {
    VectorPixels at;
    u32x8 old;
    f32x8 color[4];
} Blended;

SIMD_INLINE Blended blend_vector(Layout layout, BlendKind kind, int fields, const WordBlend *blend, size_t v)
{
    const size_t lane = v * blend->step;
    Blended result;
    result.at = vector_pixels(&blend->placement, layout, v);
    result.old = load_vector(blend->plane, layout, result.at);
    decode_word(kind, fields, blend->channel, result.color, result.old);
    SIMD_UNROLL
    for (int i = 0; i < fields; i++)
        result.color[i] = f32x8_load(&blend->added[i][lane]) + result.color[i] * f32x8_load(&blend->kept[i][lane]);
    if (kind == KIND_FLOAT && __builtin_expect(blend->clamps, false))
        result.color[0] = f32x8_saturate(result.color[0]);
    return result;
}

SIMD_INLINE void write_vector(Layout layout, BlendKind kind, int fields, const WordBlend *blend, size_t v, Blended from)
{
    u32x8 word = encode_word(kind, fields, blend->channel, from.color);
    if (__builtin_expect(!blend->is_plain, false))
        word = from.old ^ ((from.old ^ (word | blend->constant)) & blend->mask);
    i32x8 covered = i32x8_load_signs(vector_mask(&blend->placement, layout, v, 0));
    store_vector(blend->plane, layout, from.at, u32x8_select(covered, word, from.old));
}

/* One sample of one buffer. */
typedef struct {
    const Codec *codec;
    const Writer *writer;
    const Shares *shares;
    const Placement *placement;
    Plane *planes;
    int sample;
    bool clamps;
} Destination;

/* The word has that many fields, of the channels from `first` on. One that is not written comes out as zero. */
SIMD_INLINE void blend_plane_in(Layout layout, BlendKind kind, int fields, const Destination *to, int word, int first)
{
    const Placement *whole = to->placement;
    WordBlend blend = {.step = to->shares->step,
                       .placement = {.quad = whole->quad, .span = whole->span, .mask = {whole->mask[to->sample]}},
                       .plane = &to->planes[word],
                       .constant = to->codec->constant_bits[word],
                       .mask = to->writer->mask[word],
                       .clamps = to->clamps};
    blend.is_plain = !blend.constant && blend.mask == UINT32_MAX;
    SIMD_UNROLL
    for (int i = 0; i < fields; i++) {
        blend.channel[i] = known_channel(kind, to->codec, kind == KIND_HALF || kind == KIND_FLOAT ? i : first + i);
        if (kind == KIND_SHORTS)
            blend.channel[i].shift = (uint8_t)(16 * i);
        blend.added[i] = to->shares->added[first + i];
        blend.kept[i] = to->shares->kept[first + i];
    }
    const size_t count = whole->count;
    if (layout == LAYOUT_QUADS || kind == KIND_FLOAT) {
        for (size_t v = 0; v < count; v++)
            write_vector(layout, kind, fields, &blend, v, blend_vector(layout, kind, fields, &blend, v));
        return;
    }
    /* The codec's latency is more than a CPU can hide. Spans never overlap, so each is begun before the last ends. */
    Blended next = blend_vector(layout, kind, fields, &blend, 0);
    for (size_t v = 0; v < count; v++) {
        Blended current = next;
        next = blend_vector(layout, kind, fields, &blend, v + 1 < count ? v + 1 : v);
        write_vector(layout, kind, fields, &blend, v, current);
    }
}

SIMD_INLINE void blend_plane(BlendKind kind, int fields, const Destination *to, int word, int first)
{
    if (to->placement->layout == LAYOUT_SPANS)
        blend_plane_in(LAYOUT_SPANS, kind, fields, to, word, first);
    else
        blend_plane_in(LAYOUT_QUADS, kind, fields, to, word, first);
}

static void blend_planes(BlendKind kind, const Destination *to)
{
    const unsigned written = to->codec->written;
    for (int w = 0; w < to->writer->planes; w++) {
        if (kind == KIND_HALF && written >> 2 * w & 2)
            blend_plane(KIND_HALF, 2, to, w, 2 * w);
        else if (kind == KIND_HALF)
            blend_plane(KIND_HALF, 1, to, w, 2 * w);
        else if (kind == KIND_SHORTS)
            blend_plane(KIND_SHORTS, 2, to, w, 2 * w);
        else if (kind == KIND_FLOAT)
            blend_plane(KIND_FLOAT, 1, to, w, w);
        else if (kind == KIND_SRGB)
            blend_plane(KIND_SRGB, 4, to, 0, 0);
        else if (kind == KIND_SMALL_FLOATS)
            blend_plane(KIND_SMALL_FLOATS, 3, to, 0, 0);
        else
            blend_plane(KIND_PACKED, 4, to, 0, 0);
    }
}

void blend_linear(Shading *shading, const Placement *placement, size_t buffer, const Row color[4], bool is_flat)
{
    if (placement->count == 0)
        return;
    const Pipeline *pipeline = shading->pipeline;
    const Writer *writer = &pipeline->writer[buffer];
    const Codec *codec = &shading->known[buffer].codec;
    Shares shares;
    find_shares(&shares, shading, buffer, color, is_flat);
    const BlendKind kind = (BlendKind)shading->known[buffer].blend_kind;
    const bool clamps = kind == KIND_FLOAT && pipeline->output.normalizes_floats;
    for (int s = 0; s < color_samples(shading->buffers, buffer); s++)
        blend_planes(kind,
                     &(Destination){codec, writer, &shares, placement, shading->buffers->color[buffer][s], s, clamps});
}
