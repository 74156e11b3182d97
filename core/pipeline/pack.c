#include "core/pipeline/pack.h"

#include "core/image/lanes.h"

void encode_colors(const Writer *writer, const Codec *codec, u32x8 *words, const f32x8 color[4])
{
    f32x8 limited[4];
    for (int c = 0; c < 4; c++)
        limited[c] = limit_color(writer->limit, color[c]);
    encode_pixels(codec, words, limited);
}
