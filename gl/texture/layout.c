#include "gl/texture/layout.h"

Box stored_box(const ImageSlot *slot, Box box)
{
    if (slot->texture->shape == SHAPE_1D_ARRAY)
        return (Box){{box.at[0], 0, box.at[1]}, {box.size[0], 1, box.size[1]}};
    box.at[2] += slot->face;
    return box;
}

Box inner_box(const ImageSlot *slot)
{
    Box box;
    for (int axis = 0; axis < 3; axis++) {
        box.at[axis] = border_along(&image_in(slot)->layout, slot->texture->shape, axis);
        box.size[axis] = inner_size(&image_in(slot)->layout, slot->texture->shape, axis);
    }
    return stored_box(slot, box);
}

int64_t compressed_bytes(const InternalFormat *format, Box box)
{
    Rect rect = compression_blocks_of(format->compression, (Rect){0, 0, box.size[0], box.size[1]});
    int64_t blocks = (int64_t)rect.x1 * rect.y1, bytes;
    int64_t depth_bytes = (int64_t)box.size[2] * format_info(compression_block_format(format->compression))->bytes;
    return __builtin_mul_overflow(blocks, depth_bytes, &bytes) ? INT64_MAX : bytes;
}

ImageLayout layout_of_level(const Texture *texture, int face, int level)
{
    ImageLayout layout = texture->images[face][level].layout;
    if (texture->buffer.buffer) {
        size_t texels =
            buffer_range_bytes(&texture->buffer) / format_info(internal_format_in_buffer(layout.format))->bytes;
        layout.size[0] = texels < MAX_BUFFER_TEXELS ? (int)texels : MAX_BUFFER_TEXELS;
        layout.size[1] = layout.size[2] = 1;
    }
    return layout;
}

ImageLayout layout_of_slot(const ImageSlot *slot)
{
    ImageLayout layout = layout_of_level(slot->texture, slot->face, slot->level);
    layout.size[2] *= slot->is_whole_cube ? CUBE_FACES : 1;
    return layout;
}

bool layout_faces_agree(const Texture *texture, int level, const ImageLayout *layout)
{
    for (int face = 0; face < shape_faces(texture->shape); face++) {
        if (!layouts_are_equal(&texture->images[face][level].layout, layout))
            return false;
    }
    return true;
}

bool layout_halve(ImageLayout *layout, TextureShape shape)
{
    bool shrinks = false;
    for (int axis = 0; axis < shape_axes(shape); axis++) {
        int inner = inner_size(layout, shape, axis);
        shrinks |= inner > 1;
        layout->size[axis] -= inner - max_int(inner / 2, 1);
    }
    return shrinks;
}

bool shape_holds_format(TextureShape shape, const InternalFormat *format)
{
    if (format->kind != INTERNAL_COMPRESSED)
        return shape != SHAPE_3D || internal_format_is_color(format);
    if (shape == SHAPE_3D)
        return compression_is_bptc(format->compression);
    bool is_array = shape == SHAPE_2D_ARRAY || shape == SHAPE_CUBE_ARRAY;
    return shape == SHAPE_2D || shape == SHAPE_CUBE || (is_array && format->name != GL_ETC1_RGB8_ES);
}

static bool check_compressed(GlContext *gl, TextureShape shape, const ImageLayout *layout)
{
    REQUIRE_OR(gl, shape_holds_format(shape, layout->format), false,
               shape_dimensions(shape) == 3 ? GL_INVALID_OPERATION : GL_INVALID_ENUM,
               "this target cannot hold compressed format 0x%04X", layout->format->name);
    REQUIRE_OR(gl, layout->border == 0, false, GL_INVALID_OPERATION, "a compressed image cannot have a border");
    return true;
}

bool layout_check(GlContext *gl, TextureShape shape, const ImageLayout *layout)
{
    bool may_have_border = gl->api == API_COMPAT && shape != SHAPE_RECTANGLE;
    REQUIRE_OR(gl, layout->border == 0 || (layout->border == 1 && may_have_border), false, GL_INVALID_VALUE,
               "this texture cannot have a border of %d", layout->border);
    for (int axis = 0; axis < 3; axis++)
        REQUIRE_OR(gl, inner_size(layout, shape, axis) >= 0, false, GL_INVALID_VALUE, "the border does not fit");
    REQUIRE_OR(gl, !shape_is_cube(shape) || layout->size[0] == layout->size[1], false, GL_INVALID_VALUE,
               "the faces of a cube must be square");
    REQUIRE_OR(gl, shape != SHAPE_CUBE_ARRAY || layout->size[2] % CUBE_FACES == 0, false, GL_INVALID_VALUE,
               "an array of cubes has six layers for each");
    if (layout_is_compressed(layout))
        return check_compressed(gl, shape, layout);
    REQUIRE_OR(gl, shape_holds_format(shape, layout->format), false, GL_INVALID_OPERATION,
               "a 3D texture cannot hold depth or stencil");
    return true;
}

bool layout_check_limits(GlContext *gl, const ImageSlot *slot, const ImageLayout *layout)
{
    TextureShape shape = slot->texture->shape;
    bool fits = layout->samples <= TS_MAX_SAMPLES;
    for (int axis = 0; axis < 3; axis++) {
        int shrinking = axis < shape_axes(shape) ? slot->level : 0;
        fits &= inner_size(layout, shape, axis) <= shape_table[shape].largest[axis] >> shrinking;
    }
    if (slot->is_proxy) {
        int copies = shape_faces(shape) * max_int(layout->samples, 1);
        fits = fits && box_texels(whole_box(layout)) * copies <= MAX_TEXTURE_TEXELS;
        image_in(slot)->layout = fits ? *layout : (ImageLayout){.is_refused = true};
        return false;
    }
    REQUIRE_OR(gl, fits, false, GL_INVALID_VALUE, "%d x %d x %d is too large for level %d", layout->size[0],
               layout->size[1], layout->size[2], slot->level);
    return true;
}

bool layout_check_faces(GlContext *gl, const ImageSlot *slot)
{
    const ImageLayout *first = &image_in(slot)->layout;
    REQUIRE_OR(gl, !slot->is_whole_cube || (first->format && layout_faces_agree(slot->texture, slot->level, first)),
               false, GL_INVALID_OPERATION, "the six faces of level %d must be alike", slot->level);
    return true;
}

bool layout_check_blocks(GlContext *gl, const ImageLayout *layout, Box part, GLenum error)
{
    for (int axis = 0; layout_is_compressed(layout) && axis < 2; axis++) {
        BlockSize block = compression_block_size(layout->format->compression);
        int step = axis ? block.height : block.width, end = part.at[axis] + part.size[axis];
        REQUIRE_OR(gl, part.at[axis] % step == 0 && (end % step == 0 || end == layout->size[axis]), false, error,
                   "a part of a compressed image must be whole blocks");
    }
    return true;
}

bool layout_check_part(GlContext *gl, TextureShape shape, const ImageLayout *layout, Box *part, GLenum error)
{
    for (int axis = 0; axis < 3; axis++) {
        int64_t first = (int64_t)part->at[axis] + border_along(layout, shape, axis);
        REQUIRE_OR(gl, first >= 0 && part->size[axis] >= 0 && first + part->size[axis] <= layout->size[axis], false,
                   error, "the part does not lie inside the image");
        part->at[axis] = (int)first;
    }
    return true;
}
