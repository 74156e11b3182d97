/* Blending for every format but RGBA8, and for the factors that bytes lack: the destination is decoded, blended and
 * encoded again, so the tile always holds what the image would. Each step is a loop over rows. */
#include "core/shade/steps.h"

typedef struct {
    const Row *source, *second; /* the whole batch's */
    size_t first_lane;          /* of the part in hand, which starts the other rows */
    Row dest[4], saturation;
    f32x8 constant[4];
} Operands;

/* Any factor is bias + scale * a value, which is a row, or with a step of 0 one vector. */
typedef struct {
    const float *values;
    size_t step;
    float bias, scale;
} Factor;

static Factor factor_for(BlendFactor factor, int channel, const Operands *operands, bool is_negated)
{
    static const float zeros[LANES], ones[LANES] = {1, 1, 1, 1, 1, 1, 1, 1};
    float sign = is_negated ? -1 : 1;
    Factor result = {zeros, 0, factor & 1 ? sign : 0, factor & 1 ? -sign : sign};
    int c = factor & 2 ? channel : 3; /* each colour's factors come two before its alpha's */
    switch (factor & ~1u) {
    case FACTOR_SOURCE_COLOR:
    case FACTOR_SOURCE_ALPHA:
        return (Factor){&operands->source[c].lane[operands->first_lane], LANES, result.bias, result.scale};
    case FACTOR_SECOND_COLOR:
    case FACTOR_SECOND_ALPHA:
        return (Factor){&operands->second[c].lane[operands->first_lane], LANES, result.bias, result.scale};
    case FACTOR_DEST_COLOR:
    case FACTOR_DEST_ALPHA:
        return (Factor){operands->dest[c].lane, LANES, result.bias, result.scale};
    case FACTOR_CONSTANT_COLOR:
    case FACTOR_CONSTANT_ALPHA:
        return (Factor){(const float *)&operands->constant[c], 0, result.bias, result.scale};
    case FACTOR_SOURCE_ALPHA_SATURATE:
        return channel == 3 ? (Factor){ones, 0, 0, sign} : (Factor){operands->saturation.lane, LANES, 0, sign};
    default:
        return result;
    }
}

_Static_assert(FACTOR_SOURCE_COLOR % 4 == 2 && FACTOR_DEST_COLOR % 4 == 2 && FACTOR_CONSTANT_COLOR % 4 == 2 &&
                   FACTOR_SECOND_COLOR % 4 == 2,
               "one bit tells a colour's factors from its alpha's");

static void blend_channel(Row *result, BlendFunction function, int channel, const Operands *operands, int count)
{
    const float *source = &operands->source[channel].lane[operands->first_lane], *dest = operands->dest[channel].lane;
    if (function.equation == BLEND_MIN || function.equation == BLEND_MAX) {
        FOR_EACH_VECTOR (lane, count) {
            f32x8 s = f32x8_load(&source[lane]), d = f32x8_load(&dest[lane]);
            f32x8_store(&result->lane[lane], function.equation == BLEND_MIN ? f32x8_min(s, d) : f32x8_max(s, d));
        }
        return;
    }
    Factor a = factor_for(function.source, channel, operands, function.equation == BLEND_REVERSE_SUBTRACT);
    Factor b = factor_for(function.dest, channel, operands, function.equation == BLEND_SUBTRACT);
    for (int lane = 0; lane < count; lane += LANES, a.values += a.step, b.values += b.step)
        f32x8_store(&result->lane[lane], f32x8_load(&source[lane]) * (a.bias + a.scale * f32x8_load(a.values)) +
                                             f32x8_load(&dest[lane]) * (b.bias + b.scale * f32x8_load(b.values)));
}

static bool saturates(BlendFunction function)
{
    return function.source == FACTOR_SOURCE_ALPHA_SATURATE || function.dest == FACTOR_SOURCE_ALPHA_SATURATE;
}

