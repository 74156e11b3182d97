/* Blending as floats where a fragment only scales the destination and adds to it, as nearly all blending does. Its two
 * terms are worked out first, whatever the format. A loop for each word of a pixel then decodes, scales, adds and
 * encodes, so the tile always holds what the image would. */
#include "core/shade/blend.h"

/* Each channel becomes added + dest * kept. */
typedef struct {
    const float *added[4], *kept[4];
    size_t step; /* in lanes from one vector to the next: 0 for a flat colour */
    Row rows[4][2];
} Shares;

typedef struct {
    const Pipeline *pipeline;
    const Writer *writer;
    const Row *color, *second; /* not limited yet */
    int count;
} Sources;

#define TIMES_4(x) x, x, x, x
#define TIMES_32(x) TIMES_4(TIMES_4(x)), TIMES_4(TIMES_4(x))
_Static_assert(TS_BATCH == 4 * 32, "every lane of `ones` is given");
static const Row zeros, ones = {{TIMES_4(TIMES_32(1))}};

SIMD_INLINE void find_factor_as(ColorLimit limit, Row *to, const Row *from, FactorForm form, int count)
{
    FOR_EACH_VECTOR (lane, count)
        f32x8_store(&to->lane[lane], factor_of(form, limit_color(limit, f32x8_load(&from->lane[lane]))));
}

/* Returns `room` only if no other row holds the factor already. */
SIMD_INLINE const Row *find_factor(const Sources *sources, BlendFactor factor, bool is_negated, int channel, Row *room)
{
    if (factor <= FACTOR_ONE && !is_negated)
        return factor == FACTOR_ONE ? &ones : &zeros;
    const int c = factor_channel(factor, channel), count = sources->count;
    const Row *from = factor >= FACTOR_SECOND_COLOR ? &sources->second[c] : &sources->color[c];
    ColorLimit limit = sources->writer->limit;
    if (factor <= FACTOR_ONE) {
        from = &zeros;
    } else if (factor >= FACTOR_CONSTANT_COLOR && factor < FACTOR_SECOND_COLOR) {
        fill_row(room, count, sources->pipeline->output.blend_constant[c]);
        from = room;
        limit = constant_limit(sources->pipeline, sources->writer);
    }
    FactorForm form = factor_form(factor, is_negated);
    if (limit == LIMIT_UNIT)
        find_factor_as(LIMIT_UNIT, room, from, form, count);
    else if (limit != LIMIT_NONE)
        find_factor_as(limit, room, from, form, count);
    else if (factor & 1 || is_negated)
        find_factor_as(LIMIT_NONE, room, from, form, count);
    else
        return from;
    return room;
}

SIMD_INLINE void scale_row_as(ColorLimit limit, Row *to, const Row *from, const Row *factor, int count)
{
    FOR_EACH_VECTOR (lane, count)
        f32x8_store(&to->lane[lane],
                    limit_color(limit, f32x8_load(&from->lane[lane])) * f32x8_load(&factor->lane[lane]));
}

SIMD_INLINE const Row *scale_source(const Sources *sources, int c, const Row *factor, Row *room)
{
    ColorLimit limit = sources->writer->limit;
    if (limit == LIMIT_UNIT)
        scale_row_as(LIMIT_UNIT, room, &sources->color[c], factor, sources->count);
    else if (limit != LIMIT_NONE)
        scale_row_as(limit, room, &sources->color[c], factor, sources->count);
    else if (factor != &ones)
        scale_row_as(LIMIT_NONE, room, &sources->color[c], factor, sources->count);
    else
        return &sources->color[c];
    return room;
}

static void find_shares(Shares *shares, const Sources *sources, unsigned channels)
{
    const BlendFunction *functions = sources->writer->function;
    const bool alpha_differs = functions[0].equation != functions[1].equation ||
                               functions[0].source != functions[1].source || functions[0].dest != functions[1].dest;
    const Row *of_source = NULL, *of_dest = NULL;
    Row room;
    for (int c = 0; c < 4; c++) {
        shares->added[c] = shares->kept[c] = zeros.lane;
        if (!(channels >> c & 1))
            continue;
        const BlendFunction *function = &functions[c == 3];
        bool is_new = !of_source || (c == 3 && alpha_differs);
        if (is_new || factor_is_per_channel(function->source))
            of_source = find_factor(sources, function->source, function->equation == BLEND_REVERSE_SUBTRACT, c, &room);
        if (is_new || factor_is_per_channel(function->dest))
            of_dest =
                find_factor(sources, function->dest, function->equation == BLEND_SUBTRACT, c, &shares->rows[c][0]);
        shares->added[c] = scale_source(sources, c, of_source, &shares->rows[c][1])->lane;
        shares->kept[c] = of_dest->lane;
    }
}

