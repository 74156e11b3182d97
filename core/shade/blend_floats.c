/* Blending for every format but RGBA8, and for the factors that bytes lack. The common cases go to blend_linear.c. For
 * the rest, each vector of the destination is decoded whole, so that any factor can read it. */
#include "core/shade/blend.h"

typedef struct {
    const float *row;
    FactorForm form;
} Factor;

typedef struct {
    const Row *source, *second;
    Factor of_source[4], of_dest[4];
    BlendEquation equation[4];
    unsigned new_factors;       /* a bit for each channel whose two are not those of the channel before */
    bool reads_dest, saturates; /* some factor does, so these rows are filled as each vector is reached */
    bool clamps_result;
    Row dest[4], saturation;
    Row constant[4];
} Blend;

static const Row *factor_row(Blend *blend, BlendFactor factor, int channel, const float constant[4], int count)
{
    static const Row zeros;
    int c = factor_channel(factor, channel);
    switch (factor & ~1u) {
    case FACTOR_SOURCE_COLOR:
    case FACTOR_SOURCE_ALPHA:
        return &blend->source[c];
    case FACTOR_SECOND_COLOR:
    case FACTOR_SECOND_ALPHA:
        return &blend->second[c];
    case FACTOR_DEST_COLOR:
    case FACTOR_DEST_ALPHA:
        blend->reads_dest = true;
        return &blend->dest[c];
    case FACTOR_CONSTANT_COLOR:
    case FACTOR_CONSTANT_ALPHA:
        fill_row(&blend->constant[c], count, constant[c]);
        return &blend->constant[c];
    case FACTOR_SOURCE_ALPHA_SATURATE:
        blend->reads_dest = blend->saturates = true;
        return &blend->saturation;
    default:
        return &zeros;
    }
}

static Factor factor_for(Blend *blend, BlendFactor factor, bool is_negated, int channel, const float constant[4],
                         int count)
{
    if (factor == FACTOR_SOURCE_ALPHA_SATURATE && channel == 3)
        factor = FACTOR_ONE;
    return (Factor){factor_row(blend, factor, channel, constant, count)->lane, factor_form(factor, is_negated)};
}

SIMD_INLINE f32x8 factor_at(const Factor *factor, size_t lane)
{
    return factor_of(factor->form, f32x8_load(&factor->row[lane]));
}

/* `factors` are left from the channel before. */
SIMD_INLINE f32x8 blend_channel(const Blend *blend, int c, size_t lane, f32x8 dest, f32x8 factors[2])
{
    f32x8 source = f32x8_load(&blend->source[c].lane[lane]);
    if (c == 0 || blend->new_factors >> c & 1) {
        if (__builtin_expect(blend->equation[c] >= BLEND_MIN, false))
            return blend->equation[c] == BLEND_MIN ? f32x8_min(source, dest) : f32x8_max(source, dest);
        factors[0] = factor_at(&blend->of_source[c], lane);
        factors[1] = factor_at(&blend->of_dest[c], lane);
    }
    return source * factors[0] + dest * factors[1];
}

static bool is_of_kind(const Codec *codec, BlendKind kind)
{
    for (int c = 0; c < 4; c++) {
        ChannelCodec known = known_channel(kind, codec, c), own = codec->channel[c];
        bool agrees =
            own.coding == known.coding && own.word == known.word && own.shift == known.shift && own.bits == known.bits;
        if (own.coding != CODING_CONSTANT && !(agrees && codec->written >> c & 1))
            return false;
    }
    return true;
}

static BlendKind kind_of(const Codec *codec)
{
    Coding coding = codec->channel[0].coding;
    BlendKind likely = coding == CODING_HALF                              ? KIND_HALF
                       : coding == CODING_FLOAT                           ? KIND_FLOAT
                       : coding == CODING_SRGB                            ? KIND_SRGB
                       : coding == CODING_SMALL_FLOAT                     ? KIND_SMALL_FLOATS
                       : codec->words > 1 || codec->channel[0].bits == 16 ? KIND_SHORTS
                                                                          : KIND_PACKED;
    return is_of_kind(codec, likely) ? likely : KIND_ANY;
}

