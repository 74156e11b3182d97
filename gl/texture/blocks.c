/* Keeping a compressed image's texels and its blocks in step. */
#include "gl/texture/storage.h"
#include "simd/cpu.h"

/* Decoding a texel takes about as long as copying this many. */
enum { BLOCKS_PER_JOB = 1024, COST_OF_TEXEL = 4 };

typedef struct {
    Compression compression;
    Image *blocks, *texels;
    Box box;
    bool encodes;
    int job_height, jobs_per_layer;
} BlockJob;

static void code_rows(const void *arguments, int job)
{
    const BlockJob *coding = arguments;
    Rect rect = box_rect(coding->box);
    rect.y0 += job % coding->jobs_per_layer * coding->job_height;
    rect.y1 = min_int(rect.y1, rect.y0 + coding->job_height);
    int layer = coding->box.at[2] + job / coding->jobs_per_layer;
    FloatMode mode = float_mode_enter();
    if (coding->encodes)
        compression_encode(coding->compression, coding->blocks, coding->texels, layer, rect);
    else
        compression_decode(coding->compression, coding->blocks, coding->texels, layer, rect);
    float_mode_leave(mode);
}

/* The box starts at the corner of a block. */
static void submit(GlContext *gl, BlockJob coding)
{
    if (box_texels(coding.box) == 0)
        return;
    BlockSize size = compression_block_size(coding.compression);
    coding.job_height = size.height * max_int(BLOCKS_PER_JOB * size.width / coding.box.size[0], 1);
    coding.jobs_per_layer = (coding.box.size[1] - 1) / coding.job_height + 1;
    renderer_submit_job(gl->renderer, &(Job){.run = code_rows,
                                             .count = coding.jobs_per_layer * coding.box.size[2],
                                             .arguments = &coding,
                                             .argument_bytes = sizeof coding,
                                             .pixels = (size_t)box_texels(coding.box) * COST_OF_TEXEL,
                                             .reads = {coding.encodes ? coding.texels : coding.blocks},
                                             .writes = {coding.encodes ? coding.blocks : coding.texels}});
}

static void decode(GlContext *gl, const TextureImage *stored, ImagePart part, Box box)
{
    Compression own = stored->layout.format->compression;
    submit(gl, (BlockJob){.compression = part == PART_TWIN ? compression_with_other_sign(own) : own,
                          .blocks = stored->part[PART_BLOCKS],
                          .texels = stored->part[part],
                          .box = box});
}

void storage_compress(GlContext *gl, const ImageSlot *slot, const TextureImage *stored, Box box)
{
    submit(gl, (BlockJob){.compression = stored->layout.format->compression,
                          .blocks = stored->part[PART_BLOCKS],
                          .texels = stored->part[PART_TEXELS],
                          .box = box,
                          .encodes = true});
    storage_decompress(gl, slot, stored, box);
}

/* Views of both signs see a change, through whichever it was made. */
void storage_decompress(GlContext *gl, const ImageSlot *slot, const TextureImage *stored, Box box)
{
    const Texture *texture = slot->texture;
    const TextureImage *whole = &texture_origin(slot->texture)->images[0][texture->first_level + slot->level];
    if (whole->part[PART_TWIN] && whole->part[PART_BLOCKS] == image_root(stored->part[PART_BLOCKS])) {
        stored = whole;
        box.at[2] += texture->first_layer;
        decode(gl, stored, PART_TWIN, box);
    }
    decode(gl, stored, PART_TEXELS, box);
}

bool storage_make_twin(GlContext *gl, TextureImage *stored, Format format)
{
    if (stored->part[PART_TWIN])
        return true;
    Box box = image_box(stored->part[PART_TEXELS]);
    stored->part[PART_TWIN] = image_create(format, box.size[0], box.size[1], box.size[2]);
    REQUIRE_MEMORY_OR(gl, stored->part[PART_TWIN], false);
    decode(gl, stored, PART_TWIN, box);
    return true;
}