/* The channels of one word. A copy, so that the compiler knows that the stores leave it alone. */
typedef struct {
    ChannelCodec channel[4];
    const float *added[4], *kept[4];
    bool clamps;
} WordBlend;

SIMD_INLINE u32x8 blend_word(BlendKind kind, int fields, const WordBlend *blend, size_t lane, u32x8 word)
{
    const bool is_pair = kind == KIND_HALF && fields == 2;
    f32x8 color[4];
    if (is_pair)
        f32x8_from_half_pairs(color, word);
    SIMD_UNROLL
    for (int i = 0; i < fields; i++) {
        if (!is_pair)
            color[i] = decode_channel_as(blend->channel[i].coding, &blend->channel[i], word);
        color[i] = f32x8_load(&blend->added[i][lane]) + color[i] * f32x8_load(&blend->kept[i][lane]);
    }
    if (kind == KIND_FLOAT && __builtin_expect(blend->clamps, false))
        color[0] = f32x8_saturate(color[0]);
    if (is_pair)
        return f32x8_to_half_pairs(color);
    word = u32x8_splat(0);
    SIMD_UNROLL
    for (int i = 0; i < fields; i++)
        word |= encode_channel_as(blend->channel[i].coding, &blend->channel[i], color[i]);
    return word;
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
    const Placement placement = {.count = to->placement->count,
                                 .quad = to->placement->quad,
                                 .span = to->placement->span,
                                 .mask = {to->placement->mask[to->sample]}};
    WordBlend blend;
    blend.clamps = to->clamps;
    SIMD_UNROLL
    for (int i = 0; i < fields; i++) {
        blend.channel[i] = known_channel(kind, to->codec, kind == KIND_HALF || kind == KIND_FLOAT ? i : first + i);
        if (kind == KIND_SHORTS)
            blend.channel[i].shift = (uint8_t)(16 * i);
        blend.added[i] = to->shares->added[first + i];
        blend.kept[i] = to->shares->kept[first + i];
    }
    const uint32_t constant = to->codec->constant_bits[word], mask = to->writer->mask[word];
    const bool is_plain = !constant && mask == UINT32_MAX;
    const size_t step = to->shares->step;
    Plane *plane = &to->planes[word];
    for (size_t v = 0, lane = 0; v < placement.count; v++, lane += step) {
        VectorPixels at = vector_pixels(&placement, layout, v);
        u32x8 old = load_vector(plane, layout, at), blended = blend_word(kind, fields, &blend, lane, old);
        if (__builtin_expect(!is_plain, false))
            blended = old ^ ((old ^ (blended | constant)) & mask);
        store_vector(plane, layout, at,
                     u32x8_select(i32x8_load_signs(vector_mask(&placement, layout, v, 0)), blended, old));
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
    const Pipeline *pipeline = shading->pipeline;
    const Writer *writer = &pipeline->writer[buffer];
    const Codec *codec = &shading->known[buffer].codec;
    const Sources sources = {pipeline, writer, color, is_flat ? color : shading->batch.color[SECOND_COLOR],
                             is_flat ? LANES : shading->batch.count};
    Shares shares;
    shares.step = is_flat ? 0 : LANES;
    find_shares(&shares, &sources, codec->written);
    const BlendKind kind = (BlendKind)shading->known[buffer].blend_kind;
    const bool clamps = kind == KIND_FLOAT && pipeline->output.normalizes_floats;
    for (int s = 0; s < color_samples(shading->buffers, buffer); s++)
        blend_planes(kind,
                     &(Destination){codec, writer, &shares, placement, shading->buffers->color[buffer][s], s, clamps});
}