static BlendKind buffer_kind(Shading *shading, size_t buffer, const Codec *codec)
{
    if (!shading->known[buffer].blend_kind)
        shading->known[buffer].blend_kind = kind_of(codec);
    return (BlendKind)shading->known[buffer].blend_kind;
}

SIMD_INLINE void blend_words(BlendKind kind, const Codec *codec, Blend *blend, size_t lane,
                             u32x8 words[MAX_PIXEL_WORDS])
{
    const unsigned written = codec->written;
    f32x8 color[4], factors[2] = {f32x8_splat(0), f32x8_splat(0)};
    if (kind == KIND_ANY)
        decode_pixels(codec, color, words);
    SIMD_UNROLL
    for (int c = 0; c < 4; c++) {
        ChannelCodec channel = known_channel(kind, codec, c);
        if (kind != KIND_ANY)
            color[c] =
                written >> c & 1 ? decode_channel_as(channel.coding, &channel, words[channel.word]) : f32x8_splat(1);
    }
    if (__builtin_expect(blend->reads_dest, false)) {
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            f32x8_store(&blend->dest[c].lane[lane], color[c]);
        if (blend->saturates)
            f32x8_store(&blend->saturation.lane[lane],
                        f32x8_min(f32x8_load(&blend->source[3].lane[lane]), 1.0f - color[3]));
    }
    SIMD_UNROLL
    for (int w = 0; w < MAX_PIXEL_WORDS; w++)
        words[w] = u32x8_splat(codec->constant_bits[w]);
    SIMD_UNROLL
    for (int c = 0; c < 4; c++) {
        if (!(written >> c & 1))
            continue;
        ChannelCodec channel = known_channel(kind, codec, c);
        color[c] = blend_channel(blend, c, lane, color[c], factors);
        if ((kind == KIND_FLOAT || kind == KIND_ANY) && __builtin_expect(blend->clamps_result, false))
            color[c] = f32x8_saturate(color[c]);
        if (kind != KIND_ANY)
            words[channel.word] |= encode_channel_as(channel.coding, &channel, color[c]);
    }
    if (kind == KIND_ANY)
        encode_pixels(codec, words, color);
}

SIMD_INLINE void blend_sample(BlendKind kind, const Codec *codec, Blend *blend, const Writer *writer, Plane *planes,
                              Placement placement, int sample)
{
    const int most_words = kind == KIND_ANY ? MAX_PIXEL_WORDS : known_channel(kind, codec, 3).word + 1;
    const int count = writer->planes;
    const bool is_masked = writer->combine != COMBINE_WORDS_REPLACE;
    const Layout layout = placement.layout;
    for (size_t v = 0; v < placement.count; v++) {
        VectorPixels at = vector_pixels(&placement, layout, v);
        u32x8 old[MAX_PIXEL_WORDS] = {0}, words[MAX_PIXEL_WORDS];
        SIMD_UNROLL
        for (int w = 0; w < most_words; w++) {
            if (w < count)
                old[w] = load_vector(&planes[w], layout, at);
            words[w] = old[w];
        }
        blend_words(kind, codec, blend, v * LANES, words);
        i32x8 covered = i32x8_load_signs(vector_mask(&placement, layout, v, sample));
        SIMD_UNROLL
        for (int w = 0; w < most_words; w++) {
            if (is_masked)
                words[w] = old[w] ^ ((old[w] ^ words[w]) & writer->mask[w]);
            if (w < count)
                store_vector(&planes[w], layout, at, u32x8_select(covered, words[w], old[w]));
        }
    }
}

SIMD_INLINE void blend_buffer(const Codec *codec, Blend *blend, Shading *shading, size_t buffer,
                              const Placement *placement)
{
    const Writer *writer = &shading->pipeline->writer[buffer];
    BlendKind kind = (BlendKind)shading->known[buffer].blend_kind;
    for (int s = 0; s < color_samples(shading->buffers, buffer); s++) {
        Plane *planes = shading->buffers->color[buffer][s];
        if (kind == KIND_HALF)
            blend_sample(KIND_HALF, codec, blend, writer, planes, *placement, s);
        else if (kind == KIND_FLOAT)
            blend_sample(KIND_FLOAT, codec, blend, writer, planes, *placement, s);
        else if (kind == KIND_SRGB)
            blend_sample(KIND_SRGB, codec, blend, writer, planes, *placement, s);
        else if (kind == KIND_SHORTS)
            blend_sample(KIND_SHORTS, codec, blend, writer, planes, *placement, s);
        else if (kind == KIND_PACKED)
            blend_sample(KIND_PACKED, codec, blend, writer, planes, *placement, s);
        else
            blend_sample(KIND_ANY, codec, blend, writer, planes, *placement, s);
    }
}

