/* Pixel store, transfer and zoom: their rows of the state table, and the commands that set them. */
#include "gl/pixels/transfer.h"

#define STORE_ROWS(PREFIX, store)                                                                                    \
    STATE_ROW(PREFIX##_SWAP_BYTES, STATE_BOOL, pixels.store.swaps_bytes, GROUP_CLIENT_PIXEL_STORE, 0),               \
        STATE_ROW(PREFIX##_LSB_FIRST, STATE_BOOL, pixels.store.lsb_first, GROUP_CLIENT_PIXEL_STORE, 0),              \
        STATE_ROW(PREFIX##_ROW_LENGTH, STATE_INT, pixels.store.row_length, GROUP_CLIENT_PIXEL_STORE, 0),             \
        STATE_ROW(PREFIX##_SKIP_ROWS, STATE_INT, pixels.store.skip_rows, GROUP_CLIENT_PIXEL_STORE, 0),               \
        STATE_ROW(PREFIX##_SKIP_PIXELS, STATE_INT, pixels.store.skip_pixels, GROUP_CLIENT_PIXEL_STORE, 0),           \
        STATE_ROW(PREFIX##_ALIGNMENT, STATE_INT, pixels.store.alignment, GROUP_CLIENT_PIXEL_STORE, 0),               \
        STATE_ROW(PREFIX##_SKIP_IMAGES, STATE_INT, pixels.store.skip_images, GROUP_CLIENT_PIXEL_STORE, 0),           \
        STATE_ROW(PREFIX##_IMAGE_HEIGHT, STATE_INT, pixels.store.image_height, GROUP_CLIENT_PIXEL_STORE, 0),         \
        STATE_ROW(PREFIX##_COMPRESSED_BLOCK_WIDTH, STATE_INT, pixels.store.block_size[0], GROUP_CLIENT_PIXEL_STORE,  \
                  0),                                                                                                \
        STATE_ROW(PREFIX##_COMPRESSED_BLOCK_HEIGHT, STATE_INT, pixels.store.block_size[1], GROUP_CLIENT_PIXEL_STORE, \
                  0),                                                                                                \
        STATE_ROW(PREFIX##_COMPRESSED_BLOCK_DEPTH, STATE_INT, pixels.store.block_size[2], GROUP_CLIENT_PIXEL_STORE,  \
                  0),                                                                                                \
        STATE_ROW(PREFIX##_COMPRESSED_BLOCK_SIZE, STATE_INT, pixels.store.block_bytes, GROUP_CLIENT_PIXEL_STORE, 0)
#define MODE_ROW(name, type, field) STATE_ROW(name, type, pixels.field, GL_PIXEL_MODE_BIT, 0)
#define MAP_ROW(NAME) STATE_ROW(NAME##_SIZE, STATE_INT, pixels.map[(NAME)-GL_PIXEL_MAP_I_TO_I].size, 0, 0)

static const StateRow rows[] = {
    STORE_ROWS(GL_UNPACK, unpack),
    STORE_ROWS(GL_PACK, pack),
    MODE_ROW(GL_MAP_COLOR, STATE_BOOL, maps_color),
    MODE_ROW(GL_MAP_STENCIL, STATE_BOOL, maps_stencil),
    MODE_ROW(GL_INDEX_SHIFT, STATE_INT, index_shift),
    MODE_ROW(GL_INDEX_OFFSET, STATE_INT, index_offset),
    MODE_ROW(GL_RED_SCALE, STATE_FLOAT, scale[0]),
    MODE_ROW(GL_GREEN_SCALE, STATE_FLOAT, scale[1]),
    MODE_ROW(GL_BLUE_SCALE, STATE_FLOAT, scale[2]),
    MODE_ROW(GL_ALPHA_SCALE, STATE_FLOAT, scale[3]),
    MODE_ROW(GL_DEPTH_SCALE, STATE_FLOAT, depth_scale),
    MODE_ROW(GL_RED_BIAS, STATE_FLOAT, bias[0]),
    MODE_ROW(GL_GREEN_BIAS, STATE_FLOAT, bias[1]),
    MODE_ROW(GL_BLUE_BIAS, STATE_FLOAT, bias[2]),
    MODE_ROW(GL_ALPHA_BIAS, STATE_FLOAT, bias[3]),
    MODE_ROW(GL_DEPTH_BIAS, STATE_FLOAT, depth_bias),
    MODE_ROW(GL_ZOOM_X, STATE_FLOAT, zoom_x),
    MODE_ROW(GL_ZOOM_Y, STATE_FLOAT, zoom_y),
    MAP_ROW(GL_PIXEL_MAP_I_TO_I),
    MAP_ROW(GL_PIXEL_MAP_S_TO_S),
    MAP_ROW(GL_PIXEL_MAP_I_TO_R),
    MAP_ROW(GL_PIXEL_MAP_I_TO_G),
    MAP_ROW(GL_PIXEL_MAP_I_TO_B),
    MAP_ROW(GL_PIXEL_MAP_I_TO_A),
    MAP_ROW(GL_PIXEL_MAP_R_TO_R),
    MAP_ROW(GL_PIXEL_MAP_G_TO_G),
    MAP_ROW(GL_PIXEL_MAP_B_TO_B),
    MAP_ROW(GL_PIXEL_MAP_A_TO_A),
    STATE_LIMIT(GL_MAX_PIXEL_MAP_TABLE, MAX_MAP_SIZE),
};

static bool init(GlContext *gl)
{
    PixelsState *state = &gl->pixels;
    state->pack.alignment = state->unpack.alignment = 4;
    state->depth_scale = state->zoom_x = state->zoom_y = 1;
    for (int c = 0; c < 4; c++)
        state->scale[c] = 1;
    for (int map = 0; map < MAP_COUNT; map++)
        state->map[map].size = 1;
    return true;
}

static bool get(GlContext *gl, GLenum name, Answer answer)
{
    if (name != GL_IMPLEMENTATION_COLOR_READ_FORMAT && name != GL_IMPLEMENTATION_COLOR_READ_TYPE)
        return false;
    pixels_answer_read_pair(gl, name, answer);
    return true;
}

const Module pixels_module = {.rows = rows, .row_count = COUNT_OF(rows), .init = init, .get = get};

static const StateRow *find_row(GLenum name, uint32_t group)
{
    for (int i = 0; i < COUNT_OF(rows); i++)
        if (rows[i].name == name && rows[i].groups == group)
            return &rows[i];
    return NULL;
}

static void set_row(GlContext *gl, const StateRow *row, const Params *params)
{
    void *field = (char *)gl + row->offset;
    if (row->type == STATE_BOOL)
        *(bool *)field = params_bool(params);
    else if (row->type == STATE_INT)
        *(int *)field = params_int(params);
    else
        *(float *)field = params_float(params, 0);
}

void gl_pixel_store(GlContext *gl, GLenum pname, const Params *params)
{
    const StateRow *row = find_row(pname, GROUP_CLIENT_PIXEL_STORE);
    int value = params_int(params);
    REQUIRE(gl, row && api_has_enum(gl, pname), GL_INVALID_ENUM, "0x%04X is not a pixel-store parameter", pname);
    REQUIRE(gl, row->type == STATE_BOOL || value >= 0, GL_INVALID_VALUE, "the value is negative");
    if (pname == GL_PACK_ALIGNMENT || pname == GL_UNPACK_ALIGNMENT)
        REQUIRE(gl, value == 1 || value == 2 || value == 4 || value == 8, GL_INVALID_VALUE,
                "the alignment must be 1, 2, 4 or 8");
    set_row(gl, row, params);
}

void gl_pixel_transfer(GlContext *gl, GLenum pname, const Params *params)
{
    const StateRow *row = find_row(pname, GL_PIXEL_MODE_BIT);
    REQUIRE(gl, row && pname != GL_ZOOM_X && pname != GL_ZOOM_Y, GL_INVALID_ENUM,
            "0x%04X is not a pixel-transfer parameter", pname);
    set_row(gl, row, params);
}

void gl_pixel_zoom(GlContext *gl, GLfloat xfactor, GLfloat yfactor)
{
    gl->pixels.zoom_x = xfactor;
    gl->pixels.zoom_y = yfactor;
}
