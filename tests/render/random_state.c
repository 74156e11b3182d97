#include "tests/render/command.h"

/* Far larger than the region, so that no line is clipped: that would leave its stipple undefined. */
enum { WIDE_VIEWPORT = 1024 };

State plain_state(Rect region)
{
    int x = region.x0 - 448, y = region.y0 - 448;
    return (State){
        .viewport = {x, y, x + WIDE_VIEWPORT, y + WIDE_VIEWPORT},
        .front_face = GL_CCW,
        .polygon_mode = {GL_FILL, GL_FILL},
        .shade_model = GL_FLAT,
        .line_stipple_factor = 1,
        .line_width = 1,
        .point_size = 1,
        .scissor = region,
        .depth_mask = true,
        .color_mask = {true, true, true, true},
        .stencil_mask = 0xFF,
    };
}

static GLenum random_enum(Random *random, GLenum first, GLenum last)
{
    return (GLenum)random_int(random, (int)first, (int)last);
}

static Rect random_rect(Random *random, Rect region, int width, int height)
{
    int x = random_int(random, region.x0 - width / 4, region.x1 - width / 2);
    int y = random_int(random, region.y0 - height / 4, region.y1 - height / 2);
    return (Rect){x, y, x + width, y + height};
}

static void vary_stipples(Random *random, State *state, unsigned features)
{
    state->stipples_polygons = features & WITH_POLYGON_STIPPLE && !random_one_in(random, 4);
    bool has_whole_rows = random_one_in(random, 3);
    for (int y = 0; y < 32; y++)
        state->polygon_stipple[y] = has_whole_rows ? 0 - (random_bits(random) & 1) : random_bits(random);
    state->stipples_lines = features & WITH_LINE_STIPPLE && !random_one_in(random, 4);
    state->line_stipple = (uint16_t)random_bits(random);
    state->line_stipple_factor = random_int(random, 1, random_one_in(random, 8) ? 256 : 4);
}

static void vary_raster_state(Random *random, State *state, Rect region, unsigned features)
{
    static const GLenum faces[] = {0, 0, 0, GL_BACK, GL_BACK, GL_FRONT, GL_FRONT, GL_FRONT_AND_BACK};
    static const float widths[] = {0.25f, 1, 1.4f, 1.6f, 2, 3, 4, 7, 10, 37};
    vary_stipples(random, state, features);
    if (features & WITH_VIEWPORTS)
        state->viewport = random_rect(random, region, 64, 32);
    if (features & WITH_CULLING) {
        state->front_face = random_enum(random, GL_CW, GL_CCW);
        state->cull_face = RANDOM_PICK(random, faces);
    }
    for (int face = 0; features & WITH_POLYGON_MODE && face < 2; face++)
        state->polygon_mode[face] = random_one_in(random, 2) ? GL_LINE : random_enum(random, GL_POINT, GL_FILL);
    if (features & WITH_WIDTHS) {
        state->line_width = RANDOM_PICK(random, widths);
        state->point_size = RANDOM_PICK(random, widths);
    }
    if (features & WITH_OFFSET) {
        state->offset_factor = (float)random_int(random, -2, 2);
        state->offset_units = (float)random_int(random, -2, 2) * 64;
    }
    if (features & WITH_SMOOTH_SHADING && !random_one_in(random, 4))
        state->shade_model = GL_SMOOTH;
}

static Stencil random_stencil(Random *random)
{
    static const GLenum operations[] = {GL_KEEP, GL_ZERO,   GL_REPLACE,   GL_INCR,
                                        GL_DECR, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP};
    Stencil stencil;
    stencil.func = random_enum(random, GL_NEVER, GL_ALWAYS);
    stencil.on_fail = RANDOM_PICK(random, operations);
    stencil.on_depth_fail = RANDOM_PICK(random, operations);
    stencil.on_pass = RANDOM_PICK(random, operations);
    stencil.reference = (uint8_t)random_int(random, -2, 2);
    stencil.mask = random_one_in(random, 2) ? 0xFF : (uint8_t)random_bits(random);
    return stencil;
}

static GLenum random_factor(Random *random, bool of_source)
{
    int choice = random_int(random, 0, 13 + of_source);
    return (GLenum)(choice < 2 ? choice : choice < 6 ? GL_CONSTANT_COLOR + choice - 2 : GL_SRC_COLOR + choice - 6);
}

static void vary_blending(Random *random, State *state)
{
    static const GLenum equations[] = {GL_FUNC_ADD, GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT,
                                       GL_MIN,      GL_MAX};
    static const GLenum common[][2] = {{GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA},
                                       {GL_ONE, GL_ONE_MINUS_SRC_ALPHA},
                                       {GL_SRC_ALPHA, GL_ONE},
                                       {GL_ONE, GL_ONE}};
    const GLenum *usual = random_one_in(random, 2) ? RANDOM_PICK(random, common) : NULL;
    for (int i = 0; i < 2; i++) {
        state->blend_equation[i] = usual ? GL_FUNC_ADD : RANDOM_PICK(random, equations);
        state->blend_source[i] = usual ? usual[0] : random_factor(random, true);
        state->blend_dest[i] = usual ? usual[1] : random_factor(random, false);
    }
    random_bytes(random, state->blend_constant, sizeof state->blend_constant);
}

static void vary_masks(Random *random, State *state, Rect region)
{
    if (random_one_in(random, 3)) {
        int width = random_int(random, 0, 90), height = random_int(random, 0, 70);
        state->scissor = rect_intersect(region, random_rect(random, region, width, height));
    }
    if (random_one_in(random, 3)) {
        for (int c = 0; c < 4; c++)
            state->color_mask[c] = random_one_in(random, 2);
    }
    state->depth_mask = !random_one_in(random, 4);
    if (random_one_in(random, 3))
        state->stencil_mask = (uint8_t)random_bits(random);
}

State random_state(Random *random, Rect region, unsigned features)
{
    State state = plain_state(region);
    vary_raster_state(random, &state, region, features);
    if (features & WITH_ALPHA_TEST && random_one_in(random, 2)) {
        state.alpha_func = random_enum(random, GL_NEVER, GL_ALWAYS);
        state.alpha_reference = (uint8_t)random_bits(random);
    }
    if (features & WITH_STENCIL && !random_one_in(random, 3)) {
        state.stencil[0] = random_stencil(random);
        state.stencil[1] = random_one_in(random, 2) ? state.stencil[0] : random_stencil(random);
    }
    if (features & WITH_DEPTH && !random_one_in(random, 6))
        state.depth_func = random_one_in(random, 2) ? GL_LESS : random_enum(random, GL_NEVER, GL_ALWAYS);
    if (features & WITH_BLENDING && random_one_in(random, 2))
        vary_blending(random, &state);
    if (features & WITH_LOGIC && random_one_in(random, 2))
        state.logic_op = random_enum(random, GL_CLEAR, GL_SET);
    if (features & WITH_MASKS)
        vary_masks(random, &state, region);
    return state;
}
