/* What fragments add to the destination and keep of it, whatever its format. */
#include "core/shade/blend.h"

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
SIMD_INLINE const Row *find_factor(const Sources *sources, BlendFactor factor, bool is_negated, size_t channel,
                                   Row *room)
{
    if (factor <= FACTOR_ONE && !is_negated)
        return factor == FACTOR_ONE ? &ones : &zeros;
    const int c = factor_channel(factor, (int)channel), count = sources->count;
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

SIMD_INLINE const Row *scale_source(const Sources *sources, size_t c, const Row *factor, Row *room)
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

static bool alpha_differs(const BlendFunction functions[2])
{
    return functions[0].equation != functions[1].equation || functions[0].source != functions[1].source ||
           functions[0].dest != functions[1].dest;
}

static void find_by_channel(Shares *shares, const Sources *sources, unsigned channels)
{
    const BlendFunction *functions = sources->writer->function;
    const Row *of_source = NULL, *of_dest = NULL;
    Row room;
    FOR_EACH_BIT (c, channels) {
        const BlendFunction *function = &functions[c == 3];
        bool is_new = !of_source || (c == 3 && alpha_differs(functions));
        if (is_new || factor_is_per_channel(function->source))
            of_source = find_factor(sources, function->source, function->equation == BLEND_REVERSE_SUBTRACT, c, &room);
        if (is_new || factor_is_per_channel(function->dest))
            of_dest =
                find_factor(sources, function->dest, function->equation == BLEND_SUBTRACT, c, &shares->rows[c][0]);
        shares->added[c] = scale_source(sources, c, of_source, &shares->rows[c][1])->lane;
        shares->kept[c] = of_dest->lane;
    }
}

static bool reads_only_alpha(BlendFactor factor)
{
    return factor <= FACTOR_ONE_MINUS_SOURCE_ALPHA && !factor_is_per_channel(factor);
}

SIMD_INLINE void find_by_alpha_as(ColorLimit limit, Shares *shares, const Sources *sources)
{
    const BlendFunction function = sources->writer->function[0];
    const FactorForm of_source = factor_form(function.source, function.equation == BLEND_REVERSE_SUBTRACT);
    const FactorForm of_dest = factor_form(function.dest, function.equation == BLEND_SUBTRACT);
    const i32x8 source_reads = i32x8_splat(-(function.source > FACTOR_ONE));
    const i32x8 dest_reads = i32x8_splat(-(function.dest > FACTOR_ONE));
    const Row *color = sources->color;
    const int count = sources->count;
    FOR_EACH_VECTOR (lane, count) {
        f32x8 limited[4];
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            limited[c] = limit_color(limit, f32x8_load(&color[c].lane[lane]));
        f32x8 factor = factor_of(of_source, f32x8_keep(source_reads, limited[3]));
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            f32x8_store(&shares->rows[c][1].lane[lane], limited[c] * factor);
        f32x8_store(&shares->rows[0][0].lane[lane], factor_of(of_dest, f32x8_keep(dest_reads, limited[3])));
    }
}

/* The usual factors are the same for every colour channel, so one loop does for all. */
static void find_by_alpha(Shares *shares, const Sources *sources, unsigned channels)
{
    ColorLimit limit = sources->writer->limit;
    if (limit == LIMIT_UNIT)
        find_by_alpha_as(LIMIT_UNIT, shares, sources);
    else if (limit == LIMIT_PLUS_ZERO)
        find_by_alpha_as(LIMIT_PLUS_ZERO, shares, sources);
    else
        find_by_alpha_as(LIMIT_NONE, shares, sources);
    FOR_EACH_BIT (c, channels) {
        shares->added[c] = shares->rows[c][1].lane;
        shares->kept[c] = shares->rows[0][0].lane;
    }
}

void find_shares(Shares *shares, const Shading *shading, size_t buffer, const Row color[4], bool is_flat)
{
    const Writer *writer = &shading->pipeline->writer[buffer];
    const Sources sources = {shading->pipeline, writer, color, is_flat ? color : shading->batch.color[SECOND_COLOR],
                             is_flat ? LANES : shading->batch.count};
    const BlendFunction *function = writer->function;
    unsigned channels = shading->known[buffer].codec.written;
    shares->step = is_flat ? 0 : LANES;
    for (int c = 0; c < 4; c++)
        shares->added[c] = shares->kept[c] = zeros.lane;
    bool is_added_as_it_is = function->source == FACTOR_ONE && writer->limit == LIMIT_NONE;
    if (!is_added_as_it_is && writer->limit != LIMIT_SIGNED && reads_only_alpha(function->source) &&
        reads_only_alpha(function->dest)) {
        find_by_alpha(shares, &sources, channels);
        channels &= alpha_differs(function) ? 1u << 3 : 0;
    }
    if (channels)
        find_by_channel(shares, &sources, channels);
}
