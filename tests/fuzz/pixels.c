/* Packing and unpacking, in memory of exactly the size that section 3.6.4 of the specification gives, so that
 * AddressSanitizer sees any byte beyond it. */
#include "tests/fuzz/input.h"
#include "tests/support/canvas.h"

#include <stdlib.h>

typedef struct {
    GLenum name;
    int size; /* components in a format; bytes in a type, negative if it packs a whole pixel, or 0 for bits */
} Sized;

static const Sized formats[] = {
    {GL_RGBA, 4},
    {GL_BGRA, 4},
    {GL_RGB, 3},
    {GL_BGR, 3},
    {GL_LUMINANCE_ALPHA, 2},
    {GL_GREEN, 1},
    {GL_ALPHA, 1},
    {GL_LUMINANCE, 1},
    {GL_COLOR_INDEX, 1},
    {GL_STENCIL_INDEX, 1},
    {GL_DEPTH_COMPONENT, 1},
    {GL_DEPTH_STENCIL, 1},
};
static const Sized types[] = {
    {GL_UNSIGNED_BYTE, 1},
    {GL_BYTE, 1},
    {GL_UNSIGNED_SHORT, 2},
    {GL_SHORT, 2},
    {GL_UNSIGNED_INT, 4},
    {GL_INT, 4},
    {GL_FLOAT, 4},
    {GL_BITMAP, 0},
    {GL_UNSIGNED_BYTE_3_3_2, -1},
    {GL_UNSIGNED_SHORT_5_6_5_REV, -2},
    {GL_UNSIGNED_SHORT_4_4_4_4, -2},
    {GL_UNSIGNED_SHORT_1_5_5_5_REV, -2},
    {GL_UNSIGNED_INT_8_8_8_8, -4},
    {GL_UNSIGNED_INT_2_10_10_10_REV, -4},
    {GL_UNSIGNED_INT_24_8, -4},
};

typedef struct {
    int alignment, row_length, skip_pixels, skip_rows, image_height, skip_images;
} Store;

static int store_both(GLenum pack, GLenum unpack, int value)
{
    glPixelStorei(pack, value);
    glPixelStorei(unpack, value);
    return value;
}

static int take_often_zero(Input *input, int limit)
{
    return take_below(input, 2) ? take_below(input, limit) : 0;
}

static Store take_store(Input *input)
{
    Store store;
    store.alignment = store_both(GL_PACK_ALIGNMENT, GL_UNPACK_ALIGNMENT, 1 << take_below(input, 4));
    store.row_length = store_both(GL_PACK_ROW_LENGTH, GL_UNPACK_ROW_LENGTH, take_often_zero(input, 80));
    store.skip_pixels = store_both(GL_PACK_SKIP_PIXELS, GL_UNPACK_SKIP_PIXELS, take_often_zero(input, 20));
    store.skip_rows = store_both(GL_PACK_SKIP_ROWS, GL_UNPACK_SKIP_ROWS, take_often_zero(input, 5));
    store.image_height = store_both(GL_PACK_IMAGE_HEIGHT, GL_UNPACK_IMAGE_HEIGHT, take_often_zero(input, 9));
    store.skip_images = store_both(GL_PACK_SKIP_IMAGES, GL_UNPACK_SKIP_IMAGES, take_often_zero(input, 3));
    store_both(GL_PACK_SWAP_BYTES, GL_UNPACK_SWAP_BYTES, take_below(input, 2));
    store_both(GL_PACK_LSB_FIRST, GL_UNPACK_LSB_FIRST, take_below(input, 2));
    return store;
}

/* With no depth, the image is not 3D. */
static uint8_t *take_image(Input *input, Store store, int pixel_bits, int width, int height, int depth)
{
    size_t row_bits = (size_t)pixel_bits * (size_t)(store.row_length ? store.row_length : width);
    size_t row_bytes = round_up((row_bits + 7) / 8, (size_t)store.alignment);
    int last_row = store.skip_rows + height - 1;
    if (depth)
        last_row += (store.skip_images + depth - 1) * (store.image_height ? store.image_height : height);
    size_t size = (size_t)last_row * row_bytes + (size_t)(pixel_bits * (store.skip_pixels + width) + 7) / 8;
    uint8_t *image = malloc(size);
    for (size_t i = 0; image && i < size; i++)
        image[i] = (uint8_t)take_bytes(input, 1);
    return image;
}

static void take_transfer(Input *input)
{
    int features = take_below(input, 256);
    glPixelTransferf(GL_RED_SCALE, features & 1 ? 1 : 2.5f);
    glPixelTransferf(GL_DEPTH_BIAS, features & 2 ? 0 : 0.5f);
    glPixelTransferi(GL_MAP_COLOR, features & 4);
    glPixelTransferi(GL_MAP_STENCIL, features & 8);
    glPixelTransferi(GL_INDEX_SHIFT, features & 16 ? take_below(input, 80) - 40 : 0);
    glPixelZoom(features & 32 ? -1.5f : 1, 1);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Input *input = &(Input){bytes, bytes + size};
    Canvas canvas = canvas_open(40, 40);
    Store store = take_store(input);
    take_transfer(input);
    Sized format = TAKE_FROM(input, formats), type = TAKE_FROM(input, types);
    int bits = type.size > 0 ? 8 * type.size * format.size : max_int(-8 * type.size, 1);
    int width = 1 + take_below(input, 70), height = 1 + take_below(input, 6), depth = 1 + take_below(input, 3);
    int x = take_below(input, 60) - 10;
    GLint internal =
        format.name == GL_DEPTH_COMPONENT || format.name == GL_DEPTH_STENCIL ? (GLint)format.name : GL_RGBA;
    glWindowPos2i(x, x);

    uint8_t *image = take_image(input, store, bits, width, height, 0);
    glDrawPixels(width, height, format.name, type.name, image);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glTexImage2D(GL_TEXTURE_2D, 0, internal, width, height, 0, format.name, type.name, image);
    glEndList();
    glGetTexImage(GL_TEXTURE_2D, 0, format.name, type.name, image);
    glReadPixels(x, x, width, height, format.name, type.name, image);
    free(image);
    image = take_image(input, store, bits, width, height, depth);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB, width, height, depth, 0, format.name, type.name, image);
    glGetTexImage(GL_TEXTURE_3D, 0, format.name, type.name, image);
    free(image);
    image = take_image(input, store, 1, width, height, 0);
    glBitmap(width, height, 0, 0, 0, 0, image);
    free(image);
    image = take_image(input, store, 1, 32, 32, 0);
    glPolygonStipple(image);
    glGetPolygonStipple(image);
    free(image);
    glFinish();
    canvas_close(&canvas);
    return 0;
}