static bool same_factor(Factor a, Factor b)
{
    return a.row == b.row && a.form.sign == b.form.sign && a.form.bias == b.form.bias;
}

static void plan_factors(Blend *blend, const Pipeline *pipeline, const Writer *writer, unsigned channels, int count)
{
    float constant[LANES];
    const float *given = pipeline->output.blend_constant;
    blend->clamps_result = format_is_float(writer->format) && pipeline->output.normalizes_floats;
    f32x8_store(constant, limit_color(constant_limit(pipeline, writer), f32x8_load_halves(given, given)));
    blend->reads_dest = blend->saturates = false;
    blend->new_factors = 0;
    FOR_EACH_BIT (c, channels) {
        BlendFunction function = writer->function[c == 3];
        blend->equation[c] = function.equation;
        blend->of_source[c] =
            factor_for(blend, function.source, function.equation == BLEND_REVERSE_SUBTRACT, (int)c, constant, count);
        blend->of_dest[c] =
            factor_for(blend, function.dest, function.equation == BLEND_SUBTRACT, (int)c, constant, count);
        bool repeats = c > 0 && channels >> (c - 1) & 1 && function.equation < BLEND_MIN &&
                       blend->equation[c - 1] < BLEND_MIN &&
                       same_factor(blend->of_source[c], blend->of_source[c - 1]) &&
                       same_factor(blend->of_dest[c], blend->of_dest[c - 1]);
        blend->new_factors |= (unsigned)!repeats << c;
    }
}

static void blend_whole(Shading *shading, const Placement *placement, size_t buffer, const Row color[4], int count)
{
    const Pipeline *pipeline = shading->pipeline;
    const Writer *writer = &pipeline->writer[buffer];
    const Codec *codec = buffer_codec(shading, buffer, writer->format);
    Blend blend;
    Row source[4], second[4];
    blend.source = color;
    blend.second = shading->batch.color[SECOND_COLOR];
    if (writer->limit != LIMIT_NONE) {
        limit_rows(source, blend.source, writer->limit, count);
        limit_rows(second, blend.second, writer->limit, pipeline->stage->writes_second_color ? count : 0);
        blend.source = source;
        blend.second = second;
    }
    plan_factors(&blend, pipeline, writer, codec->written, count);

    blend_buffer(codec, &blend, shading, buffer, placement);
}

void blend_floats(Shading *shading, const Placement *placement, size_t buffer)
{
    const Writer *writer = &shading->pipeline->writer[buffer];
    BlendKind kind = buffer_kind(shading, buffer, buffer_codec(shading, buffer, writer->format));
    if (writer->is_linear && kind != KIND_ANY)
        blend_linear(shading, placement, buffer, color_rows(shading, buffer), false);
    else
        blend_whole(shading, placement, buffer, color_rows(shading, buffer), shading->batch.count);
}

void paint_floats(Shading *shading, Coverage *coverage, size_t buffer, const f32x8 color[4])
{
    const Codec *codec = buffer_codec(shading, buffer, shading->pipeline->writer[buffer].format);
    const bool is_known = buffer_kind(shading, buffer, codec) != KIND_ANY;
    Row rows[4];
    for (int c = 0; c < 4; c++)
        fill_row(&rows[c], is_known ? LANES : TS_BATCH, color[c][0]);
    SpanList spans;
    Placement placement = place_spans(coverage, &spans);
    if (is_known) {
        blend_linear(shading, &placement, buffer, rows, true);
        return;
    }
    for (size_t first = 0; first < spans.count; first += BATCH_VECTORS) {
        placement.span = &spans.number[first];
        placement.count = (size_t)min_int((int)(spans.count - first), BATCH_VECTORS);
        blend_whole(shading, &placement, buffer, rows, (int)placement.count * LANES);
    }
}