SIMD_INLINE void load_words(Row *words, const Plane *plane, Placement placement, Layout layout)
{
    for (size_t v = 0; v < placement.count; v++)
        u32x8_store(&words->lane[v * LANES], load_vector(plane, layout, vector_pixels(&placement, layout, v)));
}

/* No two vectors of `part` share a pixel. */
static void blend_part(Shading *shading, const Placement *part, size_t buffer, int sample, Operands *operands)
{
    const Writer *writer = &shading->pipeline->writer[buffer];
    const Codec *codec = buffer_codec(shading, buffer, writer->format);
    Plane *planes = shading->buffers->color[buffer][sample];
    int count = (int)part->count * LANES;
    for (int w = 0; w < writer->planes; w++) {
        if (part->layout == LAYOUT_SPANS)
            load_words(&shading->words[w], &planes[w], *part, LAYOUT_SPANS);
        else
            load_words(&shading->words[w], &planes[w], *part, LAYOUT_QUADS);
    }
    decode_planes(codec, PLANES(operands->dest), 15, PLANES(shading->words), count);
    FOR_EACH_VECTOR (lane, saturates(writer->function[0]) ? count : 0)
        f32x8_store(&operands->saturation.lane[lane],
                    f32x8_min(f32x8_load(&operands->source[3].lane[operands->first_lane + (size_t)lane]),
                              1.0f - f32x8_load(&operands->dest[3].lane[lane])));
    Row result[4];
    FOR_EACH_BIT (stored, codec->written) {
        int c = codec->channel[stored].source;
        blend_channel(&result[c], writer->function[c == 3], c, operands, count);
    }
    encode_planes(codec, PLANES(shading->words), PLANES(result), count);
    for (int w = 0; w < writer->planes; w++)
        combine_words(planes, w, (const uint32_t *)shading->words[w].lane, part, sample, writer);
}

/* The first vector from `first` on that shares a quad with one before it. */
static size_t next_overlap(const Placement *placement, size_t first)
{
    if (!placement->may_overlap)
        return placement->count;
    uint32_t seen[TS_TILE_SIZE] = {0};
    for (size_t v = first; v < placement->count; v++) {
        VectorPixels at = vector_pixels(placement, LAYOUT_QUADS, v);
        uint32_t *rows[2] = {&seen[at.first / TS_TILE_SIZE], &seen[at.second / TS_TILE_SIZE]};
        uint32_t bits[2] = {1u << at.first % TS_TILE_SIZE, 1u << at.second % TS_TILE_SIZE};
        if ((*rows[0] & bits[0]) | (*rows[1] & bits[1]))
            return v;
        *rows[0] |= bits[0];
        *rows[1] |= bits[1];
    }
    return placement->count;
}

void blend_floats(Shading *shading, const Placement *placement, size_t buffer)
{
    const Pipeline *pipeline = shading->pipeline;
    ColorLimit limit = pipeline->writer[buffer].limit;
    Operands operands;
    Row source[4], second[4];
    operands.source = color_rows(shading, buffer);
    operands.second = shading->batch.color[SECOND_COLOR];
    if (limit != LIMIT_NONE) {
        limit_rows(source, operands.source, limit, shading->batch.count);
        limit_rows(second, operands.second, limit, pipeline->stage->writes_second_color ? shading->batch.count : 0);
        operands.source = source;
        operands.second = second;
    }
    ColorLimit constant_limit = format_is_float(pipeline->writer[buffer].format) ? LIMIT_NONE : limit;
    for (int c = 0; c < 4; c++)
        operands.constant[c] = limit_color(constant_limit, f32x8_splat(pipeline->output.blend_constant[c]));

    for (size_t first = 0, end; first < placement->count; first = end) {
        end = next_overlap(placement, first);
        Placement part = placement_part(placement, first, end);
        operands.first_lane = first * LANES;
        for (int s = 0; s < color_samples(shading->buffers, buffer); s++)
            blend_part(shading, &part, buffer, s, &operands);
    }
}
