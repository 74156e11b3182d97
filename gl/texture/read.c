/* Reading a texture's images, whole or in part, as pixels or as compressed blocks. */
#include "gl/format/transfers.h"
#include "gl/texture/transfer.h"

typedef struct {
    bool wants_blocks;
    GLenum format, type; /* unless it wants blocks */
    const Box *part;     /* NULL for the whole image */
    void *pointer;
} Request;

static bool check_part(GlContext *gl, TextureShape shape, const ImageLayout *layout, Box *part)
{
    for (int axis = shape == SHAPE_CUBE ? 3 : shape_dimensions(shape); axis < 3; axis++)
        REQUIRE_OR(gl, part->at[axis] == 0 && part->size[axis] == 1, false, GL_INVALID_VALUE,
                   "along an axis that the texture lacks, the offset must be 0 and the size 1");
    return layout_check_part(gl, shape, layout, part, GL_INVALID_VALUE);
}

static void read_image(GlContext *gl, const ImageSlot *slot, const Request *request)
{
    TextureShape shape = slot->texture->shape;
    ImageLayout layout = layout_of_slot(slot);
    REQUIRE(gl, !request->wants_blocks || layout_is_compressed(&layout), GL_INVALID_OPERATION,
            "the image is not compressed");
    Box box = request->part ? *request->part : whole_box(&layout);
    if ((!request->wants_blocks && !format_check_download(gl, layout.format, request->format, request->type)) ||
        !layout_check_faces(gl, slot) || (request->part && !check_part(gl, shape, &layout, &box)) ||
        (request->wants_blocks && !layout_check_blocks(gl, &layout, box, GL_INVALID_VALUE)))
        return;

    ClientImage client = {.format = request->format,
                          .type = request->type,
                          .width = box.size[0],
                          .height = box.size[1],
                          .depth = box.size[2],
                          .is_volume = slot->is_whole_cube || shape_dimensions(shape) == 3};
    if (request->wants_blocks)
        client = client_blocks(layout.format->compression, &client);
    TextureImage held = storage_retain(image_in(slot));
    if (client_open_pack(gl, &client, request->pointer) && client.first)
        transfer_to_client(gl, &client, slot, &held, box);
    storage_discard(&held);
}

static void get_image(GlContext *gl, ImageSlot slot, Request request)
{
    if (!slot.texture)
        return;
    object_retain(slot.texture);
    client_await_pack(gl);
    read_image(gl, &slot, &request);
    object_release(slot.texture);
}

static void get_named_image(GlContext *gl, GLuint name, int level, int room, Request request)
{
    WITH_ROOM(gl, room, get_image(gl, slot_of_name(gl, name, level, TAKES_ANY_DIMENSIONS), request));
}

void gl_get_tex_image(GlContext *gl, GLenum target, GLint level, GLenum format, GLenum type, void *pixels)
{
    get_image(gl, slot_at_target(gl, target, level, TAKES_ANY_DIMENSIONS),
              (Request){.format = format, .type = type, .pointer = pixels});
}

void gl_get_texture_image(GlContext *gl, GLuint texture, GLint level, GLenum format, GLenum type, GLsizei bufSize,
                          void *pixels)
{
    get_named_image(gl, texture, level, bufSize, (Request){.format = format, .type = type, .pointer = pixels});
}

void gl_get_texture_sub_image(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLint yoffset, GLint zoffset,
                              GLsizei width, GLsizei height, GLsizei depth, GLenum format, GLenum type, GLsizei bufSize,
                              void *pixels)
{
    Box part = {{xoffset, yoffset, zoffset}, {width, height, depth}};
    get_named_image(gl, texture, level, bufSize,
                    (Request){.format = format, .type = type, .part = &part, .pointer = pixels});
}

void gl_get_compressed_tex_image(GlContext *gl, GLenum target, GLint level, void *img)
{
    get_image(gl, slot_at_target(gl, target, level, TAKES_ANY_DIMENSIONS),
              (Request){.wants_blocks = true, .pointer = img});
}

void gl_get_compressed_texture_image(GlContext *gl, GLuint texture, GLint level, GLsizei bufSize, void *pixels)
{
    get_named_image(gl, texture, level, bufSize, (Request){.wants_blocks = true, .pointer = pixels});
}

void gl_get_compressed_texture_sub_image(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLint yoffset,
                                         GLint zoffset, GLsizei width, GLsizei height, GLsizei depth, GLsizei bufSize,
                                         void *pixels)
{
    Box part = {{xoffset, yoffset, zoffset}, {width, height, depth}};
    get_named_image(gl, texture, level, bufSize, (Request){.wants_blocks = true, .part = &part, .pointer = pixels});
}
