#include "core/pipeline/pipeline.h"

#include <string.h>

unsigned cleared_buffers(const Clear *clear, const Target *target)
{
    unsigned buffers = 0;
    for (int i = 0; i < BUFFER_COUNT; i++) {
        bool is_asked = i == BUFFER_DEPTH     ? clear->clears_depth
                        : i == BUFFER_STENCIL ? clear->stencil_mask
                                              : clear->color_mask[i];
        buffers |= (unsigned)(is_asked && target_buffer(target, i)) << i;
    }
    return buffers;
}

bool clear_is_unmasked(const Clear *clear, int buffer, Format format)
{
    if (buffer >= BUFFER_DEPTH)
        return buffer == BUFFER_DEPTH || clear->stencil_mask == UINT8_MAX;
    uint32_t written[MAX_PIXEL_WORDS], all[MAX_PIXEL_WORDS];
    format_write_mask(format, clear->color_mask[buffer], written);
    format_write_mask(format, 15, all);
    return memcmp(written, all, sizeof all) == 0;
}

void clear_pixel_for(const Clear *clear, Format format, uint8_t pixel[MAX_PIXEL_BYTES])
{
    memset(pixel, 0, MAX_PIXEL_BYTES);
    if (format_info(format)->aspect == ASPECT_STENCIL)
        pixel[0] = clear->stencil;
    else if (format_info(format)->aspect == ASPECT_DEPTH)
        format_write_pixel(format, pixel, (float[4]){clear->depth});
    else
        format_write_pixel(clear->encodes_srgb ? format : format_linear(format), pixel, clear->color);
}
