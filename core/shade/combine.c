/* Takes encoded colours into a plane of the tile: one loop, compiled for each layout and each WordCombine. */
#include "core/shade/combine.h"

#include "core/shade/steps.h"

SIMD_INLINE void combine_as(WordCombine kind, Layout layout, Plane *plane, int word, const uint32_t *sources,
                            const Placement *whole, int sample, const Writer *writer)
{
    /* Copies, so that the compiler knows that the stores leave them alone. Each loop keeps what it uses. */
    const Placement placement = {
        .count = whole->count, .quad = whole->quad, .span = whole->span, .mask = {whole->mask[sample]}};
    const BitFunction bits = bit_function(writer->logic_table, writer->mask[word]);
    const ByteBlend blend = writer->bytes;
    const SourceFactor of_source = source_factor(&blend.source), of_dest = source_factor(&blend.dest);
    for (size_t v = 0; v < placement.count; v++) {
        VectorPixels at = vector_pixels(&placement, layout, v);
        u32x8 source = u32x8_load(&sources[v * LANES]), dest = load_vector(plane, layout, at), result = source;
        Weights share = source_weights(&of_source, source);
        if (kind == COMBINE_WORDS_BITS)
            result = (dest & bits_kept(&bits, source)) ^ bits_flipped(&bits, source);
        else if (kind == COMBINE_WORDS_MIX)
            result = weighted_sum(source, share, dest, (Weights){share.low ^ INT16_MAX, share.high ^ INT16_MAX});
        else if (kind == COMBINE_WORDS_SUM)
            result = weighted_sum(source, share, dest, source_weights(&of_dest, source));
        else if (kind == COMBINE_WORDS_BLEND)
            result = blend_bytes(&blend, source, dest);
        store_vector(plane, layout, at,
                     u32x8_select(i32x8_load_signs(vector_mask(&placement, layout, v, 0)), result, dest));
    }
}

SIMD_INLINE void combine_in(Layout layout, Plane *plane, int word, const uint32_t *source, const Placement *placement,
                            int sample, const Writer *writer)
{
    if (writer->combine == COMBINE_WORDS_REPLACE)
        combine_as(COMBINE_WORDS_REPLACE, layout, plane, word, source, placement, sample, writer);
    else if (writer->combine == COMBINE_WORDS_MIX)
        combine_as(COMBINE_WORDS_MIX, layout, plane, word, source, placement, sample, writer);
    else if (writer->combine == COMBINE_WORDS_SUM)
        combine_as(COMBINE_WORDS_SUM, layout, plane, word, source, placement, sample, writer);
    else if (writer->combine == COMBINE_WORDS_BITS)
        combine_as(COMBINE_WORDS_BITS, layout, plane, word, source, placement, sample, writer);
    else
        combine_as(COMBINE_WORDS_BLEND, layout, plane, word, source, placement, sample, writer);
}

void combine_words(Plane *planes, int word, const uint32_t *source, const Placement *placement, int sample,
                   const Writer *writer)
{
    if (placement->layout == LAYOUT_SPANS)
        combine_in(LAYOUT_SPANS, &planes[word], word, source, placement, sample, writer);
    else
        combine_in(LAYOUT_QUADS, &planes[word], word, source, placement, sample, writer);
}

SIMD_INLINE void replace_in(Layout layout, const Replacements *list, const Placement *whole, int sample)
{
    const Placement placement = {
        .count = whole->count, .quad = whole->quad, .span = whole->span, .mask = {whole->mask[sample]}};
    const int count = list->count;
    for (size_t v = 0; v < placement.count; v++) {
        VectorPixels at = vector_pixels(&placement, layout, v);
        const uint8_t *mask = vector_mask(&placement, layout, v, 0);
        if (layout == LAYOUT_QUADS && (*mask == UINT8_MAX) & are_side_by_side(at)) {
            for (int i = 0; i < count; i++)
                store_side_by_side(list->plane[i], at, u32x8_load(&list->source[i][v * LANES]));
            continue;
        }
        i32x8 covered = i32x8_load_signs(mask);
        for (int i = 0; i < count; i++) {
            Plane *plane = list->plane[i];
            u32x8 source = u32x8_load(&list->source[i][v * LANES]);
            store_vector(plane, layout, at, u32x8_select(covered, source, load_vector(plane, layout, at)));
        }
    }
}

void replace_words(const Replacements *replacements, const Placement *placement, int sample)
{
    if (placement->layout == LAYOUT_SPANS)
        replace_in(LAYOUT_SPANS, replacements, placement, sample);
    else
        replace_in(LAYOUT_QUADS, replacements, placement, sample);
}
