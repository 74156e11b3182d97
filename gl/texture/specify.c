/* Giving a texture its texels, whole or in part: from the application, as pixels or as compressed blocks, or from the
 * read framebuffer. */
#include "gl/format/transfers.h"
#include "gl/framebuffer/target.h"
#include "gl/texture/levels.h"
#include "gl/texture/transfer.h"

/* Other contexts run meanwhile, so it comes before any look at the texture. */
static void await_source(GlContext *gl, const Source *source)
{
    if (source->kind == SOURCE_FRAMEBUFFER)
        framebuffer_check_size(gl, FOR_READING);
    else
        client_await_unpack(gl);
}

static bool check_size(GlContext *gl, const Source *source)
{
    const ClientImage *client = &source->client;
    REQUIRE_OR(gl, client->width >= 0 && client->height >= 0 && client->depth >= 0 && source->block_bytes >= 0, false,
               GL_INVALID_VALUE, "a size is negative");
    return true;
}

/* The format that a new image gets, or NULL. */
static const InternalFormat *find_format(GlContext *gl, GLenum name, const Source *source)
{
    bool is_client = source->kind == SOURCE_CLIENT;
    if (gl->api == API_ES1 && (is_client || source->kind == SOURCE_FRAMEBUFFER)) {
        const InternalFormat *named = internal_format_for_texture(gl->api, name);
        REQUIRE_OR(gl, named && named->kind == INTERNAL_UNSIZED, NULL, is_client ? GL_INVALID_VALUE : GL_INVALID_ENUM,
                   "0x%04X is not a base internal format", name);
    }
    if (is_client)
        return format_for_upload(gl, name, source->client.format, source->client.type);
    const InternalFormat *format = internal_format_for_texture(gl->api, name);
    bool is_taken = format && (source->kind == SOURCE_BLOCKS ? internal_format_is_given_compressed(format) : name > 4);
    REQUIRE_OR(gl, is_taken, NULL, GL_INVALID_ENUM, "0x%04X is not an internal format of this command", name);
    return format;
}

/* What remains to ask of a source, once it is known to suit the image's format in kind. */
static bool check_source(GlContext *gl, const Source *source, const InternalFormat *format, bool is_new)
{
    if (source->kind == SOURCE_BLOCKS) {
        int64_t bytes = compressed_bytes(format, source_box(source));
        REQUIRE_OR(gl, source->block_bytes == bytes, false, GL_INVALID_VALUE, "the image has %lld bytes, not %d",
                   (long long)bytes, source->block_bytes);
        return true;
    }
    bool can_encode = format->kind != INTERNAL_COMPRESSED || (compression_can_encode(format->compression) &&
                                                              (gl->api & API_DESKTOP || source->kind == SOURCE_CLIENT));
    REQUIRE_OR(gl, can_encode, false, GL_INVALID_OPERATION, "format 0x%04X takes only compressed blocks", format->name);
    return source->kind != SOURCE_FRAMEBUFFER || pixels_check_copy(gl, format, is_new);
}

void specify_image(GlContext *gl, int axes, GLenum target, int level, GLenum internal_format, int border, Source source)
{
    await_source(gl, &source);
    unsigned targets = 1u << axes | (source.kind == SOURCE_FRAMEBUFFER ? 0 : TAKES_PROXY);
    ImageSlot slot = slot_at_target(gl, target, level, targets);
    if (!slot.texture || !check_size(gl, &source))
        return;
    const ClientImage *client = &source.client;
    ImageLayout layout = {.format = find_format(gl, internal_format, &source),
                          .size = {client->width, client->height, client->depth},
                          .border = border};
    if (!layout.format || !layout_check(gl, slot.texture->shape, &layout) ||
        !check_source(gl, &source, layout.format, true) || !layout_check_limits(gl, &slot, &layout))
        return;
    REQUIRE(gl, !slot.texture->immutable_levels, GL_INVALID_OPERATION, "the texture's storage is immutable");
    layout.is_unsized = layout.format->name != internal_format || layout.format->kind == INTERNAL_UNSIZED;

    /* Texels are written with the share group unlocked, so where others could see that, they go into a new image. */
    bool is_alone = gl->shared->contexts == 1;
    TextureImage created;
    if (!source_open(gl, &source) || !storage_create(gl, &slot, &layout, client->first && is_alone, &created))
        return;
    bool writes = created.part[PART_TEXELS] && source_has_texels(&source);
    if (!writes)
        storage_erase_face(gl, &slot, &created);
    /* Another context may have made the storage immutable meanwhile. */
    if ((writes && !source_write(gl, &source, &slot, &created, whole_box(&layout))) || slot.texture->immutable_levels) {
        storage_discard(&created);
        return;
    }
    storage_install(gl, &slot, &created);
    levels_follow_change(gl, &slot);
}

static bool check_part_format(GlContext *gl, const Source *source, const InternalFormat *format)
{
    const ClientImage *client = &source->client;
    if (source->kind == SOURCE_CLIENT && !client_check_format(gl, client->format, client->type))
        return false;
    if (source->kind == SOURCE_BLOCKS && !find_format(gl, client->format, source))
        return false;
    REQUIRE_OR(gl, format, false, GL_INVALID_OPERATION, "the level has no image yet");
    bool has_parts = format->name != GL_ETC1_RGB8_ES && format->kind != INTERNAL_PALETTED;
    REQUIRE_OR(gl, source->kind != SOURCE_BLOCKS || (client->format == format->name && has_parts), false,
               GL_INVALID_OPERATION, "the image cannot be changed by blocks of format 0x%04X", client->format);
    return source->kind != SOURCE_CLIENT || format_check_upload(gl, format, client->format, client->type);
}

static void change_part(GlContext *gl, const ImageSlot *slot, const int offset[3], Source source)
{
    await_source(gl, &source);
    if (!check_size(gl, &source) || !layout_check_faces(gl, slot))
        return;
    ImageLayout layout = layout_of_slot(slot);
    Box part = source_box(&source);
    for (int axis = 0; axis < 3; axis++)
        part.at[axis] = offset[axis];
    if (!check_part_format(gl, &source, layout.format) ||
        !layout_check_part(gl, slot->texture->shape, &layout, &part, GL_INVALID_VALUE) ||
        !layout_check_blocks(gl, &layout, part, GL_INVALID_OPERATION) ||
        !check_source(gl, &source, layout.format, false) || !source_open(gl, &source))
        return;
    /* A copy skips what lies outside the framebuffer, so it cannot promise to write every texel. */
    if (box_texels(part) == 0 || !source_has_texels(&source) ||
        !storage_prepare_change(gl, slot, box_texels(part) - (source.kind == SOURCE_FRAMEBUFFER)))
        return;

    TextureImage held = storage_retain(image_in(slot));
    if (source_write(gl, &source, slot, &held, part))
        levels_follow_change(gl, slot);
    storage_discard(&held);
}

void specify_part(GlContext *gl, ImageSlot slot, const int offset[3], Source source)
{
    if (!slot.texture)
        return;
    object_retain(slot.texture);
    change_part(gl, &slot, offset, source);
    object_release(slot.texture);
}
